"""Gates spelled out as the two-argument ANDs that the kernel runs."""

from array import array
from collections.abc import Mapping, Sequence
from functools import reduce

import numpy as np

from riskreg.engine.logic import kernels
from riskreg.engine.logic.arrays import Ints
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.graph import FALSE, TRUE, Graph
from riskreg.engine.logic.modules import Module
from riskreg.engine.logic.table import Table

_LARGE_VOTE = 1000
_LONG_CHAIN = 32


class Program:
    """Each method returns an operand: twice the number of a row, plus 1 if it is negated."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._rows = array("i", (FALSE, FALSE))
        self._top = [kernels.BOTTOM]  # the highest level that each row's result can start at
        self._levels = 0

    def variable(self, level: int) -> int:
        self._levels = max(self._levels, level + 1)
        return self._add(-1, level, level)

    def both(self, a: int, b: int) -> int:
        if a <= TRUE or b <= TRUE:
            return max(a, b) if min(a, b) == TRUE else FALSE
        return self._add(a, b, min(self._top[a >> 1], self._top[b >> 1]))

    def either(self, a: int, b: int) -> int:
        return self.both(a ^ 1, b ^ 1) ^ 1

    def atleast(self, need: int, operands: Sequence[int]) -> int:
        """Operands are taken from the bottom level up, so that each step adds nodes on top."""
        if (cells := need * (len(operands) - need)) > _LARGE_VOTE:
            self._budget.check_time()
            if len(self._top) + 2 * cells > self._budget.nodes // 4:
                raise self._budget.out_of_nodes()
        rising = sorted(operands, key=lambda operand: -self._top[operand >> 1])
        if need == len(rising):
            while len(rising) > _LONG_CHAIN:  # or every operand would rebuild the whole result
                rising = [reduce(self.both, rising[i : i + 4]) for i in range(0, len(rising), 4)]
            return reduce(self.both, rising)
        reached = [TRUE] + [FALSE] * need  # reached[j]: at least j of the operands so far
        for taken, operand in enumerate(rising, 1):
            fewest_useful = max(1, need - (len(rising) - taken))
            for j in range(min(taken, need), fewest_useful - 1, -1):
                reached[j] = self.either(reached[j], self.both(operand, reached[j - 1]))
        return reached[need]

    def add_module(self, graph: Graph, module: Module, inputs: Mapping[int, int]) -> list[int]:
        """Add the module's gates, given the operand of each input. Returns its outputs'."""
        operand = dict(inputs)
        for gate in module.gates:
            operands = [operand[ref >> 1] ^ (ref & 1) for ref in graph.arguments[gate]]
            operand[gate] = self.atleast(graph.need[gate], operands)
        return [operand[node] for node in module.outputs]

    def rows(self) -> Ints:
        return np.array(self._rows, np.int32).reshape(-1, 2)

    def table(self, outputs: Sequence[int]) -> Table:
        rows = self.rows()
        operands = rows * (rows[:, :1] >= 0)
        return Table(kernels.conjoin, rows, operands, np.array(outputs, np.int32), self._levels)

    def _add(self, a: int, b: int, top: int) -> int:
        self._rows.extend((a, b))
        self._top.append(top)
        return 2 * len(self._top) - 2
