"""The Kolmogorov-Smirnov test of a fitted distribution."""

import math
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.fitting.families import Curve, Family
from riskreg.engine.life.inference.standard import Normal

REPLICATES = 999
SEED = 1
MAX_SIMULATED = 500  # √n·D hardly changes beyond this many units


@dataclass(frozen=True)
class KolmogorovSmirnov:
    distance: float
    p_value: float


def kolmogorov_smirnov(family: Family, curve: Curve, sample: Sample) -> KolmogorovSmirnov | None:
    """None unless every failure time is known exactly and the distribution has no location.

    The parameters came from the same data, so the tables do not apply: the p-value is that of a
    parametric bootstrap. D is pivotal for these families, so the standard distribution is used.
    """
    n = sample.tally.units
    if sample.tally.exact < n or n < 4 or family.has_location:
        return None
    order = np.argsort(sample.lower)
    distance = float(_distance(1 - curve.reliability(sample.lower[order]), sample.counts[order]))
    size = min(n, MAX_SIMULATED)
    uniform = np.sort(np.random.default_rng(SEED).random((REPLICATES, size)))
    z = _refitted(family, family.standard.quantile(uniform))
    simulated = _distance(np.exp(family.standard.log_cdf(z)), np.ones(size))
    as_far = int((simulated * math.sqrt(size) >= distance * math.sqrt(n)).sum())
    return KolmogorovSmirnov(distance, (as_far + 1) / (REPLICATES + 1))


def _distance(cdf: Array, counts: Array) -> Array:
    after = np.cumsum(counts) / counts.sum()
    return np.maximum(after - cdf, cdf - after + counts / counts.sum()).max(axis=-1)


def _refitted(family: Family, y: Array) -> Array:
    """Each row standardised by its own maximum-likelihood estimates."""
    y = y - y.mean(axis=1, keepdims=True)
    if family.sigma is None:
        y = y / y.std(axis=1, keepdims=True)
    if isinstance(family.standard, Normal):
        return y
    tau = np.ones((len(y), 1))
    for _ in range(0 if family.sigma else 8):  # Newton on the Weibull shape equation
        weights = np.exp(tau * y)
        weights /= weights.sum(axis=1, keepdims=True)
        first, second = ((weights * y**k).sum(axis=1, keepdims=True) for k in (1, 2))
        tau -= (first - 1 / tau) / (second - first**2 + 1 / tau**2)
    return tau * y - np.log(np.exp(tau * y).mean(axis=1, keepdims=True))
