"""FMECA criticality numbers, Cm and Cr. A sum with a missing term is unknown, not smaller."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from riskreg.engine.life.plausible import rate_warning
from riskreg.i18n import Message
from riskreg.progress import Progress, no_progress

RATIO_TOLERANCE = 0.0101  # three modes written as 0.33 pass


@dataclass(frozen=True)
class EffectFigures:
    name: str
    severity: int | None
    probability: float | None  # β
    severity_after: int | None
    probability_after: float | None


@dataclass(frozen=True)
class ModeFigures:
    name: str
    ratio: float | None  # α
    rate: float | None  # λ of the item, per hour
    rate_source: str  # "worksheet", "component", or "average" of a rate that varies with age
    time: float | None  # t, in hours
    rate_remaining: float  # the share of the mode's rate that its actions leave
    effects: tuple[EffectFigures, ...]


@dataclass(frozen=True)
class ItemFigures:
    name: str
    modes: tuple[ModeFigures, ...]


@dataclass(frozen=True)
class Figures:
    items: tuple[ItemFigures, ...]
    threshold: float | None = None


@dataclass(frozen=True)
class ModeCriticality:
    """Cm of one effect of one mode: the expected number of times that it happens in t."""

    item: str
    mode: str
    effect: str
    severity: int | None
    effect_probability: float | None
    ratio: float | None
    rate: float | None
    rate_source: str
    time: float | None
    criticality: float | None
    critical: bool | None  # None without a threshold or without Cm
    severity_after: int | None
    criticality_after: float | None
    critical_after: bool | None
    missing: tuple[str, ...]  # of "severity", "effect_probability", "ratio", "rate" and "time"
    rate_remaining: float  # the share of the mode's rate that its actions leave
    effect_probability_after: float | None


@dataclass(frozen=True)
class ItemCriticality:
    """Cr of one item in one severity class."""

    item: str
    severity: int | None
    criticality: float | None
    criticality_after: float | None


@dataclass(frozen=True)
class RatioSum:
    item: str
    total: float | None


@dataclass(frozen=True)
class Criticality:
    modes: tuple[ModeCriticality, ...]  # by severity, then Cm, the worst first
    items: tuple[ItemCriticality, ...]  # likewise
    ratio_sums: tuple[RatioSum, ...]
    threshold: float | None
    complete: bool
    warnings: tuple[str, ...]
    method: str = "Cm = β·α·λ·t"


NO_EFFECT = EffectFigures("", None, None, None, None)


def compute(figures: Figures, progress: Progress = no_progress) -> Criticality:
    modes: list[ModeCriticality] = []
    items: list[ItemCriticality] = []
    sums: list[RatioSum] = []
    warnings: list[str] = []
    for item in figures.items:
        lines = [
            _line(item.name, mode, effect, figures.threshold)
            for mode in item.modes
            for effect in mode.effects or (NO_EFFECT,)
        ]
        modes += lines
        items += _by_class(item.name, lines)
        sums.append(RatioSum(item.name, _sum(mode.ratio for mode in item.modes)))
        warnings += _warnings(item)
        rates = dict.fromkeys(mode.rate for mode in item.modes if mode.rate)
        warnings += filter(None, (rate_warning(rate, item.name) for rate in rates))
    return Criticality(
        tuple(sorted(modes, key=_worst_first)),
        tuple(sorted(items, key=_worst_first)),
        tuple(sums),
        figures.threshold,
        not any(line.missing for line in modes),
        tuple(warnings),
    )


def _line(
    item: str, mode: ModeFigures, effect: EffectFigures, threshold: float | None
) -> ModeCriticality:
    needed = {
        "severity": effect.severity,
        "effect_probability": effect.probability,
        "ratio": mode.ratio,
        "rate": mode.rate,
        "time": mode.time,
    }
    failures = mode.ratio, mode.rate, mode.time
    before = _product(effect.probability, *failures)
    after = _product(effect.probability_after, mode.rate_remaining, *failures)

    def critical(value: float | None) -> bool | None:
        if value is None or threshold is None:
            return None
        return value >= threshold or math.isclose(value, threshold)

    return ModeCriticality(
        item=item,
        mode=mode.name,
        effect=effect.name,
        severity=effect.severity,
        effect_probability=effect.probability,
        ratio=mode.ratio,
        rate=mode.rate,
        rate_source=mode.rate_source,
        time=mode.time,
        criticality=before,
        critical=critical(before),
        severity_after=effect.severity_after,
        criticality_after=after,
        critical_after=critical(after),
        missing=tuple(name for name, value in needed.items() if value is None),
        rate_remaining=mode.rate_remaining,
        effect_probability_after=effect.probability_after,
    )


def _by_class(item: str, lines: list[ModeCriticality]) -> Iterator[ItemCriticality]:
    before, after = defaultdict(list), defaultdict(list)
    for line in lines:
        before[line.severity].append(line.criticality)
        after[line.severity_after].append(line.criticality_after)
    classes = sorted({*before, *after}, key=lambda severity: severity or 0)
    # An effect of unknown severity could belong to any class, so it makes every sum unknown.
    known_before, known_after = None not in before, None not in after
    for severity in classes:
        yield ItemCriticality(
            item,
            severity,
            _sum(before[severity]) if known_before else None,
            _sum(after[severity]) if known_after else None,
        )


def _warnings(item: ItemFigures) -> Iterator[str]:
    total = math.fsum(mode.ratio or 0 for mode in item.modes)
    all_given = all(mode.ratio is not None for mode in item.modes)
    if total > 1 + RATIO_TOLERANCE or (all_given and total < 1 - RATIO_TOLERANCE):
        yield Message(
            "The mode ratios α of “%(item)s” add up to %(total)s, and should add up to 1.",
            item=item.name,
            total=f"{total:.4g}",
        )
    for mode in item.modes:
        chances: dict[int | None, float] = defaultdict(float)
        for effect in mode.effects:
            chances[effect.severity] += effect.probability or 0
        if any(severity and chance > 1 + RATIO_TOLERANCE for severity, chance in chances.items()):
            yield Message(
                "The β of “%(item)s: %(mode)s” add up to more than 1 within one severity, "
                "so Cr counts some of its failures twice.",
                item=item.name,
                mode=mode.name,
            )


def _product(*factors: float | None) -> float | None:
    known = [factor for factor in factors if factor is not None]
    return math.prod(known) if len(known) == len(factors) else None


def _sum(terms: Iterable[float | None]) -> float | None:
    listed = list(terms)
    return None if None in listed else math.fsum(term or 0 for term in listed)


def _worst_first(line: ModeCriticality | ItemCriticality) -> tuple[float, float]:
    """Unknown comes first, since it may be the worst."""
    value = math.inf if line.criticality is None else line.criticality
    return -(line.severity or math.inf), -value
