"""A finished decision diagram, and the probabilities of its edges."""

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
        plan, slots = self._plan(edges >> 1, len(p))
        edges = 2 * slots[edges >> 1] + (edges & 1)
        rows = 2 * max(slots.max(), len(p)) + 2
        width = max(1, min(p.shape[1], _WIDTH, _WORKSPACE // rows))
        values = np.zeros((rows, width))
        true, false = np.empty((2, len(edges), p.shape[1]))
        for start in range(0, p.shape[1], width):
            part = slice(start, start + width)
            taken = _evaluate(plan, p[:, part], q[:, part], values)
            true[:, part], false[:, part] = taken[edges], taken[edges ^ 1]
        return np.minimum(true, 1), np.minimum(false, 1)

    def edge_probabilities(self, p: Floats, q: Floats) -> Floats:
        """The probability of every edge, for one value of each variable."""
        plan, _slots = self._plan(np.arange(len(self.nodes), dtype=np.int32), len(p))
        values = np.zeros((2 * (len(p) + len(self.nodes)), 1))
        _evaluate(plan, p[:, None], q[:, None], values)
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


def _evaluate(plan: Ints, p: Floats, q: Floats, values: Floats) -> Floats:
    taken = values[:, : p.shape[1]]
    taken[1], taken[2 : 2 * len(p) + 2 : 2], taken[3 : 2 * len(p) + 2 : 2] = 1, p, q
    _forward(plan, values)
    return taken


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
        p, q = values[subject], values[subject + 1]
        for sign in range(2):
            result, if_true, if_false = values[own + sign], values[high ^ sign], values[low ^ sign]
            for t in range(len(result)):
                result[t] = p[t] * if_true[t] + q[t] * if_false[t]


@kernel
def _mark(nodes: Ints, subjects: Ints, reached: Ints) -> None:
    for row in range(len(nodes) - 1, 0, -1):
        if reached[row]:
            reached[nodes[row, LOW] >> 1] = reached[nodes[row, HIGH] >> 1] = 1
            reached[max(subjects[nodes[row, LEVEL]], 0)] = 1
