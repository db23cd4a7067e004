"""Builds one diagram under several variable orders in turn, and keeps the first to finish.

Turns are counted in kernel steps, never in seconds, so the same order wins on every machine.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.table import SLICE, Table

Label = TypeVar("Label")

_HEAD_START = 20_000  # steps before the next order joins, which takes about as long to set up
_LAG_POWER = 2


def race(
    entrants: Iterator[tuple[Label, Table]], budget: Budget, report: Callable[[float], None]
) -> tuple[Label, Table]:
    """The entrant that finishes first. Their programs must do the same gates in the same rows."""
    label, table = next(entrants)
    labels, joined, furthest = {table: label}, 1, 0
    unit = _HEAD_START + 30 * len(table.costs)
    record = np.full(len(table.costs), np.inf)  # the fewest steps anyone took to finish each row

    def handicap(table: Table) -> float:
        """The steps spent, raised for being slower than others over the same rows."""
        spent, at = table.steps + unit, table.position
        lag = max(
            spent / (record[at] + unit), (table.costs[at - 1] + unit) / (record[at - 1] + unit)
        )
        return spent * max(1, lag) ** _LAG_POWER

    while True:
        report(furthest / len(record))
        budget.check_time()
        table = min(labels, key=handicap)
        if table.steps >= joined * unit and (entrant := next(entrants, None)):
            label, table = entrant
            labels[table], joined = label, joined + 1
        room = budget.nodes - sum(other.rows for other in labels if other is not table)
        fits = table.run(min(SLICE, max(unit, table.steps // 6)), room)
        if table.done:
            return labels[table], table
        finished = slice(table.position)
        record[finished] = np.minimum(record[finished], table.costs[finished])
        furthest = max(furthest, table.position)
        if not fits:
            del labels[max(labels, key=handicap)]
        if not labels:
            if not (entrant := next(entrants, None)):
                raise budget.out_of_nodes()
            labels[entrant[1]] = entrant[0]
