"""Ties the example's trees to its FMEA. It has no baseline, since nobody has approved it."""

from pathlib import Path

from riskreg.audit.models import ActionRanking, TopEvent
from riskreg.fmea.models import ScaleLevel
from riskreg.projects.models import Project
from riskreg.trees.demo import SEVERITY_SCALE
from riskreg.trees.models import EndState, FaultTree


def add_examples(project: Project, folder: Path) -> None:
    TopEvent.objects.create(
        fault_tree=FaultTree.objects.get(project=project, name="Loss-of-scrubbing"),
        severity=ScaleLevel.objects.get(project=project, scale__name=SEVERITY_SCALE, value=1),
    )
    harm = EndState.objects.get(project=project, name="Public-harmed")
    ActionRanking.objects.create(name="Against harm to the public", end_state=harm)
