"""A finished decision diagram, and the probabilities of its edges."""

from dataclasses import dataclass

import numpy as np

from riskreg.engine.logic.arrays import Floats, Ints
from riskreg.engine.logic.jit import kernel
from riskreg.engine.logic.kernels import HIGH, LEVEL, LOW

RISES, FALLS = 1, 2
_WORKSPACE = 1 << 21  # probabilities held at once while working through vectors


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
        true, false = np.empty((2, len(edges), p.shape[1]))
        width = max(1, min(p.shape[1], _WORKSPACE // (2 * len(self.nodes))))
        values = np.empty((2 * len(self.nodes), width))
        for start in range(0, p.shape[1], width):
            part = slice(start, start + width)
            p_part, q_part = np.ascontiguousarray(p[:, part]), np.ascontiguousarray(q[:, part])
            _forward(self.nodes, self.subjects, p_part, q_part, values)
            true[:, part] = values[edges, : p_part.shape[1]]
            false[:, part] = values[edges ^ 1, : p_part.shape[1]]
        return np.minimum(true, 1), np.minimum(false, 1)

    def edge_probabilities(self, p: Floats, q: Floats) -> Floats:
        """The probability of every edge, for one value of each variable."""
        values = np.empty((2 * len(self.nodes), 1))
        _forward(self.nodes, self.subjects, p.reshape(-1, 1), q.reshape(-1, 1), values)
        return values.ravel()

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


@kernel
def _forward(nodes: Ints, subjects: Ints, p: Floats, q: Floats, values: Floats) -> None:
    """P(node) = p·P(high) + q·P(low), and the same for its negation. Nothing is subtracted."""
    for t in range(p.shape[1]):
        values[0, t], values[1, t] = 0.0, 1.0
    for row in range(1, len(nodes)):
        subject, low, high = subjects[nodes[row, LEVEL]], nodes[row, LOW], nodes[row, HIGH]
        true = p[~subject] if subject < 0 else values[2 * subject]
        false = q[~subject] if subject < 0 else values[2 * subject + 1]
        for sign in range(2):
            result, if_true, if_false = (
                values[2 * row + sign],
                values[high ^ sign],
                values[low ^ sign],
            )
            for t in range(p.shape[1]):
                result[t] = true[t] * if_true[t] + false[t] * if_false[t]


@kernel
def _mark(nodes: Ints, subjects: Ints, reached: Ints) -> None:
    for row in range(len(nodes) - 1, 0, -1):
        if reached[row]:
            reached[nodes[row, LOW] >> 1] = reached[nodes[row, HIGH] >> 1] = 1
            reached[max(subjects[nodes[row, LEVEL]], 0)] = 1
