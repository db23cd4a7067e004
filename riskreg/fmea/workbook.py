"""The FMEA sheets of a workbook.

A worksheet has one row for each cause, with no merged cells, so that it can be sorted, filtered
and imported again. Several effects or actions of one cause are numbered within their cells.
"""

import secrets
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Heading, Section, Table
from riskreg.documents.numbers import format_value
from riskreg.fmea import stamps
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing.exported import ID_TITLE, KEY_MARK, Stamp, causeless_key
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report import criticality_sections, form, lists, summary, worksheets
from riskreg.fmea.report.form import Field
from riskreg.fmea.report.sheet import sheet_fields
from riskreg.fmea.rows import FORM_ORDER, Row, modes_without_cause, scores_of
from riskreg.fmea.scoring import Ratings, Score
from riskreg.progress import Progress
from riskreg.projects.models import Project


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
    causes = scores_of(worksheet).order_by(*FORM_ORDER).values_list("cause_id", flat=True)
    modes = modes_without_cause(worksheet).values_list("pk", flat=True)
    keys = [*causes, *(-pk for pk in modes)]
    # Sorted or filtered, a row keeps the number that it has in the grid.
    places = {key: place for place, key in enumerate(keys, 1)}
    numbers = [places.get(row.id or -row.mode_id) for row in listed]
    return _section(Legend(worksheet), listed, len(listed) == len(keys), numbers)


def _section(
    legend: Legend, rows: Sequence[Row], whole: bool, numbers: Sequence[int | None] = ()
) -> Section:
    fields = [*sheet_fields(legend, rows), *_hidden_fields(legend, whole)]
    table = form.numbered_table(fields, rows, numbers)
    keys = ["number", *(field.key for field in fields)]
    columns = [replace(c, key=KEY_MARK + key) for c, key in zip(table.columns, keys, strict=True)]
    table = replace(table, columns=columns, frozen_columns=2)
    return Section(legend.worksheet.name, [form.title_block(legend.worksheet), table], True)


def _hidden_fields(legend: Legend, whole: bool) -> list[Field]:
    """By these an import finds each row again, and the version of it that was exported."""
    worksheet = legend.worksheet
    as_of, seen = stamps.seen_now(worksheet.project_id)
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
    columns = [Column(_("Worksheet"), key="worksheet"), *first.columns]
    keyed = [replace(column, key=column.key and KEY_MARK + column.key) for column in columns]
    return replace(first, columns=keyed, rows=rows)
