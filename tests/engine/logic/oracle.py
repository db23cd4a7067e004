"""Random formulas, and their truth tables in exact fractions: the oracle of these tests."""

import itertools
import math
import os
import random
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from riskreg.engine.logic import FALSE, TRUE, Graph

SEEDS = range(int(os.environ.get("RISKREG_TEST_SEEDS", "80")))
COHERENT = ("and", "or", "and", "or", "atleast")
ANY = (*COHERENT, "not", "xor", "ite")


@dataclass
class Model:
    graph: Graph
    refs: list  # every variable and gate, the top last
    tables: list  # of each ref: its value in every state; bit i of a state is variable i
    p: list

    @property
    def top(self):
        return self.refs[-1]

    def probability(self, table, forced=None):
        """Summed over the states, with some variables forced to 0 or 1."""
        weights, scale = [1], 1
        for index, chance in enumerate(self.p):
            true, whole = (forced or {}).get(index, chance).as_integer_ratio()
            weights = [w * (whole - true) for w in weights] + [w * true for w in weights]
            scale *= whole
        return Fraction(sum(itertools.compress(weights, table)), scale)

    def cut_sets(self, table):
        minimal = []
        for state in map(int, np.flatnonzero(table)):
            if not any(state & smaller == smaller for smaller in minimal):
                minimal.append(state)
        return {tuple(i for i in range(len(self.p)) if state >> i & 1) for state in minimal}

    def union(self, cut_sets):
        """The truth table of "all the events of some cut set have happened"."""
        states = np.arange(2 ** len(self.p))
        masks = [sum(1 << index for index in cut_set) for cut_set in cut_sets]
        return sum((states & mask == mask for mask in masks), states * 0) > 0

    def product(self, cut_set):
        return math.prod(Fraction(self.p[index]) for index in cut_set)


def random_model(seed, variables=7, gates=12):
    """Odd seeds have negation. Unused arguments are favoured, which gives modules too."""
    rng = random.Random(seed)
    graph, states = Graph(), np.arange(2**variables)
    refs = [graph.variable(f"e{index}") for index in range(variables)]
    tables = [states >> index & 1 == 1 for index in range(variables)]
    unused, sharing = list(range(variables)), rng.choice([0.1, 0.4, 0.8])
    if seed % 7 == 0:
        refs += [FALSE, TRUE]
        tables += [states < 0, states >= 0]
    for left in range(rng.randint(2, gates), 0, -1):
        kind = rng.choice(ANY if seed % 2 else COHERENT)
        count = {"not": 1, "ite": 3}.get(kind, rng.randint(2, 4))
        picks = [
            unused.pop(rng.randrange(len(unused)))
            if unused and (left == 1 or rng.random() > sharing)
            else rng.randrange(len(refs))
            for _ in range(count)
        ]
        ref, table = _gate(graph, kind, [refs[i] for i in picks], [tables[i] for i in picks], rng)
        unused.append(len(refs))
        refs.append(ref)
        tables.append(table)
    choices = [0.0, 1.0, 1e-9, 1e-15, 1 - 2**-40, 0.9] if seed % 3 == 0 else []
    p = [rng.choice([rng.randint(1, 63) / 64, *choices]) for _ in range(variables)]
    return Model(graph, refs, tables, p)


def _gate(graph, kind, refs, tables, rng):
    true = np.sum(tables, axis=0)
    need = rng.randint(1, len(refs))
    match kind:
        case "and":
            return graph.and_(refs), true == len(refs)
        case "or":
            return graph.or_(refs), true > 0
        case "atleast":
            return graph.atleast(need, refs), true >= need
        case "xor":
            return graph.xor(refs), true % 2 == 1
        case "ite":
            return graph.ite(*refs), np.where(*tables)
    return graph.not_(*refs), true == 0


def tangle(events, seed=1):
    """An OR of random ANDs of three: no variable order gives a small diagram."""
    rng, graph = random.Random(seed), Graph()
    refs = [graph.variable(index) for index in range(events)]
    return graph, graph.or_([graph.and_(rng.sample(refs, 3)) for _ in range(3 * events)])
