from django.utils.translation import gettext_lazy as _

from riskreg.projects.exporting.chapters import analysis_chapter
from riskreg.projects.registry import Chapter, Module, Tab
from riskreg.reliability.systems import analyses, demo, report, services
from riskreg.reliability.systems.importing.parts import LibraryImporter, PartsImporter
from riskreg.reliability.systems.importing.studies import ProfileImporter, StagesImporter

LIBRARY = "systems.libraryrate"
MAINTENANCE = [*analyses.DECISIONS, analyses.OWNERSHIP, analyses.SURFACE]

module = Module(
    tabs=[
        Tab(_("Rate library"), "rate-library", 25, entry="structure", holds=(LIBRARY,)),
        Tab(_("Systems"), "systems", 40, entry="reliability", holds=("systems",)),
        Tab(_("Maintenance"), "maintenance", 45, entry="reliability"),
    ],
    manual={
        "rate-library": "reliability",
        "systems": "reliability",
        "maintenance": "reliability",
        "block-diagram-editor": "editors",
    },
    analyses=[
        analyses.FAILURE_MODEL,
        analyses.DIAGRAM,
        analyses.PREDICTION,
        analyses.ALLOCATION,
        *MAINTENANCE,
    ],
    importers=[PartsImporter(), LibraryImporter(), StagesImporter(), ProfileImporter()],
    chapters=[
        analysis_chapter("block-diagrams", _("Block diagrams"), [analyses.DIAGRAM], 30),
        analysis_chapter("predictions", _("Predictions"), [analyses.PREDICTION], 32),
        analysis_chapter("redundancy", _("Redundancy studies"), [analyses.ALLOCATION], 34),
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
