"""Signs that a stress level fails by another mechanism than the rest.

Each test is at 5% over all levels together (Bonferroni), and flags only the level that departs
most, since one odd level makes the others look odd too.
"""

import contextlib

import numpy as np
import scipy

from riskreg.engine.life.acceleration.laws import StressScale
from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.fitting.families import FAMILIES, Family, LifeModel
from riskreg.engine.life.fitting.mle import best_fit
from riskreg.engine.life.inference.model import NO_OUTER, FitError, Optimum
from riskreg.i18n import Message

SIGNIFICANCE = 0.05
MAX_LEVELS = 20
RIVALS = {"weibull": "lognormal", "lognormal": "weibull"}
RIVAL_MARGIN = 3.0  # in ln L: twenty times as likely


def own_fits(family: Family, sample: Sample) -> dict[float, Optimum]:
    """A distribution fitted to each level alone, where it has enough data."""
    found = {}
    for stress in np.unique(sample.stresses[sample.failed]).tolist():
        with contextlib.suppress(FitError):
            found[stress] = best_fit(family, sample.where(sample.stresses == stress))
    return found


def flags(
    family: Family, sample: Sample, own: dict[float, Optimum], scale: StressScale, bend: float
) -> dict[float, str]:
    if not 2 <= len(own) <= MAX_LEVELS:
        return {}
    x = scale.x(sample.stresses, bend)
    off_line = _off_line(family, sample, x, list(own)) if len(own) > 2 + len(scale.bends) else {}
    return off_line | _other_law(family, sample, own) | _other_shape(family, sample, own)


def _worst(p_values: dict[float, float]) -> tuple[float, float] | None:
    """The level and its adjusted p-value. Of levels with equal p, the highest stress."""
    least = min(p_values.values())
    stress = max(s for s, p in p_values.items() if p <= least * 1.001)
    adjusted = least * sum(1 for p in p_values.values() if p > least * 1.001) + least
    return (stress, adjusted) if adjusted < SIGNIFICANCE else None


def _p_value(gain: float, failures: int, parameters: float) -> float:
    """For a likelihood ratio on one degree of freedom, with a Bartlett-type correction."""
    return float(scipy.special.chdtrc(1, max(2 * gain, 0) * max(1 - parameters / failures, 0.1)))


def _common_shape(family: Family, sample: Sample, levels: list[float]) -> float:
    part = sample.where(np.isin(sample.stresses, levels))
    marks = ((part.stresses == stress).astype(float) for stress in levels[1:])
    return LifeModel(family, part, *marks).height(NO_OUTER)


def _other_shape(family: Family, sample: Sample, own: dict[float, Optimum]) -> dict[float, str]:
    if family.sigma is not None:
        return {}
    together, p_values = _common_shape(family, sample, list(own)), {}
    for stress, alone in own.items():
        rest = _common_shape(family, sample, [s for s in own if s != stress])
        failures = sample.where(sample.stresses == stress).tally.failures
        p_values[stress] = _p_value(alone.log_likelihood + rest - together, failures, 1.5)
    if not (worst := _worst(p_values)):
        return {}
    return {worst[0]: Message("Its shape differs from the rest (p = %(p).2g).", p=worst[1])}


def _off_line(family: Family, sample: Sample, x: Array, levels: list[float]) -> dict[float, str]:
    on_line, p_values = LifeModel(family, sample, x).height(NO_OUTER), {}
    for stress in levels:
        free = LifeModel(family, sample, x, (sample.stresses == stress).astype(float))
        p_values[stress] = _p_value(free.height(NO_OUTER) - on_line, sample.tally.failures, 3.5)
    if not (worst := _worst(p_values)):
        return {}
    return {worst[0]: off_line_flag(worst[1])}


def off_line_flag(p_value: float) -> str:
    return Message("Its life is off the line of the other levels (p = %(p).2g).", p=p_value)


def _other_law(family: Family, sample: Sample, own: dict[float, Optimum]) -> dict[float, str]:
    if family.name not in RIVALS or family.sigma is not None:
        return {}
    rival = FAMILIES[RIVALS[family.name]]
    rivals = own_fits(rival, sample)
    gains = {s: rivals[s].log_likelihood - own[s].log_likelihood for s in own if s in rivals}
    total = sum(gains.values())
    flag = Message("Unlike the rest, it follows another distribution: %(law)s.", law=rival.title)
    return {s: flag for s, gain in gains.items() if gain > RIVAL_MARGIN and total - gain < 0}
