"""Chapters for the report and the workbook: analyses, and the component tree."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Heading, Section
from riskreg.progress import Progress
from riskreg.projects.components import component_table
from riskreg.projects.exporting import part_of
from riskreg.projects.models import Project
from riskreg.projects.registry import Chapter
from riskreg.projects.results.analysis import Analysis

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise as Label


def analysis_chapter(
    key: str, title: "Label", analyses: Sequence[Analysis[Any, Any, Any]], order: int
) -> Chapter:
    """Current results: a section for each kind in the report, a sheet a record in the workbook."""

    def presented(
        analysis: Analysis[Any, Any, Any], project: Project, progress: Progress
    ) -> Iterator[tuple[str, Sequence[Block]]]:
        records = list(analysis.records(project))
        for index, record in enumerate(records):
            outcome = analysis.current(record, part_of(progress, index, len(records)))
            yield record.heading, analysis.blocks(record, outcome)

    def report(project: Project, progress: Progress) -> Iterator[Section]:
        for index, analysis in enumerate(analyses):
            found = presented(analysis, project, part_of(progress, index, len(analyses)))
            if blocks := [
                block for name, own in found for block in (Heading(name), *_lowered(own))
            ]:
                yield Section(str(capfirst(analysis.model._meta.verbose_name_plural)), blocks)

    def workbook(project: Project, progress: Progress) -> Iterator[Section]:
        for index, analysis in enumerate(analyses):
            for name, blocks in presented(
                analysis, project, part_of(progress, index, len(analyses))
            ):
                yield Section(name, blocks)

    return Chapter(key, title, report, workbook, order)


def _lowered(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        yield (
            Heading(block.text, 2 if block.level == 1 else 3)
            if isinstance(block, Heading)
            else block
        )


def component_sections(project: Project, progress: Progress) -> Iterator[Section]:
    table = component_table(project)
    if table.rows:
        yield Section(_("Components"), [table], landscape=True)
