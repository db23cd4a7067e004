"""The frequency of a repaired initiating tree, against closed forms and a Markov chain."""

import dataclasses
import itertools
import math

import numpy as np
import pytest
from scipy.linalg import expm

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.analysis import Settings, analyse
from riskreg.trees.openpsa import read_model
from riskreg.trees.openpsa.writer import write_model
from riskreg.trees.present.pictures import event_diagram
from tests.trees import build
from tests.trees.build import collect, end, events, fork, formula, gate, op


def started_by_a(*parts, body=None):
    tree = build.event_tree("E", "F", "S T", body or end("S"))
    start = frozen.InitiatingEvent("I", "E", gate="A")
    return dataclasses.replace(build.read(tree, build.tree(*parts)), initiating_events=(start,))


def solved(model, **settings):
    return analyse(model, Settings(**settings)).event_trees[0]


def repaired(rate, repair):
    return op("GLM", 0, rate, repair, "t")


def test_one_repaired_unit_fails_at_its_rate_while_it_is_up():
    result = solved(started_by_a(gate("A", "", "a"), events(a=repaired(1e-3, 0.1))))
    up = 0.1 / 0.101 * 8760 + 1e-3 / 0.101**2
    assert result.frequency.probability == pytest.approx(1e-3 * up, rel=1e-6)
    assert result.by_intensity and not result.warnings


def test_a_tested_unit_fails_once_an_interval_at_most():
    tested = op("periodic-test", 1e-3, 730, 730, "t")
    result = solved(started_by_a(gate("A", "or", "a", "b"), events(a=tested, b=0.25)))
    expected = 0.25 + 0.75 * 12 * -math.expm1(-0.73)
    assert result.frequency.probability == pytest.approx(expected, rel=1e-6)


def test_sequences_that_share_events_with_the_initiator_match_a_markov_chain():
    rates, repairs, hours = (2e-3, 5e-3, 1e-4), (0.5, 0.02, 0.0), 2000
    states = list(itertools.product((0, 1), repeat=3))
    chain = np.zeros((10, 10))  # the last two columns count initiations by sequence
    for (row, before), unit in itertools.product(enumerate(states), range(3)):
        after = tuple(x ^ (i == unit) for i, x in enumerate(before))
        rate = (repairs if before[unit] else rates)[unit]
        chain[row, states.index(after)] += rate
        chain[row, row] -= rate
        if (after[0] or all(after[1:])) and not (before[0] or all(before[1:])):
            chain[row, 8 + after[1]] += rate
    expected = expm(chain * hours)[0, 8:] * 8760 / hours
    model = started_by_a(
        gate("A", "or", "a", formula("and", "b", "c")),
        events(a=repaired(2e-3, 0.5), b=repaired(5e-3, 0.02), c=op("exponential", 1e-4, "t")),
        body=fork("F", works=collect("-b") + end("S"), fails=collect("b") + end("T")),
    )
    for variant in (model, read_model([("again.xml", write_model(model))])):
        found = [s.frequency.probability for s in solved(variant, mission_time=hours).sequences]
        assert found == pytest.approx(expected, rel=1e-5)
    picture = event_diagram(model, solved(model, mission_time=hours, gates=True))
    drawn = [float(path.outcome[-1]) for path in picture.paths if path.outcome]
    assert drawn == pytest.approx(expected, rel=1e-4)


def test_uncertainty_is_that_of_the_frequency():
    rate = op("uniform-deviate", 1e-5, 3e-5)
    result = solved(started_by_a(gate("A", "", "a"), events(a=repaired(rate, 1))), trials=1500)
    spread = dict(result.sequences[0].uncertainty.percentiles)
    assert (spread[5], spread[95]) == pytest.approx((1.1e-5 * 8760, 2.9e-5 * 8760), rel=0.03)


def test_an_initiator_that_a_repair_can_cause_is_warned_of():
    result = solved(started_by_a(gate("A", "xor", "a", "b"), events(a=repaired(1e-3, 1), b=0.1)))
    assert "too low" in result.warnings[0] and not result.by_intensity
