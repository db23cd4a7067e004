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
from riskreg.reliability.lifedata.checks import CHECKS
from riskreg.reliability.lifedata.demo import add_examples
from riskreg.reliability.lifedata.importing.inspections import InspectionImporter
from riskreg.reliability.lifedata.importing.life import LifeImporter
from riskreg.reliability.lifedata.rows import records_table


def _chapter(
    key: str, title: Any, analyses: Sequence[Analysis[Any, Any, Any]], order: int
) -> Chapter:
    """The workbook also lists the records that are too many to print."""
    chapter = analysis_chapter(key, title, analyses, order)

    def workbook(project: Project, progress: Progress) -> Iterator[Section]:
        yield from chapter.workbook(project, progress)
        for study in (study for analysis in analyses for study in analysis.records(project)):
            if hasattr(study, "records") and study.records.count() > MOST_PRINTED_RECORDS:
                yield Section(_("Records: %(name)s") % {"name": study}, [records_table(study)])

    return replace(chapter, workbook=workbook)


INSPECTED = ("lifedata.inspectionrecord",)
TESTED = ("lifedata.acceleratedrecord",)

module = Module(
    tabs=[
        Tab(_("Life data"), "life-data", 50, entry="reliability", holds=("lifedata",)),
        Tab(_("Test plans"), "tests", 55, entry="reliability", holds=TESTED),
        Tab(_("Inspections"), "inspections", 60, entry="reliability", holds=INSPECTED),
    ],
    manual={"life-data": "life-data", "tests": "life-data", "inspections": "inspections"},
    analyses=[LIFE, *TESTS, INSPECTION],
    importers=[LifeImporter(), InspectionImporter()],
    chapters=[
        _chapter("life-data", _("Life data"), [LIFE], 50),
        _chapter("tests", _("Tests"), TESTS, 55),
        _chapter("inspections", _("Inspections"), [INSPECTION], 60),
    ],
    overview=views.overview,
    checks=CHECKS,
    demo=add_examples,
)
