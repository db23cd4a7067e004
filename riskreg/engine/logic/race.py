"""Builds one diagram under several variable orders at once, and keeps the first to finish.

Turns are counted in kernel steps, never in seconds, so the same order wins on every machine.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Generic, TypeVar

import numpy as np

from riskreg.engine.logic import clocks
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.table import SLICE, Table

Label = TypeVar("Label")

_SETUP_STEPS = 20_000  # and 30 for each row: about the time it takes to prepare another order
_CLOSE_BEHIND = 1.4  # entrants within this factor of the least handicap all take a turn
_LAG_POWER = 1.25
_CORES = 2  # on which turns are timed, whatever the machine has


def race(
    entrants: Iterator[tuple[Label, Table]], budget: Budget, report: Callable[[float], None]
) -> tuple[Label, Table]:
    """The entrant that finishes first. All programs must do the same gates in the same rows."""
    field = _Field(entrants, budget)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        while True:
            report(field.fraction_done)
            budget.check_time()
            runners = field.next_runners()
            spare = field.spare_rows() // len(runners)
            turns = [(table, field.turn(table), table.rows + spare) for table in runners]
            fitted = _take_turns(pool, turns)
            if finished := [table for table in runners if table.done]:
                winner = min(finished, key=lambda table: table.steps)
                return field.labels[winner], winner
            field.note(runners)
            if not fitted:
                field.drop_last()


def _take_turns(pool: ThreadPoolExecutor, turns: list[tuple[Table, int, int]]) -> bool:
    """Run each table for its steps, within its rows. False if one of them did not fit."""
    if len(turns) == 1:
        return Table.run(*turns[0])

    def timed(turn: tuple[Table, int, int]) -> tuple[bool, float]:
        start = clocks.processor_time()
        return Table.run(*turn), clocks.processor_time() - start

    fitted, seconds = zip(*pool.map(timed, turns), strict=True)
    clocks.charge(max(*seconds, sum(seconds) / _CORES))
    return all(fitted)


class _Field(Generic[Label]):
    """The variable orders that are still in the race, and how they compare."""

    def __init__(self, entrants: Iterator[tuple[Label, Table]], budget: Budget) -> None:
        self._waiting, self._budget, self._joined = entrants, budget, 0
        self.labels: dict[Table, Label] = {}
        self._admit()
        rows = len(next(iter(self.labels)).costs)
        self._unit = _SETUP_STEPS + 30 * rows
        self._record = np.full(rows, np.inf)  # the fewest steps anyone took to finish each row

    @property
    def fraction_done(self) -> float:
        return float(np.isfinite(self._record).mean())

    def next_runners(self) -> list[Table]:
        if all(self._handicap(table) > self._joined * self._unit for table in self.labels):
            self._admit()
        if not self.labels:
            raise self._budget.out_of_nodes()
        limit = _CLOSE_BEHIND * min(map(self._handicap, self.labels))
        return [table for table in self.labels if self._handicap(table) <= limit]

    def spare_rows(self) -> int:
        return self._budget.nodes - sum(table.rows for table in self.labels)

    def turn(self, table: Table) -> int:
        return min(SLICE, max(self._unit, table.steps // 6))

    def note(self, runners: list[Table]) -> None:
        for table in runners:
            done = slice(table.position)
            self._record[done] = np.minimum(self._record[done], table.costs[done])

    def drop_last(self) -> None:
        del self.labels[max(self.labels, key=self._handicap)]

    def _admit(self) -> None:
        if entrant := next(self._waiting, None):
            self.labels[entrant[1]] = entrant[0]
            self._joined += 1

    def _handicap(self, table: Table) -> float:
        """The steps spent, raised for being slower than the best over the same rows."""
        spent, at = table.steps + self._unit, table.position
        in_this_row = spent / (self._record[at] + self._unit)
        before = (table.costs[at - 1] + self._unit) / (self._record[at - 1] + self._unit)
        return spent * max(1.0, in_this_row, before) ** _LAG_POWER
