from django.utils.translation import gettext_lazy as _

from riskreg.projects.chapters import analysis_chapter
from riskreg.projects.registry import Chapter, Module, Tab
from riskreg.reliability.systems import demo, report, services, studies
from riskreg.reliability.systems.importers.parts import LibraryImporter, PartsImporter
from riskreg.reliability.systems.importers.studies import ProfileImporter, StagesImporter

MAINTENANCE = [*studies.DECISIONS, studies.OWNERSHIP, studies.SURFACE]

module = Module(
    tabs=[Tab(_("Systems"), "systems", 40), Tab(_("Maintenance"), "maintenance", 45)],
    analyses=[
        studies.FAILURE_MODEL,
        studies.DIAGRAM,
        studies.PREDICTION,
        studies.ALLOCATION,
        *MAINTENANCE,
    ],
    importers=[PartsImporter(), LibraryImporter(), StagesImporter(), ProfileImporter()],
    chapters=[
        analysis_chapter("block-diagrams", _("Block diagrams"), [studies.DIAGRAM], 30),
        analysis_chapter("predictions", _("Predictions"), [studies.PREDICTION], 32),
        analysis_chapter("redundancy", _("Redundancy studies"), [studies.ALLOCATION], 34),
        analysis_chapter("maintenance", _("Maintenance"), MAINTENANCE, 40),
        Chapter(
            "failure-models",
            _("Failure models"),
            report.failure_sections,
            report.failure_sheets,
            81,
        ),
    ],
    seed=services.seed_library,
    demo=demo.add_examples,
)
