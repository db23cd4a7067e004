"""Non-parametric estimates from life data: Kaplan-Meier, Turnbull and the life table."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.inference.standard import critical_z

MAX_CLASSES = 30


@dataclass(frozen=True)
class Step:
    time: float
    reliability: float
    at_risk: int | None = None
    failures: int | None = None
    bounds: tuple[float, float] | None = None


@dataclass(frozen=True)
class LifeClass:
    """Times above `start`, up to and including `end`."""

    start: float
    end: float
    working: int  # N(t), at the start
    failures: int
    suspended: int
    reliability: float  # at the end
    density: float
    hazard: float | None


@dataclass(frozen=True)
class LifeTable:
    classes: tuple[LifeClass, ...]
    mean: float | None  # unknown while any unit is still running
    deviation: float | None


@dataclass(frozen=True)
class Survival:
    """R just after each of `times`."""

    times: Array
    reliability: Array
    at_risk: Array | None = None
    failures: Array | None = None

    def at(self, times: Array) -> Array:
        return np.append(1.0, self.reliability)[np.searchsorted(self.times, times, side="right")]

    def steps(self, limit: int, confidence: float = 0.95) -> tuple[Step, ...]:
        """At most `limit` steps. Bounds are Greenwood's, on ln(−ln R)."""
        picks, r = thinned(len(self.times), limit), self.reliability
        if self.at_risk is None or self.failures is None:
            return tuple(Step(float(self.times[i]), float(r[i])) for i in picks)
        n, d = self.at_risk, self.failures
        with np.errstate(all="ignore"):
            reach = critical_z(confidence) * np.sqrt(np.cumsum(d / (n * (n - d)))) / -np.log(r)
            low, high = r ** np.exp(reach), r ** np.exp(-reach)
        return tuple(
            Step(
                float(self.times[i]),
                float(r[i]),
                int(n[i]),
                int(d[i]),
                (float(low[i]), float(high[i])) if r[i] > 0 else None,
            )
            for i in picks
        )


def thinned(length: int, limit: int) -> NDArray[np.int64]:
    """At most `limit` evenly spread indices, the first and the last among them."""
    return np.linspace(0, length - 1, min(length, limit)).round().astype(np.int64)


def survival(sample: Sample) -> Survival:
    return _turnbull(sample) if sample.has_intervals else _kaplan_meier(sample)


def _kaplan_meier(sample: Sample) -> Survival:
    times, index = np.unique(sample.lower, return_inverse=True)
    failures = np.bincount(index, sample.counts * sample.failed).astype(float)
    at_risk = np.cumsum(np.bincount(index, sample.counts)[::-1], dtype=float)[::-1]
    times, failures, at_risk = (column[failures > 0] for column in (times, failures, at_risk))
    return Survival(times, np.cumprod(1 - failures / at_risk), at_risk, failures)


def _turnbull(sample: Sample) -> Survival:
    """The self-consistent estimate: mass on those upper ends that directly follow a lower end."""
    ends = np.unique(sample.upper)
    first = np.searchsorted(ends, sample.lower, side="right") - sample.exact
    ends = ends[np.unique(first)]
    first = np.searchsorted(ends, sample.lower, side="right") - sample.exact
    past, size = np.searchsorted(ends, sample.upper, side="right"), len(ends) + 1
    spans, index = np.unique(first * size + past, return_inverse=True)
    first, past = np.divmod(spans, size)
    shares = np.bincount(index, sample.counts) / sample.counts.sum()
    mass = np.full(len(ends), 1 / len(ends))
    for _ in range(max(200, min(20_000, 20_000_000 // len(spans)))):
        total = np.append(0.0, np.cumsum(mass))
        weights = shares / np.maximum(total[past] - total[first], 1e-300)
        pull = np.cumsum(np.bincount(first, weights, size) - np.bincount(past, weights, size))[:-1]
        mass *= pull
        if pull.max() < 1 + 1e-8:
            break
    keep = np.isfinite(ends) & (mass > 1e-12)
    return Survival(ends[keep], np.append(np.cumsum(mass[::-1])[::-1][1:], 0.0)[keep])


def life_table(sample: Sample, curve: Survival, edges: Array | None = None) -> LifeTable:
    """R = N(t)/N₀, f = Δn/(N₀·Δt) and z = Δn/(N(t)·Δt), by class.

    They are read off `curve`, which gives the same for complete data and allows for suspensions.
    """
    if not sample.last_seen.any():
        return LifeTable((), None, None)
    edges = _edges(sample) if edges is None else edges
    index = np.searchsorted(edges[1:-1], sample.last_seen)
    failures, suspended = (
        np.bincount(index, sample.counts * kind, len(edges) - 1)
        for kind in (sample.failed, ~sample.failed)
    )
    working = np.cumsum((failures + suspended)[::-1])[::-1]
    r = np.append(1.0, curve.at(edges[1:]))
    density = (r[:-1] - r[1:]) / np.diff(edges)
    classes = tuple(
        LifeClass(
            float(edges[i]),
            float(edges[i + 1]),
            int(working[i]),
            int(failures[i]),
            int(suspended[i]),
            float(r[i + 1]),
            float(density[i]),
            float(density[i] / r[i]) if r[i] > 0 else None,
        )
        for i in range(len(edges) - 1)
    )
    if sample.tally.suspended:
        return LifeTable(classes, None, None)
    middles, n = (sample.lower + sample.upper) / 2, sample.tally.units
    mean = float(sample.counts @ middles / n)
    deviation = math.sqrt(sample.counts @ (middles - mean) ** 2 / (n - 1)) if n > 1 else None
    return LifeTable(classes, mean, deviation)


def _edges(sample: Sample) -> Array:
    """The data's own classes if they have few; else Sturges' number, of a round width."""
    longest = float(sample.last_seen.max())
    own = np.unique([0.0, longest, *sample.upper[sample.failed], *sample.lower[sample.failed]])
    if sample.has_intervals and len(own) <= MAX_CLASSES + 1:
        return own
    rough = longest / math.ceil(1 + math.log2(sample.tally.units))
    decade = 10.0 ** math.floor(math.log10(rough))
    width = next(m * decade for m in (1, 2, 2.5, 5, 10, 20) if m * decade >= rough * (1 - 1e-9))
    edges = np.array([float(f"{i * width:.12g}") for i in range(int(longest / width) + 3)])
    return edges[: np.searchsorted(edges, longest) + 1]
