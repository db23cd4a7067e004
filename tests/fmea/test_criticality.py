"""Expected values are worked by hand from Cm = β·α·λ·t."""

import math

import pytest

from riskreg.codec import from_stored, to_stored
from riskreg.documents.blocks import Table
from riskreg.documents.cells import as_cell
from riskreg.documents.text import render_text
from riskreg.fmea.analyses import ANALYSIS, Criticality, criticality, criticality_blocks
from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, FailureMode
from riskreg.projects.models import FailureModel, StressCorrection


def change(record, **values):
    for name, value in values.items():
        setattr(record, name, value)
    record.save()


@pytest.fixture
def pump(worksheet, mode):
    """λ = 20 per million hours and t = 1,000 h, so λ·t = 0.02."""
    change(worksheet, kind="fmeca", operating_time=1000, criticality_threshold=0.006)
    FailureModel.objects.create(component=mode.function.component, rate=20)
    change(mode, ratio=0.6)
    leak = FailureMode.objects.create(function=mode.function, name="Leak", ratio=0.4)
    Effect.objects.create(mode=mode, end="Release", severity=9, probability=0.5)
    Effect.objects.create(mode=mode, end="Trip", severity=5, probability=0.5)
    Effect.objects.create(mode=leak, end="Burn", severity=9, probability=0.1)
    return mode, leak


def by_effect(worksheet, name="criticality"):
    return {line.effect: getattr(line, name) for line in criticality(worksheet).modes}


def by_class(worksheet, name="criticality"):
    return {line.severity: getattr(line, name) for line in criticality(worksheet).items}


def test_mode_and_item_criticality(worksheet, pump):
    assert by_effect(worksheet) == pytest.approx({"Release": 0.006, "Trip": 0.006, "Burn": 0.0008})
    assert by_class(worksheet) == pytest.approx({9: 0.0068, 5: 0.006})
    assert by_effect(worksheet, "critical") == {"Release": True, "Trip": True, "Burn": False}
    result = criticality(worksheet)
    assert (result.complete, result.warnings, result.ratio_sums[0].total) == (True, (), 1)
    assert from_stored(to_stored(result), Criticality) == result


def test_the_headline_is_of_the_worst_severity_though_a_milder_cm_is_larger(worksheet, pump):
    change(Effect.objects.get(end="Release"), probability=0.1)
    (_label, largest), _count = ANALYSIS.headline(criticality(worksheet))
    assert largest.value == pytest.approx(0.1 * 0.6 * 0.02)


def test_a_missing_figure_makes_its_sum_incomplete_not_smaller(worksheet, pump):
    change(pump[1], ratio=None)
    assert by_class(worksheet) == {9: None, 5: pytest.approx(0.006)}
    assert by_effect(worksheet, "missing")["Burn"] == ("ratio",)
    text = render_text(criticality_blocks(worksheet))
    assert "Incomplete" in text
    assert "mode ratio α" in text


def test_an_effect_of_unknown_severity_leaves_every_class_open(worksheet, pump):
    change(Effect.objects.get(end="Burn"), severity=None)
    assert by_class(worksheet) == {None: None, 9: None, 5: None}


def test_a_mode_without_effects_is_incomplete(worksheet, pump):
    Effect.objects.get(end="Burn").delete()
    assert not criticality(worksheet).complete
    assert by_class(worksheet)[9] is None


def test_a_modes_own_rate_and_time_come_first(worksheet, pump):
    change(pump[1], item_rate=50_000, item_rate_unit="fit", operating_time=200)
    assert by_effect(worksheet)["Burn"] == pytest.approx(0.1 * 0.4 * 5e-5 * 200)


def test_the_rate_follows_the_corrected_failure_model(worksheet, pump):
    model = FailureModel.objects.get()
    StressCorrection.objects.create(failure_model=model, kind="factor", factor=3)
    assert by_effect(worksheet)["Release"] == pytest.approx(0.018)


def test_a_weibull_rate_is_averaged_over_the_operating_time(worksheet, pump):
    change(FailureModel.objects.get(), kind="weibull", rate=None, shape=2, scale=5000)
    assert by_effect(worksheet)["Release"] == pytest.approx(0.5 * 0.6 * math.pow(1000 / 5000, 2))
    change(worksheet, operating_time=None)
    assert by_effect(worksheet, "missing")["Release"] == ("rate", "time")


def test_actions_cut_the_rate_and_replace_the_worst_effects_probability(worksheet, pump):
    cause = Cause.objects.create(mode=pump[0])
    Action.objects.create(cause=cause, rate_remaining=0.5, effect_probability_after=0.1)
    Action.objects.create(cause=cause, rate_remaining=0.5, status="done")
    Action.objects.create(cause=cause, rate_remaining=0, status="cancelled")
    after = {"Release": 0.1 * 0.012 * 0.25, "Trip": 0.0015, "Burn": 0.0008}
    assert by_effect(worksheet, "criticality_after") == pytest.approx(after)
    assert by_effect(worksheet)["Release"] == pytest.approx(0.006)
    table = next(block for block in criticality_blocks(worksheet) if isinstance(block, Table))
    assert [as_cell(item).value for item in table.rows[0][-4:-1]] == [
        0.1,
        0.25,
        pytest.approx(0.0003),
    ]


def test_an_effect_changes_class_only_when_every_cause_of_it_is_rerated(worksheet, pump):
    first, second = (Cause.objects.create(mode=pump[0]) for _ in range(2))
    Action.objects.create(cause=first, severity_after=7)
    assert by_class(worksheet, "criticality_after") == pytest.approx({9: 0.0068, 5: 0.006})
    CauseEffect.objects.create(cause=second, effect=Effect.objects.get(end="Trip"))
    assert by_class(worksheet, "criticality_after") == pytest.approx(
        {9: 0.0008, 7: 0.006, 5: 0.006}
    )


@pytest.mark.parametrize(("ratio", "warned"), [(0.39, False), (0.3, True), (0.5, True)])
def test_mode_ratios_must_add_up_to_one(worksheet, pump, ratio, warned):
    change(pump[1], ratio=ratio)
    assert any("add up to" in warning for warning in criticality(worksheet).warnings) == warned


def test_effects_that_count_one_failure_twice_are_pointed_out(worksheet, pump):
    Effect.objects.create(mode=pump[0], end="Fire", severity=9, probability=1)
    assert "twice" in criticality(worksheet).warnings[0]


def test_an_implausible_rate_is_warned_of(worksheet, pump):
    assert not criticality(worksheet).warnings
    change(pump[0], item_rate=2e-9)
    assert any("implausibly low" in text for text in criticality(worksheet).warnings)
