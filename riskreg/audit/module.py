from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from riskreg.audit.archive.writer import write_archive
from riskreg.audit.checks import CHECKS
from riskreg.audit.demo import add_examples
from riskreg.audit.importing import ArchiveImporter
from riskreg.audit.links.matrix import matrix_sections
from riskreg.audit.links.ranking import RANKING
from riskreg.audit.views.links import about_record
from riskreg.projects.exporting.chapters import analysis_chapter
from riskreg.projects.models import Project
from riskreg.projects.registry import Chapter, Module, Tab


def overview(request: HttpRequest, project: Project) -> str:
    return render_to_string("audit/_panel_later.html", {"project": project})


module = Module(
    tabs=[
        Tab(_("Action rankings"), "rankings", 67, entry="actions", holds=("audit.actionranking",)),
        Tab(_("Cross-checks"), "review", 70, entry="audit", holds=("audit",)),
        Tab(_("Risk matrix"), "risk-matrix", 72, entry="audit"),
        Tab(_("Baselines"), "baselines", 75, entry="audit"),
        Tab(_("History"), "history", 80, entry="audit"),
        Tab(_("Reports"), "downloads", 85, entry="audit"),
    ],
    manual={
        **dict.fromkeys(("rankings", "review", "risk-matrix"), "cross-checks"),
        **dict.fromkeys(("baselines", "history"), "audit"),
    },
    importers=[ArchiveImporter()],
    exporters={"zip": write_archive},
    analyses=[RANKING],
    chapters=[
        Chapter(
            "risk-matrix", _("Outcomes on the risk matrix"), matrix_sections, matrix_sections, 27
        ),
        analysis_chapter("action-rankings", _("Action rankings"), [RANKING], 28),
    ],
    overview=overview,
    about_record=about_record,
    checks=CHECKS,
    demo=add_examples,
)
