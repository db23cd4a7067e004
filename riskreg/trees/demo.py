"""The example trees: those of the scrubbing plant, and two from textbooks."""

import csv
from pathlib import Path

from riskreg.fmea.models import FailureMode, ScaleLevel
from riskreg.projects.models import Component, Project
from riskreg.trees import models
from riskreg.trees.importing.merging import with_mission_time
from riskreg.trees.importing.storing import store_model

CAMPAIGN_HOURS = 2190
SAFETY_FUNCTION = "Trip-failure"
SEVERITY_SCALE = "Hazard severity I–IV"


def add_examples(project: Project, folder: Path) -> None:
    from riskreg.trees.openpsa import read_files

    store_model(project, with_mission_time(read_files([folder / "scrubber.xml"]), CAMPAIGN_HOURS))
    with (folder / "scrubber-events.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            _link(models.Event.objects.get(project=project, name=row["Event"]), row)
    for trip in models.FaultTree.objects.filter(project=project):
        if trip.name == SAFETY_FUNCTION:
            trip.safety_function = True
            trip.save()
    _describe_outcomes(project, "Illustrative figures")


def add_exercises(project: Project, folder: Path) -> None:
    from riskreg.trees.openpsa import read_files

    store_model(project, read_files([folder / "crossroads.xml", folder / "fire.xml"]))
    _describe_outcomes(project, "Textbook example")


def _describe_outcomes(project: Project, source: str) -> None:
    for tree in models.EventTree.objects.filter(project=project, source=""):
        tree.source = source
        tree.save()
    levels = ScaleLevel.objects.filter(project=project, scale__name=SEVERITY_SCALE)
    for state in models.EndState.objects.filter(project=project, severity=None):
        state.severity, state.severity_text = levels.get(label=state.severity_text), ""
        state.save()


def _link(event: models.Event, row: dict[str, str]) -> None:
    if row["Component"]:
        part = Component.objects.filter(project=event.project, name=row["Component"]).first()
        modes = FailureMode.objects.filter(function__component=part, ratio__isnull=False)
        event.failure_mode = modes.get(name=row["Failure mode"]) if row["Failure mode"] else None
        event.component = None if event.failure_mode else part
        event.test_interval = float(row["Test interval (h)"] or 0) or None
        event.error_factor = float(row["Error factor"] or 0) or None
    if name := row["Common-cause group"]:
        groups = models.CommonCauseGroup.objects
        fields = {"project": event.project, "name": name, "factors": row["Beta"]}
        event.common_cause_group = groups.filter(**fields).first() or groups.create(**fields)
    event.save()
