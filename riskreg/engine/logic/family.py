"""Sums, counts and searches over a family of sets held as a ZDD, without listing the sets.

The ZDD is a `Diagram` too: a node stands for its low family, and for each set of its high family
joined with its variable or with each set of its module.
"""

import heapq
import itertools
import math
from collections.abc import Iterator

import numpy as np

from riskreg.engine.logic.arrays import Floats, Ints, Longs
from riskreg.engine.logic.diagram import Diagram
from riskreg.engine.logic.jit import kernel
from riskreg.engine.logic.kernels import HIGH, LEVEL, LOW

SUM, LEAST, LOG_SUM = range(3)
# Edges still to be chosen from, or variables chosen, as a linked list.
_Chain = tuple[int, "_Chain"] | None


def fold(family: Diagram, weights: Floats, how: int) -> Floats:
    """For every edge, over its sets of variables:

    SUM: the sum of the products of their weights. LEAST: the least sum of their weights.
    LOG_SUM: as SUM, with the weights and the result as logarithms.
    """
    values = np.zeros(2 * len(family.nodes))
    values[:2] = {SUM: (0, 1), LEAST: (np.inf, 0), LOG_SUM: (-np.inf, 0)}[how]
    _fold(family.nodes, family.subjects, weights, how, values)
    return values


def sums_holding(family: Diagram, edge: int, weights: Floats) -> Floats:
    """For each variable, `fold`'s SUM over only those sets of `edge` that hold the variable."""
    reach, sums = np.zeros(2 * len(family.nodes)), np.zeros(len(weights))
    reach[edge] = 1
    _unfold(family.nodes, family.subjects, weights, fold(family, weights, SUM), reach, sums)
    return sums


def count_by_size(family: Diagram, edge: int, variables: int) -> dict[int, int]:
    """How many sets there are of each size: counted modulo primes, then joined (CRT)."""
    log_count = fold(family, np.zeros(variables), LOG_SUM)[edge]
    if log_count == -np.inf:
        return {}
    least = fold(family, np.ones(variables), LEAST)
    spans = np.maximum(-fold(family, -np.ones(variables), LEAST) - least + 1, 0).astype(np.int64)
    spans[3::2] = 0
    starts = np.concatenate([[0], np.cumsum(spans)])
    smallest = np.where(spans, least, 0).astype(np.int64)
    totals, modulus, primes = [0] * spans[edge], 1, _primes()
    while math.log(modulus) < log_count + 1:
        prime = next(primes)
        counts = np.zeros(starts[-1], np.int32)
        _count(family.nodes, family.subjects, smallest, starts, prime, counts)
        inverse = pow(modulus, -1, prime)
        for i, residue in enumerate(counts[starts[edge] : starts[edge + 1]].tolist()):
            totals[i] += (residue - totals[i]) * inverse % prime * modulus
        modulus *= prime
    return {size: total for size, total in enumerate(totals, int(smallest[edge])) if total}


def cheapest_first(family: Diagram, edge: int, costs: Floats) -> Iterator[tuple[int, ...]]:
    """The sets by rising sum of `costs`. Each is found by one walk along the best branches."""
    least = fold(family, costs, LEAST)
    level_cost = family.by_level(costs, least[::2])
    turn = itertools.count()
    heap: list[tuple[float, int, _Chain, _Chain]] = [(float(least[edge]), 0, (edge, None), None)]
    while heap and heap[0][0] < math.inf:
        cost, _, pending, chosen = heapq.heappop(heap)
        while pending:
            edge, pending = pending
            if edge == 1:
                continue
            level, low, high = family.nodes[edge >> 1].tolist()
            subject = int(family.subjects[level])
            skip: tuple[_Chain, _Chain] = (low, pending), chosen
            take: tuple[_Chain, _Chain] = (2 * subject, (high, pending)), chosen
            if subject < 0:
                take = (high, pending), (~subject, chosen)
            extra = float(level_cost[level] + least[high] - least[low])
            (pending, chosen), other = (take, skip) if extra <= 0 else (skip, take)
            if abs(extra) < math.inf:
                heapq.heappush(heap, (cost + abs(extra), next(turn), *other))
        members = []
        while chosen:
            variable, chosen = chosen
            members.append(variable)
        yield tuple(sorted(members))


def singletons(family: Diagram, edge: int) -> list[int]:
    """The variables that are a set by themselves."""
    found, waiting = [], [edge]
    while waiting:
        if (edge := waiting.pop()) > 1:
            level, low, high = family.nodes[edge >> 1].tolist()
            subject = int(family.subjects[level])
            waiting.append(low)
            if high == 1 and subject < 0:
                found.append(~subject)
            elif high == 1:
                waiting.append(2 * subject)
    return sorted(found)


def _primes() -> Iterator[int]:
    divisors = np.arange(3, 46_342, 2)  # to the square root of 2³¹
    return (n for n in range(2**31 - 1, 2**30, -2) if (n % divisors).all())


@kernel
def _fold(nodes: Ints, subjects: Ints, weights: Floats, how: int, values: Floats) -> None:
    for row in range(1, len(nodes)):
        subject = subjects[nodes[row, LEVEL]]
        weight = weights[~subject] if subject < 0 else values[2 * subject]
        low, high = values[nodes[row, LOW]], values[nodes[row, HIGH]]
        if how == SUM:
            values[2 * row] = low + (weight * high if weight and high else 0.0)
        elif how == LEAST:
            values[2 * row] = min(low, weight + high)
        else:
            values[2 * row] = np.logaddexp(low, weight + high)


@kernel
def _unfold(
    nodes: Ints, subjects: Ints, weights: Floats, values: Floats, reach: Floats, sums: Floats
) -> None:
    for row in range(len(nodes) - 1, 0, -1):
        subject, high = subjects[nodes[row, LEVEL]], nodes[row, HIGH]
        weight = weights[~subject] if subject < 0 else values[2 * subject]
        reach[nodes[row, LOW]] += reach[2 * row]
        reach[high] += reach[2 * row] * weight
        if subject < 0:
            sums[~subject] += reach[2 * row] * weight * values[high]
        else:
            reach[2 * subject] += reach[2 * row] * values[high]


@kernel
def _count(
    nodes: Ints, subjects: Ints, smallest: Longs, starts: Longs, prime: int, counts: Ints
) -> None:
    """An edge's counts begin at `starts[edge]`, with its sets of size `smallest[edge]`."""
    counts[starts[1]] = 1
    for row in range(1, len(nodes)):
        subject, low, high = subjects[nodes[row, LEVEL]], nodes[row, LOW], nodes[row, HIGH]
        origin = starts[2 * row] - smallest[2 * row]
        for i in range(starts[low + 1] - starts[low]):
            counts[origin + smallest[low] + i] = counts[starts[low] + i]
        factor = 1 if subject < 0 else 2 * subject  # A variable is edge 1, one size larger.
        origin += smallest[high] + (1 if subject < 0 else smallest[factor])
        for i in range(starts[factor + 1] - starts[factor]):
            for j in range(starts[high + 1] - starts[high]):
                product = counts[starts[factor] + i] * counts[starts[high] + j]
                counts[origin + i + j] = (counts[origin + i + j] + product) % prime
