from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from riskreg.documents.blocks import Section
from riskreg.progress import Progress
from riskreg.projects.exporting.chapters import analysis_chapter
from riskreg.projects.models import Project
from riskreg.projects.registry import Chapter, Module, Tab
from riskreg.projects.results.analysis import Analysis
from riskreg.reliability.lifedata import views
from riskreg.reliability.lifedata.about import MOST_PRINTED_RECORDS
from riskreg.reliability.lifedata.analyses import INSPECTION, LIFE, TESTS
from riskreg.reliability.lifedata.demo import add_examples
from riskreg.reliability.lifedata.importing.inspections import InspectionImporter
from riskreg.reliability.lifedata.importing.life import LifeImporter
from riskreg.reliability.lifedata.rows import records_table


def _chapter(tab: Tab, analyses: Sequence[Analysis[Any, Any, Any]]) -> Chapter:
    """The workbook also lists the records that are too many to print."""
    chapter = analysis_chapter(tab.url_name, tab.title, analyses, tab.order)

    def workbook(project: Project, progress: Progress) -> Iterator[Section]:
        yield from chapter.workbook(project, progress)
        for study in (study for analysis in analyses for study in analysis.records(project)):
            if hasattr(study, "records") and study.records.count() > MOST_PRINTED_RECORDS:
                yield Section(_("Records: %(name)s") % {"name": study}, [records_table(study)])

    return replace(chapter, workbook=workbook)


PARTS = {
    Tab(_("Life data"), "life-data", 50): [LIFE],
    Tab(_("Tests"), "tests", 55): list(TESTS),
    Tab(_("Inspections"), "inspections", 60): [INSPECTION],
}

module = Module(
    tabs=list(PARTS),
    analyses=[LIFE, *TESTS, INSPECTION],
    importers=[LifeImporter(), InspectionImporter()],
    chapters=[_chapter(tab, analyses) for tab, analyses in PARTS.items()],
    overview=views.overview,
    demo=add_examples,
)
