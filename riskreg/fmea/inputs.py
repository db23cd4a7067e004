"""Reads a worksheet's FMECA figures, and what its actions make of them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from riskreg.engine.safety.criticality import EffectFigures, Figures, ItemFigures, ModeFigures
from riskreg.fmea.mode_rates import failure_models, mode_rates
from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, FailureMode, Worksheet
from riskreg.projects.models.components import namesakes
from riskreg.projects.results.analysis import Gathered


def gather(worksheet: Worksheet) -> Gathered[Figures]:
    def read(model: Any, path: str, by: str, *names: str) -> dict[int, list[Any]]:
        found = model.objects.filter(**{f"{path}__function__worksheet": worksheet}).order_by("pk")
        grouped = defaultdict(list)
        for record in found.values_list(by, *names, named=True):
            grouped[record[0]].append(record)
        return grouped

    texts = "local", "next_level", "end"
    effects = read(Effect, "mode", "mode_id", "id", "severity", "probability", *texts)
    causes = read(Cause, "mode", "mode_id", "id")
    links = read(CauseEffect, "cause__mode", "cause_id", "effect_id")
    afterwards = "rate_remaining", "effect_probability_after", "severity_after"
    actions = read(Action, "cause__mode", "cause__mode_id", "cause_id", "status", *afterwards)
    rates, apart = mode_rates(worksheet), namesakes(worksheet.project_id)
    items: dict[tuple[Any, ...], list[ModeFigures]] = defaultdict(list)
    modes = FailureMode.objects.filter(function__worksheet=worksheet).values_list(
        "pk", "name", "function_id", "function__name", *_ITEM
    )
    for pk, name, function_id, function, component_id, item in modes:
        live = [action for action in actions[pk] if action.status != Action.Status.CANCELLED]
        leading = {c.id: {link.effect_id for link in links[c.id]} for c in causes[pk]}
        remaining = math.prod(a.rate_remaining for a in live if a.rate_remaining is not None)
        # A function with no component stands for its own item.
        key = (
            (apart.get(component_id, item), component_id)
            if component_id
            else (function, None, function_id)
        )
        own = _effects(effects[pk], leading, live)
        items[key].append(ModeFigures(name, *rates[pk], float(remaining), own))
    figures = tuple(ItemFigures(key[0], tuple(found)) for key, found in items.items())
    sources = [source for model in failure_models(worksheet) for source in model.law_sources()]
    return Gathered(Figures(figures, worksheet.criticality_threshold), sources)


_ITEM = "function__component_id", "function__component__name"


def _effects(
    effects: Sequence[Any], leading: dict[int, set[int]], actions: Sequence[Any]
) -> tuple[EffectFigures, ...]:
    """An action's β and severity after are those of its row's worst effect.

    An effect moves to a milder class only when every cause that leads to it has been re-rated.
    """
    of_cause = {c: [e for e in effects if not ids or e.id in ids] for c, ids in leading.items()}
    worst = {c: max((e.severity or 0 for e in own), default=0) for c, own in of_cause.items()}
    chances, rerated = {}, {}
    for action in actions:
        if action.severity_after is not None:
            rerated[action.cause_id] = action.severity_after
        for effect in of_cause[action.cause_id]:
            is_worst = (effect.severity or 0) == worst[action.cause_id]
            if is_worst and action.effect_probability_after is not None:
                chances[effect.id] = action.effect_probability_after
    severities = defaultdict(list)
    for cause_id, own in of_cause.items():
        for effect in own:
            if effect.severity is not None:
                after = rerated.get(cause_id, effect.severity)
                is_worst = effect.severity == worst[cause_id]
                severities[effect.id].append(after if is_worst else min(after, effect.severity))
    return tuple(
        EffectFigures(
            effect.end or effect.next_level or effect.local,
            effect.severity,
            effect.probability,
            max(severities[effect.id], default=effect.severity),
            chances.get(effect.id, effect.probability),
        )
        for effect in effects
    )
