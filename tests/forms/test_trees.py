"""Edits of trees that must not lose an outcome, contradict the paths or break a formula."""

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from riskreg.projects.records import bulk
from riskreg.reliability.systems.models import Block, BlockDiagram
from riskreg.trees import models, services
from riskreg.trees.analyses import FAULT_TREE
from tests.forms.admin import entries, type_into
from tests.forms.cases import CASES, add, part, tree_over
from tests.projects.editing import Session
from tests.trees.test_event_editor import columns, frequencies


@pytest.fixture
def client(client_as):
    return client_as("editor")


@pytest.fixture
def tree(project):
    return add(models.EventTree, project, "Leak")


@pytest.fixture
def editor(tree, client):
    """Two leaks a year. The alarm fails at 0.1, and then the valve at 0.2."""
    session = Session(client, "event-tree", tree)
    session.edit("initiator", "initiator", frequency="2")
    session.edit(session.node("Leak · Start"), "split", name="Alarm", probability="0.1")
    session.edit(session.node("Alarm · fails"), "split", name="Valve", probability="0.2")
    session.edit(session.node("Alarm · works"), "outcome", ends="new", new_state="Safe")
    session.edit(session.node("Valve · works"), "outcome", end_state=state("Safe"))
    session.edit(session.node("Valve · fails"), "outcome", ends="new", new_state="Spill")
    return session


def state(name):
    return models.EndState.objects.get(name=name).pk


def totals(tree):
    return frequencies(tree, "end_states")


def top(tree):
    return FAULT_TREE.current(tree).result.analysis.fault_trees[0].answer.probability


def patch(api, route, record, **values):
    record.refresh_from_db()
    return api.patch(f"/api/v1/{route}/{record.pk}/", {"version": record.version, **values})


def test_a_new_fork_gives_the_outcome_to_its_failure(editor, tree):
    editor.edit(editor.node("Valve · fails"), "split", name="Bund", probability="0.1")
    assert "S4 no end state yet" in editor.results()
    editor.edit(editor.node("Bund · works"), "outcome", end_state=state("Safe"))
    assert totals(tree) == pytest.approx({"Safe": 1.996, "Spill": 0.004})


def test_a_split_that_is_removed_leaves_the_tree_as_it_was(editor, tree):
    editor.edit(editor.node("Valve · fails"), "split", name="Bund", probability="0.1")
    editor.edit(editor.node("Valve · fails"), "merge")
    assert totals(tree) == pytest.approx({"Safe": 1.96, "Spill": 0.04})
    assert set(frequencies(tree)) == {"S1", "S2", "S3"}


@pytest.mark.parametrize("chosen", [False, True])
def test_removing_a_fork_keeps_the_gravest_outcome_or_the_chosen_one(editor, tree, chosen):
    typed = {"outcome": tree.branches.get(sequence__name="S2").pk} if chosen else {}
    editor.edit(editor.node("Alarm · fails"), "merge", **typed)
    assert totals(tree) == pytest.approx({"Safe": 2} if chosen else {"Safe": 1.8, "Spill": 0.2})


@pytest.mark.parametrize(
    ("typed", "expected"), [({}, {"Safe": 1.8, "Spill": 0.2}), ({"scope": "all"}, {"Spill": 2})]
)
def test_an_outcome_changes_one_branch_of_a_shared_sequence_or_all(editor, tree, typed, expected):
    branch = tree.branches.get(sequence__name="S2")
    old, branch.sequence = branch.sequence, tree.sequences.get(name="S1")
    branch.save()
    old.delete()
    editor.edit(editor.node("Valve · works"), "outcome")
    assert tree.sequences.count() == 2
    editor.edit(editor.node("Valve · works"), "outcome", end_state=state("Spill"), **typed)
    assert totals(tree) == pytest.approx(expected)


def test_a_named_sequence_is_an_outcome_in_a_tree_with_no_end_states(tree, client):
    editor = Session(client, "event-tree", tree)
    editor.edit("initiator", "initiator", frequency="1")
    editor.edit(editor.node("Leak · Start"), "outcome", name="Spill")
    editor.edit(editor.node("Leak · Start"), "split", name="Alarm", probability="0.1")
    assert frequencies(tree) == pytest.approx({"S1": 0.9, "Spill": 0.1})
    editor.edit(editor.node("Leak · Start"), "merge")
    assert frequencies(tree) == pytest.approx({"Spill": 1})


def test_one_branch_moves_to_another_sequence_by_its_name(editor, tree):
    branch = tree.branches.get(sequence__name="S2")
    branch.sequence = tree.sequences.get(name="S1")
    branch.save()
    editor.edit(editor.node("Valve · works"), "outcome", name="S3")
    assert totals(tree) == pytest.approx({"Safe": 1.8, "Spill": 0.2})


def test_a_column_order_that_contradicts_the_paths_is_refused(editor, tree, client, api_as):
    alarm, valve = tree.functional_events.all()
    why = "“Alarm” and then “Valve”"
    assert why in type_into(client, alarm, order="7").refused
    assert why in type_into(client, tree, **{"functional_events-0-order": "7"}).refused
    assert why in patch(api_as("editor"), "functional-events", alarm, order=7).content.decode()
    both = {"functional_events-0-order": "7", "functional_events-1-order": "8"}
    assert not type_into(client, tree, **both).refused
    assert columns(tree) == ["Alarm", "Valve"]
    other = add(models.FunctionalEvent, tree.project, "Day", tree=tree, order=0)
    with pytest.raises(ValidationError, match="“Valve” and then “Day”"):
        services.split(valve.branches.first(), other)


def test_a_fork_over_one_is_refused_by_name(editor, tree, client):
    node, fork = editor.node("Alarm · fails"), "fork on “Valve” after “Alarm: fails”"
    assert f"{fork} would add up to 1.1," in editor.refused(
        node, "add", state="slow", probability="0,9"
    )
    assert fork in editor.refused(node, "add", state="slow", basis="formula", formula="0.9")
    editor.edit(node, "add", state="slow", probability="0.8")
    valve = tree.functional_events.get(name="Valve")
    assert fork in type_into(client, valve, probability="0.3").refused


def test_a_fork_stored_over_one_can_be_lowered(editor, tree, client):
    rows = list(tree.branches.filter(functional_event__name="Valve"))
    for row in rows:
        row.share, row.probability = "given", 0.9
    bulk.update_all(tree.project, rows, ["share", "probability"])
    assert "add up to 1.4, not 1" in type_into(client, rows[0], probability="0.5").warnings[0]


def test_k_of_zero_is_refused(project, client, api_as):
    tree, (gate,) = CASES["gate vote"](project)
    assert "1 or more" in type_into(client, gate, minimum="0").refused
    assert "1 or more" in Session(client, "fault-tree", tree).refused(
        gate.pk, "change", minimum="0"
    )
    assert patch(api_as("editor"), "events", gate, minimum=0).status_code == 400
    diagram = add(BlockDiagram, project)
    block = Block.objects.create(diagram=diagram, kind="k_of_n", needed=1)
    Block.objects.create(diagram=diagram, parent=block, component=part(project, rate=1))
    assert "equal to 1" in type_into(client, block, needed="0").refused
    session = Session(client, "block-diagram", diagram)
    assert "equal to 1" in session.refused(block.uid, "change", needed="0")
    assert patch(api_as("editor"), "blocks", block, needed=0).status_code == 400


def test_a_members_value_counts_or_the_form_points_to_its_group(project, client, api_as):
    tree, (group, member) = CASES["group with_total"](project)
    why = "group “It” gives each member the total 0.1"
    assert why in type_into(client, member, rate="", probability="0.5").refused
    session = Session(client, "fault-tree", tree)
    assert why in session.refused(member.pk, "change", basis="probability", probability="0.5")
    assert group.admin_url() in session.panel(member.pk)
    assert patch(api_as("editor"), "events", member, rate=7).status_code == 400
    assert not type_into(client, member, label="Main pump").refused
    type_into(client, group, formula="")
    assert "differ" in type_into(client, member, rate="", probability="0.5").warnings[0]
    type_into(client, group.members.last(), rate="", probability="0.5")
    assert top(tree) == pytest.approx(0.1 + 0.9 * 0.4**2)


def test_an_event_that_cannot_be_solved_says_why(project, client):
    event = add(models.Event, project, component=part(project, kind="weibull", shape=2, scale=900))
    why = "repair and tests need a constant failure rate"
    assert why in type_into(client, event, test_interval="100").warnings[0]
    assert why in Session(client, "fault-tree", tree_over(project, event)).results()


def test_the_basis_and_the_safety_function_are_on_the_forms(project, client):
    url = f"{reverse('admin:trees_eventtree_add')}?project={project.pk}"
    assert entries(client, url)["averaged"] == ["on"]
    tree = tree_over(project)
    type_into(client, tree, safety_function="on")
    assert tree.safety_function


@pytest.mark.parametrize("name", ["q", "pump rate", "time", 'λ "1"', "exp"])
def test_formulas_follow_a_parameter(project, client, name):
    rate = add(models.Parameter, project, "p", formula="0.1")
    twice = add(models.Parameter, project, "pp", formula=" 2*p +\r\n0*exp(p)")
    a = add(models.Event, project, "p", formula='parameter("p") + pp')
    members = [add(models.Event, project, member) for member in "BC"]
    group = add(models.CommonCauseGroup, project, factors="p", formula="5*p")
    type_into(client, group, members=[member.pk for member in members])
    tree = tree_over(project, a, *members)
    assert not type_into(client, rate, name=name).refused
    assert top(tree) == pytest.approx(0.3 * (0.05 + 0.95 * 0.45**2))
    twice.refresh_from_db()
    assert twice.history.first().change_set == rate.history.first().change_set
    assert name != "q" or twice.formula == " 2*q +\r\n0*exp(q)"


def test_tests_of_a_path_follow_the_editor_and_the_api(editor, tree, project, api_as):
    text = 'ite(test_functional_event("%s", "%s"), 0.2, 0) * test_initiating_event("%s")'
    valve = tree.functional_events.get(name="Valve")
    valve.probability, valve.formula = None, text % ("Alarm", "fails", "Leak")
    valve.save()
    other = add(models.EventTree, project, "Other")
    kept = add(models.FunctionalEvent, project, "Alarm", tree=other, formula=valve.formula)
    editor.edit(editor.node("Alarm"), "change", name="Siren")
    editor.edit(editor.node("Siren · fails"), "change", state="silent")
    patch(api_as("editor"), "initiating-events", tree.initiating_events.get(), name="Burst")
    valve.refresh_from_db()
    kept.refresh_from_db()
    assert valve.formula == text % ("Siren", "silent", "Burst")
    assert kept.formula == text % ("Alarm", "fails", "Burst")
    assert totals(tree)["Spill"] == pytest.approx(0.04)


def test_instructions_follow_and_hold_what_they_name(project, tree):
    named = [add(models.Event, project, kind="house"), add(models.Rule, project), tree]
    kinds = "set-house-event", "rule", "event-tree"

    def steps():
        pairs = zip(kinds, named, strict=True)
        body = [{"kind": kind, "name": record.name, "state": True} for kind, record in pairs]
        return [{"kind": "block", "body": body}]

    user = add(models.Rule, project, "User", instructions=steps())
    for number, record in enumerate(named):
        record.name = f"New {number}"
        record.save()
        user.refresh_from_db()
        assert user.instructions == steps()
        with pytest.raises(ValidationError, match="rule “User”"):
            record.delete()


def test_a_parameter_in_use_is_not_deleted(project, client, api_as):
    rate = add(models.Parameter, project, "p", formula="0.1")
    event = add(models.Event, project, "Pump", formula="p")
    url = reverse("admin:trees_parameter_delete", args=[rate.pk])
    assert event.admin_url() in client.post(url, {"post": "yes"}).content.decode()
    chosen = {"action": "delete_selected", "_selected_action": rate.pk, "post": "yes"}
    client.post(reverse("admin:trees_parameter_changelist"), chosen)
    address = f"/api/v1/parameters/{rate.pk}/?version=1"
    assert "“Pump”" in api_as("editor").delete(address).content.decode()
    event.delete()
    assert api_as("editor").delete(address).status_code == 204
