"""One running unit and its spares, with any laws, by numerical convolution.

A spare waits with a constant dormant rate and starts as new. Lives are rounded to a lattice that
is drawn afresh for each fourfold range of time, so early and late times are equally well resolved.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life.distributions import Array
from riskreg.engine.life.indicators import Life, hazard_from
from riskreg.engine.systems.structure import Block

CELLS = 2048
_EARLIEST = 1e-12  # hours; stands for time 0


class Succession:
    def __init__(self, group: Block, lives: Sequence[Life]) -> None:
        self._group, self._lives = group, lives
        self._tables: dict[int, tuple[Array, Array]] = {}

    def cumulative_hazard(self, time: ArrayLike) -> Array:
        times = np.maximum(np.atleast_1d(np.asarray(time, dtype=float)), _EARLIEST)
        levels = np.ceil(np.log2(times) / 2).astype(int)
        found = np.empty_like(times)
        for level in np.unique(levels).tolist():
            if level not in self._tables:
                self._tables[level] = self._table(4.0**level)
            # H is close to a power of t, which is a straight line on logarithmic axes.
            found[levels == level] = np.interp(np.log(times[levels == level]), *self._tables[level])
        return np.where(
            (found < -700) | ((times == _EARLIEST) & (found < -25)),
            0.0,
            np.where(found > 6.5, np.inf, np.exp(found)),
        )

    @np.errstate(invalid="ignore")
    def hazard(self, time: ArrayLike) -> Array:
        times = np.maximum(np.atleast_1d(np.asarray(time, dtype=float)), 1e-6)
        before, after = (self.cumulative_hazard(times * share) for share in (0.998, 1.002))
        return np.maximum(after - before, 0) / (0.004 * times)

    def _table(self, horizon: float) -> tuple[Array, Array]:
        """ln t and ln H, halfway between the lattice times."""
        group = self._group
        lattice = np.arange(CELLS + 1) * (horizon / CELLS)
        times = lattice + lattice[1] / 2
        switch_lost = -np.expm1(-group.switch_rate * lattice)
        calls = np.eye(1, len(lattice))[0]  # for the next unit, while the switch is sound
        stops, working = np.zeros_like(lattice), np.zeros_like(lattice)
        for turn, life in enumerate(self._lives):
            starts = calls
            if turn:
                ready = calls * np.exp(-group.dormant_rate * lattice)
                stops += ready * (1 - group.switch_success)
                starts = ready * group.switch_success
            calls = calls * -np.expm1(-group.dormant_rate * lattice * bool(turn))
            total = life.cumulative_hazard(times)
            ends = _masses(total)
            working += _convolve(starts, np.exp(-total))
            calls += _convolve(starts, ends * (1 - switch_lost))
            stops += _convolve(starts, ends * switch_lost)
        total = hazard_from(np.cumsum(stops + calls), working)
        return np.log(times), np.log(np.clip(total, 1e-305, 1e3))


@np.errstate(invalid="ignore")
def _masses(total: Array) -> Array:
    """The chance of failing between one value of H and the next, without cancellation."""
    before = np.append(0.0, total[:-1])
    return np.nan_to_num(np.exp(-before) * -np.expm1(np.minimum(before - total, 0)))


def _convolve(first: Array, second: Array) -> Array:
    """Summed directly, since an FFT would bury small chances in rounding noise."""
    result = np.zeros_like(first)
    first, second = (np.trim_zeros(np.where(x > 1e-150, x, 0), "b") for x in (first, second))
    if len(first) and len(second):
        full = np.convolve(first, second)[: len(result)]
        result[: len(full)] = full
    return result
