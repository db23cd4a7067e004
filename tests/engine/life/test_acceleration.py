"""Oracles: the textbook connector example, scipy's regression, and likelihoods written out here."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from riskreg import codec
from riskreg.engine.life.acceleration import mechanism
from riskreg.engine.life.acceleration.analysis import analyse
from riskreg.engine.life.acceleration.laws import StressScale
from riskreg.engine.life.acceleration.results import AcceleratedFit, StressSettings, StressStep
from riskreg.engine.life.data import LifeData
from riskreg.engine.life.fitting.families import FAMILIES
from riskreg.engine.life.fitting.results import FitSettings
from riskreg.engine.life.inference.model import FitError

LIVES, HEAT = (10, 30, 162, 800), (220, 200, 180, 160)
CONNECTORS = LifeData(LIVES, LIVES, stresses=HEAT)
LOG_LIFE = {
    "arrhenius": lambda c, s: math.log(c["A"]) + c["B"] / (s + 273.15),
    "exponential": lambda c, s: math.log(c["A"]) - c["B"] * s,
    "power": lambda c, s: math.log(c["A"]) - c["n"] * np.log(s),
    "shifted": lambda c, s: c["a"] + c["b"] / (s + c["c"]),
}


def run(data, law, use, distribution="weibull", **stress):
    settings = FitSettings(distribution, fractions=(0.5,))
    return analyse(data, StressSettings(law, use, **stress), settings)


def constants(result):
    return {p.name: p.estimate.value for p in result.coefficients}


def simulated(seed=1, shapes=(3, 3, 3, 3), factors=(1, 1, 1, 1), unit=1.0, power=False):
    rng, stresses = np.random.default_rng(seed), np.repeat([100.0, 130, 160, 190], 20)
    scales = 3e9 / stresses**3 if power else np.exp(2 + 900 / (stresses + 50))
    times = scales * np.repeat(factors, 20)
    times *= rng.weibull(np.repeat(shapes, 20)) * unit
    upper = np.where(times > 3000 * unit, math.inf, times)
    return LifeData(tuple(np.minimum(times, 3000 * unit)), tuple(upper), stresses=tuple(stresses))


@pytest.mark.parametrize(("law", "life"), [("exponential", 9794), ("arrhenius", 19_584)])
def test_connectors_at_125_degrees(law, life):
    result = run(CONNECTORS, law, 125, means=True)
    assert result.life.value == pytest.approx(life, abs=0.5)
    assert any("choice of life-stress law" in warning for warning in result.warnings)
    assert run(CONNECTORS, law, 125, "lognormal").life.value == pytest.approx(life, abs=0.5)


def test_bounds_from_mean_lives_are_students():
    line = stats.linregress(np.array(HEAT) - 125, np.log(LIVES))
    expected = np.exp(stats.t.interval(0.95, 2, line.intercept, line.intercept_stderr))
    assert run(CONNECTORS, "exponential", 125, means=True).life.bounds == pytest.approx(expected)


def test_the_shifted_law_is_recovered_from_exact_means():
    lives = tuple(np.exp(2 + 900 / (np.array(HEAT) + 50.0)))
    result = run(LifeData(lives, lives, stresses=HEAT), "shifted", 100, means=True)
    assert constants(result) == pytest.approx({"a": 2, "b": 900, "c": 50}, rel=1e-4)


@pytest.mark.parametrize("law", LOG_LIFE)
def test_constant_stress_fits_maximise_the_written_out_likelihood(law):
    data = simulated()
    result, s = run(data, law, 80), data.sample
    best = constants(result) | {"shape": result.at_use.values["shape"]}

    def height(c):
        life = stats.weibull_min(c["shape"], scale=np.exp(LOG_LIFE[law](c, s.stresses)))
        return np.where(s.failed, life.logpdf(s.lower), life.logsf(s.lower)).sum()

    assert height(best) == pytest.approx(result.at_use.log_likelihood)
    for name in best.keys() - {"activation_energy"}:
        assert all(height(best | {name: best[name] * k}) < height(best) for k in (0.999, 1.001))
    scale = math.exp(LOG_LIFE[law](best, 80))
    assert result.life.value == pytest.approx(scale * math.log(2) ** (1 / best["shape"]))
    assert result.levels[0].factor.value == pytest.approx(
        scale / math.exp(LOG_LIFE[law](best, 100))
    )
    assert codec.from_stored(codec.to_stored(result), AcceleratedFit) == result


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_results_do_not_depend_on_the_time_unit(unit):
    plain, scaled = (run(simulated(unit=k), "arrhenius", 80).life for k in (1, unit))
    assert np.array(scaled.bounds) / unit == pytest.approx(plain.bounds, rel=1e-6)


def test_stepped_stress_matches_cumulative_exposure_written_out():
    starts, volts = np.array([0.0, 100, 200]), np.array([20.0, 30, 40])

    def exposure(t, life, n):
        spent = np.clip(np.subtract.outer(t, starts), 0, [100, 100, np.inf])
        return spent @ (volts / 10) ** n / life

    grid = np.linspace(0, 2000, 20_001)
    times = np.interp(np.random.default_rng(4).weibull(2, 60), exposure(grid, 5000, 3), grid)
    failed, times = times < 240, np.minimum(times, 240)

    def depth(v):
        life, n, shape = math.exp(v[0]), v[1], abs(v[2])
        pace = (volts[np.searchsorted(starts, times) - 1] / 10) ** n / life
        w = exposure(times, life, n)
        return -(failed * np.log(shape * w ** (shape - 1) * pace) - w**shape).sum()

    best = optimize.minimize(depth, [8.5, 3, 2], method="Nelder-Mead", tol=1e-9)
    steps = tuple(map(StressStep, starts, volts))
    result = run(LifeData.of(times[failed], times[~failed]), "power", 10, steps=steps)
    assert result.at_use.log_likelihood == pytest.approx(-best.fun)
    assert constants(result)["n"] == pytest.approx(best.x[1], rel=1e-4)
    scale = result.at_use.parameter("scale")
    assert scale.value == pytest.approx(math.exp(best.x[0]), rel=1e-4)
    for bound in scale.likelihood_ratio:
        held = optimize.minimize(
            lambda v, b=bound: depth([math.log(b), *v]), best.x[1:], method="Nelder-Mead"
        )
        assert held.fun - best.fun == pytest.approx(1.920729, abs=1e-3)


@pytest.mark.parametrize(
    ("odd", "said"), [({"shapes": (3, 3, 3, 0.8)}, "shape"), ({"factors": (1, 1, 1, 0.15)}, "line")]
)
def test_a_changed_mechanism_is_flagged_and_can_be_left_out(odd, said):
    flags = {
        v.stress: v.flag for v in run(simulated(**odd, power=True), "power", 80).levels if v.flag
    }
    assert said in flags[190]
    result = run(simulated(**odd, power=True), "power", 80, left_out=(190,))
    assert [v.left_out for v in result.levels] == [False, False, False, True]
    assert not result.levels[-1].flag
    assert result.life == run(simulated(power=True), "power", 80, left_out=(190,)).life


def test_one_mechanism_is_seldom_flagged():
    family, scale = FAMILIES["weibull"], StressScale("power", 80, 100, 190)
    samples = [simulated(seed, power=True).sample for seed in range(30)]
    flagged = [mechanism.flags(family, s, mechanism.own_fits(family, s), scale, 0) for s in samples]
    assert sum(map(bool, flagged)) <= 6  # two tests at 5% each: 3 expected


@pytest.mark.parametrize(
    ("data", "law", "said"),
    [
        (LifeData((1, 2, 3), (1, 2, 3), stresses=(50, 50, 50)), "power", "One stress level"),
        (LifeData((1, 2, 3), (1, 2, math.inf), stresses=(50, 50, 40)), "power", "two stress"),
        (LifeData((1, 2, 3, 4), (1, 2, 3, 4), stresses=(6, 6, 5, 5)), "shifted", "three stress"),
        (LifeData((1, 2, 3, 4), (1, 2, 3, 4), stresses=(6, 6, 0, 0)), "power", "above 0"),
        (LifeData((1, 1, 3, 3), (1, 1, 3, 3), stresses=(6, 6, 5, 5)), "power", "not converge"),
    ],
)
def test_data_that_cannot_relate_life_to_stress_get_a_message(data, law, said):
    with pytest.raises(FitError, match=said):
        run(data, law, 4)
