"""Keeps `RowScore` true to the ratings."""

import functools
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.db.models import Q

from riskreg.fmea.locks import lock_causes, lock_worksheet
from riskreg.fmea.models import (
    Action,
    Cause,
    CauseEffect,
    Effect,
    RiskLevel,
    RiskMatrix,
    RowScore,
    ScaleLevel,
    Worksheet,
)
from riskreg.fmea.scoring import (
    RATINGS_AFTER,
    UNRATED,
    Ratings,
    Rules,
    Score,
    after_actions,
    urgency,
)
from riskreg.projects.models import ChangeSet, Project
from riskreg.projects.records.bulk import insert
from riskreg.projects.records.history import batches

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
_CAUSE_FIELDS = "pk", "mode_id", "position", "occurrence", "detection"
# A model, and the look-up that finds causes by a field of its records.
_BEARING_ON_A_CAUSE: tuple[tuple[Any, str, str], ...] = (
    (Cause, "pk__in", "id"),
    (Effect, "mode_id__in", "mode_id"),
    (CauseEffect, "pk__in", "cause_id"),
    (Action, "pk__in", "cause_id"),
)
Filter = dict[str, Any]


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
        _rescore_worksheet(worksheet.pk)


def rescore_changed(sender: Any, change_set: ChangeSet, models: set[type], **kwargs: Any) -> None:
    """Rescore what a change wrote, which its history names even where that was deleted."""
    whole = _with_new_rules(change_set, models)
    for worksheet_id in sorted(whole):
        _rescore_worksheet(worksheet_id)
    for worksheet_id, ids in sorted(_touched_causes(change_set, models, whole).items()):
        lock_worksheet(worksheet_id, shared=Effect not in models)
        lock_causes(ids)
        rules = _rules_now(worksheet_id)
        for batch in batches(sorted(ids)):
            _rescore_causes(worksheet_id, rules, batch)


def _touched_causes(
    change_set: ChangeSet, models: set[type], done: set[int]
) -> dict[int, set[int]]:
    """By worksheet, leaving out those that are `done`."""
    causes = Cause.objects.order_by().values_list("mode__function__worksheet_id", "pk")
    if done:
        causes = causes.exclude(mode__function__worksheet__in=done)
    touched = defaultdict(set)
    for model, lookup, link in _BEARING_ON_A_CAUSE:
        if model in models:
            named = model.history.filter(change_set=change_set).values("id")
            if link != "id":
                # Every version, so that a record which moved also rescores the place it left.
                named = model.history.filter(id__in=named).values(link)
            for worksheet_id, pk in causes.filter(**{lookup: named}):
                touched[worksheet_id].add(pk)
    return touched


def _with_new_rules(change_set: ChangeSet, models: set[type]) -> set[int]:
    """Ids of the worksheets that are new, or whose scales, matrix or thresholds changed."""

    def written(model: Any, name: str) -> Any:
        return model.history.filter(change_set=change_set).values_list(name, flat=True)

    found = set()
    for pk in set(written(Worksheet, "id")) if Worksheet in models else ():
        versions = Worksheet.history.filter(id=pk).order_by("-history_id").values_list(*RULE_FIELDS)
        before = versions.exclude(change_set=change_set).first()
        # Any of this change's versions: rows may have been scored under one that it took back.
        if any(version != before for version in versions.filter(change_set=change_set)):
            found.add(pk)
    if models & {RiskMatrix, RiskLevel, ScaleLevel}:
        using = Q(matrix__in=written(RiskMatrix, "id")) | Q(
            matrix__in=written(RiskLevel, "matrix_id")
        )
        for kind in Ratings._fields:
            using |= Q(**{f"{kind}_scale__in": written(ScaleLevel, "scale_id")})
        found.update(Worksheet.objects.filter(using).values_list("pk", flat=True))
    return set(Worksheet.objects.filter(pk__in=found).values_list("pk", flat=True) if found else ())


def _rescore_worksheet(worksheet_id: int) -> None:
    lock_worksheet(worksheet_id)
    own = {"mode__function__worksheet": worksheet_id}
    causes = Cause.objects.filter(**own).order_by().values_list(*_CAUSE_FIELDS)
    of_causes = {"cause__mode__function__worksheet": worksheet_id}
    _rewrite(worksheet_id, _rules_now(worksheet_id), causes, own, of_causes)


def _rescore_causes(worksheet_id: int, rules: Rules, ids: Iterable[int]) -> None:
    causes = Cause.objects.filter(pk__in=ids).order_by().values_list(*_CAUSE_FIELDS)
    modes = {mode_id for _pk, mode_id, *_rest in causes}
    _rewrite(worksheet_id, rules, causes, {"mode_id__in": modes}, {"cause_id__in": ids})


def _rewrite(
    worksheet_id: int, rules: Rules, causes: Any, of_modes: Filter, of_causes: Filter
) -> None:
    """The filters choose the records under the causes' modes, and under the causes."""
    effects = Effect.objects.filter(**of_modes).order_by()
    links = CauseEffect.objects.filter(**of_causes).order_by()
    of_mode = _worst(effects.values_list("mode_id", "severity"))
    of_cause = _worst(links.values_list("cause_id", "effect__severity"))
    reratings = defaultdict(list)
    actions = Action.objects.filter(**of_causes).exclude(status=Action.Status.CANCELLED)
    for cause_id, *after in actions.values_list("cause_id", *RATINGS_AFTER):
        reratings[cause_id].append(Ratings(*after))

    @functools.cache
    def scored(before: Ratings, after: Ratings, has_action: bool) -> tuple[Any, ...]:
        score = rules.score(before)
        return (*score, *rules.score(after), rules.needs_action(score), has_action, urgency(score))

    rows = []
    for pk, mode_id, position, occurrence, detection in causes:
        severity = of_cause[pk] if pk in of_cause else of_mode.get(mode_id)
        before = Ratings(severity, occurrence, detection)
        after = after_actions(before, reratings[pk]) if pk in reratings else UNRATED
        rows.append((pk, worksheet_id, position, *scored(before, after, pk in reratings)))
    RowScore.objects.filter(**of_causes).delete()
    insert(RowScore, COLUMNS, rows)


def _worst(severities: Any) -> dict[int, int | None]:
    worst: dict[int, int | None] = {}
    for key, severity in severities:
        worst[key] = max(worst.get(key) or 0, severity or 0) or None
    return worst
