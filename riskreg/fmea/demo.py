"""The example project's worksheets: imported as a user's files are, then set up as a user would."""

import csv
from pathlib import Path

from riskreg.fmea.built_in import Level
from riskreg.fmea.libraries import add_scale
from riskreg.fmea.models import (
    Action,
    Cause,
    FailureClass,
    ModeClass,
    RiskMatrix,
    Scale,
    WearMechanism,
    Worksheet,
)
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component, Project
from riskreg.projects.records.bulk import create_rows, update_all

# A word of a cause, and the wear mechanism behind it.
WEAR = {
    "Cavitation": "Cavitation",
    "abrade": "Abrasion",
    "Abraded": "Abrasion",
    "Grit": "Abrasion",
    "spall": "Surface fatigue",
    "Chlorides": "Chemical corrosion",
}


def add_worksheets(project: Project, folder: Path) -> None:
    scales = {scale.name: scale for scale in Scale.objects.filter(project=project)}
    _import(
        project,
        folder / "fmea-design.csv",
        name="Gas scrubber design",
        detection_scale=_detection_in_service(project, folder),
        rpn_threshold=200,
        severity_threshold=9,
        scope="Normal running, start-up and shut-down. Occurrence is judged over one year. "
        "Utilities are taken to end at the plant's battery limit.",
    )
    process = _import(
        project, folder / "fmea-process.csv", name="Spray header fabrication", rpn_threshold=200
    )
    _import(
        project,
        folder / "fmea-criticality.csv",
        name="Gas scrubber FMECA",
        severity_scale=scales["Hazard severity I–IV"],
        occurrence_scale=scales["Hazard probability A–E"],
        matrix=RiskMatrix.objects.get(project=project, name="Hazard matrix"),
        operating_time=168,
        criticality_threshold=5e-4,
        scope="One week of production. Failure rates are those of the components' failure "
        "models. Each B pump fails as its A pump does, and is counted in β.",
    )
    _group_steps(project, process)
    _move_remaining_rates(project)
    _classify(project)


def _import(project: Project, path: Path, **settings: object) -> Worksheet:
    import_sources(project, [Source(path.name, path.read_bytes())], {})
    worksheet = Worksheet.objects.filter(project=project).latest("pk")
    for name, value in settings.items():
        setattr(worksheet, name, value)
    worksheet.save()
    return worksheet


def _detection_in_service(project: Project, folder: Path) -> Scale:
    with (folder / "fmea-detection-scale.csv").open(encoding="utf-8", newline="") as file:
        levels = [Level(row["Label"], row["Criterion"]) for row in csv.DictReader(file)]
    return add_scale(project, "Detection in service 1–10", "detection", levels)


def _group_steps(project: Project, worksheet: Worksheet) -> None:
    whole = Component.objects.create(project=project, name=worksheet.name)
    steps = list(Component.objects.filter(functions__worksheet=worksheet).distinct())
    for step in steps:
        step.parent = whole
    update_all(project, steps, ["parent_id"])


def _move_remaining_rates(project: Project) -> None:
    """The FMECA file has this figure in a column of its own, which an import keeps as it is."""
    label = "Rate remaining"
    for action in Action.objects.filter(project=project, cause__extra__has_key=label):
        action.rate_remaining = float(action.cause.extra.pop(label))
        action.save()
        action.cause.save()


def _classify(project: Project) -> None:
    mechanisms = {found.name: found for found in WearMechanism.objects.filter(project=project)}
    classes = {found.name: found.pk for found in FailureClass.objects.filter(project=project)}
    worn, links = [], []
    for cause in Cause.objects.filter(project=project).select_related("mode"):
        if word := next((word for word in WEAR if word in cause.description), None):
            cause.wear_mechanism = mechanisms[WEAR[word]]
            worn.append(cause)
            links.append((cause.mode_id, classes["wear-out"]))
        if cause.mode.name.startswith("Fails to"):
            links.append((cause.mode_id, classes["hidden"]))
    update_all(project, worn, ["wear_mechanism_id"])
    create_rows(ModeClass, project, ["mode_id", "failure_class_id"], list(dict.fromkeys(links)))
