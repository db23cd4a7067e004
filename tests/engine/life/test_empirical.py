"""Oracles: scipy's Kaplan-Meier, hand counts, and pooling of adjacent violators."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from riskreg.engine.life.data import LifeData
from riskreg.engine.life.empirical import life_table, survival


def test_kaplan_meier_and_its_bounds_match_scipy():
    rng = np.random.default_rng(0)
    failures, running = rng.integers(1, 20, 30), rng.integers(1, 25, 15)
    oracle = stats.ecdf(stats.CensoredData(failures, right=[*running, 30])).sf
    bounds = oracle.confidence_interval(0.9, method="log-log")
    for step in survival(LifeData.of(failures, [*running, 30]).sample).steps(100, 0.9):
        assert step.reliability == pytest.approx(oracle.evaluate(step.time))
        expected = bounds.low.evaluate(step.time), bounds.high.evaluate(step.time)
        assert step.bounds == pytest.approx(np.array(expected))


def test_turnbull_on_single_inspections_is_the_isotonic_regression():
    times, failed = np.arange(1.0, 7), np.array([1, 4, 2, 6, 9, 7])
    data = LifeData((*[0.0] * 6, *times), (*times, *[math.inf] * 6), (*failed, *(10 - failed)))
    expected = 1 - optimize.isotonic_regression(failed / 10).x
    assert survival(data.sample).at(times) == pytest.approx(expected, abs=1e-5)


def test_the_table_of_grouped_data_follows_the_textbook_formulas():
    sample = LifeData((0, 100, 200), (100, 200, 400), (20, 50, 30)).sample
    table = life_table(sample, survival(sample))
    assert [c.working for c in table.classes] == [100, 80, 30]
    assert [c.reliability for c in table.classes] == pytest.approx([0.8, 0.3, 0])
    assert [c.density for c in table.classes] == pytest.approx([0.002, 0.005, 0.0015])
    assert [c.hazard for c in table.classes] == pytest.approx([0.002, 50 / 8000, 30 / 6000])
    middles = np.repeat([50, 150, 300], [20, 50, 30])
    assert (table.mean, table.deviation) == pytest.approx((middles.mean(), middles.std(ddof=1)))


def test_the_mean_is_unknown_while_units_are_running():
    sample = LifeData.of([1, 2], [3]).sample
    assert life_table(sample, survival(sample)).mean is None
