"""Ties the example's trees to its FMEA. It has no baseline, since nobody has approved it."""

from pathlib import Path

from riskreg.audit.checks.review import add_waivers, review
from riskreg.audit.models import ActionRanking, EventRow, TopEvent
from riskreg.fmea.models import Action, Cause, ScaleLevel
from riskreg.projects.models import Component, Project
from riskreg.trees.demo import SEVERITY_SCALE
from riskreg.trees.models import EndState, Event, FaultTree

# By the first words of a cause, or of an action.
ROWS = {"Bearing seizes": "Fan-stops", "Drive belts": "Fan-stops", "Power to the": "Power-lost"}
COSTS = {
    "Add a second": 1800,
    "Fit an impeller": 5200,
    "Flush the seal": 400,
    "Replace the belts": 9000,
}
NOT_INSTALLED = "Equipment on offer"


def add_examples(project: Project, folder: Path) -> None:
    TopEvent.objects.create(
        fault_tree=FaultTree.objects.get(project=project, name="Loss-of-scrubbing"),
        severity=ScaleLevel.objects.get(project=project, scale__name=SEVERITY_SCALE, value=1),
    )
    for words, name in ROWS.items():
        for cause in Cause.objects.filter(project=project, description__startswith=words):
            EventRow.objects.create(
                event=Event.objects.get(project=project, name=name), cause=cause
            )
    for words, cost in COSTS.items():
        for action in Action.objects.filter(project=project, description__startswith=words):
            action.cost = cost
            action.save()
    harm = EndState.objects.get(project=project, name="Public-harmed")
    ActionRanking.objects.create(name="Against harm to the public", end_state=harm)
    offered = Component.objects.get(project=project, name=NOT_INSTALLED)
    apart = {offered.pk, *offered.children.values_list("pk", flat=True)}
    found = review(project, (), ["component-without-mode"])
    chosen = [finding for finding in found if finding.subject.pk in apart]
    add_waivers(project, chosen, "It is not part of the plant.")
