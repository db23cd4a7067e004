"""The FMEA sheets of a workbook.

A worksheet has one row for each cause, with no merged cells, so that it can be sorted, filtered
and imported again. Several effects or actions of one cause are numbered within their cells.
"""

import secrets
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Heading, Section, Table
from riskreg.documents.numbers import Value, format_value
from riskreg.engine.life.rates import to_per_hour
from riskreg.fmea.importing import moment
from riskreg.fmea.importing.lines import per_million_hours
from riskreg.fmea.importing.titles import criticality_titles, key_of
from riskreg.fmea.models import FailureMode, Worksheet
from riskreg.fmea.parsing.exported import ID_TITLE, KEY_MARK, Stamp, causeless_key
from riskreg.fmea.present.legend import Legend, full_title
from riskreg.fmea.report import criticality_sections, form, lists, summary, worksheets
from riskreg.fmea.report.form import Field
from riskreg.fmea.rows import Row, modes_without_cause, scores_of
from riskreg.fmea.scoring import Ratings, Score
from riskreg.progress import Progress
from riskreg.projects.models import Project
from riskreg.projects.models.components import namesakes


def workbook_sections(project: Project, progress: Progress) -> Iterator[Section]:
    legends: list[Legend] = []
    matrices: list[Block] = []
    actions: list[tuple[str, Table]] = []
    for legend, rows in worksheets(project, progress):
        legends.append(legend)
        yield _section(legend, rows, whole=True)
        yield from criticality_sections(legend.worksheet)
        matrices += _matrices(legend, rows)
        actions.append((legend.worksheet.name, lists.action_table(legend, rows)))
    if legends:
        yield Section(_("Risk matrix"), matrices)
        yield Section(_("Actions"), [_all_actions(actions)], landscape=True)
        yield Section(_("Rating scales"), list(lists.scale_blocks(legends)))


def worksheet_section(worksheet: Worksheet, rows: Iterable[Row]) -> Section:
    """The sheet for some or all of a worksheet's rows."""
    listed = list(rows)
    count = scores_of(worksheet).count() + modes_without_cause(worksheet).count()
    return _section(Legend(worksheet), listed, whole=len(listed) == count)


def _section(legend: Legend, rows: Sequence[Row], whole: bool) -> Section:
    fields = sheet_fields(legend, rows)
    table = form.numbered_table([*fields, *_hidden_fields(legend, whole)], rows)
    keys = ["number", *(key_of(field.key) for field in fields), "id", "version"]
    columns = [replace(c, key=KEY_MARK + key) for c, key in zip(table.columns, keys, strict=True)]
    table = replace(table, columns=columns, frozen_columns=2)
    return Section(legend.worksheet.name, [form.title_block(legend.worksheet), table], True)


def sheet_fields(legend: Legend, rows: Sequence[Row]) -> list[Field]:
    """The columns of a worksheet's sheet. Those that few use appear only where a row fills them."""
    return [
        *_failure_fields(legend, rows),
        *_risk_fields(legend),
        *_criticality_fields(legend.worksheet),
        *_action_fields(),
        *(_score(legend, name, _("After actions"), after=True) for name in legend.score_names),
        *_extra_fields(rows),
    ]


def fixed_fields(legend: Legend) -> list[Field]:
    """The columns that every export of the worksheet has."""
    return [f for f in sheet_fields(legend, ()) if f.column.group != _("Criticality")]


def _hidden_fields(legend: Legend, whole: bool) -> list[Field]:
    """By these an import finds each row again, and the version of it that was exported."""
    worksheet = legend.worksheet
    as_of, seen = moment.seen_now(worksheet.project_id)
    download = secrets.token_hex(6) if seen else ""  # a baseline has no history to merge against
    scales = (legend.scales.get(kind, legend.scales["severity"]) for kind in Ratings._fields)
    tops = tuple(max(scale.values(), default=10) for scale in scales)
    stamp = Stamp(worksheet.uid.hex, as_of, get_language() or "", tops, whole, download, seen)
    causeless = dict(modes_without_cause(worksheet).values_list("pk", "uid"))

    def key(row: Row) -> str:
        return str(row.uid or causeless_key(causeless[row.mode_id]))

    return [
        Field(Column(ID_TITLE, hidden=True), key, "id"),
        Field(Column(stamp.title(), hidden=True), attrgetter("version"), "version"),
    ]


def _criticality_fields(worksheet: Worksheet) -> list[Field]:
    """The figures typed on the modes. A rate that comes from the component stays blank."""
    modes = FailureMode.objects.filter(function__worksheet=worksheet)
    typed = modes.exclude(item_rate=None, ratio=None, operating_time=None).order_by()
    figures = {
        pk: (rate and per_million_hours(to_per_hour(rate, unit)), ratio, time)
        for pk, rate, unit, ratio, time in typed.values_list(
            "pk", "item_rate", "item_rate_unit", "ratio", "operating_time"
        )
    }
    if not figures and worksheet.kind != Worksheet.Kind.FMECA:
        return []

    def column(key: str) -> Column:
        return Column(criticality_titles()[key], width=11, group=_("Criticality"))

    def figure(key: str, index: int) -> Field:
        return Field(column(key), lambda row: figures.get(row.mode_id, (None,) * 3)[index], key)

    beta = _each(column("probability"), "effects", "probability")
    return [figure("item_rate", 0), figure("ratio", 1), beta, figure("operating_time", 2)]


def _text(title: str, group: str, name: str, width: float = 26) -> Field:
    return Field(Column(title, width=width, group=group), attrgetter(name), name)


def _each(column: Column, records: str, name: str, shown: dict[Any, Any] | None = None) -> Field:
    """A column that lists one value of each effect or action of the row."""

    def read(row: Row) -> Value:
        values = [getattr(record, name) for record in getattr(row, records)]
        if shown:
            values = [shown.get(value, value) for value in values]
        if len(values) < 2:
            return values[0] if values else ""
        return form.numbered(map(form.as_text, values))

    return Field(column, read, f"{records}.{name}")


def _score(legend: Legend, name: str, group: str, after: bool = False) -> Field:
    field = form.score_field(legend, name, group, after)
    choices = list(legend.marks.get(name, {}).values())
    title = full_title(name) if any(isinstance(c, str) for c in choices) else field.column.title
    if after:
        title = _("%(score)s after") % {"score": title}
    return replace(field, column=replace(field.column, title=title, choices=choices))


def _failure_fields(legend: Legend, rows: Sequence[Row]) -> list[Field]:
    structure, failure = _("Structure"), _("Failure")
    classes = form.mode_classes(legend.worksheet)

    def effect(
        title: str, name: str, width: float = 26, shown: dict[Any, Any] | None = None
    ) -> Field:
        return _each(Column(title, width=width, group=failure), "effects", name, shown)

    def if_used(*fields: Field) -> list[Field]:
        return [field for field in fields if any(map(field.read, rows))]

    levels = [effect(_("Local effect"), "local"), effect(_("Next-level effect"), "next_level")]
    if legend.worksheet.kind != Worksheet.Kind.FMECA:
        levels = if_used(*levels)
    own_severity = effect(_("S of each effect"), "severity", 8, legend.marks["severity"])
    place = Column(_("Which item"), width=20, group=structure)
    apart = namesakes(legend.worksheet.project_id)
    classified = Column(_("Failure classes"), width=22, group=failure)
    return [
        _text(form.form_titles(legend.worksheet)["item"], structure, "item", 18),
        *if_used(Field(place, lambda row: apart.get(row.component_id or 0), "place")),
        _text(_("Function"), structure, "function"),
        *if_used(_text(_("Requirement"), structure, "requirement", 20)),
        _text(_("Failure mode"), failure, "failure_mode"),
        *if_used(_text(_("Symptoms"), failure, "symptoms", 22)),
        *if_used(Field(classified, lambda row: classes.get(row.mode_id), "classes")),
        *levels,
        effect(_("End effect") if levels else _("Effect"), "end"),
        *[own_severity] * any(len(row.effects) > 1 for row in rows),
        _score(legend, "severity", failure),
        _text(_("Special characteristic"), failure, "special_characteristic", 10),
        _text(_("Cause"), failure, "cause"),
        *if_used(_text(_("Wear mechanism"), failure, "wear_mechanism", 15)),
    ]


def _risk_fields(legend: Legend) -> list[Field]:
    titles, risk, yes = form.form_titles(legend.worksheet), _("Risk"), Cell(_("Yes"), bold=True)
    flag = Column(_("Flagged"), group=risk, centred=True)
    return [
        _text(titles["prevention"], risk, "prevention_control"),
        _score(legend, "occurrence", risk),
        _text(titles["detection"], risk, "detection_control"),
        *(_score(legend, name, risk) for name in legend.score_names[2:]),
        Field(flag, lambda row: yes if row.needs_action else "", "needs_action"),
    ]


def _action_fields() -> list[Field]:
    def action(title: str, width: float, name: str, shown: dict[Any, Any] | None = None) -> Field:
        column = Column(title, width=width, group=_("Actions"), choices=[*(shown or {}).values()])
        return _each(column, "actions", name, shown)

    return [
        action(_("Recommended action"), 32, "description"),
        action(_("Owner"), 16, "owner"),
        action(_("Due date"), 14, "due_on"),
        action(_("Status"), 14, "status", form.statuses()),
        action(_("Action taken"), 26, "taken"),
        action(_("Completion date"), 14, "completed_on"),
    ]


def _extra_fields(rows: Sequence[Row]) -> list[Field]:
    def field(label: str) -> Field:
        def read(row: Row) -> Value:
            value = row.extra.get(label)
            return value if isinstance(value, str | int | float | None) else str(value)

        return Field(Column(label, group=_("Further fields")), read, f"extra.{label}")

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
        text = f"{format_value(counts[pair] or '')}\n{level.value}"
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
