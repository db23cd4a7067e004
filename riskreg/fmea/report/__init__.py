"""The FMEA chapter of the printed report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Heading, Section, Text
from riskreg.fmea.analyses import criticality_blocks
from riskreg.fmea.drawing import matrix_blocks, pareto_blocks
from riskreg.fmea.models import Worksheet
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report import form, lists, summary
from riskreg.fmea.rows import Row, worksheet_rows
from riskreg.fmea.tally import pareto, tally
from riskreg.progress import Progress
from riskreg.projects.models import Project


def worksheets(project: Project, progress: Progress) -> Iterator[tuple[Legend, list[Row]]]:
    found = list(Worksheet.objects.filter(project=project))
    for index, worksheet in enumerate(found):
        progress(index / len(found), worksheet.name)
        yield Legend(worksheet), list(worksheet_rows(worksheet))


def report_sections(project: Project, progress: Progress) -> Iterator[Section]:
    legends = []
    for legend, rows in worksheets(project, progress):
        legends.append(legend)
        name = legend.worksheet.name
        yield Section(name, list(_overview(legend, rows)))
        if rows:
            title = _("%(name)s: worksheet") % {"name": name}
            blocks = [*_form(legend, rows), Heading(_("Actions")), lists.action_table(legend, rows)]
            yield Section(title, blocks, landscape=True)
        yield from criticality_sections(legend.worksheet)
    if legends:
        yield Section(_("Rating scales"), list(lists.scale_blocks(legends)))


def form_section(legend: Legend, rows: Sequence[Row], title: str) -> Section:
    """One worksheet printed alone: its title block, its form and its actions."""
    worksheet = legend.worksheet
    scope = [Text(worksheet.scope)] * bool(worksheet.scope)
    actions = replace(lists.action_table(legend, rows), caption=_("Actions"))
    return Section(
        title, [form.title_block(worksheet), *scope, *_form(legend, rows), actions], True
    )


def criticality_sections(worksheet: Worksheet) -> Iterator[Section]:
    if blocks := criticality_blocks(worksheet):
        yield Section(_("%(name)s: criticality") % {"name": worksheet.name}, blocks, landscape=True)


def _overview(legend: Legend, rows: Sequence[Row]) -> Iterator[Block]:
    worksheet = legend.worksheet
    yield form.title_block(worksheet)
    if worksheet.scope:
        yield Heading(_("Scope and assumptions"), 2)
        yield Text(worksheet.scope)
    yield Heading(_("Summary"))
    if not rows:
        yield Text(_("This worksheet has no rows yet."))
        return
    yield from summary.findings(legend, rows)
    yield lists.level_counts(legend, rows)
    yield lists.highest_risks(legend, rows)
    yield Heading(_("Risk matrix"))
    yield from matrix_blocks(legend, tally(legend))
    if chart := pareto_blocks(legend, pareto(legend)):
        yield Heading(_("Pareto chart"))
        yield from chart
    yield Heading(_("Method"))
    yield summary.method(legend, rows)


def _form(legend: Legend, rows: Sequence[Row]) -> Iterator[Block]:
    yield form.printed_form(legend, rows)
    if further := form.further_fields(rows):
        yield further
