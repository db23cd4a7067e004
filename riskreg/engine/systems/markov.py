"""A standby group of constant-rate units, as a Markov chain.

A failed change-over stops the group. With repair, every failed unit has its own crew, and a
stopped group restarts, its switch repaired, when the next repair ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life.distributions import Array
from riskreg.engine.life.indicators import hazard_from
from riskreg.engine.systems.structure import Block

MAX_STATES = 300
T = TypeVar("T", bound=tuple[Any, ...])


class TooManyStates(Exception):
    pass


class Member(NamedTuple):
    """A unit or a train. Equal members are interchangeable."""

    modes: tuple[tuple[float, float], ...]  # the rate of each way to fail, and of its repair
    ageing: int = 0  # tells apart members of one mean life whose distributions differ

    @property
    def rate(self) -> float:
        return sum(rate for rate, _repair in self.modes)

    def repairs(self) -> Iterator[tuple[float, float]]:
        """Each repair rate, and the share of the failures that take it."""
        for rate, repair in self.modes:
            yield repair, rate / self.rate if self.rate else 1 / len(self.modes)

    def merged(self) -> "Member":
        """With one repair time, the mean."""
        hours = sum(share / repair for repair, share in self.repairs())
        return self._replace(modes=((self.rate, 1 / hours),))


class State(NamedTuple):
    running: tuple[Member, ...]
    waiting: tuple[Member, ...]
    failed: tuple[tuple[Member, float], ...]  # each with its repair rate
    switch: bool


_STOPPED = State((), (), (), False)
Moves = Iterator[tuple[State, float]]


def _without(items: tuple[T, ...], at: int) -> tuple[T, ...]:
    return items[:at] + items[at + 1 :]


def _with(items: tuple[T, ...], item: T) -> tuple[T, ...]:
    return tuple(sorted((*items, item)))


def _failures(state: State, group: Block) -> Moves:
    """Of the running members."""
    running, waiting, failed, switch = state
    able = waiting and switch and len(running) == (group.needed or 1)
    success = group.switch_success if able else 0.0
    for at, member in enumerate(running):
        for rate, repair in member.modes:
            after = State(_without(running, at), waiting, _with(failed, (member, repair)), switch)
            if success:
                relieved = _with(after.running, waiting[0])
                yield after._replace(running=relieved, waiting=waiting[1:]), rate * success
            yield after, rate * (1 - success)


def _background(state: State, group: Block) -> Moves:
    """Failures of the waiting members and of the switch, and repairs."""
    running, waiting, failed, switch = state
    for at, member in enumerate(waiting):
        for repair, share in member.repairs():
            after = State(running, _without(waiting, at), _with(failed, (member, repair)), switch)
            yield after, group.dormant_rate * share
    yield state._replace(switch=False), group.switch_rate * switch
    for at, (member, repair) in enumerate(failed):
        queue, short = (*waiting, member), (group.needed or 1) - len(running)
        started = tuple(sorted((*running, *queue[:short])))
        yield State(started, queue[short:], _without(failed, at), switch or short > 0), repair


@dataclass(frozen=True)
class Chain:
    """Rates lead from row to column, with a diagonal of 0. The chain starts in state 0."""

    states: tuple[State, ...]
    failures: Array
    background: Array
    up: Array  # 1 for each state in which the group works

    @classmethod
    def of(cls, group: Block, members: list[Member], *, repaired: bool) -> "Chain":
        needed = group.needed or 1
        states = [State(tuple(sorted(members[:needed])), tuple(members[needed:]), (), True)]
        number, moves = {states[0]: 0}, []
        for source, state in enumerate(states):
            for cause, leads in enumerate((_failures(state, group), _background(state, group))):
                for after, rate in (move for move in leads if move[1]):
                    if not repaired:
                        works = len(after.running) == needed
                        after = after._replace(failed=()) if works else _STOPPED
                    if after not in number:
                        number[after] = len(states)
                        states.append(after)
                    moves.append((cause, source, number[after], rate))
            if len(states) > MAX_STATES:
                raise TooManyStates
        rates = np.zeros((2, len(states), len(states)))
        for cause, source, target, rate in moves:
            rates[cause, source, target] += rate
        up = np.array([float(len(state.running) == needed) for state in states])
        return cls(tuple(states), rates[0], rates[1], up)

    @cached_property
    def rates(self) -> Array:
        return self.failures + self.background

    def at(self, time: ArrayLike) -> Array:
        """The chance of each state, a row for each time."""
        return _chances(self.rates, np.atleast_1d(np.asarray(time, dtype=float)))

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


def long_run(rates: Array) -> Array:
    """The chances that a chain tends to from state 0."""
    slowest = rates[rates > 0].min(initial=1.0)
    return np.asarray(_chances(rates, np.array([1e12 / max(slowest, 1e-50)]))[0])


@np.errstate(over="ignore")
def _chances(rates: Array, times: Array) -> Array:
    """Uniformisation and squaring add only positive terms, so tiny chances keep their digits."""
    leaving = rates.sum(axis=1)
    pace = leaving.max() or 1.0
    jump = (rates + np.diag(pace - leaving)) / pace
    steps, rest = np.divmod(np.minimum(times * pace, 1e300), 1.0)
    chances = _series(np.eye(1, len(jump)).repeat(len(times), axis=0), jump, rest[:, None])
    power = _series(np.eye(len(jump)), jump, np.ones(1))
    while steps.any():
        steps, odd = np.divmod(steps, 2.0)
        chances[odd == 1] = chances[odd == 1] @ power
        power = power @ power
        power /= power.sum(axis=1, keepdims=True)
    return chances


def _series(start: Array, jump: Array, jumps: Array) -> Array:
    """Σ Poisson(n; jumps)·start·jumpⁿ, for at most one jump expected."""
    term = total = start * np.exp(-jumps)
    for count in range(1, 20 + min(len(jump), 20)):
        term = term @ jump * (jumps / count)
        total = total + term
    return total
