"""The block-diagram editor. Oracles: closed forms for series, parallel, standby and a bridge."""

import json
import math

import pytest

from riskreg.projects.models import Component
from riskreg.reliability.systems.analyses import DIAGRAM
from riskreg.reliability.systems.models import Block, BlockDiagram, Link
from tests.projects.editing import Session


@pytest.fixture
def editor(diagram, client_as):
    return Session(client_as("editor"), "block-diagram", diagram)


def add(editor, node, name, where="inside", failure="0.1"):
    return editor.edit(node, "add", name=name, where=where, kind="probability", probability=failure)


def reliability(diagram):
    return DIAGRAM.current(diagram).result.indicators.reliability


def test_blocks_go_in_series_and_in_parallel(editor, diagram):
    assert "No blocks yet" in editor.results()
    a = add(editor, editor.node("Plant"), "A")
    b = add(editor, a, "B", "parallel", "0.2")
    add(editor, b, "C", "before", "0.3")
    d = add(editor, editor.node("Parallel"), "D", "before", "0.05")
    expected = 0.95 * (1 - 0.1 * (1 - 0.8 * 0.7))
    assert reliability(diagram) == pytest.approx(expected)
    assert f"{expected:.6g}" in editor.results()
    assert list(editor.nodes().values()) == ["Plant", "D", "Parallel", "A", "Series", "C", "B"]
    assert json.loads(editor.lights()["D"]) == [d]
    editor.edit(d, "later")
    editor.edit(b, "earlier")
    assert list(editor.nodes().values()) == ["Plant", "Parallel", "A", "Series", "B", "C", "D"]
    group = editor.node("Parallel")
    assert list(editor.nodes(collapsed=group).values()) == ["Plant", "Parallel", "D"]
    assert len(editor.nodes(collapsed=group, lit=b)) == 7
    assert "D" not in editor.nodes(top=group).values()


def test_a_reused_component_is_the_same_hardware_unless_it_is_separate(editor, diagram):
    a = add(editor, editor.node("Plant"), "A")
    twin = editor.edit(a, "reuse", where="parallel", component=Component.objects.get().pk)
    assert reliability(diagram) == pytest.approx(0.9)
    editor.edit(twin, "change", separate="on")
    assert reliability(diagram) == pytest.approx(0.99)
    add(editor, twin, "B", "beside")
    editor.edit(editor.node("Parallel"), "change", kind="k_of_n", needed=2)
    assert reliability(diagram) == pytest.approx(3 * 0.81 - 2 * 0.729)
    assert "Reuse it" in editor.refused(a, "add", name="B")


def test_a_component_without_figures_is_listed_and_given_them(editor, diagram):
    a = editor.edit(editor.node("Plant"), "add", name="A")
    assert "A no failure model yet" in editor.results()
    editor.edit(a, "figures", rate="100")
    editor.edit(a, "add", name="B", where="standby", rate="100")
    assert reliability(diagram) == pytest.approx(math.exp(-0.1) * 1.1)


def test_units_that_were_all_needed_still_run_once_they_have_a_spare(editor, diagram, part):
    fans = diagram.blocks.create(component=part("Fan", rate=1e-4, quantity=3))
    editor.edit(str(fans.uid), "add", name="Spare", where="standby", rate="100")
    assert reliability(diagram) == pytest.approx(math.exp(-0.3) * 1.3)
    assert "Fan with standby" in editor.results()


def test_a_refused_block_leaves_no_group_or_component_behind(editor):
    a = add(editor, editor.node("Plant"), "A")
    editor.refused(a, "add", name="B", where="parallel", rate="-1")
    assert "needs it" in editor.refused(a, "reuse", where="parallel")
    assert (Block.objects.count(), Component.objects.count()) == (1, 1)


def test_another_diagram_is_reused_but_never_inside_itself(editor, diagram, project):
    inner = BlockDiagram.objects.create(project=project, name="Inner")
    other = Session(editor.client, "block-diagram", inner)
    a = add(other, other.node("Inner"), "A")
    block = editor.edit(editor.node("Plant"), "reuse", kind="diagram", nested=inner.pk)
    assert reliability(diagram) == pytest.approx(0.9)
    assert other.url in editor.panel(block)
    assert "contain itself" in other.refused(a, "reuse", kind="diagram", nested=diagram.pk)
    assert editor.send({"node": a, "act": "remove"}).status_code == 409


def test_a_bridge_keeps_its_links_when_a_block_is_doubled_and_undone(editor, diagram):
    network = editor.edit(editor.node("Plant"), "group", kind="network")
    keys = {name: add(editor, network, name) for name in "ABCDE"}
    assert "disconnected" in editor.results()
    ids = {name: Block.objects.get(uid=key).pk for name, key in keys.items()} | {"-": ""}
    for source, target in ("-A", "-B", "AC", "BD", "C-", "D-", "AE", "BE", "EC", "ED"):
        editor.edit(network, "link", source=ids[source], target=ids[target])
    assert "already" in editor.refused(network, "link", target=ids["A"])
    bridge = 2 * 0.9**2 + 2 * 0.9**3 - 5 * 0.9**4 + 2 * 0.9**5
    assert reliability(diagram) == pytest.approx(bridge)
    perfect = add(editor, keys["E"], "F", "parallel", "0")
    assert reliability(diagram) == pytest.approx(0.99**2)
    editor.edit(perfect, "remove")
    editor.edit(editor.node("Parallel"), "dissolve")
    assert reliability(diagram) == pytest.approx(bridge)
    editor.edit(keys["E"], "unlink", link=Link.objects.last().pk)
    editor.edit(keys["E"], "remove")
    assert reliability(diagram) == pytest.approx(1 - 0.19**2)


def test_a_group_that_grew_meanwhile_is_not_removed(editor):
    group = editor.edit(editor.node("Plant"), "group", kind="parallel")
    mine = editor.form(group, "remove")
    add(editor, group, "A")
    assert editor.send(mine).status_code == 409
    editor.edit(group, "remove")
    assert (Block.objects.count(), Component.objects.count()) == (0, 1)
