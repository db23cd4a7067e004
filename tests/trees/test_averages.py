"""Averages over whole test cycles, against closed forms and brute-force integration."""

import dataclasses
import itertools
import json
import math
import random

import numpy as np
import pytest
from scipy import integrate

from riskreg.cli import main
from riskreg.engine.logic import Budget
from riskreg.engine.trees.analysis import Forced, Settings, analyse, cycles
from riskreg.engine.trees.model import (
    TIME,
    BasicEvent,
    CommonCauseGroup,
    FaultTree,
    Gate,
    Model,
    call,
    number,
)
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError
from tests.trees.build import (
    collect,
    end,
    event_tree,
    events,
    fork,
    gate,
    op,
    parameter,
    read,
    top,
    tree,
    xml,
)

RATE = 2e-6


def valve(interval, first=None, rate=RATE):
    return op("periodic-test", rate, interval, interval if first is None else first, "t")


def mean(rate, interval):
    return 1 + math.expm1(-rate * interval) / (rate * interval)


def sawtooth(t, rate, interval, first=0.0):
    return -np.expm1(-rate * ((t - first) % interval))


def midpoints(period, steps):
    return (np.arange(steps) + 0.5) * period / steps


ONE = event_tree(
    "E",
    "F",
    "Held Spill",
    fork("F", ok=collect("-A") + end("Held"), no=collect("A") + end("Spill")),
)
SECOND = fork("G", ok=collect("-B") + end("Saved"), no=collect("B") + end("Spill"))
TWO = event_tree(
    "E",
    "F G",
    "Held Saved Spill",
    fork("F", ok=collect("-A") + end("Held"), no=collect("A") + SECOND),
)


def layers(a, b=None):
    parts = [gate("A", "", "a"), events(a=a)] + ([gate("B", "", "b"), events(b=b)] if b else [])
    return (TWO if b else ONE), tree(*parts)


def solved(*parts, averaged=True, start=None, budget=None, **settings):
    model = read(*parts)
    trees = [dataclasses.replace(t, averaged=averaged) for t in model.event_trees]
    starts = [dataclasses.replace(s, **start or {}) for s in model.initiating_events]
    model = dataclasses.replace(
        model, event_trees=tuple(trees), initiating_events=tuple(starts), fault_trees=()
    )
    return analyse(model, Settings(**settings), budget=budget).event_trees[0]


def named(result, name="Spill"):
    return next(s for s in result.sequences if s.name == name)


def spill(*parts, **settings):
    return named(solved(*parts, **settings)).answer.probability


@pytest.mark.parametrize("hours", [0, 24, 4368, 8760, 1e6])
@pytest.mark.parametrize(("rate", "interval"), [(RATE, 4368), (RATE, 43800), (1e-2, 4368)])
def test_one_layer_has_its_cycle_average_whatever_the_mission(hours, rate, interval):
    found = spill(*layers(valve(interval, rate=rate)), mission_time=hours)
    assert found == pytest.approx(mean(rate, interval), rel=1e-7)


def test_the_instant_basis_keeps_its_figure_and_warns_where_it_is_lower():
    result = solved(*layers(valve(4368)), averaged=None)
    assert named(result).answer.probability == pytest.approx(-math.expm1(-RATE * 24))
    assert named(result).average.answer.probability == pytest.approx(4.355e-3, rel=1e-4)
    assert result.understated == ("Spill",)
    assert "Spill (4.8e-5 < 0.004355)" in result.warnings[0]


def test_no_warning_just_before_a_test_though_success_is_then_below_its_average():
    result = solved(*layers(valve(8760)), averaged=False)
    held = named(result, "Held")
    assert held.answer.probability < held.average.answer.probability / 1.005
    assert (result.understated, result.warnings) == ((), ())


@pytest.mark.parametrize(("first", "share"), [(4368, 1 / 3), (2184, 5 / 24), (6552, 5 / 24)])
def test_two_layers_are_averaged_together(first, share):
    found = spill(*layers(valve(4368, rate=1e-9), valve(4368, first, rate=1e-9)))
    assert found == pytest.approx(share * (1e-9 * 4368) ** 2, rel=1e-5)


def test_incommensurate_intervals_are_independent():
    other = 1000 * math.sqrt(2)
    found = spill(*layers(valve(1000), valve(other)))
    assert found == pytest.approx(mean(RATE, 1000) * mean(RATE, other), rel=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_random_schedules_against_brute_force(seed):
    """A shared event, a vote, and events that are repaired or never tested."""
    rng = random.Random(seed)
    plans = {}
    for name in "abcd":
        interval = rng.choice([240, 360, 720, 1080, 2160])
        plans[name] = rng.uniform(1e-5, 4e-4), interval, rng.randrange(0, interval, 24)
    model = tree(
        gate("A", "atleast", "a", "b", "c", "r", min=2),
        gate("B", "or", "c", "d", "u"),
        events(**{n: valve(interval, first, rate) for n, (rate, interval, first) in plans.items()}),
        events(r=op("GLM", 0, 1e-3, 0.02, "t"), u=op("exponential", 1e-6, "t")),
    )
    t = midpoints(2160, 43_200)
    q = {name: sawtooth(t, *plan) for name, plan in plans.items()}
    q |= {"r": 1e-3 / 0.021, "u": -math.expm1(-1e-6 * 8760)}
    expected = dict.fromkeys(["Held", "Saved", "Spill"], 0.0)
    for states in itertools.product((0, 1), repeat=len(q)):
        s = dict(zip(q, states, strict=True))
        first, second = sum(s[n] for n in "abcr") >= 2, any(s[n] for n in "cdu")
        chance = math.prod(q[n] if s[n] else 1 - q[n] for n in q).mean()
        expected["Held" if not first else "Spill" if second else "Saved"] += chance
    result = solved(TWO, model, gates=True)
    assert {s.name: s.answer.probability for s in result.sequences} == pytest.approx(expected, 1e-6)
    ends = {b.sequence: b.probability for b in result.branches if b.sequence}
    assert ends == pytest.approx(expected, 1e-6)
    assert not result.warnings


def test_a_repair_after_each_test_against_the_markov_equations():
    rate, repair, interval = 1e-4, 1 / 48, 720.0

    def slopes(_t, y):
        working, hidden, in_repair, _area = y
        flow = repair * in_repair
        return [flow - rate * working, rate * working, -flow, hidden + in_repair]

    state = [1.0, 0.0, 0.0, 0.0]
    for _cycle in range(6):
        start = [state[0], 0.0, state[1] + state[2], 0.0]
        state = integrate.solve_ivp(slopes, (0, interval), start, rtol=1e-11, atol=1e-14).y[:, -1]
    law = op("periodic-test", rate, repair, interval, 100, "t")
    assert spill(*layers(law)) == pytest.approx(state[3] / interval, rel=1e-7)


def test_time_out_for_a_test_counts():
    law = op("periodic-test", 0, 0, 1, 720, 100, 0, 8, 0, 1, 0, "t")
    assert spill(*layers(law)) == pytest.approx(8 / 720)


def test_a_clock_with_an_offset_is_a_stagger():
    shifted = op("periodic-test", 1e-9, 4368, 4368, op("add", "t", 2184))
    found = spill(*layers(valve(4368, rate=1e-9), shifted))
    assert found == pytest.approx(5 / 24 * (1e-9 * 4368) ** 2, rel=1e-5)


def test_a_very_late_first_test_stands_in_for_the_interval():
    result = solved(*layers(valve(720, 43800)))
    assert named(result).answer.probability == pytest.approx(mean(RATE, 43800))
    assert "takes that wait as the test interval" in result.warnings[0]


def test_nearly_equal_intervals_are_named():
    assert "4,368 h and 4,380 h drift" in solved(*layers(valve(4368), valve(4380))).warnings[0]


def test_a_long_common_period_is_sampled_and_says_so(monkeypatch):
    model = tree(
        gate("A", "and", "a", "b"),
        gate("B", "and", "c", "d"),
        events(a=valve(720), b=valve(1440, 360), c=valve(8760), d=valve(1000 * math.pi)),
    )
    exact = solved(TWO, model)
    monkeypatch.setattr(cycles, "MOST_POINTS", 10)
    rough = solved(TWO, model)
    assert not exact.warnings
    assert "approximate" in rough.warnings[0]
    assert named(rough).answer.probability == pytest.approx(named(exact).answer.probability, 1e-3)


def test_a_formula_on_a_branch_is_averaged_with_the_fault_trees():
    q = '<parameter name="q"/>'
    second = fork("G", ok=collect(op("sub", 1, q)) + end("Held"), no=collect(q) + end("Spill"))
    first = fork("F", ok=collect("-A") + end("Held"), no=collect("A") + second)
    data = tree(gate("A", "", "a"), events(a=valve(4368)), parameter("q", valve(4368)))
    result = solved(event_tree("E", "F G", "Held Spill", first), data, gates=True)
    expected = (sawtooth(midpoints(4368, 20_000), RATE, 4368) ** 2).mean()
    assert named(result).answer.probability == pytest.approx(expected, rel=1e-7)
    assert result.branches[-1].conditional == pytest.approx(expected / mean(RATE, 4368))


def test_a_linked_tree_is_averaged_with_the_one_that_leads_to_it():
    link = '<define-sequence name="On"><event-tree name="Next"/></define-sequence>'
    first = fork("F", ok=collect("-A") + end("Held"), no=collect("A") + end("On"))
    trees = event_tree("E", "F", "Held", first, link)
    trees += event_tree("Next", "G", "Saved Spill", SECOND, start=False)
    data = layers(valve(4368, rate=1e-9), valve(4368, rate=1e-9))[1]
    assert spill(trees, data) == pytest.approx((1e-9 * 4368) ** 2 / 3, rel=1e-5)


def test_a_repaired_initiator_meets_the_layer_at_its_average():
    """A repaired pump fails while its tested standby is down; the layer is tested with that."""
    data = tree(
        gate("Loss", "and", "pump", "standby"),
        events(pump=op("GLM", 0, 1e-3, 1e3, "t"), standby=valve(4368, rate=1e-9)),
        name="Start",
    )
    result = solved(*layers(valve(4368, rate=1e-9)), data, start={"gate": "Loss"})
    assert result.by_intensity
    x = 1e-9 * 4368
    assert result.frequency.probability == pytest.approx(8.76 * x / 2, rel=1e-4)
    assert named(result).frequency.probability == pytest.approx(8.76 * x**2 / 3, rel=1e-4)


def test_cut_sets_are_ranked_and_valued_by_their_average():
    data = tree(
        gate("A", "or", "both", "c"),
        gate("both", "and", "a", "b"),
        events(a=valve(4368), b=valve(4368), c=1e-6),
    )
    (best,) = named(solved(ONE, data, cut_sets=1)).cut_sets.most_probable
    expected = (sawtooth(midpoints(4368, 20_000), RATE, 4368) ** 2).mean()
    assert (best.events, best.probability) == (("a", "b"), pytest.approx(expected, rel=1e-7))


@pytest.mark.parametrize("other", [4368, 4200])
def test_each_trial_is_averaged(other):
    """Both valves share one uncertain rate, so the percentiles follow from the rate's."""
    rate = '<parameter name="rate"/>'
    data = parameter("rate", op("uniform-deviate", 1e-8, 3e-8))
    parts = layers(valve(4368, rate=rate), valve(other, rate=rate))
    result = solved(*parts, f"<model-data>{data}</model-data>", trials=4000)
    t = midpoints(math.lcm(4368, other), 200_000)
    for percent, value in named(result).uncertainty.percentiles[1:]:
        at = 1e-8 + 2e-8 * percent / 100
        expected = (sawtooth(t, at, 4368) * sawtooth(t, at, other)).mean()
        assert value == pytest.approx(expected, rel=0.03)
    assert any("approximate" in text for text in result.warnings) == (other != 4368)


def test_a_what_if_is_averaged():
    found = spill(*layers(valve(4368), valve(720)), forced=(Forced("A", True),))
    assert found == pytest.approx(mean(RATE, 720))


def test_an_average_past_the_budget_is_unknown_and_not_the_instant_value():
    result = solved(*layers(valve(4368)), budget=Budget(seconds=0))
    assert named(result).answer.probability is None
    assert "average over whole test cycles" in result.warnings[0]


def test_criticality_on_average():
    found = top(gate("A", "or", "a", "c"), events(a=valve(4368), c=1e-3), importance=True)
    q = mean(RATE, 4368)
    whole = q + 1e-3 - q * 1e-3
    shares = {row.event: row.average_criticality for row in found.importance}
    assert shares == pytest.approx({"a": 1 - 1e-3 / whole, "c": 1 - q / whole})


def test_the_band_never_comes_from_a_mission_shorter_than_the_interval():
    found = top(gate("A", "", "a"), events(a=valve(43800)), curve=True)
    assert found.curve.average == pytest.approx(mean(RATE, 8760))
    assert (found.curve.pfd_avg, found.curve.sil) == (pytest.approx(0.04255, rel=1e-4), 1)
    assert any("shorter than the test interval of a" in text for text in found.warnings)


@pytest.mark.parametrize("hours", [43800, 45000])
def test_pfd_avg_with_failures_that_no_test_finds(hours):
    """The usual sum of halves; a part of a cycle at the mission's end does not lower it."""
    values = events(a=valve(8760, rate=9e-10), u=op("exponential", 1e-10, "t"))
    found = top(gate("A", "or", "a", "u"), values, curve=True, mission_time=hours)
    assert found.curve.pfd_avg == pytest.approx(9e-10 * 4380 + 1e-10 * hours / 2, rel=1e-5)


def test_the_command_prints_a_band_only_for_a_safety_function(tmp_path, capsys):
    path = tmp_path / "model.xml"
    path.write_bytes(xml(*layers(valve(43800))))

    def printed(*flags):
        assert main(["quantify", str(path), *flags]) == 0
        return capsys.readouterr().out

    assert "SIL" not in printed("--curve")
    assert "SIL 1" in printed("--safety-function")
    usual, averaged = (
        json.loads(printed("--json", *flags))["initiating_events"]["I"]
        for flags in ([], ["--average"])
    )
    instant, average = -math.expm1(-RATE * 8760), mean(RATE, 43800)
    assert (usual["basis"], averaged["basis"]) == ("instant", "average")
    for result, value in ((usual, instant), (averaged, average)):
        keys = "probability", "instant_probability", "average_probability"
        found = [result["sequences"]["Spill"][key] for key in keys]
        assert found == pytest.approx([value, instant, average])


def grouped(plans, k, kind="beta-factor", factors=(0.1,), rate=1e-8):
    members = tuple(f"m{n}" for n in range(len(plans)))
    laws = [call("periodic-test", rate, interval, first, TIME) for interval, first in plans]
    return Model(
        fault_trees=(FaultTree("T", "top"),),
        gates=(Gate("top", "atleast", members, k),),
        basic_events=tuple(map(BasicEvent, members, laws)),
        common_cause_groups=(
            CommonCauseGroup("G", kind, members, None, tuple(map(number, factors))),
        ),
    )


def group_result(model, **settings):
    validate(model)
    return analyse(model, Settings(**settings)).fault_trees[0]


def test_staggering_two_members_halves_their_common_cause():
    x, beta = 1e-8 * 8760, 0.1
    found = group_result(grouped([(8760, 8760), (8760, 4380)], 2)).average.probability
    assert found == pytest.approx(beta * x / 4, rel=1e-3)
    assert found - beta * x / 4 == pytest.approx(5 / 24 * x**2, rel=0.3)


@pytest.mark.parametrize("k", [1, 2, 3])
@pytest.mark.parametrize(
    ("kind", "factors", "shares"),
    [("beta-factor", [0.1], [0.9, 0, 0.1]), ("MGL", [0.2, 0.5], [0.8, 0.05, 0.1])],
)
def test_staggered_members_against_a_shock_model(k, kind, factors, shares):
    """Oracle: Poisson shocks, each member failed until its own test. They agree to order λT."""
    plans, rate, hours = [(900, 900), (900, 300), (1800, 600)], 1e-7, 4000
    ages = [(hours - first) % interval for interval, first in plans]
    chances = {frozenset(): 1.0}
    for young, old in itertools.pairwise([0, *sorted(ages)]):
        for size, share in enumerate(shares, start=1):
            for struck in itertools.combinations(range(3), size):
                p = -math.expm1(-share * rate * (old - young))
                down, after = {m for m in struck if ages[m] >= old}, {}
                for state, chance in chances.items():
                    after[state] = after.get(state, 0) + chance * (1 - p)
                    after[state | down] = after.get(state | down, 0) + chance * p
                chances = after
    expected = sum(chance for state, chance in chances.items() if len(state) >= k)
    found = group_result(grouped(plans, k, kind, factors, rate), mission_time=hours)
    assert found.answer.probability == pytest.approx(expected, rel=2e-4)


def test_staggered_members_share_one_sample_of_their_rate():
    rate = call("uniform-deviate", 0, 2e-8)
    found = group_result(grouped([(8760, 8760), (8760, 4380)], 2, rate=rate), trials=4000)
    assert found.uncertainty.mean == pytest.approx(0.1 * 1e-8 * 4380, rel=0.03)


def test_members_with_different_rates_are_still_refused():
    model = grouped([(8760, 8760), (8760, 4380)], 2)
    other = BasicEvent("m1", call("periodic-test", 5e-6, 8760, 4380, TIME))
    with pytest.raises(InputError, match="values differ"):
        validate(dataclasses.replace(model, basic_events=(model.basic_events[0], other)))
