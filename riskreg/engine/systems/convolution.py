"""One running unit and its spares, with any distributions, by numerical convolution.

A spare waits with a constant dormant rate and starts as new. Lives are rounded to a lattice that
is drawn afresh for each fourfold range of time, so early and late times are equally well resolved.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life.distributions import Array
from riskreg.engine.life.indicators import Life, hazard_from
from riskreg.engine.systems.structure import Block

CELLS = 2048
_EARLIEST = 1e-12  # hours; stands for time 0
_FADED = 20  # mean lives of a waiting spare or a switch, after which no spare starts


class Succession:
    def __init__(self, group: Block, lives: Sequence[Life]) -> None:
        self._group, self._lives = group, lives
        self._fading = group.dormant_rate + group.switch_rate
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
        step = horizon / CELLS
        times = _halfway(step)
        totals = [life.cumulative_hazard(times) for life in self._lives]
        if horizon * self._fading <= _FADED:
            starts, failed = self._turns(step, totals)
        else:
            # This lattice is too coarse to tell which spares were still sound at their turn.
            cells = np.rint(np.arange(CELLS + 1) * self._fading_step / step).astype(int)
            starts = [
                np.bincount(cells, each, CELLS + 1).astype(float) for each in self._all_starts
            ]
            ends = [_convolve(s, -np.expm1(-h)) for s, h in zip(starts, totals, strict=True)]
            failed = np.sum(ends, axis=0) - np.cumsum(sum(starts[1:], np.zeros_like(times)))
        working = [_convolve(s, np.exp(-h)) for s, h in zip(starts, totals, strict=True)]
        total = hazard_from(np.maximum(failed, 0), np.sum(working, axis=0))
        return np.log(times), np.log(np.clip(total, 1e-305, 1e3))

    @property
    def _fading_step(self) -> float:
        return _FADED / self._fading / CELLS

    @cached_property
    def _all_starts(self) -> list[Array]:
        times = _halfway(self._fading_step)
        totals = [life.cumulative_hazard(times) for life in self._lives]
        return self._turns(self._fading_step, totals)[0]

    def _turns(self, step: float, totals: list[Array]) -> tuple[list[Array], Array]:
        """The chance that each unit starts at each lattice time, and the group's F."""
        group, lattice = self._group, np.arange(CELLS + 1) * step
        switch_lost = -np.expm1(-group.switch_rate * lattice)
        calls = np.eye(1, len(lattice))[0]  # for the next unit, while the switch is sound
        starts, stops = list[Array](), np.zeros_like(lattice)
        for turn, total in enumerate(totals):
            waited = group.dormant_rate * lattice * bool(turn)
            ready, success = calls * np.exp(-waited), group.switch_success if turn else 1.0
            starts.append(ready * success)
            ends = _masses(total)
            calls = calls * -np.expm1(-waited) + _convolve(starts[-1], ends * (1 - switch_lost))
            stops += ready * (1 - success) + _convolve(starts[-1], ends * switch_lost)
        return starts, np.cumsum(stops + calls)


def _halfway(step: float) -> Array:
    return (np.arange(CELLS + 1) + 0.5) * step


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
