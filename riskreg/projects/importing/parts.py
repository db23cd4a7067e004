"""Stores an arranged parts list: new components are added, and known ones brought up to date."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from riskreg.projects.importing.part_tree import Node, walk
from riskreg.projects.models import Component, FailureModel, Project, Record, StressCorrection
from riskreg.projects.parsing.parts import PartRow
from riskreg.projects.records.bulk import create_all, update_all

FACTOR_LABEL = "Parts list factor"
Values = dict[str, Any]


def _given(row: PartRow, *names: str) -> Values:
    return {name: value for name in names if (value := getattr(row, name)) not in (None, "")}


def _wanted(row: PartRow) -> tuple[Values, Values, Values]:
    """The row's values for its component, its failure model and its correction."""
    part = _given(row, "reference", "description", "quantity", "cost", "weight", "volume")
    if not row.law:
        return part, {}, {}
    model = asdict(row.law) | _given(row, "repair_time", "source")
    if row.rate:
        model |= {"rate": row.rate.value, "rate_unit": row.rate.unit}
    return part, model, _given(row, "factor")


def _records(node: Node) -> tuple[Component | None, FailureModel | None, StressCorrection | None]:
    model = getattr(node.component, "failure_model", None)
    corrections = model.corrections.all() if model else ()
    factor = next((c for c in corrections if (c.kind, c.label) == ("factor", FACTOR_LABEL)), None)
    return node.component, model, factor


def _differs(record: Record | None, values: Values) -> bool:
    return any(not record or getattr(record, name) != value for name, value in values.items())


def effect(node: Node) -> str:
    """What storing would do: "new", "changed" or "same"."""
    if node.component is None:
        return "new"
    return "changed" if any(map(_differs, _records(node), _wanted(node.row))) else "same"


def store_parts(project: Project, tops: Sequence[Node]) -> None:
    """Call it inside a `change`. Afterwards every node has its component."""
    added: dict[tuple[int, int], list[Record]] = defaultdict(list)
    changed: dict[tuple[type, tuple[str, ...]], list[Record]] = defaultdict(list)
    for depth, node in walk(tops):
        wanted, (part, model, factor) = _wanted(node.row), _records(node)
        holder = node.parent.component if node.parent else None
        part = node.component = node.component or Component(name=node.row.name, parent=holder)
        model = model or FailureModel(component=part)
        factor = factor or StressCorrection(failure_model=model, kind="factor", label=FACTOR_LABEL)
        for rank, (record, values) in enumerate(zip((part, model, factor), wanted, strict=True)):
            if record.pk is None and (values or record is part):
                added[rank, 0 if rank else depth].append(record)
            elif _differs(record, values):
                changed[type(record), tuple(values)].append(record)
            for name, value in values.items():
                setattr(record, name, value)
    for batch in sorted(added):
        create_all(project, added[batch])
    for (_model, names), records in changed.items():
        update_all(project, records, names)
