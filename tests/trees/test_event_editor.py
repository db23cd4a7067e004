"""The event-tree editor. Oracles: products along each path."""

import json

import pytest

from riskreg.documents.text import render_text
from riskreg.trees.analyses import EVENT_TREE
from riskreg.trees.importing.storing import store_model
from riskreg.trees.models import Branch, EndState, Event, EventTree, FaultTree
from riskreg.trees.openpsa import read_files
from tests.projects.editing import Session, words
from tests.trees.build import DEMO


@pytest.fixture
def tree(project):
    return EventTree.objects.create(project=project, name="Leak")


@pytest.fixture
def editor(tree, client_as):
    """Two leaks a year. The alarm fails at 0.1, and then the valve at 0.2."""
    session = Session(client_as("editor"), "event-tree", tree)
    assert "split it" in session.results()
    session.edit("initiator", "initiator", frequency="2")
    session.edit(session.node("Leak · Start"), "split", name="Alarm", probability="0.1")
    session.edit(session.node("Alarm · fails"), "split", name="Valve", probability="0.2")
    return session


def frequencies(tree, of="sequences"):
    found = getattr(EVENT_TREE.current(tree).result.analysis.event_trees[0], of)
    return {outcome.name: outcome.frequency.probability for outcome in found}


def columns(tree):
    return [column.name for column in tree.functional_events.all()]


def test_splits_and_outcomes(editor, tree):
    assert frequencies(tree) == pytest.approx({"S1": 1.8, "S2": 0.16, "S3": 0.04})
    editor.edit(editor.node("Valve · fails"), "outcome", ends="new", new_state="Spill")
    editor.edit(editor.node("Valve · works"), "outcome", end_state=EndState.objects.get().pk)
    assert frequencies(tree, "end_states") == pytest.approx({"Spill": 0.2})
    assert "Valve · fails · 0.2 · S3 · Spill · 0.04" in editor.nodes().values()
    assert len(json.loads(editor.lights()["S3 · Spill"])) == 3


def test_a_branch_takes_its_own_value_or_a_fault_tree(editor, tree, project):
    node = editor.node("Valve · fails")
    assert "required" in editor.refused(node, "change", basis="probability")
    editor.edit(node, "change", basis="probability", probability="0.5")
    assert frequencies(tree)["S3"] == pytest.approx(0.1)
    power = Event.objects.create(project=project, name="Power", probability=0.3)
    editor.edit(node, "change", basis="event", event=power.pk)
    editor.edit(editor.node("Alarm"), "change", basis="event", event=power.pk)
    assert frequencies(tree) == pytest.approx({"S1": 1.4, "S2": 0, "S3": 0.6})


def test_states_are_added_and_removed(editor, tree):
    added = editor.edit(editor.node("Alarm · fails"), "add", state="slow", probability="0.3")
    assert frequencies(tree) == pytest.approx({"S1": 1.8, "S2": 0.1, "S3": 0.04, "S4": 0.06})
    editor.edit(added, "split", name="Crew", probability="0.5")
    editor.edit(added, "remove")
    assert sorted(s.name for s in tree.sequences.all()) == ["S1", "S2", "S3"]
    editor.edit(editor.node("Alarm · fails"), "merge")
    assert frequencies(tree) == pytest.approx({"S1": 1.8, "S2": 0.2})


def test_a_fork_that_grew_meanwhile_is_not_removed(editor, tree):
    mine = editor.form(editor.node("Alarm · fails"), "merge")
    editor.edit(editor.node("Valve · fails"), "split", name="Crew")
    assert editor.send(mine).status_code == 409
    assert "Crew no value yet" in editor.results()


def test_a_functional_event_is_reused_and_sequences_are_renumbered(editor, tree):
    assert "different states" in editor.refused(editor.node("Alarm · works"), "split", states="a")
    editor.edit(editor.node("Alarm · works"), "split")
    editor.edit(editor.node("Leak · Start"), "renumber")
    assert frequencies(tree) == pytest.approx({"S1": 1.44, "S2": 0.36, "S3": 0.16, "S4": 0.04})


def test_columns_are_added_moved_and_removed(editor, tree):
    crew = editor.edit("initiator", "add", name="Crew")
    assert columns(tree) == ["Crew", "Alarm", "Valve"]
    editor.edit(crew, "right")
    editor.edit(editor.node("Valve"), "left")
    assert columns(tree) == ["Alarm", "Valve", "Crew"]
    assert "both of these" in editor.refused(editor.node("Valve"), "left")
    assert "used by" in editor.refused(editor.node("Valve"), "remove")
    editor.edit(crew, "remove")
    editor.edit(editor.node("Leak · Start"), "merge")
    editor.edit(editor.node("Leak · Start"), "all")
    assert len(frequencies(tree)) == 4


def test_a_sequence_goes_on_in_another_tree(editor, tree, project):
    fire = EventTree.objects.create(project=project, name="Fire")
    other = Session(editor.client, "event-tree", fire)
    end = other.edit(other.node("Fire · Start"), "split", name="Ignites", probability="0.25")
    editor.edit(editor.node("Valve · fails"), "outcome", ends="tree", linked_tree=fire.pk)
    assert frequencies(tree)["Fire.S2"] == pytest.approx(0.01)
    assert "cycle" in other.refused(end, "outcome", ends="tree", linked_tree=tree.pk)
    assert other.send({"node": editor.node("Alarm · fails"), "act": "merge"}).status_code == 409


def test_a_part_is_collapsed_or_drawn_alone(editor, monkeypatch):
    key = editor.node("Alarm · fails").partition("@")[0]
    whole = len(editor.nodes())
    assert len(editor.nodes(collapsed=key)) == whole - 2
    assert len(editor.nodes(collapsed=key, lit=key)) == whole
    assert len(editor.nodes(top=key)) == whole - 2
    monkeypatch.setattr("riskreg.trees.editing.event_tree.MOST_DRAWN", 2)
    assert len(editor.nodes()) == whole - 2


def test_a_tree_whose_start_was_deleted_gets_another(tree, client_as):
    Branch.objects.get().delete()
    session = Session(client_as("editor"), "event-tree", tree)
    session.edit(session.node("Leak · Start"), "start")
    assert tree.branches.count() == 1


def test_every_node_of_an_imported_tree_opens(project, client_as):
    store_model(project, read_files([DEMO / "fire.xml"]))
    tree = EventTree.objects.get()
    session, before = Session(client_as("editor"), "event-tree", tree), frequencies(tree)
    for node in session.nodes():
        if 'data-act="change"' in session.panel(node):
            session.edit(node, "change")
    assert frequencies(tree) == before
    assert {branch.version for branch in tree.branches.all()} == {1}


def test_a_repaired_initiator_is_drawn_with_its_count_of_failures(editor, tree, project):
    figures = {"rate": 1000, "repair_time": 10}
    pump = Event.objects.create(project=project, name="Pump", **figures)
    editor.edit("initiator", "initiator", frequency="", gate=pump.pk)
    failures = 1e-3 * (0.1 / 0.101 * 8760 + 1e-3 / 0.101**2)
    titles = editor.nodes().values()
    assert f"Leak · Start · {failures:.4g} a year" in titles
    assert f"Valve · fails · 0.2 · S3 · {failures * 0.02:.4g}" in titles


def test_a_sequence_that_two_paths_reach_is_listed_with_their_sum(editor, tree):
    last = tree.branches.get(sequence__name="S3")
    last.sequence = tree.sequences.get(name="S2")
    last.save()
    assert "S2 0.2" in editor.results()


@pytest.mark.parametrize(
    ("going_on", "expected"),
    [
        ("first", {"S1": 1.8, "S2": 0.12, "S3": 0.03, "S4": 0.05}),
        ("last", {"S1": 1.8, "S2": 0.04, "S3": 0.01, "S4": 0.15}),
    ],
)
def test_a_fork_is_put_before_another(editor, tree, going_on, expected):
    typed = {"name": "Crew", "probability": "0.25", "going_on": going_on}
    editor.edit(editor.node("Alarm · fails"), "insert", **typed)
    assert columns(tree) == ["Alarm", "Crew", "Valve"]
    assert frequencies(tree) == pytest.approx(expected)


def test_a_fork_is_put_first_and_only_on_a_column_that_fits(editor, tree):
    valve = tree.functional_events.get(name="Valve")
    assert "valid choice" in editor.refused(editor.node("Leak · Start"), "insert", column=valve.pk)
    editor.edit("initiator", "add", name="Day", probability="0.5")
    editor.edit(editor.node("Leak · Start"), "insert")
    assert frequencies(tree) == pytest.approx({"S1": 0.9, "S2": 0.08, "S3": 0.02, "S4": 1})


def test_a_removal_says_what_goes_with_it(editor):
    said = words(editor.panel(editor.node("Alarm · fails"), "merge"))
    assert "deleted: Valve: works, Valve: fails. Sequences that go with them: S2, S3." in said


def test_a_new_fork_does_not_take_a_failure_listed_first_for_the_success(editor, tree):
    for order, (state, value) in enumerate((("fails", 0.2), ("works", 0.8))):  # as a file has it
        row = tree.branches.get(functional_event__name="Valve", state=state)
        row.share, row.probability, row.order = "given", value, order
        row.save()
    assert "No branch takes the value of these functional events" in editor.results()
    editor.edit(editor.node("Alarm · works"), "split")
    assert editor.node("Valve · fails · 0.2 · S4")
    assert "No branch takes" not in editor.results()


def test_a_fault_tree_with_another_mission_time_is_pointed_out(editor, tree, project):
    pumps = FaultTree.objects.create(project=project, name="Pumps", mission_time=24)
    editor.edit(editor.node("Alarm"), "change", basis="event", event=pumps.top_id)
    page = render_text(EVENT_TREE.present(tree, EVENT_TREE.current(tree).result))
    assert "Pumps (24 h)" in " ".join(page.split())
