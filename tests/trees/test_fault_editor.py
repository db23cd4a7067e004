"""The fault-tree editor, and through it the frame that all editors share. Oracles: closed forms."""

import json
import math

import pytest

from riskreg.projects import jobs
from riskreg.projects.models import ChangeSet, Component, FailureModel, Job
from riskreg.trees.analyses import FAULT_TREE
from riskreg.trees.models import CommonCauseGroup, Event, FaultTree
from tests.projects.editing import Session, entries, parse, words


@pytest.fixture
def tree(project):
    return FaultTree.objects.create(project=project, name="Top")


@pytest.fixture
def editor(tree, client_as):
    """Top = A + G, and G = B · C."""
    session = Session(client_as("editor"), "fault-tree", tree)
    top = str(tree.top_id)
    session.edit(top, "add", name="A", probability="0.1")
    gate = session.edit(top, "add", name="G", kind="and")
    session.edit(gate, "add", name="B", probability="0,2")
    session.edit(gate, "add", name="C", probability="3e-1")
    return session


def probability(tree):
    tree.refresh_from_db()
    return FAULT_TREE.current(tree).result.analysis.fault_trees[0].answer.probability


def names():
    return sorted(Event.objects.values_list("name", flat=True))


def event(name):
    return Event.objects.get(name=name)


def test_results_follow_each_edit_and_are_stored(editor, tree):
    assert "0.154" in editor.results()
    assert FAULT_TREE.outcome(tree).state == "current"
    before = ChangeSet.objects.count()
    editor.edit(editor.node("G"), "change", kind="atleast", minimum=1)
    assert ChangeSet.objects.count() == before + 1
    assert f"{1 - 0.9 * 0.8 * 0.7:.6g}" in editor.results()
    assert not Job.objects.exists()


def test_another_basis_replaces_the_value_and_hidden_fields_do_not_count(editor, tree, project):
    typed = {"basis": "rate", "rate": "10", "probability": "left over"}
    editor.edit(editor.node("A"), "change", **typed)
    assert probability(tree) == pytest.approx(1 - math.exp(-0.0876) * 0.94)
    pump = Component.objects.create(project=project, name="Pump")
    FailureModel.objects.create(component=pump, kind="probability", probability=0.5)
    editor.edit(editor.node("A"), "change", basis="component", component=pump.pk)
    assert probability(tree) == pytest.approx(0.53)


def test_saving_a_form_untouched_changes_nothing(editor):
    figures = {"rate": 1 / 3, "rate_unit": "per_hour", "test_interval": 720, "first_test": 10}
    held = Event.objects.create(
        project=event("A").project, name="D", label="two\nlines", error_factor=3, **figures
    )
    editor.edit(editor.node("G"), "reuse", event=held.pk)
    editor.edit(editor.node("D"), "change")
    editor.edit(editor.node("D"), "change", label="two\r\nlines")
    assert event("D").version == 1


def test_a_reused_event_is_one_event(editor, tree):
    editor.edit(editor.node("Top"), "reuse", event=event("B").pk)
    assert probability(tree) == pytest.approx(1 - 0.9 * 0.8)
    assert "Shared by gates" in editor.panel(editor.node("B"))
    assert "cycle" in editor.refused(editor.node("G"), "reuse", event=tree.top_id)
    assert "Reuse it" in editor.refused(editor.node("G"), "add", name="A")


def test_nothing_of_another_project_or_tree_is_reached(editor, project, other_project):
    foreign = Event.objects.create(project=other_project, name="Foreign")
    assert "Foreign" not in editor.panel(editor.node("G"), "reuse")
    assert "valid choice" in editor.refused(editor.node("G"), "reuse", event=foreign.pk)
    for node in (foreign.pk, f"{event('A').pk}@{event('G').pk}", "²", "9" * 30):
        assert editor.send({"node": node, "act": "change"}).status_code == 409


def test_a_gate_is_put_above_and_inputs_are_moved(editor, tree):
    editor.edit(editor.node("A"), "insert", name="Not A", kind="not")
    assert probability(tree) == pytest.approx(1 - 0.1 * 0.94)
    assert "one input" in editor.refused(editor.node("Not A"), "add", name="X")
    editor.edit(editor.node("G"), "left")
    editor.edit(editor.node("B"), "right")
    assert [row.event.name for row in tree.top.inputs.all()] == ["G", "Not A"]
    assert [row.event.name for row in event("G").inputs.all()] == ["C", "B"]
    editor.edit(editor.node("Top"), "insert", name="Safe", kind="not")
    assert probability(tree) == pytest.approx(0.1 * 0.94)
    assert "X" not in names()


def test_removal_deletes_only_what_nothing_else_uses(editor, tree):
    editor.edit(editor.node("Top"), "reuse", event=event("B").pk)
    editor.edit(editor.node("G"), "remove")
    assert names() == ["A", "B", "Top"]
    editor.edit(editor.node("A"), "remove", delete="")
    assert names() == ["A", "B", "Top"]
    assert probability(tree) == pytest.approx(0.2)


def test_removal_keeps_another_tree_whole(editor, project):
    other = FaultTree.objects.create(project=project, name="Other", top=event("G"))
    assert "Also in trees" in editor.panel(editor.node("B"))
    editor.edit(editor.node("G"), "remove", delete="on")
    assert probability(other) == pytest.approx(0.06)


def test_an_unfinished_tree_draws_and_says_what_it_lacks(editor):
    editor.edit(editor.node("G"), "add", name="D")
    editor.edit(editor.node("G"), "add", name="H", kind="or")
    assert {"D · no value yet", "H · no inputs yet"} < set(editor.nodes().values())
    assert "incomplete" in editor.results()
    assert "H no inputs yet" in editor.results()
    editor.edit(editor.node("G"), "change", kind="atleast", minimum=9)
    assert "needs 9 inputs" in editor.results()
    assert len(editor.nodes()) == 7


def test_a_refused_edit_keeps_its_entries_and_stores_nothing(editor):
    form = editor.form(editor.node("G"), "add")
    reply = editor.send(form, name="<b>D</b>", label="Typed", probability="1.5")
    assert reply.status_code == 422
    assert "less than or equal to 1" in reply.json()["form"]
    assert "<b>" not in reply.json()["form"]
    assert entries(reply.json()["form"])["name"] == "<b>D</b>"
    assert len(names()) == 5
    for text in ("nan", "inf", "one", "1,500"):
        assert "--" not in editor.refused(editor.node("A"), "change", probability=text)


def test_the_second_writer_sees_the_conflict_and_can_keep_both(editor):
    mine = editor.form(editor.node("A"), "change")
    editor.edit(editor.node("A"), "change", probability="0.5")
    reply = editor.send(mine, label="Mine")
    assert reply.status_code == 409
    assert "Probability: “0.5”" in words(reply.json()["form"])
    assert event("A").label == ""
    assert editor.send(entries(reply.json()["form"])).status_code == 200
    assert (event("A").label, event("A").probability) == ("Mine", 0.5)


def test_what_another_person_added_is_not_removed_unseen(editor):
    mine, change = editor.form(editor.node("G"), "remove"), editor.form(editor.node("B"), "change")
    editor.edit(editor.node("G"), "add", name="D")
    reply = editor.send(mine)
    assert reply.status_code == 409
    assert "G, B, C, D" in words(reply.json()["form"])
    assert editor.send(entries(reply.json()["form"])).status_code == 200
    assert "no longer in the diagram" in editor.send(change).json()["error"]


def test_cut_sets_name_their_nodes_and_open_what_is_collapsed(editor, project):
    gate, b, c = (str(event(name).pk) for name in "GBC")
    assert json.loads(editor.lights()["B · C"]) == [b, c]
    assert len(editor.nodes(collapsed=gate)) == 3
    assert len(editor.nodes(collapsed=gate, lit=b)) == 5
    assert len(editor.nodes(top=gate)) == 3
    group = CommonCauseGroup.objects.create(project=project, name="Pumps", factors="0.1")
    for old, new in (("B", "Pump"), ("C", "Pump 2")):
        typed = {"name": new, "probability": "0.2", "common_cause_group": group.pk}
        editor.edit(editor.node(old), "change", **typed)
    assert json.loads(editor.lights()["[Pump Pump 2]"]) == [b, c]


def test_a_large_tree_starts_collapsed(editor, monkeypatch):
    monkeypatch.setattr("riskreg.trees.editing.fault_tree.MOST_DRAWN_WHOLE", 4)
    monkeypatch.setattr("riskreg.trees.editing.fault_tree.FIRST_DRAWN", 2)
    assert len(editor.nodes()) == 3
    assert len(editor.nodes(expanded=event("G").pk)) == 5
    assert len(editor.nodes(lit=event("C").pk)) == 5


@pytest.mark.parametrize("limit", ["MOST_NODES_AT_ONCE", "SECONDS_AT_ONCE"])
def test_a_slow_tree_goes_to_a_job_and_shows_no_old_figure(editor, monkeypatch, run_jobs, limit):
    editor.picture()
    monkeypatch.setattr(f"riskreg.projects.editor.solving.{limit}", -1)
    editor.edit(editor.node("A"), "change", probability="0.5")
    waiting = editor.picture()
    assert waiting["working"]
    assert "0.154" not in waiting["picture"] + waiting["results"]
    jobs.cancel(Job.objects.get())
    assert "not been computed" in editor.results()
    editor.edit(editor.node("A"), "change", label="Starts it again")
    assert editor.picture()["working"]
    run_jobs()
    assert editor.client.get(editor.url, {"part": "job"}).json() == {"working": False}
    assert "0.53" in editor.results()


def test_a_viewer_reads_and_an_outsider_sees_nothing(editor, tree, client_as):
    viewer, node = Session(client_as("viewer"), "fault-tree", tree), editor.node("A")
    assert "Read only" in viewer.client.get(viewer.url).content.decode()
    assert "0.154" in viewer.results()
    assert "0.1" in viewer.panel(node, "change")
    assert "<form" not in viewer.panel(node, "change")
    assert viewer.send(editor.form(node, "remove")).status_code == 403
    assert client_as("outsider").get(viewer.url, {"part": "picture"}).status_code == 404
    assert viewer.url in viewer.client.get(tree.get_absolute_url()).content.decode()


def test_an_xor_of_three_says_which_xor_it_is(editor):
    editor.edit(editor.node("G"), "change", kind="xor")
    assert "odd number" not in editor.results()
    editor.edit(editor.node("G"), "add", name="D", probability="0.5")
    assert "not for exactly one: G" in editor.results()


def test_the_full_record_leads_back_to_its_node(editor):
    node = editor.node("A")
    address = parse(editor.panel(node)).find(".//a").get("href")
    form = {"name": "A", "kind": "basic", "rate_unit": "per_hour", "probability": 0.5}
    reply = editor.client.post(address, form | {"inputs-TOTAL_FORMS": 0, "inputs-INITIAL_FORMS": 0})
    assert reply.url == f"{editor.url}#{node}"
