"""The tables beside the form: highest risks, counts by level, actions and scales."""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Heading, Notice, Table, Text
from riskreg.documents.numbers import Value
from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.models import Action, Scale
from riskreg.fmea.present.legend import PRIORITIES, Legend
from riskreg.fmea.report.form import statuses
from riskreg.fmea.rows import NO_SCORE, Row
from riskreg.fmea.scoring import Score, urgency
from riskreg.projects.records import clock

HIGHEST = 10


def residual(row: Row) -> Score:
    """The score once every action is taken: a row that none re-rates keeps its own."""
    return row.before if row.after == NO_SCORE else row.after


def highest_risks(legend: Legend, rows: Sequence[Row]) -> Table:
    """In the order of the ranked register."""
    rated = (p for p in enumerate(rows, 1) if p[1].before.rpn or p[1].before.level)
    highest = heapq.nlargest(HIGHEST, rated, key=lambda pair: urgency(pair[1].before))
    titles = [
        COLUMNS[key].title(legend.worksheet.kind) for key in ("item", "failure_mode", "cause")
    ]
    columns = [Column(_("No."), centred=True), *map(Column, titles)]
    columns += map(legend.column, legend.score_names)
    found = [
        [
            number,
            legend.item(row) or row.function,
            row.failure_mode,
            row.cause,
            *legend.cells(row.before),
        ]
        for number, row in highest
    ]
    return Table(columns, found, _("Highest risks"), _("No row is fully rated yet."))


def level_counts(legend: Legend, rows: Sequence[Row]) -> Table:
    """How many rows have each risk level and Action Priority, before and after actions."""
    levels = dict(reversed(legend.levels.items()))
    groups: list[tuple[str, str, dict]] = [("level", _("Risk level"), levels)]
    if legend.has_priority:
        groups.append(("action_priority", _("Action Priority"), PRIORITIES))
    columns = [Column(_("Rows"))]
    before: list[Value | Cell] = [_("Before actions")]
    after: list[Value | Cell] = [_("After actions")]
    for name, title, cells in groups:
        now = Counter(getattr(row.before, name) for row in rows)
        then = Counter(getattr(residual(row), name) for row in rows)
        for key, cell in (*cells.items(), *[(None, Cell(_("Unrated")))] * (None in now)):
            columns.append(Column(str(cell.value), group=title, centred=True))
            before.append(Cell(now[key], colour=cell.colour))
            after.append(Cell(then[key], colour=cell.colour))
    return Table(columns, [before, after])


def action_titles() -> dict[str, str]:
    """The worksheet's columns that the list of actions repeats, by key."""
    own = {"action": _("Action"), "due_on": _("Due"), "completed_on": _("Completed")}
    keys = "action", "owner", "due_on", "status", "taken", "completed_on"
    return {key: own.get(key) or COLUMNS[key].title() for key in keys}


def action_table(legend: Legend, rows: Sequence[Row]) -> Table:
    """Pending actions first, by due date."""
    status, overdue, today = statuses(), _("overdue"), clock.today()
    found = [(number, row, action) for number, row in enumerate(rows, 1) for action in row.actions]
    found.sort(key=lambda f: (f[2].status not in Action.PENDING, not f[2].due_on, f[2].due_on or 0))
    lines: list[list[Value | Cell]] = []
    for number, row, action in found:
        state: Value | Cell = status[action.status]
        if action.is_overdue(today):
            state = Cell(f"{state}, {overdue}", colour=PRIORITIES["M"].colour, bold=True)
        subject = ": ".join(filter(None, (legend.item(row), row.failure_mode, row.cause)))
        plan = action.description, action.owner or action.assignee or "", action.due_on or ""
        lines.append([number, subject, *plan, state, action.taken, action.completed_on or ""])
    columns = [Column(_("No."), centred=True), Column(_("Concerns"))]
    columns += [Column(title, key=key) for key, title in action_titles().items()]
    return Table(columns, lines, empty=_("No actions are recorded."))


def scale_blocks(legends: Iterable[Legend]) -> Iterator[Block]:
    """Each scale in use, once, with the worksheets that use it."""
    users: dict[Scale, list[str]] = {}
    for legend in legends:
        for scale in legend.scales.values():
            users.setdefault(scale, []).append(legend.worksheet.name)
    for scale, names in users.items():
        levels = sorted(scale.levels.all(), key=lambda level: -level.value)
        columns = {
            "value": Column(_("Value"), centred=True),
            "code": Column(_("Code"), centred=True),
            "label": Column(_("Label")),
            "criterion": Column(_("Criterion")),
            "probability": Column(_("Probability, up to"), "probability"),
            "rate": Column(_("Rate per hour, up to"), "number"),
        }
        used = [n for n in columns if any(getattr(lv, n) not in ("", None) for lv in levels)]
        yield Heading(scale.name, 2)
        note = _("%(kind)s in: %(worksheets)s.")
        note %= {"kind": scale.get_kind_display(), "worksheets": "; ".join(names)}
        yield Text(f"{note} {scale.source}".strip(), "note")
        if len(used) > 1:
            rows = [[getattr(level, name) for name in used] for level in levels]
            yield Table([columns[name] for name in used], rows)
        else:
            message = _("No criteria are recorded for the levels of this scale: %(values)s.")
            yield Notice(message % {"values": ", ".join(map(str, scale.values()))})
