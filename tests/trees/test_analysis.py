import dataclasses
import itertools
import math
import random

import pytest
from scipy import integrate, stats

from riskreg.codec import from_stored, to_stored
from riskreg.documents.text import render_text
from riskreg.engine.logic import Budget, unions
from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.analysis import Analysis, Forced, Settings, analyse
from riskreg.engine.trees.analysis.curve import sil_band
from riskreg.engine.trees.model import distributions, notation
from riskreg.errors import InputError
from riskreg.trees.openpsa import read_files, read_model
from riskreg.trees.present.event_tree import exceedance
from riskreg.trees.present.fault_tree import details
from riskreg.trees.present.plain import as_json
from tests.trees import build
from tests.trees.build import collect, end, events, fork, gate, op, parameter, top

EVERYTHING = Settings(cut_sets=1000, importance=True, gates=True, curve=True, trials=100)
TRUTH = {
    "and": all,
    "inhibit": all,
    "or": any,
    "atleast": lambda inputs: sum(inputs) >= 2,
    "nand": lambda inputs: not all(inputs),
    "nor": lambda inputs: not any(inputs),
    "xor": lambda inputs: sum(inputs) % 2 == 1,
}


def test_crossroads_textbook_values():
    result = analyse(read_files([build.DEMO / "crossroads.xml"]), EVERYTHING).fault_trees[0]
    assert result.answer.probability == pytest.approx(0.00127691, rel=1e-5)
    assert result.cut_sets.rare_event == pytest.approx(0.001311)
    assert result.cut_sets.by_order == ((2, 6),)
    assert (result.importance[0].event, result.importance[0].rrw) == ("Main-road-car", math.inf)


def test_fire_textbook_values():
    analysis = analyse(read_files([build.DEMO / "fire.xml"]), EVERYTHING)
    totals = [total.frequency.probability for total in analysis.end_states]
    assert totals == pytest.approx([0.9, 0.07, 0.015, 0.015])
    assert not analysis.event_trees[0].warnings
    assert from_stored(to_stored(analysis), Analysis) == analysis


def random_model(rng, kinds):
    chances = {f"e{n}": rng.uniform(0.05, 0.9) for n in range(6)}
    names, gates = [*chances, "house"], []
    for n in range(6):
        inputs = {*rng.sample(names, rng.randint(2, 3)), *names[7:][-1:]}
        gates.append(frozen.Gate(f"g{n}", rng.choice(kinds), tuple(sorted(inputs)), 2))
        names.append(f"g{n}")
    return chances, frozen.Model(
        (frozen.FaultTree("T", "g5"),),
        tuple(gates),
        tuple(frozen.BasicEvent(name, frozen.number(p)) for name, p in chances.items()),
        (frozen.HouseEvent("house", rng.random() < 0.5),),
    )


@pytest.mark.parametrize("seed", range(30))
def test_random_trees_against_a_truth_table(seed):
    chances, model = random_model(random.Random(seed), list(TRUTH)[: 4 if seed % 2 else None])
    table = {}
    for bits in itertools.product((False, True), repeat=len(chances)):
        state = dict(zip(chances, bits, strict=True)) | {"house": model.house_events[0].state}
        for item in model.gates:
            state[item.name] = TRUTH[item.kind]([state[name] for name in item.inputs])
        table[frozenset(itertools.compress(chances, bits))] = state

    def chance(name, **given):
        p = chances | given
        rows = (failed for failed, state in table.items() if state[name])
        return sum(math.prod(p[e] if e in failed else 1 - p[e] for e in p) for failed in rows)

    result = analyse(model, EVERYTHING).fault_trees[0]
    assert {g.name: g.probability for g in result.gates} == pytest.approx(
        {g.name: chance(g.name) for g in model.gates}
    )
    causes = [failed for failed, state in table.items() if state["g5"]]
    minimal = {cause for cause in causes if not any(other < cause for other in causes)}
    assert {frozenset(cut.events) for cut in result.cut_sets.most_probable} == minimal
    whole = chance("g5")
    for row in result.importance if whole else ():
        certain, impossible = (chance("g5", **{row.event: p}) for p in (1, 0))
        assert row.birnbaum == pytest.approx(certain - impossible, abs=1e-12)
        assert row.criticality == pytest.approx(1 - impossible / whole, abs=1e-12)
        assert row.raw == pytest.approx(certain / whole)
        assert row.rrw == pytest.approx(whole / impossible if impossible else math.inf)
    forced = analyse(model, Settings(forced=(Forced("e0", True), Forced("e1", False))))
    assert forced.fault_trees[0].answer.probability == pytest.approx(chance("g5", e0=1, e1=0))


def test_a_missing_value_gives_a_list_and_no_number():
    parts = gate("top", "and", "a", "g"), gate("g", "or", "b", "c"), events(a=None, b=0.1, c=0.1)
    result = top(*parts, **vars(EVERYTHING))
    assert (result.answer.probability, result.answer.method) == (None, "incomplete")
    assert result.missing == ("a",)
    assert {g.name: g.probability for g in result.gates} == {"g": pytest.approx(0.19)}
    assert [cut.probability for cut in result.cut_sets.most_probable] == [None, None]
    assert (result.cut_sets.rare_event, result.importance, result.curve) == (None, (), None)
    assert top(*parts, forced=(Forced("a", True),)).answer.probability == pytest.approx(0.19)


def test_forcing_an_unknown_name_is_refused():
    with pytest.raises(InputError, match="“b”"):
        top(gate("top", "", "a"), events(a=0.1), forced=(Forced("b", True),))


def test_past_the_budget_the_answer_is_bounds_that_hold():
    rng = random.Random(1)
    names = [f"e{n}" for n in range(60)]
    pairs = [build.formula("and", *rng.sample(names, 3)) for _ in range(70)]
    model = build.read(build.tree(gate("top", "or", *pairs), events(**dict.fromkeys(names, 0.2))))
    exact = analyse(model).fault_trees[0].answer
    result = analyse(model, Settings(cut_sets=5), budget=Budget(nodes=200)).fault_trees[0]
    assert (exact.method, result.answer.method) == ("exact", "bounds")
    assert result.answer.bounds[0] <= exact.probability <= result.answer.bounds[1]
    assert result.cut_sets is None
    assert "budget" in result.warnings[0]


def test_past_the_budget_some_cut_sets_are_listed_and_called_partial():
    rng = random.Random(1)
    chances = {f"e{n}": rng.uniform(0.01, 0.1) for n in range(150)}
    triples = [sorted(rng.sample(list(chances), 3)) for _ in range(400)]
    terms = [build.formula("and", *triple) for triple in triples]
    model = build.read(build.tree(gate("top", "or", *terms), events(**chances)))
    analysis = analyse(model, Settings(cut_sets=3), budget=Budget(nodes=50_000))
    found = as_json(analysis)["fault_trees"]["top"]
    triples.sort(key=lambda triple: -math.prod(map(chances.get, triple)))
    assert [cut["events"] for cut in found["partial_cut_sets"]] == triples[:3]
    assert (found["method"], found["cut_sets"], found["cut_set_count"]) == ("bounds", None, None)
    assert "partial" in analysis.fault_trees[0].warnings[-1]
    assert "a partial list" in render_text(details(analysis.fault_trees[0], Settings(), False))


def test_an_approximate_fussell_vesely_is_marked_where_it_is_shown(monkeypatch):
    model = read_files([build.DEMO / "crossroads.xml"])
    for visits, method in ((10**9, "exact"), (0, "min-cut-upper-bound")):
        monkeypatch.setattr(unions, "_MOST_VISITS", visits)
        analysis = analyse(model, Settings(importance=True))
        assert as_json(analysis)["fault_trees"]["Crash"]["fussell_vesely_method"] == method
        text = render_text(details(analysis.fault_trees[0], Settings(), False))
        assert ("(approximate)" in text) == (method != "exact")


@pytest.mark.parametrize("tests", [3, 7, 11, 13, 52, 365.25])
def test_a_mission_that_ends_at_a_test_is_not_thrown_by_round_off(tests):
    interval = 8760 / tests
    for count in range(1, 30):
        found = distributions.periodic_test(1e-5, interval, interval, count * interval)
        assert found == pytest.approx(-math.expm1(-1e-5 * interval))


@pytest.mark.parametrize(
    ("value", "average"),
    [
        (op("ite", op("lt", "t", 100), 0.5, 0), 0.5 * 100 / 8760),
        (op("periodic-test", 1e-7, 219, 0, op("add", "t", 70)), 1e-7 * 219 / 2),
    ],
    ids=["step", "shifted tests"],
)
def test_the_average_of_a_formula_that_jumps_is_close_and_marked(value, average):
    result = top(gate("top", "", "a"), events(a=value), curve=True)
    assert result.curve.average == pytest.approx(average, rel=5e-3)
    assert "approximate" in result.warnings[0]


def test_average_of_a_tested_event_is_the_closed_form():
    rate, interval = 1e-5, 730
    value = op("periodic-test", rate, interval, interval, "t")
    curve = top(gate("top", "", "a"), events(a=value), curve=True).curve
    peak = -math.expm1(-rate * interval)
    assert curve.average == pytest.approx(1 - peak / (rate * interval), rel=1e-9)
    assert (curve.peak, curve.sil) == (pytest.approx(peak), 2)


def test_average_with_quick_repairs_agrees_with_adaptive_quadrature():
    args = 1e-4, 0.5, 4000, 1000
    curve = top(gate("top", "", "a"), events(a=op("periodic-test", *args, "t")), curve=True).curve
    points = [1000, 1020, 5000, 5020]
    area = integrate.quad(lambda t: distributions.periodic_test(*args, t), 0, 8760, points=points)[
        0
    ]
    assert curve.average == pytest.approx(area / 8760, rel=1e-5)


def test_sil_bands_include_their_lower_edge():
    assert [sil_band(p) for p in (0.1, 0.01, 0.00999, 1e-4, 1e-5, 0)] == [0, 1, 2, 3, 4, 4]


@pytest.mark.parametrize(
    ("deviate", "law"),
    [
        (op("lognormal-deviate", -7, 0.6), stats.lognorm(0.6, scale=math.exp(-7))),
        (op("lognormal-deviate", 1e-3, 3, 0.95), stats.lognorm(0.66791, scale=8.0007e-4)),
        (op("gamma-deviate", 4, 1e-3), stats.gamma(4, scale=1e-3)),
        (op("beta-deviate", 5, 30), stats.beta(5, 30)),
        (op("normal-deviate", 0.3, 0.02), stats.norm(0.3, 0.02)),
        (op("uniform-deviate", 0.1, 0.3), stats.uniform(0.1, 0.2)),
        (op("histogram", 0.1, op("bin", 0.2, 1), op("bin", 0.5, 3)), stats.uniform(0.1, 0.4)),
    ],
)
def test_percentiles_are_scipy_s(deviate, law):
    found = top(gate("top", "", "a"), events(a=deviate), trials=20_000).uncertainty
    assert found.mean == pytest.approx(law.mean(), rel=0.02)
    for n in (5, 50, 95):
        assert dict(found.percentiles)[n] == pytest.approx(law.ppf(n / 100), rel=0.03)
    assert sum(found.counts) == 20_000


def test_a_shared_parameter_is_sampled_once_and_the_seed_decides():
    shared = '<parameter name="p"/>'
    parts = gate("top", "and", "a", "b"), events(a=shared, b=shared)
    parts += (parameter("p", op("uniform-deviate", 0, 1)),)
    first, again, other = (top(*parts, trials=20_000, seed=s).uncertainty for s in (1, 1, 2))
    assert first.mean == pytest.approx(1 / 3, rel=0.02)  # independent samples would give 1/4
    assert first == again != other


def test_samples_out_of_range_are_reported():
    result = top(gate("top", "", "a"), events(a=op("normal-deviate", 0.1, 0.2)), trials=500)
    assert "out of range" in result.warnings[0]


def test_sequences_are_conjunctions_and_not_products():
    analysis = analyse(read_model([("m", build.MODELS["linked"])]), EVERYTHING)
    sequences = {s.name: s for s in analysis.event_trees[0].sequences}
    assert sequences["S3"].answer.probability == pytest.approx(0.05 + 0.95 * 0.1 * 0.2)
    assert [cut.events for cut in sequences["S3"].cut_sets.most_probable] == [("c",), ("a", "b")]
    assert sequences["S3"].frequency.probability is None
    assert analysis.event_trees[0].branches[-1].conditional == pytest.approx(0.069 / 0.145)


def test_numbers_fault_trees_and_an_initiating_gate_together():
    model = read_model([("m", build.MIXED)])
    assert build.numbers(analyse(model))["I", "S3"] == pytest.approx(0.3 * 0.145 + 0.2 * 0.24)
    start = dataclasses.replace(model.initiating_events[0], gate="B")
    model = dataclasses.replace(model, initiating_events=(start,))
    result = analyse(model, Settings(mission_time=876)).event_trees[0]
    assert result.frequency.probability == pytest.approx(2.4)
    frequencies = {s.name: s.frequency.probability for s in result.sequences}
    assert frequencies["S3"] == pytest.approx(10 * (0.3 * 0.069 + 0.2 * 0.24))
    assert not result.warnings


def test_a_fork_that_does_not_sum_to_one_is_reported():
    body = fork("F", a=collect(0.5) + end("S"), b=collect(0.4) + end("S"))
    assert "0.9 of" in build.solve(build.event_tree("E", "F", "S", body)).event_trees[0].warnings[0]


def test_a_frequency_collected_at_the_start_is_no_gap_in_the_sum():
    body = collect(0.01) + fork("F", a=collect(0.6) + end("S"), b=collect(0.4) + end("S"))
    assert not build.solve(build.event_tree("E", "F", "S", body)).event_trees[0].warnings


def test_a_number_that_depends_on_the_path_is_checked_on_it():
    value = op("ite", '<test-functional-event name="F" state="a"/>', -0.5, 1)
    with pytest.raises(InputError, match=r"E, F: a: the probability -0.5 is outside"):
        build.solve(build.event_tree("E", "F", "S", fork("F", a=collect(value) + end("S"))))


def test_what_may_not_be_meant_is_warned_of():
    never = f'<if><test-functional-event name="F" state="b"/>{collect("a")}</if>'
    rate = '<define-parameter name="p" unit="FIT"><int value="5"/></define-parameter>'
    data = build.tree(rate, events(a=op("histogram", 0, op("bin", 1, 1))))
    found = build.solve(build.event_tree("E", "F", "S", fork("F", a=never + end("S"))), data)
    units, histogram, test = found.warnings
    assert "not converted" in units and "weight" in histogram
    assert test == 'test_functional_event("F", "b") is false on every path.'


def test_exceedance_counts_that_size_or_more():
    assert exceedance([(10, 0.25), (1, 2), (10, 0.5)]) == [(1, 2.75), (10, 0.75)]


@pytest.mark.parametrize(
    "text",
    ["1e-05", "exponential(2 * rate, time)", '(1 - parameter("a-b")) / -2', "none(lt(time, 5))"],
)
def test_formulas_read_back_as_written(text):
    assert notation.to_text(notation.from_text(text)) == text


@pytest.mark.parametrize("text", ["", "open('x')", "a.b", "0,5", "1e999", "-" * 9000 + "1", "\0"])
def test_anything_else_is_no_formula(text):
    with pytest.raises(InputError):
        notation.from_text(text)
