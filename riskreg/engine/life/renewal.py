"""A part that is made as good as new at each failure. Constant rates have closed forms.

Other distributions are discretised in time, where the renewal equation divides two power series.
"""

import math

import numpy as np

from riskreg.engine.life.distributions import Array, Law
from riskreg.errors import InputError, LimitError
from riskreg.i18n import Message, _

SHORTEST_LIFE = 1e-12  # hours; stands for 0, so that every life has a rate
_MOST_CELLS = 2**16
_CELLS_A_LIFE = 200
_MOST_RENEWALS = 1000  # of one position, when their distribution is wanted
_DAMPING = 1e-4  # of the last term; what wraps round in the FFT is damped by its cube or more


def mean_life(law: Law) -> float:
    """∫R from 0. This exceeds the mean of a distribution with mass below time 0."""
    mean = law.mean() or 0.0
    if law.kind == "normal":
        mean = float(mean * law.reliability(0.0) + law["sigma"] ** 2 * law.density(0.0))
    elif law["location"] < 0 and mean < math.inf:
        from scipy.special import gammaincc

        mean -= law["location"]
        mean *= float(gammaincc(1 / law["shape"], law.cumulative_hazard(0.0)))
    return max(mean, SHORTEST_LIFE)


def time_in_service(law: Law, ages: Array) -> Array:
    """∫₀ᵀR in closed form: the mean time that a unit runs when it is retired at age T."""
    from scipy import special

    if law.kind == "exponential":
        return law.unreliability(ages) / law["rate"] if law.rate else ages

    def integral(t: Array) -> Array:  # E[min(life, t)]
        if law.kind == "weibull":
            total = law.cumulative_hazard(t)
            share = special.gammainc(1 / law["shape"], total)
            mean = (law.mean() or 0) - law["location"]
            # H can underflow to 0 at an age that is not small.
            return np.where(total < 1e-17, t, np.minimum(t, law["location"]) + mean * share)
        if law.kind == "normal":
            below = law["mu"] * law.unreliability(t) - law["sigma"] ** 2 * law.density(t)
        else:
            with np.errstate(divide="ignore"):
                z = (np.log(t) - law["mu"]) / law["sigma"]
            below = law.mean() * special.ndtr(z - law["sigma"])
        return np.asarray(below + t * law.reliability(t))

    return integral(ages) - integral(np.zeros(1))


def expected_failures(law: Law, times: Array) -> Array:
    """The renewal function: M(t) = F(t) + ∫M(t − s)·dF(s)."""
    if law.kind == "exponential" or not times.any():
        return law["rate"] * times
    mean = mean_life(law)
    edges = _edges(law, float(times.max()), 4096)
    first = np.diff(law.unreliability(edges[1:]), prepend=0.0)
    counts = np.concatenate([[0.0], np.cumsum(_renewed(first, _lattice(law, edges)))])
    # Past the lattice, failures come at the long-run rate.
    return np.interp(times, edges, counts) + np.maximum(times - edges[-1], 0) / mean


def failure_counts(law: Law, time: float) -> Array:
    """P(N = 0), P(N = 1), … for the failures of one position in `time`, starting new."""
    if expected_failures(law, np.array([time]))[0] > _MOST_RENEWALS:
        message = _("each unit would fail over %(most)s times; use a constant rate or less time")
        raise LimitError(message % {"most": _MOST_RENEWALS})
    edges = _edges(law, time, 4096, whole=True)
    cells = len(edges) - 1
    life = np.fft.rfft(_lattice(law, edges), 2 * cells)
    arrivals = np.diff(law.unreliability(edges[1:]), prepend=0.0)
    at_least = [1.0]
    while at_least[-1] > 1e-13:
        at_least.append(min(at_least[-1], max(0.0, float(arrivals.sum()))))
        arrivals = np.fft.irfft(np.fft.rfft(arrivals, 2 * cells) * life)[:cells]
    return -np.diff(at_least, append=0.0)


def steady_unavailability(law: Law, repair_time: float) -> float:
    """MTTR/(MTTF + MTTR), whatever the distribution."""
    return repair_time / (mean_life(law) + repair_time)


def unavailability(law: Law, repair_time: float, times: Array) -> Array:
    """1 − A(t) of a part that starts new and has exponential repairs.

    For a constant rate, λ/(λ + μ)·(1 − exp(−(λ + μ)t)).
    """
    steady = steady_unavailability(law, repair_time)
    if not steady or not times.any():
        return np.zeros_like(times)
    if law.kind != "exponential" and law.quantile(0.5) <= 0:
        raise InputError(Message("A distribution has most of its units failed at time 0."))
    if law.kind == "exponential":
        return steady * -np.expm1(-(law["rate"] + 1 / repair_time) * times)
    edges = _edges(law, float(times.max()), 512)
    step = edges[1] / repair_time
    decay = np.exp(-step * np.arange(len(edges) - 1))
    kept = -math.expm1(-step) / step  # of a cell's failures, still in repair at its end
    repair = np.concatenate([[1 - kept], kept**2 * step * decay[:-1]])
    first = np.diff(law.unreliability(edges[1:]), prepend=0.0)
    failures = _renewed(first, _lattice(law, edges), repair)
    at_once = float(law.unreliability(0.0))  # these fail at time 0, not across the first cell
    failures[0] -= at_once
    # Late failures in a cell weigh more than early ones, so the slope across it counts.
    late = 1 / (kept * step) - 1 / step - 0.5 if step > 1e-4 else step / 12
    failures = np.maximum(failures + late * np.gradient(failures, edge_order=2), 0)
    size = 2 * len(decay)
    down = np.fft.irfft(np.fft.rfft(kept * failures, size) * np.fft.rfft(decay, size))
    down = np.concatenate([[0.0], np.clip(down[: len(decay)], 0, 1)])
    later = np.interp(times, edges, down, right=steady)
    return np.minimum(later + at_once * np.exp(-times / repair_time), 1)


def _edges(law: Law, horizon: float, fewest: int, whole: bool = False) -> Array:
    """Time cells fine enough for the distribution. Unless `whole`, they stop near steady state."""
    low, middle, high = law.quantile([0.16, 0.5, 0.84]).tolist()
    cell = min(middle, 2 * (high - low)) / _CELLS_A_LIFE
    if not whole and horizon > cell * _MOST_CELLS:
        horizon = min(horizon, max(cell * _MOST_CELLS, _settling_time(law)))
    wanted = min(max(fewest, horizon / max(cell, 1e-300)), _MOST_CELLS)
    return np.linspace(0, horizon, 2 ** math.ceil(math.log2(wanted)) + 1)


def _settling_time(law: Law) -> float:
    """The time to reach the long-run failure rate. It is long for a very wide or narrow spread."""
    mean = mean_life(law)
    spread = max((law.variance() or 0.0) / mean / mean, 1e-12)  # squared coefficient of variation
    return mean * max(100 * (1 + spread), 0.5 / spread)


def _lattice(law: Law, edges: Array) -> Array:
    """The chance of each lattice time, shared between neighbours so that the mean is kept."""
    offset = edges[1] / (2 * math.sqrt(3))
    middles = edges[:-1] + edges[1] / 2
    mean = (law.unreliability(middles - offset) + law.unreliability(middles + offset)) / 2
    # F can rise steeply from 0, which two points would miss.
    graded = (np.arange(64) + 0.5) / 64
    mean[0] = np.average(law.unreliability(edges[1] * graded**3), weights=graded**2)
    if edges[1] > 1e-3 * law.quantile(0.5):
        # The closed form holds however coarse the cells are, but loses the digits of a small F.
        exact = 1 - np.diff(time_in_service(law, edges)) / edges[1]
        mean = np.where(np.abs(exact - mean) > 1e-8, exact, mean)
    return np.diff(mean, prepend=0.0)


def _renewed(first: Array, *phases: Array) -> Array:
    """Failures in each cell: first/(1 − cycle), where a cycle is the sum of the `phases`."""
    cells = len(first)
    damp = _DAMPING ** (np.arange(cells) / cells)
    cycle = math.prod(np.fft.rfft(phase * damp, 4 * cells) for phase in phases)
    later = np.fft.irfft(np.fft.rfft(first * damp, 4 * cells) * cycle / (1 - cycle))
    return first + np.maximum(later[:cells] / damp, 0)
