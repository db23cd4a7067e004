from django.utils.translation import gettext_lazy as _

from riskreg.fmea import history, libraries, rescoring
from riskreg.fmea.analyses import ANALYSIS
from riskreg.fmea.checks import CHECKS
from riskreg.fmea.demo import add_worksheets
from riskreg.fmea.models import Cause
from riskreg.fmea.report import report_sections
from riskreg.fmea.views.actions import home_panel
from riskreg.fmea.views.overview import overview_panel
from riskreg.fmea.workbook import workbook_sections
from riskreg.projects.registry import Chapter, Module, Start, Tab

SCALES = ("fmea.scale", "fmea.riskmatrix")
WEAR = ("fmea.wearmechanism", "fmea.failureclass")

module = Module(
    tabs=[
        Tab(_("Worksheets"), "fmea", 10, entry="worksheets", holds=("fmea", "fmea_importing")),
        Tab(_("Scales and matrices"), "fmea-scales", 12, entry="worksheets", holds=SCALES),
        Tab(_("Wear and failure classes"), "fmea-wear", 14, entry="worksheets", holds=WEAR),
        Tab(_("Actions"), "fmea-actions", 65, entry="actions", holds=("fmea.action",)),
    ],
    starts=[
        Start(
            _("Start a worksheet"),
            _("Choose a design FMEA, a process FMEA or an FMECA, and type its rows into a grid."),
            "fmea.worksheet",
        )
    ],
    manual={
        **dict.fromkeys(("fmea", "fmea-scales", "fmea-wear", "fmea-actions"), "fmea"),
        "worksheet-grid": "grid",
    },
    analyses=[ANALYSIS],
    chapters=[Chapter("fmea", _("FMEA"), report_sections, workbook_sections, 10)],
    overview=overview_panel,
    home=home_panel,
    history_parts={Cause: history.row_parts},
    history_value=history.rating_mark,
    seed=libraries.seed,
    rebuild=rescoring.rescore_project,
    checks=CHECKS,
    demo=add_worksheets,
)
