"""Puts scales, matrices and libraries into a project."""

from collections.abc import Sequence

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from riskreg.fmea import built_in
from riskreg.fmea.built_in import Level
from riskreg.fmea.models import (
    FailureClass,
    RiskLevel,
    RiskMatrix,
    Scale,
    ScaleLevel,
    WearMechanism,
    Worksheet,
)
from riskreg.projects.models import Project
from riskreg.projects.records.bulk import create_all, create_rows


def seed(project: Project) -> None:
    for name in built_in.SCALES:
        add_built_in_scale(project, name)
    for name, (source, cells) in built_in.MATRICES.items():
        add_matrix(project, _(name), cells, _(source))
    aspects = [_(line).split(": ") for line in built_in.FAILURE_CLASSES]
    classes = [(aspect, name) for aspect, names in aspects for name in names.split(", ")]
    create_rows(FailureClass, project, ["aspect", "name"], classes)
    wear = [
        (_(name), *map(_, facts)) for names, *facts in built_in.WEAR_MECHANISMS for name in names
    ]
    create_rows(WearMechanism, project, ["name", "signs", "typical_parts"], wear)


def spellings(name: str) -> list[str]:
    """A built-in name in every language, since a project may have been made in any of them."""
    found = []
    for language, _title in settings.LANGUAGES:
        with translation.override(language):
            found.append(_(name))
    return found


def add_built_in_scale(project: Project, name: str) -> Scale:
    scale = built_in.SCALES[name]
    levels = [level.in_active_language() for level in scale.levels]
    return add_scale(project, _(name), scale.kind, levels, _(scale.source))


def missing_scales(project: Project) -> list[str]:
    """The built-in scales that the project has deleted or renamed, or is older than."""
    names = set(Scale.objects.filter(project=project).values_list("name", flat=True))
    return [name for name in built_in.SCALES if names.isdisjoint(spellings(name))]


def usual_detection(project: Project, kind: str, top: int) -> Scale | None:
    """The detection scale from 1 to `top` for a kind of worksheet, added if the project lacks it.

    None if no built-in scale has that size, or if the project's copy no longer has.
    """
    is_process = kind == Worksheet.Kind.PROCESS
    name = (built_in.PROCESS_DETECTION if is_process else built_in.DESIGN_DETECTION).get(top)
    if name is None:
        return None
    found = Scale.objects.filter(project=project, name__in=spellings(name)).first()
    found = found or add_built_in_scale(project, name)
    fits = found.kind == Scale.Kind.DETECTION and found.values() == list(range(1, top + 1))
    return found if fits else None


def detection_is_for_other_kind(worksheet: Worksheet) -> bool:
    """Whether a design FMEA has built-in criteria for manufacturing, or the reverse."""
    other = {"design": built_in.PROCESS_DETECTION, "process": built_in.DESIGN_DETECTION}
    scale = worksheet.detection_scale
    if scale is None:
        return False
    criteria = [level.criterion for level in scale.levels.all()]
    name = other.get(worksheet.kind, {}).get(len(criteria))
    return bool(name and criteria[-1] in spellings(built_in.SCALES[name].levels[-1].criterion))


def add_scale(
    project: Project, name: str, kind: str, levels: Sequence[Level], source: str = ""
) -> Scale:
    """A scale with the values 1, 2, 3 … for the levels, which run from the least to the worst."""
    scale = Scale(name=name, kind=kind, source=source)
    create_all(project, [scale])
    rows = [(scale.pk, value, *level) for value, level in enumerate(levels, 1)]
    create_rows(ScaleLevel, project, ["scale_id", "value", *Level._fields], rows)
    return scale


def add_matrix(project: Project, name: str, cells: list[list[int]], source: str = "") -> RiskMatrix:
    """A matrix with the four built-in risk levels."""
    matrix = RiskMatrix(name=name, cells=cells, source=source)
    create_all(project, [matrix])
    add_levels(matrix)
    return matrix


def add_levels(matrix: RiskMatrix) -> None:
    rows = [
        (matrix.pk, rank, str(name), *rest)
        for rank, (name, *rest) in enumerate(built_in.RISK_LEVELS, 1)
    ]
    names = ["matrix_id", "rank", "name", "colour", "needs_action"]
    create_rows(RiskLevel, matrix.project, names, rows)
