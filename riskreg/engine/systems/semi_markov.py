"""The long run of a repaired standby group whose one running member has any distributions.

Whenever a unit starts, it is new and all else is memoryless, so the starts form a Markov chain.
That gives the time spent in each state and the failures out of it. Their ratio is a rate, and the
chain with those rates has the group's long-run availability and outage frequency.

A train restarts with only its repaired part new. Its turns are taken as independent, each as long
as the time between two of its failures in the long run.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from riskreg.engine.life import renewal
from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.systems.markov import Chain, Member, long_run

_CELLS = 64  # in each doubling of age
Train = tuple[tuple[Law, int], ...]  # units in series: each distribution and its count


def long_run_chain(chain: Chain, trains: Mapping[Member, Train]) -> Chain:
    """Every distribution must have a finite mean."""
    ending, spent = np.zeros((2, *chain.rates.shape))
    for member, train in trains.items():
        if own := [at for at, state in enumerate(chain.states) if state.running == (member,)]:
            cells = np.ix_(own, own)
            ending[cells], spent[cells] = _over_one_turn(chain.background[cells], train)
    branches = _shares(chain.failures)
    next_start = ending @ branches + (1 - chain.up[:, None]) * _shares(chain.background)
    np.fill_diagonal(next_start, 0)
    starts = long_run(next_start)
    failures, time = starts @ ending, starts @ spent
    rates = np.divide(failures, time, out=chain.failures.sum(axis=1), where=time > 1e-200)
    return replace(chain, failures=rates[:, None] * branches)


def _shares(rates: Array) -> Array:
    total = rates.sum(axis=1, keepdims=True)
    return np.asarray(rates / np.where(total > 0, total, 1))


def _over_one_turn(rates: Array, train: Train) -> tuple[Array, Array]:
    """∫exp(Qt)·dF and ∫exp(Qt)·R·dt: from each state, where a turn ends and where it is spent."""
    generator = rates - np.diag(rates.sum(axis=1))
    mean = 1 / sum(count / renewal.mean_life(law) for law, count in train)
    first = 1e-6 / max(rates.sum(axis=1).max(), 1 / mean)
    last = max(first, *(float(law.quantile(1 - 1e-15)) for law, _count in train))
    doublings = math.ceil(math.log2(last / first)) + 1
    edges = first * 2 ** (np.arange(doublings * _CELLS + 1) / _CELLS)
    failed, served = _turn(train, mean, edges)
    ages, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges)
    failing = np.diff(failed)
    # The difference loses its digits in a short cell.
    running = np.where(widths > 1e-6 * mean, np.diff(served), widths * (1 - failed[1:]))
    running[-1] += mean - served[-1]
    same = np.eye(len(rates))
    sums = np.array([failed[0] * same, first * (1 - failed[0]) * same])
    moves = same + generator * ages[:_CELLS, None, None]
    for weights in np.split(np.maximum([failing, running], 0), doublings, axis=1):
        sums += np.tensordot(weights, moves, 1)
        moves = moves @ moves  # exp(2Qt) = exp(Qt)²
        moves /= moves.sum(axis=2, keepdims=True)
    return sums[0], sums[1]


def _turn(train: Train, mean: float, ages: Array) -> tuple[Array, Array]:
    """F and ∫R of a turn: the part that failed last is new, and the others are of random age."""
    laws, counts = zip(*train, strict=True)
    means = np.array([renewal.mean_life(law) for law in laws])
    lapsed = np.array([renewal.time_in_service(law, ages) for law in laws]) / means[:, None]
    used = -np.log1p(-np.clip(lapsed, 0, 1 - 1e-15))  # H of a unit of random age
    new, total = np.array([law.cumulative_hazard(ages) for law in laws]), counts @ used
    return (mean * np.divide(counts, means)) @ -np.expm1(used - total - new), -mean * np.expm1(
        -total
    )
