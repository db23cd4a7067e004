"""Each check is raised by one planted fault in a sound model, and by nothing else."""

import datetime
import itertools
import random

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from riskreg.audit.checks.catalogue import CHECKS
from riskreg.audit.checks.review import review, token, waive, withdraw
from riskreg.audit.links.forest import Forest
from riskreg.audit.models import EventRow
from riskreg.fmea.models import Action, Effect
from riskreg.projects.records import clock
from riskreg.projects.records.changes import acting_as, change
from riskreg.projects.records.guard import Conflict
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from riskreg.trees.models import Branch, GateInput
from tests.audit import building as b


def add_input(plant, name, **fields):
    event = b.add_event(plant.project, name, **fields)
    GateInput.objects.create(gate=plant.tree.top, event=event)
    return event


def just_tested(plant):
    b.edit(plant.event, test_interval=990)
    FAULT_TREE.current(plant.tree)


def uneven_fork(plant):
    b.edit(plant.events.functional_events.get(), event=None, probability=0.1)
    b.edit(Branch.objects.get(share="rest"), share="given", probability=0.8)


def stale(plant):
    FAULT_TREE.current(plant.tree)
    b.edit(plant.pump.failure_model, rate=1.1e-6)


def valueless(plant):
    EventRow.objects.create(event=add_input(plant, "Valve"), cause=plant.row)


def other_mode(plant, *ratings, **row):
    return b.add_row(b.add_mode(plant.sheet, None, "Leaks"), "Wear", *ratings, **row)


TESTED_WITH_LIFE_DATA = {"figures-behind-data", "detection-contradicts-study"}
FAULTS = {
    "single-point-without-row": lambda p: add_input(p, "Valve", probability=0.1),
    "single-point-rated-low": lambda p: b.edit(Effect.objects.get(), severity=3),
    "high-risk-without-action": lambda p: other_mode(p, 8, 8, 8),
    "severe-mode-in-no-tree": lambda p: other_mode(p, 9, 1, 1),
    "occurrence-contradicts-rate": lambda p: b.edit(p.pump.failure_model, rate=1e-4),
    "effect-severities-differ": lambda p: other_mode(p, 4, 1, 1, effect=" no  COOLING."),
    "row-below-worst-effect": lambda p: b.add_row(p.mode, "Dirt", 4, 2, 2),
    "overdue-action": lambda p: Action.objects.create(cause=p.row, due_on="2020-01-01"),
    "rerated-before-done": lambda p: Action.objects.create(cause=p.row, occurrence_after=2),
    "detection-without-control": lambda p: b.edit(p.row, detection_control="N/A"),
    "unrated-row": lambda p: other_mode(p, 4, None, 3),
    "component-without-mode": lambda p: b.add_part(p.project, "Valve"),
    "mode-ratios": lambda p: b.edit(p.mode, ratio=0.9),
    "branch-probabilities": uneven_fork,
    "event-without-value": valueless,
    "missing-source": lambda p: b.edit(p.pump.failure_model, source=" "),
    "invalid-analysis": lambda p: (
        b.edit(p.event, failure_mode=None, formula="nowhere")
        and EventRow.objects.create(event=p.event, cause=p.row)
        and FAULT_TREE.current(p.tree)
    ),
    "stale-result": stale,
    "instant-below-average": just_tested,
    "path-without-end-state": lambda p: b.edit(
        p.events.sequences.get(end_state=p.harm), end_state=None
    ),
}


def test_a_sound_model_has_no_findings(plant):
    assert review(plant.project) == []


@pytest.mark.parametrize("check", sorted(CHECKS.keys() - TESTED_WITH_LIFE_DATA))
def test_a_fault_raises_its_own_check_alone(plant, check, client_as):
    FAULTS[check](plant)
    (finding,) = review(plant.project)
    assert finding.check == check
    (line,) = client_as("viewer").get("/p/plant/review/").context["lines"]
    assert client_as("viewer").get(line[-1], follow=True).status_code == 200


def test_figures_typed_into_trees_need_a_source(plant):
    b.edit(plant.events, source="")
    add_input(plant, "Valve", probability=0.1, source="")
    assert {f.subject.name for f in b.found(plant.project, "missing-source")} == {"Demand", "Valve"}


def test_done_and_cancelled_actions(plant):
    row = other_mode(plant, 8, 8, 8)
    action = Action.objects.create(cause=row, status="done", due_on="2020-01-01", detection_after=2)
    assert review(plant.project) == []
    b.edit(action, status="cancelled")
    assert [f.check for f in review(plant.project)] == ["high-risk-without-action"]


def test_an_action_is_overdue_from_the_day_after(plant):
    Action.objects.create(cause=plant.row, due_on="2030-05-01")
    for day, count in ((1, 0), (2, 1)):
        with clock.as_of(datetime.date(2030, 5, day)):
            assert len(review(plant.project)) == count


def test_a_rate_with_no_ratio_only_caps_the_occurrence(plant):
    b.edit(plant.mode, ratio=None)
    for occurrence, count in ((1, 0), (6, 0), (7, 1)):  # 1e-3 in 1,000 h is level 5
        b.edit(plant.row, occurrence=occurrence)
        assert len(b.found(plant.project, "occurrence-contradicts-rate")) == count


def test_a_fork_of_fault_trees_is_checked_by_its_result(plant):
    b.edit(Branch.objects.get(share="rest"), share="given", probability=0.5)
    EVENT_TREE.current(plant.events)
    (finding,) = b.found(plant.project, "branch-probabilities")
    assert "0.5009995" in finding.message  # 0.5 + 1 − exp(−0.001)


def test_single_points_agree_with_evaluating_each_case(project):
    """Oracle: the formula, evaluated with one event true at a time."""
    rules = {
        "and": all,
        "or": any,
        "xor": lambda v: sum(v) % 2 == 1,
        "atleast": lambda v: sum(v) >= 2,
        "nand": lambda v: not all(v),
        "nor": lambda v: not any(v),
    }
    chance, gates = random.Random(4), {}
    with change():
        events = [b.add_event(project, f"e{n}") for n in range(5)]
        events.append(b.add_event(project, "on", kind="house", state=True))
        for n, kind in zip(range(24), itertools.cycle([*rules, "or", "or"])):
            inputs = chance.sample(events, 3)
            gates[f"g{n}"] = kind, [event.name for event in inputs]
            minimum = 2 if kind == "atleast" else None
            events.append(b.add_gate(project, f"g{n}", kind, *inputs, minimum=minimum))

    def true(name, failed):
        if name not in gates:
            return name in (failed, "on")
        return rules[gates[name][0]]([true(below, failed) for below in gates[name][1]])

    forest, sizes = Forest(project), set()
    for top in gates:
        expected = {f"e{n}" for n in range(5) if true(top, f"e{n}") and not true(top, None)}
        assert {event.name for event in forest.single_points(top)} == expected
        sizes.add(len(expected))
    assert len(sizes) > 2


def test_a_waiver_holds_until_the_finding_changes(plant, member):
    row = other_mode(plant, 8, 8, 8)
    (finding,) = review(plant.project)
    with acting_as(member("editor")):
        waive(plant.project, [token(finding)], "Accepted by the customer")
    b.edit(row, prevention_control="Unrelated edit")
    (waived,) = review(plant.project)
    assert not waived.is_open
    assert waived.waiver[:2] == ("Accepted by the customer", "editor")

    b.edit(row, occurrence=9)
    (lapsed,) = review(plant.project)
    assert lapsed.is_open
    assert lapsed.waiver.lapsed
    with pytest.raises(Conflict):
        waive(plant.project, [token(finding)], "Read before the change")
    waive(plant.project, [token(lapsed)], "Accepted again")
    assert not review(plant.project)[0].is_open
    withdraw(plant.project, [finding.key])
    assert review(plant.project)[0].waiver is None


def test_a_waiver_needs_a_reason_and_an_editor(plant, member):
    other_mode(plant, 8, 8, 8)
    tokens, viewer = [token(finding) for finding in review(plant.project)], member("viewer")
    with pytest.raises(ValidationError):
        waive(plant.project, tokens, " ")
    with acting_as(viewer), pytest.raises(PermissionDenied):
        waive(plant.project, tokens, "Fine")
