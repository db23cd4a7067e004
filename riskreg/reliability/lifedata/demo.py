"""Life data, tests and inspections for the example projects."""

from functools import partial
from pathlib import Path
from typing import Any

from riskreg.fmea.models import Cause
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component, Project
from riskreg.reliability.lifedata import models
from riskreg.reliability.lifedata.adoption import adopt
from riskreg.trees.models import EndState, EventTree, FunctionalEvent, InitiatingEvent, Sequence
from riskreg.trees.services import split

TEXTBOOK = "Textbook example."


def _load(project: Project, folder: Path, model: Any, file: str, name: str, **fields: Any) -> Any:
    kind = "inspections" if model is models.InspectionStudy else "life-data"
    source = Source(file, (folder / file).read_bytes())
    import_sources(project, [source], {"kind": kind, "name": name})
    study = model.objects.get(project=project, name=name)
    for field, value in fields.items():
        setattr(study, field, value)
    study.save()
    return study


def add_exercises(project: Project, folder: Path) -> None:
    load = partial(_load, project, folder)
    load(models.AcceleratedTest, "connectors.csv", "Connectors", use_stress=125, source=TEXTBOOK)
    models.InspectionStudy.objects.create(
        project=project,
        name="Four inspections of one part",
        repeats=[0.65, 0.75, 0.88, 0.57],
        source=TEXTBOOK,
    )


def add_examples(project: Project, folder: Path) -> None:
    load = partial(_load, project, folder)

    def part(name: str) -> Component:
        return Component.objects.get(project=project, name=name)

    simulated = {"component": part("Feed pump"), "simulated": True}
    adopt(
        load(
            models.LifeDataSet,
            "feed-pump-field.csv",
            "Feed pumps in the field",
            source="Simulated from a Weibull distribution with shape 2.2 and scale 26,000 h.",
            report_times=[8760],
            **simulated,
        )
    )
    repairs = load(
        models.LifeDataSet,
        "feed-pump-repairs.csv",
        "Feed pump repairs",
        source="Simulated from a lognormal distribution with a median of 14 h.",
        **simulated,
    )
    adopt(repairs)
    study = load(
        models.InspectionStudy,
        "liner-inspection.csv",
        "Ultrasonic test of the column liner",
        component=part("Scrubber column"),
        simulated=True,
        threshold=20,
        size_of_interest=3,
        source="Simulated for three inspectors, each on 20 flaws and 15 sound areas of their own.",
    )
    _use_study(study)
    _add_test_plans(project)


def _use_study(study: models.InspectionStudy) -> None:
    """Let the study support a detection rating, and supply the branch of an event tree."""
    project = study.project
    cause = Cause.objects.get(project=project, description__startswith="Liner cracks")
    models.DetectionEvidence.objects.create(study=study, cause=cause)
    tree = EventTree.objects.create(
        project=project,
        name="Liner-crack",
        label="What follows a crack in the column's liner.",
        source="Illustrative figures",
    )
    InitiatingEvent.objects.create(
        tree=tree, name="Liner-cracks", label="The liner cracks", frequency=0.01
    )
    column = FunctionalEvent.objects.create(
        tree=tree, name="Inspection", label="Yearly inspection finds the crack"
    )
    adopt(study, column)
    branches = split(tree.branches.get(), column)
    for branch, outcome in zip(branches, ("Safe-stop", "Small-release"), strict=True):
        sequence = Sequence.objects.get(branches=branch)
        sequence.end_state = EndState.objects.get(project=project, name=outcome)
        sequence.save()


def _add_test_plans(project: Project) -> None:
    add = models.ReliabilityTest.objects.create
    common = {"project": project, "source": "Illustrative figures."}
    add(name="Dosing valves", units=10, failure_times=[120, 340, 560, 900], duration=1000, **common)
    add(
        name="Controller chips at 125 °C",
        units=77,
        duration=1000,
        confidence=0.6,
        activation_energy=0.7,
        use_temperature=55,
        test_temperature=125,
        **common,
    )
    models.CompliancePlan.objects.create(
        name="Level switches", mtbf=20_000, failures=1, units=30, design_mtbf=80_000, **common
    )
    models.SequentialPlan.objects.create(
        name="pH probes",
        good_mtbf=4000,
        poor_mtbf=2000,
        failure_times=[2100, 5200, 11_800],
        elapsed=14_000,
        **common,
    )
