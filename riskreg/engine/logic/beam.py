"""Diagrams of limited width that lie wholly under, or wholly over, the true function.

An AND goes down the levels keeping only the pairs of nodes that matter most. Each other pair
becomes false (under) or one of its two nodes (over). Negation swaps under and over.

The probability that each cut loses is added up too, so that either diagram bounds the truth from
both sides. That is what keeps an upper bound tight for an OR of many rare events.
"""

import math
from collections.abc import Callable

import numpy as np

from riskreg.engine.logic.arrays import Floats, Ints, Longs
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.graph import Graph
from riskreg.engine.logic.jit import inline, kernel
from riskreg.engine.logic.kernels import (
    HIGH,
    LEVEL,
    LOW,
    POSITION,
    STEPS,
    USED,
    branch,
    find_or_add,
    mix,
)
from riskreg.engine.logic.modules import Module
from riskreg.engine.logic.program import Program
from riskreg.engine.logic.table import Table

LOWER, UPPER = range(2)
ROUNDING = 1e-10  # relative; more than a path through 100,000 levels can lose
# An arc asks for the AND of F and G. Once that is known, it takes F's place.
_F, _G, _LINK, _SAME = range(4)
_RANKS = 256


class Beam(Table):
    """Runs the rows of a `Program` twice: slot 2i is under row i, and slot 2i + 1 is over it.

    `chances[level, value, side]` bounds the probability that the level's subject has that value.
    """

    def __init__(self, rows: Ints, outputs: list[int], chances: Floats, width: int) -> None:
        program = np.stack([_sided(rows, LOWER), _sided(rows, UPPER)], axis=1).reshape(-1, 2)
        variable = rows[:, 0].repeat(2) < 0
        program[variable] = rows.repeat(2, axis=0)[variable]
        wanted = np.array(outputs, np.int32)
        sides = np.concatenate([_sided(wanted, LOWER), _sided(wanted, UPPER)])
        arcs = 2 * width * len(chances) + 2
        super().__init__(_conjoin, program, program * ~variable[:, None], sides, arcs)
        self._chances, self._width = chances, width
        self._values = np.empty((0, 2))
        self._valued = np.ones(1, np.int64)
        self._losses = np.zeros(len(program))
        self._scratch = (
            np.empty(arcs),  # weights
            np.empty((arcs // 2, 2), np.int32),  # parents
            np.zeros((len(chances), 2), np.int32),  # queues
            np.empty(4 * arcs, np.int32),  # seen
            np.empty((arcs, 2), np.int32),  # distinct
            np.empty(_RANKS, np.int32),  # histogram
        )

    def bounds(self) -> tuple[Floats, list[bool]]:
        """`[output, value, side]` as in `chances`, and for each output whether nothing was cut."""
        outputs = self._outputs.reshape(2, -1)
        under, over = self._slots[outputs >> 1] ^ (outputs & 1)
        lost, marks = np.zeros(outputs.shape), np.zeros(len(self._program), np.int32)
        for side, output in np.argwhere([under != over] * 2).tolist():
            slot = int(outputs[side, output] >> 1)
            lost[side, output] = _lost_under(self._program, self._losses, slot, marks)
        false = self._between(over ^ 1, under ^ 1, lost[::-1])
        true = self._between(under, over, lost)
        return np.array([false, true]).transpose(2, 0, 1), (under == over).tolist()

    def _between(self, under: Ints, over: Ints, lost: Floats) -> tuple[Floats, Floats]:
        least_over = self._values[over, LOWER] * (1 - ROUNDING) - lost[UPPER] * (1 + ROUNDING)
        most_under = self._values[under, UPPER] + lost[LOWER]
        lower = np.maximum(self._values[under, LOWER], least_over)
        return lower, np.minimum(self._values[over, UPPER], most_under)

    def _advance(self, last_step: int, most_rows: int) -> None:
        memory = self._nodes, self._buckets, self._stack, self._state, self._program, self._slots
        numbers = self._chances, self._values, self._valued, self._losses
        self._kernel(*memory, *numbers, *self._scratch, self._width, last_step)

    def _recache(self, lines: int, moved: Ints) -> None:
        """Nothing is cached but the probabilities of the edges, which are worked out anew."""
        self._values = np.empty((2 * len(self._nodes), 2))
        self._values[:2] = (0, 0), (1, 1)
        self._valued[0] = 1


def run_beam(
    graph: Graph,
    module: Module,
    order: list[int],
    chances: Floats,
    width: int,
    budget: Budget,
    report: Callable[[float], None],
) -> Beam:
    """The finished beam of the module's outputs. `chances` is by place in `order`."""
    if 8 * width * len(order) > budget.nodes:
        raise budget.out_of_nodes()
    program = Program(budget)
    inputs = {node: program.variable(level) for level, node in enumerate(order)}
    outputs = program.add_module(graph, module, inputs)
    beam = Beam(program.rows(), outputs, chances, width)
    beam.finish(budget, report)
    return beam


def _sided(operands: Ints, side: int) -> Ints:
    sign = operands & 1
    return 2 * (operands - sign + (side ^ sign)) + sign


@kernel
def _conjoin(
    nodes: Ints,
    buckets: Ints,
    arcs: Ints,
    state: Longs,
    program: Ints,
    slots: Ints,
    chances: Floats,
    values: Floats,
    valued: Longs,
    losses: Floats,
    weights: Floats,
    parents: Ints,
    queues: Ints,
    seen: Ints,
    distinct: Ints,
    histogram: Ints,
    width: int,
    last_step: int,
) -> None:
    """Arc 1 is the whole AND. Arcs 2i and 2i + 1 are the branches of `parents[i]`: (arc, level)."""
    while True:
        _evaluate(nodes, chances, values, valued[0], state[USED])
        valued[0], at = state[USED], state[POSITION]
        if at == len(program) or state[USED] >= len(nodes) - len(arcs) or state[STEPS] >= last_step:
            return
        state[POSITION] += 1
        a, b, over = program[at, 0], program[at, 1], at & 1
        if a < 0:
            slots[at] = find_or_add(nodes, buckets, state, b, 0, 1)
            continue
        f, g = slots[a >> 1] ^ (a & 1), slots[b >> 1] ^ (b & 1)
        weights[1], made = 1.0, 1
        waiting = _ask(nodes, arcs, queues, 1, f, g)
        level = min(nodes[f >> 1, LEVEL], nodes[g >> 1, LEVEL]) + 0
        while waiting:
            waiting -= queues[level, 1]
            state[STEPS] += 1 + queues[level, 1]
            count = _gather(arcs, weights, queues, level, seen, distinct)
            if count > width:
                losses[at] += _cut(arcs, weights, values, distinct, count, histogram, width, over)
            for i in range(min(count, width)):
                arc = distinct[i, 0]
                parents[made, 0], parents[made, 1] = arc, level
                for side in range(2):
                    weights[2 * made + side] = weights[arc] * chances[level, side, UPPER]
                    f = branch(nodes, arcs[arc, _F], level, LOW + side)
                    g = branch(nodes, arcs[arc, _G], level, LOW + side)
                    waiting += _ask(nodes, arcs, queues, 2 * made + side, f, g)
                made += 1
            level += 1
        for i in range(made - 1, 0, -1):
            low, high = arcs[arcs[2 * i, _SAME], _F], arcs[arcs[2 * i + 1, _SAME], _F]
            if low != high:
                sign = low & 1
                low = (
                    find_or_add(nodes, buckets, state, parents[i, 1], low ^ sign, high ^ sign)
                    ^ sign
                )
            arcs[parents[i, 0], _F] = low
        slots[at] = arcs[1, _F]


@inline
def _evaluate(nodes: Ints, chances: Floats, values: Floats, start: int, end: int) -> None:
    """Bound the probability of new edges. It is linear in p, so p's extremes are enough."""
    for edge in range(2 * start, 2 * end):
        level, sign = nodes[edge >> 1, LEVEL], edge & 1
        for side in range(2):
            low = values[nodes[edge >> 1, LOW] ^ sign, side]
            high = values[nodes[edge >> 1, HIGH] ^ sign, side]
            p_side = side if high >= low else 1 - side
            values[edge, side] = (
                chances[level, 1, p_side] * high + chances[level, 0, 1 - p_side] * low
            )


@inline
def _ask(nodes: Ints, arcs: Ints, queues: Ints, arc: int, f: int, g: int) -> int:
    """Answer `arc` at once, or queue it at its level and return 1. A queue is (head, length)."""
    f, g = min(f, g), max(f, g)
    arcs[arc, _SAME] = arc
    if f <= 1 or f >> 1 == g >> 1:
        arcs[arc, _F] = g if f == 1 or f == g else 0
        return 0
    level = min(nodes[f >> 1, LEVEL], nodes[g >> 1, LEVEL])
    arcs[arc, _F], arcs[arc, _G], arcs[arc, _LINK] = f, g, queues[level, 0]
    queues[level, 0] = arc
    queues[level, 1] += 1
    return 1


@inline
def _gather(
    arcs: Ints, weights: Floats, queues: Ints, level: int, seen: Ints, distinct: Ints
) -> int:
    """Empty a queue into `distinct`, joining equal arcs and their weights. Returns how many."""
    size, count, arc = 1, 0, queues[level, 0]
    while size < 2 * queues[level, 1]:
        size *= 2
    for line in range(size):
        seen[line] = 0
    while arc:
        f, g = arcs[arc, _F], arcs[arc, _G]
        line = mix(f, g, 0, size)
        while seen[line] and (arcs[seen[line], _F] != f or arcs[seen[line], _G] != g):
            line = (line + 1) & (size - 1)
        if seen[line]:
            arcs[arc, _SAME] = seen[line]
            weights[seen[line]] += weights[arc]
        else:
            seen[line] = distinct[count, 0] = arc
            count += 1
        arc = arcs[arc, _LINK]
    queues[level, 0] = queues[level, 1] = 0
    return count


@inline
def _cut(
    arcs: Ints,
    weights: Floats,
    values: Floats,
    distinct: Ints,
    count: int,
    histogram: Ints,
    width: int,
    over: int,
) -> float:
    """Keep in `distinct` the `width` arcs that it would cost most to cut, and answer the rest.

    Returns a bound on the probability of the states in which those answers are wrong.
    """
    for rank in range(_RANKS):
        histogram[rank] = 0
    for i in range(count):
        arc = distinct[i, 0]
        f, g = arcs[arc, _F], arcs[arc, _G]
        if values[f, UPPER] > values[g, UPPER] or values[f ^ 1, UPPER] < values[g ^ 1, UPPER]:
            f, g = arcs[arc, _F], arcs[arc, _G] = g, f
        loss = weights[arc] * values[f, UPPER] * (values[g ^ 1, UPPER] if over else 1.0)
        distinct[i, 1] = int(min(max(-2 * math.log2(loss + 1e-300), 0), _RANKS - 1))
        histogram[distinct[i, 1]] += 1
    last, room, kept, lost = 0, width, 0, 0.0
    while histogram[last] < room:
        room -= histogram[last]
        last += 1
    for i in range(count):
        arc, rank = distinct[i, 0], distinct[i, 1]
        if rank == last:
            room -= 1
        if rank < last or (rank == last and room >= 0):
            distinct[kept, 0] = arc
            kept += 1
        elif over:
            lost += weights[arc] * min(
                values[arcs[arc, _F], UPPER], values[arcs[arc, _G] ^ 1, UPPER]
            )
        else:
            lost += weights[arc] * values[arcs[arc, _F], UPPER]
            arcs[arc, _F] = 0
    return lost


@kernel
def _lost_under(program: Ints, losses: Floats, slot: int, marks: Ints) -> float:
    """The losses of all slots that `slot` depends on, each counted once."""
    marks[slot], lost = slot, 0.0
    for at in range(slot, 0, -1):
        if marks[at] == slot and program[at, 0] >= 0:
            lost += losses[at]
            marks[program[at, 0] >> 1] = marks[program[at, 1] >> 1] = slot
    return lost
