"""The memory of one decision diagram while it is being built."""

from collections.abc import Callable

import numpy as np

from riskreg.engine.logic import kernels
from riskreg.engine.logic.arrays import Ints
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.kernels import BOTTOM, DEPTH, LEVEL, POSITION, STEPS, USED

# Steps between two looks at the clock and the progress callback: about a tenth of a second.
SLICE = 1 << 19
_STEPS_A_LINE = 8
_FIRST_ROWS = 1 << 12
_QUICK_GROWTH_ROWS = 1 << 18


class Table:
    """Runs a program of `kernels.conjoin` or `kernels.minimise` in instalments.

    `operands` lists the edges to slots that each row of the program reads, and `outputs` those
    that are wanted at the end. Nodes that neither can reach any more are reclaimed.
    """

    def __init__(
        self, kernel: Callable[..., None], program: Ints, operands: Ints, outputs: Ints, levels: int
    ) -> None:
        self._kernel, self._program, self._outputs = kernel, program, outputs
        self._slots = np.zeros(len(program), np.int32)
        self.costs = np.zeros(len(program), np.int64)  # steps taken by the end of each row
        self._last_use = np.zeros(len(program), np.int32)
        rows = np.arange(len(program), dtype=np.int32)
        np.maximum.at(self._last_use, operands.ravel() >> 1, rows.repeat(operands.shape[1]))
        self._last_use[outputs >> 1] = len(program)
        self._stack = np.zeros((levels + 2, 4), np.int32)
        self._state = np.array([1, 1, 0, 0], np.int64)
        self._nodes = _no_nodes(len(self._stack), 4)
        self._buckets = np.zeros(1, np.int32)
        self._cache = np.zeros((1, 4), np.int32)

    @property
    def position(self) -> int:
        return int(self._state[POSITION])

    @property
    def steps(self) -> int:
        return int(self._state[STEPS])

    @property
    def rows(self) -> int:
        """How many nodes there is room for."""
        return len(self._nodes) - len(self._stack)

    @property
    def done(self) -> bool:
        return self.position == len(self._program)

    def run(self, steps: int, most_rows: int) -> bool:
        """Take up to `steps` more steps. False if that would need over `most_rows` nodes."""
        last_step = self.steps + steps
        while not self.done and self.steps < last_step:
            if self._state[USED] >= self.rows and not self._make_room(most_rows):
                return False
            self._advance(last_step, most_rows)
        return True

    def finish(self, budget: Budget, report: Callable[[float], None]) -> None:
        """Run to the end, reporting the fraction done, or raise `OverBudget`."""
        while not self.done:
            report(self.position / len(self._program))
            budget.check_time()
            if not self.run(SLICE, budget.nodes):
                raise budget.out_of_nodes()

    def result(self) -> tuple[Ints, Ints]:
        """The rows (level, low, high) that the outputs need, and the edge of each output."""
        edges = self._slots[self._outputs >> 1] ^ (self._outputs & 1)
        nodes = _no_nodes(self._state[USED], 3)
        kept, moved = self._compact(edges, nodes)
        return nodes[:kept].copy(), _follow(moved, edges)

    def _advance(self, last_step: int, most_rows: int) -> None:
        # Many steps for few nodes mean that a small cache keeps forgetting results.
        if self.steps >= _STEPS_A_LINE * len(self._cache) and len(self._cache) < most_rows / 8:
            self._recache(4 * len(self._cache), np.arange(self._state[USED], dtype=np.int32))
        pause = min(last_step, self.steps + _STEPS_A_LINE * len(self._cache))
        memory = self._nodes, self._buckets, self._cache, self._stack, self._state
        self._kernel(*memory, self._program, self._slots, self.costs, pause)

    def _compact(self, edges: Ints, target: Ints) -> tuple[int, Ints]:
        moved = np.zeros(self._state[USED], np.int32)
        moved[edges >> 1] = 1
        return kernels.compact(self._nodes, int(self._state[USED]), moved, target), moved

    def _make_room(self, most_rows: int) -> bool:
        live = np.flatnonzero(self._last_use[: self.position] >= self.position)
        frames = self._stack[: self._state[DEPTH]]
        held = frames >= 0
        held[:, 2] = False
        kept, moved = self._compact(np.append(self._slots[live], frames[held]), self._nodes)
        self._slots[live] = _follow(moved, self._slots[live])
        frames[held] = _follow(moved, frames[held])
        self._state[USED] = kept
        rows = max(self.rows, _FIRST_ROWS // 4)
        if rows < _QUICK_GROWTH_ROWS:
            rows *= 4
        elif kept > rows // 4:
            rows *= 2
        rows = min(rows, max(most_rows, self.rows))
        if rows != self.rows:
            nodes = np.empty((rows + len(self._stack), 4), np.int32)
            nodes[:kept] = self._nodes[:kept]
            self._nodes = nodes
        size = 1 << (rows - 1).bit_length()
        self._buckets = np.zeros(size, np.int32)
        kernels.rehash(self._nodes, kept, self._buckets)
        self._recache(max(size // 4, len(self._cache)), moved)
        return kept < rows * 0.85  # Any fuller, and nearly all the time would go to reclaiming.

    def _recache(self, lines: int, moved: Ints) -> None:
        old, self._cache = self._cache, np.zeros((lines, 4), np.int32)
        kernels.recache(old, moved, self._cache)


def _no_nodes(rows: int, columns: int) -> Ints:
    nodes = np.empty((rows, columns), np.int32)
    nodes[0] = 0
    nodes[0, LEVEL] = BOTTOM
    return nodes


def _follow(moved: Ints, edges: Ints) -> Ints:
    return 2 * moved[edges >> 1] + (edges & 1)
