from pathlib import Path

from django.utils.translation import gettext_lazy as _

from riskreg.documents.tables import read_path
from riskreg.projects.exporting.chapters import component_sections
from riskreg.projects.importing.part_tree import arrange
from riskreg.projects.importing.parts import store_parts
from riskreg.projects.models import Project
from riskreg.projects.parsing.parts import read_parts
from riskreg.projects.registry import BUTTON, Chapter, Module, Tab


def add_components(project: Project, folder: Path) -> None:
    parts = read_parts(read_path(folder / "components.csv"))
    store_parts(project, arrange(parts.rows, project))


module = Module(
    tabs=[
        Tab(_("Summary"), "project", 0, holds=("projects.project",)),
        Tab(_("Results"), "results", 5),
        Tab(_("Components"), "components", 20, entry="structure", holds=("projects",)),
        Tab(_("Import"), "import", 90, for_editors=True, entry=BUTTON),
        Tab(_("Download"), "downloads", 95, entry=BUTTON),
    ],
    manual={
        "project": "tutorial",
        "results": "tutorial",
        "components": "reliability",
        "import": "spreadsheets",
        "downloads": "reports",
    },
    chapters=[Chapter("components", _("Components"), component_sections, component_sections, 80)],
    demo=add_components,
)
