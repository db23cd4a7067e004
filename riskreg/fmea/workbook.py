"""The FMEA sheets of a workbook.

A worksheet has one row for each cause, with no merged cells, so that it can be sorted, filtered
and imported again. Several effects or actions of one cause are numbered within their cells.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Heading, Section, Table
from riskreg.documents.numbers import Value, format_value
from riskreg.fmea.models import Worksheet
from riskreg.fmea.report import form, lists, summary, worksheets
from riskreg.fmea.report.form import Field
from riskreg.fmea.report.legend import Legend
from riskreg.fmea.rows import Row
from riskreg.fmea.scoring import Score
from riskreg.progress import Progress
from riskreg.projects.models import Project

# Never translated: an import finds the rows by them.
ID_TITLE = "riskreg id"
VERSION_TITLE = "riskreg version"


def workbook_sections(project: Project, progress: Progress) -> Iterator[Section]:
    legends: list[Legend] = []
    matrices: list[Block] = []
    actions: list[tuple[str, Table]] = []
    for legend, rows in worksheets(project, progress):
        legends.append(legend)
        yield _section(legend, rows)
        matrices += _matrices(legend, rows)
        actions.append((legend.worksheet.name, lists.action_table(legend, rows)))
    if legends:
        yield Section(_("Risk matrix"), matrices)
        yield Section(_("Actions"), [_all_actions(actions)], landscape=True)
        yield Section(_("Rating scales"), list(lists.scale_blocks(legends)))


def worksheet_section(worksheet: Worksheet, rows: Iterable[Row]) -> Section:
    """The sheet for some or all of a worksheet's rows."""
    return _section(Legend(worksheet), list(rows))


def _section(legend: Legend, rows: Sequence[Row]) -> Section:
    fields = [
        *_failure_fields(legend, rows),
        *_risk_fields(legend),
        *_action_fields(),
        *(_score(legend, name, _("After actions"), after=True) for name in legend.score_names),
        *_extra_fields(rows),
        Field(Column(ID_TITLE, hidden=True), lambda row: str(row.uid or f"mode:{row.mode_id}")),
        Field(Column(VERSION_TITLE, hidden=True), attrgetter("version")),
    ]
    table = replace(form.numbered_table(fields, rows), frozen_columns=2)
    return Section(legend.worksheet.name, [form.title_block(legend.worksheet), table], True)


def _text(title: str, group: str, name: str, width: float = 26) -> Field:
    return Field(Column(title, width=width, group=group), attrgetter(name))


def _each(column: Column, records: str, read: Callable[[Any], Value]) -> Field:
    """A column that lists one value of each effect or action of the row."""

    def listed(row: Row) -> Value:
        found = getattr(row, records)
        if len(found) == 1:
            return read(found[0])
        values = map(read, found)
        return form.numbered("" if v is None else format_value(v) for v in values) if found else ""

    return Field(column, listed)


def _score(legend: Legend, name: str, group: str, after: bool = False) -> Field:
    field = form.score_field(legend, name, group, after)
    words = {"severity": _("Severity"), "occurrence": _("Occurrence"), "detection": _("Detection")}
    title = field.column.title
    choices = list(legend.marks.get(name, {}).values())
    if any(isinstance(choice, str) for choice in choices):
        title = words[name]
    if after:
        title = _("%(score)s after") % {"score": title}
    return Field(replace(field.column, title=title, choices=choices), field.read)


def _failure_fields(legend: Legend, rows: Sequence[Row]) -> list[Field]:
    structure, failure = _("Structure"), _("Failure")
    classes = form.mode_classes(legend.worksheet)

    def effect(title: str, name: str) -> Field:
        return _each(Column(title, width=26, group=failure), "effects", attrgetter(name))

    def if_used(field: Field) -> list[Field]:
        return [field] * any(map(field.read, rows))

    local, next_level = (
        effect(_("Local effect"), "local"),
        effect(_("Next-level effect"), "next_level"),
    )
    levels = [local, next_level]
    if legend.worksheet.kind != Worksheet.Kind.FMECA:
        levels = if_used(local) + if_used(next_level)
    classified = Column(_("Failure classes"), width=22, group=failure)
    return [
        _text(form.form_titles(legend.worksheet)["item"], structure, "item", 18),
        _text(_("Function"), structure, "function"),
        *if_used(_text(_("Requirement"), structure, "requirement", 20)),
        _text(_("Failure mode"), failure, "failure_mode"),
        *if_used(_text(_("Symptoms"), failure, "symptoms", 22)),
        *if_used(Field(classified, lambda row: classes.get(row.mode_id))),
        *levels,
        effect(_("End effect") if levels else _("Effect"), "end"),
        _score(legend, "severity", failure),
        _text(_("Special characteristic"), failure, "special_characteristic", 10),
        _text(_("Cause"), failure, "cause"),
        *if_used(_text(_("Wear mechanism"), failure, "wear_mechanism", 15)),
    ]


def _risk_fields(legend: Legend) -> list[Field]:
    titles, risk, yes = form.form_titles(legend.worksheet), _("Risk"), Cell(_("Yes"), bold=True)
    return [
        _text(titles["prevention"], risk, "prevention_control"),
        _score(legend, "occurrence", risk),
        _text(titles["detection"], risk, "detection_control"),
        *(_score(legend, name, risk) for name in legend.score_names[2:]),
        Field(
            Column(_("Flagged"), group=risk, centred=True), lambda r: yes if r.needs_action else ""
        ),
    ]


def _action_fields() -> list[Field]:
    group, status = _("Actions"), form.statuses()

    def action(title: str, width: float, read: Callable[[Any], Value]) -> Field:
        return _each(Column(title, width=width, group=group), "actions", read)

    state = action(_("Status"), 14, lambda a: status[a.status])
    return [
        action(_("Recommended action"), 32, attrgetter("description")),
        action(_("Owner"), 16, attrgetter("owner")),
        action(_("Due date"), 14, attrgetter("due_on")),
        replace(state, column=replace(state.column, choices=list(status.values()))),
        action(_("Action taken"), 26, attrgetter("taken")),
        action(_("Completion date"), 14, attrgetter("completed_on")),
    ]


def _extra_fields(rows: Sequence[Row]) -> list[Field]:
    def field(label: str) -> Field:
        def read(row: Row) -> Value:
            value = row.extra.get(label)
            return value if isinstance(value, str | int | float | None) else str(value)

        return Field(Column(label, group=_("Further fields")), read)

    return [field(label) for label in sorted({label for row in rows for label in row.extra})]


def _matrices(legend: Legend, rows: Sequence[Row]) -> list[Block]:
    return [
        Heading(legend.worksheet.name),
        _matrix(legend, (row.before for row in rows), _("Rows before actions")),
        _matrix(legend, map(lists.residual, rows), _("Rows after actions")),
        lists.level_counts(legend, rows),
        summary.method(legend),
    ]


def _matrix(legend: Legend, scores: Iterable[Score], caption: str) -> Table:
    """Each cell names its level, so that the sheet can be read without colour."""
    counts = Counter((score.severity, score.occurrence) for score in scores)
    severities, occurrences = (
        legend.scales[kind].levels.all() for kind in ("severity", "occurrence")
    )

    def cell(pair: tuple[int, int]) -> Cell:
        level = legend.levels.get(legend.rules.levels.get(pair, 0), Cell(""))
        text = form.lines(format_value(counts[pair]) if counts[pair] else "·", str(level.value))
        return Cell(text, colour=level.colour, bold=bool(counts[pair]))

    columns = [Column(str(level), group=_("Severity"), centred=True) for level in severities]
    lines = [
        [Cell(str(row), bold=True), *(cell((column.value, row.value)) for column in severities)]
        for row in reversed(occurrences)
    ]
    return Table([Column(_("Occurrence")), *columns], lines, caption)


def _all_actions(tables: list[tuple[str, Table]]) -> Table:
    first = tables[0][1]
    rows = [[name, *row] for name, table in tables for row in table.rows]
    return replace(first, columns=[Column(_("Worksheet")), *first.columns], rows=rows)
