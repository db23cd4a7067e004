"""A finished decision diagram, and the probabilities of its edges."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from riskreg.engine.logic.arrays import Floats, Ints
from riskreg.engine.logic.jit import kernel
from riskreg.engine.logic.kernels import HIGH, LEVEL, LOW

RISES, FALLS = 1, 2
_WIDTH = 128  # columns worked on at once
_WORKSPACE = 1 << 24  # and the most probabilities that they may take


@dataclass(frozen=True, eq=False)
class Diagram:
    """The diagrams of all modules in one array, laid out as in `kernels`.

    A level tests a variable, or the top node of an earlier module. No node is true while every
    variable is false, so a module stands for a failure just as a variable does.
    """

    nodes: Ints
    subjects: Ints  # by level: a module's top row, or ~index of a variable
    module_of: Ints  # by level: modules are numbered in order, and so are their levels and rows
    directions: Ints  # by level: whether its module RISES with it, FALLS, or may do both

    def probability(self, edges: Ints, p: Floats, q: Floats) -> tuple[Floats, Floats]:
        """P and 1 − P, with a row for each edge and a column for each column of `p` and `q`."""
        ((true, false),) = self._sweep(_forward, edges, [(1.0, p, q)])
        return np.minimum(true, 1), np.minimum(false, 1)

    def slope(self, edges: Ints, p: Floats, q: Floats, p_slope: Floats) -> Floats:
        """The derivative of P, given that of each p, laid out as in `probability`."""
        inputs = [(1.0, p, q), (0.0, p_slope, -p_slope)]
        return self._sweep(_forward_slopes, edges, inputs)[1, 0]

    def edge_probabilities(self, p: Floats, q: Floats) -> Floats:
        """The probability of every edge, for one value of each variable."""
        plan, _slots = self._plan(np.arange(len(self.nodes), dtype=np.int32), len(p))
        values = np.zeros((2 * (len(p) + len(self.nodes)), 1))
        _load(values, 1.0, p[:, None], q[:, None])
        _forward(plan, values)
        return np.append(values[:2], values[2 * len(p) + 2 :])

    def module_starts(self) -> tuple[Ints, Ints]:
        """The first level and the first row of each module, and of one past the last."""
        numbers = np.arange(self.module_of[-1] + 2)
        rows = 1 + np.searchsorted(self.module_of[self.nodes[1:, LEVEL]], numbers)
        return np.searchsorted(self.module_of, numbers).astype(np.int32), rows.astype(np.int32)

    def under(self, edge: int) -> Ints:
        """1 for each row that `edge` leads to, through modules too, and 0 for the others."""
        reached = np.zeros(len(self.nodes), np.int32)
        reached[edge >> 1] = 1
        _mark(self.nodes, self.subjects, reached)
        reached[0] = 0
        return reached

    def by_level(self, of_variables: Floats, of_rows: Floats) -> Floats:
        """For each level, the value of its variable or of its module's top row."""
        values = of_rows[np.maximum(self.subjects, 0)]
        tests_variable = self.subjects < 0
        values[tests_variable] = of_variables[~self.subjects[tests_variable]]
        return values

    def _sweep(
        self, run: Callable[..., None], edges: Ints, inputs: list[tuple[float, Floats, Floats]]
    ) -> Floats:
        """`run` over a few columns at a time. The result is `[input, negated, edge, column]`.

        An input is the value of true, the values of the variables, and those of their negations.
        """
        variables, columns = inputs[0][1].shape
        plan, slots = self._plan(edges >> 1, variables)
        edges = 2 * slots[edges >> 1] + (edges & 1)
        rows = 2 * int(max(slots.max(), variables)) + 2
        width = max(1, min(columns, _WIDTH, _WORKSPACE // rows))
        spaces = np.zeros((len(inputs), rows, width))
        results = np.empty((len(inputs), 2, len(edges), columns))
        for start in range(0, columns, width):
            part = slice(start, start + width)
            for values, (true, plain, negated) in zip(spaces, inputs, strict=True):
                _load(values, true, plain[:, part], negated[:, part])
            run(plan, *spaces)
            results[..., part] = spaces[:, [edges, edges ^ 1], : columns - start]
        return results

    def _plan(self, kept: Ints, variables: int) -> tuple[Ints, Ints]:
        """For each node, the edges (own, subject, low, high) in a workspace; and each row's slot.

        Slot 0 is false and the variables follow. A row that is not `kept` gives its slot up after
        its last parent, which keeps the workspace in the processor's cache.
        """
        last_parent, slots, free = np.zeros((3, len(self.nodes)), np.int32)
        last_parent[kept] = last_parent[0] = -1
        plan = np.empty((len(self.nodes) - 1, 4), np.int32)
        _allot(self.nodes, self.subjects, last_parent, free, variables + 1, slots, plan)
        return plan, slots


def _load(values: Floats, true: float, plain: Floats, negated: Floats) -> None:
    used = values[: 2 * len(plain) + 2, : plain.shape[1]]
    used[1], used[2::2], used[3::2] = true, plain, negated


@kernel
def _allot(
    nodes: Ints, subjects: Ints, last_parent: Ints, free: Ints, unused: int, slots: Ints, plan: Ints
) -> None:
    for row in range(len(nodes) - 1, 0, -1):
        for child in (
            nodes[row, LOW] >> 1,
            nodes[row, HIGH] >> 1,
            max(subjects[nodes[row, LEVEL]], 0),
        ):
            last_parent[child] = last_parent[child] or row
    freed = 0
    for row in range(1, len(nodes)):
        subject, low, high = subjects[nodes[row, LEVEL]], nodes[row, LOW], nodes[row, HIGH]
        if freed:
            freed -= 1
            slots[row] = free[freed]
        else:
            slots[row] = unused
            unused += 1
        plan[row - 1, 0] = 2 * slots[row]
        plan[row - 1, 1] = 2 * (-subject if subject < 0 else slots[subject])
        plan[row - 1, 2] = 2 * slots[low >> 1]
        plan[row - 1, 3] = 2 * slots[high >> 1] + (high & 1)
        for child in (low >> 1, high >> 1, max(subject, 0)):
            if last_parent[child] == row:
                last_parent[child], free[freed] = -1, slots[child]
                freed += 1


@kernel
def _forward(plan: Ints, values: Floats) -> None:
    """P(node) = p·P(high) + q·P(low), and the same for its negation. Nothing is subtracted."""
    for row in range(len(plan)):
        own, subject, low, high = plan[row, 0], plan[row, 1], plan[row, 2], plan[row, 3]
        for sign in range(2):
            for t in range(values.shape[1]):
                if_true, if_false = values[high ^ sign, t], values[low ^ sign, t]
                values[own + sign, t] = (
                    values[subject, t] * if_true + values[subject + 1, t] * if_false
                )


@kernel
def _forward_slopes(plan: Ints, values: Floats, slopes: Floats) -> None:
    """`_forward`, with the derivative of each probability beside it."""
    for row in range(len(plan)):
        own, subject, low, high = plan[row, 0], plan[row, 1], plan[row, 2], plan[row, 3]
        for t in range(values.shape[1]):
            p, q = values[subject, t], values[subject + 1, t]
            values[own, t] = p * values[high, t] + q * values[low, t]
            values[own + 1, t] = p * values[high ^ 1, t] + q * values[low ^ 1, t]
            gap = values[high, t] - values[low, t]
            if values[low, t] > 0.5:  # The smaller pair has more digits to subtract.
                gap = values[low ^ 1, t] - values[high ^ 1, t]
            slope = p * slopes[high, t] + q * slopes[low, t] + slopes[subject, t] * gap
            slopes[own, t], slopes[own + 1, t] = slope, -slope


@kernel
def _mark(nodes: Ints, subjects: Ints, reached: Ints) -> None:
    for row in range(len(nodes) - 1, 0, -1):
        if reached[row]:
            reached[nodes[row, LOW] >> 1] = reached[nodes[row, HIGH] >> 1] = 1
            reached[max(subjects[nodes[row, LEVEL]], 0)] = 1
