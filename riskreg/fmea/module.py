from django.utils.translation import gettext_lazy as _

from riskreg.fmea import libraries, scores
from riskreg.fmea.report import report_sections
from riskreg.fmea.workbook import workbook_sections
from riskreg.projects.registry import Chapter, Module

module = Module(
    chapters=[Chapter("fmea", _("FMEA"), report_sections, workbook_sections, 10)],
    seed=libraries.seed,
    rebuild=scores.rescore_project,
)
