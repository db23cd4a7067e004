"""A standby group of constant-rate units, as a Markov chain.

A failed change-over stops the group. With repair, every failed unit has its own crew, and a
stopped group restarts, its switch mended, when the next repair ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life.distributions import Array
from riskreg.engine.life.indicators import hazard_from
from riskreg.engine.systems.structure import Block

MAX_STATES = 300
Rates = tuple[float, float]  # of failure and of repair; units with the same are interchangeable


class TooManyStates(Exception):
    pass


class State(NamedTuple):
    running: tuple[Rates, ...]
    waiting: tuple[Rates, ...]
    failed: tuple[Rates, ...]
    switch: bool


_STOPPED = State((), (), (), False)


def _without(units: tuple[Rates, ...], at: int) -> tuple[Rates, ...]:
    return units[:at] + units[at + 1 :]


def _with(units: tuple[Rates, ...], unit: Rates) -> tuple[Rates, ...]:
    return tuple(sorted((*units, unit)))


def _moves(state: State, group: Block) -> Iterator[tuple[State, float]]:
    running, waiting, failed, switch = state
    needed = group.needed or 1
    for at, unit in enumerate(running):
        after = state._replace(running=_without(running, at), failed=_with(failed, unit))
        success = group.switch_success if waiting and switch and len(running) == needed else 0.0
        if success:
            relieved = _with(after.running, waiting[0])
            yield after._replace(running=relieved, waiting=waiting[1:]), unit[0] * success
        yield after, unit[0] * (1 - success)
    for at, unit in enumerate(waiting):
        after = state._replace(waiting=_without(waiting, at), failed=_with(failed, unit))
        yield after, group.dormant_rate
    yield state._replace(switch=False), group.switch_rate * switch
    for at, unit in enumerate(failed):
        queue, short = (*waiting, unit), needed - len(running)
        started = tuple(sorted((*running, *queue[:short])))
        yield State(started, queue[short:], _without(failed, at), switch or short > 0), unit[1]


@dataclass(frozen=True)
class Chain:
    rates: Array  # from row to column, with a diagonal of 0; it starts in state 0
    up: Array  # 1 for each state in which the group works

    @classmethod
    def of(cls, group: Block, units: list[Rates], *, repaired: bool) -> "Chain":
        needed = group.needed or 1
        states = [State(tuple(sorted(units[:needed])), tuple(units[needed:]), (), True)]
        number, moves = {states[0]: 0}, []
        for state in states:
            for after, rate in _moves(state, group) if state != _STOPPED else ():
                if not repaired:
                    after = after._replace(failed=()) if len(after.running) == needed else _STOPPED
                if rate and after not in number:
                    number[after] = len(states)
                    states.append(after)
                if rate:
                    moves.append((number[state], number[after], rate))
            if len(states) > MAX_STATES:
                raise TooManyStates
        rates = np.zeros((len(states), len(states)))
        for source, target, rate in moves:
            rates[source, target] += rate
        return cls(rates, np.array([float(len(s.running) == needed) for s in states]))

    def at(self, time: ArrayLike) -> Array:
        """The chance of each state, a row for each time.

        Uniformisation and squaring add only positive terms, so tiny chances keep their digits.
        """
        times = np.atleast_1d(np.asarray(time, dtype=float))
        leaving = self.rates.sum(axis=1)
        pace = leaving.max() or 1.0
        jump = (self.rates + np.diag(pace - leaving)) / pace
        steps, rest = np.divmod(times * pace, 1.0)
        chances = _series(np.eye(1, len(jump)).repeat(len(times), axis=0), jump, rest[:, None])
        power = _series(np.eye(len(jump)), jump, np.ones(1))
        while steps.any():
            steps, odd = np.divmod(steps, 2.0)
            chances[odd == 1] = chances[odd == 1] @ power
            power = power @ power
            power /= power.sum(axis=1, keepdims=True)
        return chances

    def steady(self) -> Array:
        """Long-run chances: the rows of a high power of the chain all tend to them."""
        slowest = self.rates[self.rates > 0].min(initial=1.0)
        return np.asarray(self.at(1e12 / slowest)[0])

    def failing(self) -> Array:
        """The rate at which each state leads from working to stopped."""
        return self.up * (self.rates @ (1 - self.up))

    def cumulative_hazard(self, time: ArrayLike) -> Array:
        chances = self.at(time)
        return hazard_from(chances @ (1 - self.up), chances @ self.up)

    @np.errstate(invalid="ignore")
    def hazard(self, time: ArrayLike) -> Array:
        chances = self.at(time)
        return chances @ self.failing() / (chances @ self.up)


def _series(start: Array, jump: Array, jumps: Array) -> Array:
    """Σ Poisson(n; jumps)·start·jumpⁿ, for at most one jump expected."""
    term = total = start * np.exp(-jumps)
    for count in range(1, 20 + min(len(jump), 20)):
        term = term @ jump * (jumps / count)
        total = total + term
    return total
