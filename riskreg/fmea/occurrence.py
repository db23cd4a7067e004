"""The occurrence rating that a failure rate suggests. It is advice, and never stored."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.numbers import format_number
from riskreg.fmea.mode_rates import ModeRate, mode_rates
from riskreg.fmea.models import Worksheet


@dataclass(frozen=True)
class Suggestion:
    """For a mode with all its causes together, so one of several causes may be rated lower."""

    occurrence: int
    rate: float  # of the mode, α·λ, per hour
    probability: float | None  # of the mode within the operating time, 1 − exp(−α·λ·t)
    at_most: bool  # α is unknown, so these are the figures of the whole item


def suggested_occurrences(worksheet: Worksheet, **only: object) -> dict[int, Suggestion]:
    """By mode id, for the modes whose figures and scale allow one. `only` filters the modes."""
    levels = list(worksheet.occurrence_scale.levels.all())
    rates = mode_rates(worksheet, **only)
    return {pk: found for pk, rate in rates.items() if (found := suggest(levels, rate))}


def advice(worksheet: Worksheet, mode_id: int) -> str:
    """A mode's suggestion and its grounds in a sentence, or nothing."""
    found = suggested_occurrences(worksheet, pk=mode_id).get(mode_id)
    if found is None:
        return ""
    levels = worksheet.occurrence_scale.levels.all()
    level = next(lv for lv in levels if lv.value == found.occurrence)
    limits = [lv.rate * 1e6 for lv in levels if lv.rate]
    if found.at_most:
        sentence = _(
            "The whole item fails %(rate)s times in 10⁶ h, which suggests at most %(level)s."
        )
    else:
        sentence = _(
            "All causes of this mode occur %(rate)s times in 10⁶ h, which suggests %(level)s."
        )
    return sentence % {"rate": format_number(found.rate * 1e6, limits=limits), "level": level}


def suggest(levels: Sequence[Any], mode: ModeRate) -> Suggestion | None:
    """The lowest of the `ScaleLevel`s that covers the rate, or else the probability in t."""
    if mode.rate is None:
        return None
    rate = mode.rate * (1 if mode.ratio is None else mode.ratio)
    probability = None if mode.time is None else -math.expm1(-rate * mode.time)
    value = _covering(levels, "rate", rate) or _covering(levels, "probability", probability)
    return Suggestion(value, rate, probability, mode.ratio is None) if value else None


def _covering(levels: Sequence[Any], name: str, figure: float | None) -> int | None:
    """The worst level is open-ended; every other one needs its limit, and the limits must rise."""
    limits = [getattr(level, name) for level in levels[:-1]]
    if figure is None or not limits or None in limits or limits != sorted(limits):
        return None
    covered = (figure <= limit or math.isclose(figure, limit) for limit in limits)
    value: int = next((lv for lv, ok in zip(levels, covered, strict=False) if ok), levels[-1]).value
    return value
