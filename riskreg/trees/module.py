from django.utils.translation import gettext_lazy as _

from riskreg.projects.exporting.chapters import analysis_chapter
from riskreg.projects.registry import Module, Start, Tab
from riskreg.trees import demo, report
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from riskreg.trees.checks import CHECKS
from riskreg.trees.importing.importer import OpenPsaImporter, TableImporter

LISTS = ("trees.event", "trees.commoncausegroup", "trees.parameter", "trees.endstate")


def warm_up() -> None:
    from riskreg.engine import logic

    logic.warm_up()


module = Module(
    tabs=[Tab(_("Trees"), "trees", 30, entry="trees", holds=("trees",), lists=LISTS)],
    starts=[
        Start(
            _("Draw a tree"),
            _("Name a fault tree, and add its gates and events on the diagram."),
            "trees.faulttree",
        )
    ],
    manual={"trees": "trees", "fault-tree-editor": "editors", "event-tree-editor": "editors"},
    analyses=[FAULT_TREE, EVENT_TREE],
    importers=[OpenPsaImporter(), TableImporter()],
    chapters=[
        report.extended(
            analysis_chapter("fault-trees", _("Fault trees"), [FAULT_TREE], 20),
            workbook=report.table_sections,
        ),
        report.extended(
            analysis_chapter("event-trees", _("Event trees"), [EVENT_TREE], 21),
            report=report.risk_sections,
            workbook=report.risk_sections,
        ),
    ],
    exporters={"xml": report.export_project},
    checks=CHECKS,
    demo=demo.add_examples,
    warm_up=warm_up,
)
