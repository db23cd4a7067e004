"""Keeps `RowScore` true to the ratings."""

import functools
from collections import defaultdict
from typing import Any

from django.db.models import Q

from riskreg.fmea.locks import lock_rows, lock_worksheet
from riskreg.fmea.models import (
    Action,
    Cause,
    CauseEffect,
    Effect,
    FailureMode,
    RiskLevel,
    RiskMatrix,
    RowScore,
    ScaleLevel,
    Worksheet,
)
from riskreg.fmea.scoring import UNRATED, Ratings, Rules, Score, after_actions, urgency
from riskreg.projects.bulk import insert
from riskreg.projects.history import batches
from riskreg.projects.models import ChangeSet, Project

ONE_TO_TEN = list(range(1, 11))
COLUMNS = [
    "cause_id",
    "worksheet_id",
    "position",
    *Score._fields,
    *(f"{name}_after" for name in Score._fields),
    "needs_action",
    "has_action",
    "urgency",
]
RULE_FIELDS = (
    "severity_scale_id",
    "occurrence_scale_id",
    "detection_scale_id",
    "matrix_id",
    "rpn_threshold",
    "severity_threshold",
)


def rules_of(worksheet: Worksheet) -> Rules:
    """From the scales and the matrix that the worksheet has loaded."""
    scales = [worksheet.scale(kind) for kind in Ratings._fields]
    return _rules(worksheet, [scale.values() if scale else [] for scale in scales])


def _rules_now(worksheet_id: int) -> Rules:
    """From the database, in few queries: this runs at every save."""
    worksheet = Worksheet.objects.select_related("matrix").get(pk=worksheet_id)
    scales = [getattr(worksheet, f"{kind}_scale_id") for kind in Ratings._fields]
    levels = list(ScaleLevel.objects.filter(scale__in=scales).values_list("scale_id", "value"))
    return _rules(worksheet, [[value for own, value in levels if own == pk] for pk in scales])


def _rules(worksheet: Worksheet, values: list[list[int]]) -> Rules:
    severities, occurrences, detections = values
    matrix = worksheet.matrix
    levels = {}
    # Levels can be added to a scale that has no ratings yet; its matrix then no longer fits.
    if matrix.size == (len(occurrences), len(severities)):
        levels = {
            (severity, occurrence): rank
            for occurrence, row in zip(occurrences, matrix.cells, strict=True)
            for severity, rank in zip(severities, row, strict=True)
        }
    return Rules(
        levels,
        severities == occurrences == detections == ONE_TO_TEN,
        frozenset(level.rank for level in matrix.levels.all() if level.needs_action),
        worksheet.rpn_threshold,
        worksheet.severity_threshold,
    )


def rescore_project(project: Project) -> None:
    for worksheet in Worksheet.objects.filter(project=project):
        _rescore(worksheet.pk, function__worksheet=worksheet)


def rescore_changed(sender: Any, change_set: ChangeSet, models: set[type], **kwargs: Any) -> None:
    """Rescore what a change wrote, which its history names even where that was deleted."""
    worksheets = Worksheet.objects.filter(project_id=change_set.project_id)
    whole = _with_new_rules(worksheets, change_set, models)
    for worksheet in worksheets.filter(pk__in=whole) if whole else ():
        _rescore(worksheet.pk, function__worksheet=worksheet)
    if not models & {Cause, Effect, CauseEffect, Action}:
        return
    done = {"mode__function__worksheet__in": whole}
    modes = defaultdict(set)
    rows = Cause.objects.order_by().values_list("mode__function__worksheet_id", "mode_id")
    for model, link in (
        (Cause, "mode_id"),
        (Effect, "mode_id"),
        (CauseEffect, "cause_id"),
        (Action, "cause_id"),
    ):
        if model in models:
            # Every version, so that a record which moved also rescores the place it left.
            written = model.history.filter(change_set=change_set).values("id")
            parents = model.history.filter(id__in=written).values(link)
            touched = rows.filter(**{"mode_id__in" if link == "mode_id" else "pk__in": parents})
            for worksheet_id, mode_id in touched.exclude(**done).distinct():
                modes[worksheet_id].add(mode_id)
    for worksheet_id in sorted(modes):
        for batch in batches(sorted(modes[worksheet_id])):
            _rescore(worksheet_id, pk__in=batch)


def _with_new_rules(worksheets: Any, change_set: ChangeSet, models: set[type]) -> set[int]:
    """Ids of the worksheets that are new, or whose scales, matrix or thresholds changed."""

    def written(model: Any, name: str) -> Any:
        return model.history.filter(change_set=change_set).values_list(name, flat=True)

    found = set()
    for pk in set(written(Worksheet, "id")) if Worksheet in models else ():
        versions = Worksheet.history.filter(id=pk).order_by("-history_id")
        now = versions.values_list(*RULE_FIELDS).first()
        if now != versions.exclude(change_set=change_set).values_list(*RULE_FIELDS).first():
            found.add(pk)
    if models & {RiskMatrix, RiskLevel, ScaleLevel}:
        using = Q(matrix__in=written(RiskMatrix, "id")) | Q(
            matrix__in=written(RiskLevel, "matrix_id")
        )
        for kind in Ratings._fields:
            using |= Q(**{f"{kind}_scale__in": written(ScaleLevel, "scale_id")})
        found.update(worksheets.filter(using).values_list("pk", flat=True))
    return found


def _rescore(worksheet_id: int, **modes: Any) -> None:
    """Rewrite the scores of the rows of the failure modes that match the filter."""

    def under(model: Any, path: str) -> Any:
        return model.objects.filter(**{f"{path}__{k}": v for k, v in modes.items()}).order_by()

    # Two editors of one mode must not each score it without the other's change.
    lock_worksheet(worksheet_id, shared="pk__in" in modes)
    lock_rows(FailureMode, modes.get("pk__in", ()))
    rules = _rules_now(worksheet_id)
    of_mode = _worst(under(Effect, "mode").values_list("mode_id", "severity"))
    of_cause = _worst(under(CauseEffect, "cause__mode").values_list("cause_id", "effect__severity"))
    reratings = defaultdict(list)
    actions = under(Action, "cause__mode").exclude(status=Action.Status.CANCELLED).order_by("pk")
    for cause_id, *after in actions.values_list(
        "cause_id", *(f"{k}_after" for k in Ratings._fields)
    ):
        reratings[cause_id].append(Ratings(*after))

    @functools.cache
    def scored(before: Ratings, after: Ratings, has_action: bool) -> tuple[Any, ...]:
        score = rules.score(before)
        return (*score, *rules.score(after), rules.needs_action(score), has_action, urgency(score))

    rows = []
    causes = under(Cause, "mode").values_list(
        "pk", "mode_id", "position", "occurrence", "detection"
    )
    for pk, mode_id, position, occurrence, detection in causes:
        severity = of_cause[pk] if pk in of_cause else of_mode.get(mode_id)
        before = Ratings(severity, occurrence, detection)
        after = after_actions(before, reratings[pk]) if pk in reratings else UNRATED
        rows.append((pk, worksheet_id, position, *scored(before, after, pk in reratings)))
    RowScore.objects.filter(cause__in=under(Cause, "mode")).delete()
    insert(RowScore, COLUMNS, rows)


def _worst(severities: Any) -> dict[int, int | None]:
    worst: dict[int, int | None] = {}
    for key, severity in severities:
        worst[key] = max(worst.get(key) or 0, severity or 0) or None
    return worst
