"""The figures that a result rests on, in enough detail to work it out again."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from riskreg.documents.blocks import Block, Column, Heading, Table, Text
from riskreg.engine.trees.analysis.results import EventValue
from riskreg.engine.trees.model import Expression, Model, number
from riskreg.engine.trees.model.common_cause import is_staggered
from riskreg.engine.trees.model.notation import to_text
from riskreg.i18n import _
from riskreg.trees.present.wording import on_basis


def _rounded(value: Expression) -> Expression:
    """Without the last digits that converting a unit leaves."""
    if value.op == "float":
        return number(float(f"{value.value:.12g}"))
    return dataclasses.replace(value, args=tuple(map(_rounded, value.args)))


def _formula(value: Expression | None) -> str:
    return to_text(_rounded(value)) if value else ""


def _table(title: str, columns: list[Column], rows: list[list[Any]], note: str = "") -> list[Block]:
    """Columns that no row fills are left out."""
    if not rows:
        return []
    kept = [n for n in range(len(columns)) if any(row[n] not in ("", None) for row in rows)]
    table = Table([columns[n] for n in kept], [[row[n] for n in kept] for row in rows])
    return [Heading(title, 2), table, *([Text(note, "note")] if note else [])]


def _events(model: Model, solved: Sequence[EventValue]) -> list[Block]:
    """A member's own value does not count where its group has a total."""
    replaced = {name for g in model.common_cause_groups if g.probability for name in g.members}
    events = [event for event in model.basic_events if event.name not in replaced]
    values = {event.name: event.expression for event in events if event.expression}
    formulas = {name: _formula(value) for name, value in values.items() if value.op != "float"}
    title, tested = _("Probability"), any(e.average is not None for e in solved)
    rows = [
        [
            e.name,
            e.label,
            e.probability,
            e.probability if tested and e.average is None else e.average,
        ]
        + [formulas.get(e.name, ""), e.source]
        for e in solved
    ]
    columns = [Column(_("Event")), Column(_("Description"))]
    columns.append(Column(on_basis(title, False) if tested else title, "probability"))
    columns.append(Column(on_basis(title, True), "probability"))
    columns += [Column(_("Formula")), Column(_("Source"))]
    note = _("Formulas use the functions of Open-PSA, with times in hours and rates per hour.")
    return _table(_("Basic events"), columns, rows, note if formulas else "")


def _totals(values: list[Expression | None]) -> str:
    """One, unless the members are tested at different times."""
    return "; ".join(map(_formula, values[:1] if len(set(values)) == 1 else values))


def _groups(model: Model) -> list[Block]:
    values = {event.name: event.expression for event in model.basic_events}
    rows = [
        [group.name, group.model, ", ".join(group.members), "; ".join(map(_formula, group.factors))]
        + [_totals([group.probability or values[name] for name in group.members])]
        for group in model.common_cause_groups
    ]
    titles = _("Group"), _("Model"), _("Members"), _("Factors"), _("Total of a member")
    note = _(
        "[A] is the failure of A alone, and [A B] a cause that fails A and B together. A member is "
        "solved as an OR gate of its causes. They can coincide, so that gate's probability is a "
        "little below their sum, which is the member's total."
    )
    events = {event.name: event for event in model.basic_events}
    if any(is_staggered(group, events) for group in model.common_cause_groups):
        note += " " + _(
            "Where members are tested at different times, each stays failed until its own test: "
            "[A B] lasts until the first of the two tests, and then counts in [A] or [B]."
        )
    return _table(_("Common causes"), list(map(Column, titles)), rows, note)


def _parameters(model: Model) -> list[Block]:
    rows = [[p.name, p.label, _formula(p.expression), p.unit] for p in model.parameters]
    titles = _("Name"), _("Description"), _("Formula"), _("Unit")
    return _table(_("Parameters"), list(map(Column, titles)), rows)


def _functional_events(model: Model) -> list[Block]:
    events = [event for tree in model.event_trees for event in tree.functional_events]
    rows = [[event.name, event.label, event.source] for event in events if event.source]
    titles = _("Functional event"), _("Description"), _("Source")
    return _table(_("Sources"), list(map(Column, titles)), rows)


def _frequencies(model: Model) -> list[Block]:
    starts = [s for s in model.initiating_events if s.frequency and s.frequency.op != "float"]
    rows = [[start.name, _formula(start.frequency)] for start in starts]
    return _table(
        _("Frequency per year"), [Column(_("Initiating event")), Column(_("Formula"))], rows
    )


def tables(model: Model, solved: Sequence[EventValue]) -> list[Block]:
    """`solved` gives the events' probabilities at the mission time."""
    return [
        *_frequencies(model),
        *_functional_events(model),
        *_events(model, solved),
        *_groups(model),
        *_parameters(model),
    ]
