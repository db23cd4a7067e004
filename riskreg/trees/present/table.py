"""A model's fault trees as the table that `read_tables` reads. Its words are never translated."""

import itertools
from collections.abc import Iterator

from riskreg.documents.blocks import Column, Table
from riskreg.documents.cells import plain
from riskreg.documents.numbers import Value
from riskreg.documents.tables.sheets import tidy
from riskreg.engine.trees.model import Expression, FaultTree, Gate, Model
from riskreg.engine.trees.model.notation import to_text
from riskreg.trees.renaming import Key, definitions

TIME, SAFETY = "Mission time (h)", "Safety function"
ALWAYS_SHOWN = ("Name", "Type", "Inputs", "Probability")
TITLES = (*ALWAYS_SHOWN, "Formula", "Factors", "Tree", TIME, SAFETY, "Description")
LONGEST_CELL = 16_000  # characters, each of which may take two of Excel's 32,767 units
Cells = dict[str, Value]  # by title


def blank_table() -> Table:
    titles = (*ALWAYS_SHOWN, "Rate (/h)", "Test interval (h)", TIME, "Description")
    return Table([Column(title, width=20) for title in titles], [])


def _value(expression: Expression | None) -> Cells:
    if expression is None:
        return {}
    if expression.op == "float":
        return {"Probability": expression.value}
    return {"Formula": to_text(expression)}


def _as_cell(text: str) -> str:
    """The text as it will read from a cell, in any kind of file."""
    cell = tidy(plain(text))
    text = cell if isinstance(cell, str) else f"({cell.code})" if cell else ""
    return text if len(text) <= LONGEST_CELL else text[:LONGEST_CELL] + "…"


def cell_names(model: Model) -> dict[Key, str]:
    """Another name for each that a cell, or a list in one, would not give back."""
    keys, spelt = definitions(model), {}
    taken = set(keys)
    for kind, name in keys:
        stem = _as_cell(name.replace(";", ",").replace("\n", " "))
        stem = (stem.lstrip("'") if stem.lstrip("'").startswith(tuple("=+-@")) else stem) or "x"
        if stem != name:
            others = itertools.chain([stem], (f"{stem} ({n})" for n in itertools.count(2)))
            spelt[kind, name] = next(other for other in others if (kind, other) not in taken)
            taken.add((kind, spelt[kind, name]))
    return spelt


def _row(name: str, kind: str, label: str, cells: Cells) -> Cells:
    return {"Name": name, "Type": kind, "Description": _as_cell(label)} | cells


def _settings(tree: FaultTree) -> Cells:
    safety = {None: "", False: "no", True: "yes"}[tree.safety_function]
    return {TIME: tree.mission_time, SAFETY: safety}


def _gate(gate: Gate, trees: list[FaultTree]) -> Iterator[Cells]:
    """A row has one tree's settings, so a tree with others gets a top gate of its own above it."""
    kind = gate.kind.upper()
    if gate.kind == "atleast":
        kind = f"{gate.minimum} of {len(gate.inputs) or 'n'}"
    cells: Cells = {"Inputs": "; ".join(gate.inputs)}
    alike = [tree for tree in trees if _settings(tree) == _settings(trees[0])]
    if alike:
        cells |= {"Tree": "; ".join(tree.name for tree in alike)} | _settings(alike[0])
    yield _row(gate.name, kind, gate.label, cells)
    for tree in (tree for tree in trees if tree not in alike):
        cells = {"Inputs": gate.name, "Tree": tree.name} | _settings(tree)
        yield _row(f"{gate.name} ({tree.name})", "OR", gate.label, cells)


def _rows(model: Model) -> Iterator[Cells]:
    trees: dict[str, list[FaultTree]] = {}
    for tree in model.fault_trees:
        trees.setdefault(tree.top, []).append(tree)
    for gate in model.gates:
        yield from _gate(gate, trees.get(gate.name, []))
    for event in model.basic_events:
        yield _row(event.name, event.symbol, event.label, _value(event.expression))
    for house in model.house_events:
        yield _row(house.name, "house", house.label, {"Probability": int(house.state)})
    for item in model.parameters:
        yield _row(item.name, "parameter", item.label, {"Formula": to_text(item.expression)})
    for group in model.common_cause_groups:
        cells = _value(group.probability)
        cells["Inputs"] = "; ".join(group.members)
        cells["Factors"] = "; ".join(map(to_text, group.factors))
        yield _row(group.name, group.model, group.label, cells)


def _spill(row: Cells) -> Cells:
    """More inputs than a cell holds go on in further columns."""
    rest, cells = str(row.get("Inputs", "")), dict[str, str]()
    while len(rest) > LONGEST_CELL and (end := rest.rfind("; ", 0, LONGEST_CELL)) > 0:
        cells[f"Input {len(cells) + 2}"], rest = rest[:end], rest[end + 2 :]
    parts = [*cells.values(), rest]
    return row | dict(zip(("Inputs", *cells), parts, strict=True))


def as_table(model: Model) -> Table:
    rows = [_spill(row) for row in _rows(model)]
    filled = {title: 1 for row in rows for title, value in row.items() if value not in (None, "")}
    titles = [title for title in TITLES if title in ALWAYS_SHOWN or title in filled]
    titles += [title for title in filled if title not in TITLES]
    return Table(
        [Column(title, "probability" if title == "Probability" else "auto") for title in titles],
        [["" if row.get(title) is None else row[title] for title in titles] for row in rows],
    )
