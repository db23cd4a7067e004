"""Numbers are checked against closed forms."""

import math

import pytest
from django.core.exceptions import ValidationError

from riskreg.audit.links import cuts, drafting, matrix, uses
from riskreg.audit.links.ranking import RANKING
from riskreg.audit.models import ActionRanking, TopEvent
from riskreg.documents.blocks import Table
from riskreg.engine.trees.model import notation
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.fmea.models import Action, Cause, Effect
from riskreg.progress import no_progress
from riskreg.trees.analyses import FAULT_TREE
from riskreg.trees.models import CommonCauseGroup, EndState, Event, Parameter
from tests.audit import building as b


def failed(hazard):
    return -math.expm1(-hazard)


def top(tree):
    return FAULT_TREE.current(tree).result.analysis.fault_trees[0]


def test_uses_are_direct_and_through_results(plant):
    assert {use.kind for use in uses.direct_uses(plant.pump)} == {"functions"}
    assert [list(use.records) for use in uses.direct_uses(plant.sheet)] == [[plant.event]]
    resting = {record for _analysis, record in uses.dependent_analyses(plant.pump)}
    assert {plant.tree, plant.events} <= resting
    assert not list(uses.dependent_analyses(b.add_part(plant.project, "Valve")))


def test_nothing_is_deleted_from_under_an_analysis(plant):
    parameter = Parameter.objects.create(project=plant.project, name="p", formula="0.1")
    b.add_tree(plant.project, "Other", "or", b.add_event(plant.project, "x", formula="p"))
    for record in (plant.pump, plant.pump.failure_model, plant.mode, plant.event, parameter):
        with pytest.raises(ValidationError, match="used by"):
            record.delete()
        record.refresh_from_db()
    b.add_part(plant.project, "Unused", rate=1e-6).failure_model.delete()


def test_a_tree_drafted_from_an_effect_follows_the_failure_rates(plant):
    fan = b.add_mode(plant.sheet, b.add_part(plant.project, "Fan, main", 4e-5), "Stalls", ratio=0.5)
    b.add_row(fan, "Belt", 8, 5, 4, effect="no cooling", beta=0.25)
    b.add_row(b.add_mode(plant.sheet, None, "Noise"), "Other effect", 2, 2, 2)
    tree = drafting.draft_fault_tree(plant.mode.effects.get())
    expected = 1 - math.exp(-1e-3) * (1 - 0.25 * failed(0.5 * 4e-5 * 1000))
    assert top(tree).answer.probability == pytest.approx(expected, rel=1e-12)
    assert tree.name == "No cooling 2"
    assert plant.mode.tree_events.count() == 1  # shared with the first tree, not made again
    assert tree.top_event.level().value == 8
    for event in Event.objects.all():
        event.full_clean()


def test_causes_without_a_rate_get_no_invented_value(sheet):
    mode = b.add_mode(sheet, None, "Leaks")
    for cause in ("Wear", "Corrosion"):
        b.add_row(mode, cause, 9, 6, 3, effect="Spill")
    b.add_row(mode, "Loose cap", 9, 6, 3, effect="Drip")
    tree = drafting.draft_fault_tree(mode.effects.first())
    assert (top(tree).answer.probability, set(top(tree).missing)) == (None, {"Wear", "Corrosion"})
    assert not b.found(sheet.project, "single-point-without-row")
    assert not b.found(sheet.project, "severe-mode-in-no-tree")
    rated = drafting.draft_fault_tree(mode.effects.last(), from_ratings=True)
    assert top(rated).answer.probability == pytest.approx(1 / 100)


def test_rows_drafted_from_a_tree_are_unrated_and_made_once(plant):
    valve = b.add_event(plant.project, "V1", label="Valve sticks", probability=0.1)
    tank = b.add_event(plant.project, "Tank", component=b.add_part(plant.project, "Tank", 1e-7))
    supply = b.add_gate(plant.project, "Supply", "or", valve, tank, label="No supply")
    tree = b.add_tree(plant.project, "Overheating", "or", supply, plant.event)
    before = top(tree).answer
    rows = drafting.draft_rows(tree, plant.sheet)
    assert [str(row.mode) for row in rows] == ["Valve sticks", "Tank: Tank"]
    effect = Effect.objects.get(mode=rows[0].mode)
    assert (effect.next_level, effect.end, effect.severity) == ("No supply", "Overheating", None)
    assert drafting.draft_rows(tree, plant.sheet) == []
    assert Cause.objects.count() == 3
    assert top(tree).answer == before
    assert not b.found(plant.project, "single-point-without-row")


def placed(project):
    blocks = matrix.matrix_blocks(matrix.hazards(project, no_progress))
    return {row[1]: row for block in blocks if isinstance(block, Table) for row in block.rows}


def test_outcomes_take_their_places_on_the_matrix(plant):
    TopEvent.objects.create(fault_tree=plant.tree, effect=plant.mode.effects.get())
    b.add_event_tree(plant.project, "Storm", 0.1, 0.2, plant.harm)
    rows = placed(plant.project)
    assert rows["Meltdown"][2].value == pytest.approx(2 * failed(1e-3) + 0.02)
    assert rows["Meltdown"][4:6] == [10, 7]  # between 1 in 100 and 1 in 25
    assert rows["No cooling"][4:6] == [7, 5]  # between 1 in 2,500 and 1 in 500
    b.edit(plant.pump.failure_model, rate=2e-6)
    assert [hazard.answer for hazard in matrix.hazards(plant.project)] == [None, None]


def test_a_scale_that_no_worksheet_uses_finds_its_matrix(project):
    worst = b.severity(project, 4, "Hazard severity I–IV")
    b.add_event_tree(
        project, "Fire", 1, 0.005, EndState.objects.create(name="Loss", severity=worst)
    )
    row = placed(project)["Loss"]
    assert (row[5], row[6].value) == ("B Probable", "High")


def test_actions_are_ranked_by_cut_per_cost(plant):
    valve = b.add_part(plant.project, "Valve", rate=1e-5)
    sticks = b.add_row(b.add_mode(plant.sheet, valve, "Sticks", ratio=0.4), "Dirt", 7, 5, 4)
    barrier = b.add_event(plant.project, "Valve fails", component=valve)
    b.add_event_tree(plant.project, "Surge", 0.5, barrier, plant.harm, mission_time=1000)
    mild = EndState.objects.create(name="Stop", severity=b.severity(plant.project, 3))
    b.add_event_tree(plant.project, "Trip", 50, barrier, mild)
    for cause, name, remaining, cost, status in (
        (sticks, "Filter", 0.5, 1000, "open"),
        (plant.row, "Bearing", 0.25, 100, "in_progress"),
        (plant.row, "Not costed", 0, None, "open"),
        (plant.row, "Done", 0, 1, "done"),
        (plant.row, "Vague", None, 1, "open"),
    ):
        fields = {"description": name, "rate_remaining": remaining, "cost": cost, "status": status}
        Action.objects.create(cause=cause, **fields)
    record = ActionRanking.objects.create(project=plant.project, name="Worst")
    ranking = RANKING.current(record).result
    assert (ranking.end_states, ranking.unquantified) == (("Meltdown",), 1)
    assert ranking.frequency == pytest.approx(2 * failed(1e-3) + 0.5 * failed(1e-2))
    assert [(r.candidate.action, r.cut, r.per_cost) for r in ranking.actions] == [
        (
            "Bearing",
            pytest.approx(cut := 2 * (failed(1e-3) - failed(0.25e-3))),
            pytest.approx(cut / 100),
        ),
        (
            "Filter",
            pytest.approx(cut := 0.5 * (failed(1e-2) - failed(0.8e-2))),
            pytest.approx(cut / 1000),
        ),
        ("Not costed", pytest.approx(2 * failed(1e-3)), None),
    ]
    b.edit(Action.objects.get(description="Filter"), cost=10)
    assert RANKING.outcome(record).causes == ["Action “Filter” was changed."]


def test_an_action_on_one_of_a_common_cause_group_improves_them_all(plant):
    group = CommonCauseGroup.objects.create(project=plant.project, name="Pumps", factors="0.1")
    twin = b.add_event(plant.project, "Twin", component=plant.pump, common_cause_group=group)
    b.edit(plant.event, common_cause_group=group)
    b.edit(
        plant.events.functional_events.get(),
        event=b.add_gate(plant.project, "Both", "and", twin, plant.event),
    )
    b.edit(twin, component=None, rate=1e-6, rate_unit="per_hour")
    Action.objects.create(cause=plant.row, rate_remaining=0.5, cost=1)
    (ranked,) = RANKING.current(
        ActionRanking.objects.create(project=plant.project, name="W")
    ).result.actions
    q = failed(0.5e-3)
    assert ranked.after == pytest.approx(2 * (0.1 * q + (1 - 0.1 * q) * (0.9 * q) ** 2))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.2", 0.05),
        ("exponential(1e-3, time)", failed(0.25)),
        ("Weibull(500, 2, 0, time)", failed(0.25 * 4)),
        ("GLM(0, 1e-3, 0.1, time)", 0.25e-3 / 0.10025),
        ("periodic_test(1e-3, 300, 300, time)", failed(0.25 * 0.1)),
        ("time / 2000", 1 - 0.5**0.25),
    ],
)
def test_a_quarter_of_the_hazard(formula, expected):
    value = cuts.scaled(notation.from_text(formula), 0.25)
    assert Evaluator((), 1000)(value) == pytest.approx(expected)
