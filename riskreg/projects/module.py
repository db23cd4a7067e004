from django.utils.translation import gettext_lazy as _

from riskreg.projects.chapters import component_sections
from riskreg.projects.registry import Chapter, Module, Tab

module = Module(
    tabs=[
        Tab(_("Overview"), "project", 0),
        Tab(_("Components"), "components", 20),
        Tab(_("Import"), "import", 90),
        Tab(_("Download"), "downloads", 95),
    ],
    chapters=[Chapter("components", _("Components"), component_sections, component_sections, 80)],
)
