from django.utils.translation import gettext_lazy as _

from riskreg.fmea import history, libraries, rescoring
from riskreg.fmea.analyses import ANALYSIS
from riskreg.fmea.demo import add_worksheets
from riskreg.fmea.models import Cause
from riskreg.fmea.report import report_sections
from riskreg.fmea.views.actions import home_panel
from riskreg.fmea.views.overview import overview_panel
from riskreg.fmea.workbook import workbook_sections
from riskreg.projects.registry import Chapter, Module, Tab

module = Module(
    tabs=[Tab(_("FMEA"), "fmea", 10)],
    analyses=[ANALYSIS],
    chapters=[Chapter("fmea", _("FMEA"), report_sections, workbook_sections, 10)],
    overview=overview_panel,
    home=home_panel,
    history_parts={Cause: history.row_parts},
    history_value=history.rating_mark,
    seed=libraries.seed,
    rebuild=rescoring.rescore_project,
    demo=add_worksheets,
)
