"""Stored diagrams. Oracles: closed forms, and the fault-tree solver."""

import math
import re

import pytest
from django.core.exceptions import ValidationError

from riskreg.documents.blocks import Figure, Table
from riskreg.documents.svg import render_svg
from riskreg.reliability.systems.analyses import DIAGRAM
from riskreg.reliability.systems.drawing import diagram_drawing, diagram_figures
from riskreg.reliability.systems.inputs.diagrams import gather_diagram
from riskreg.reliability.systems.models import BlockDiagram, Link
from riskreg.reliability.systems.services import make_fault_tree
from riskreg.trees.analyses import FAULT_TREE
from riskreg.trees.models import Event, FaultTree
from tests.engine.systems import building


def reliability(diagram):
    return DIAGRAM.outcome(diagram).result.indicators.reliability


def top_event(tree):
    return FAULT_TREE.current(tree).result.analysis.fault_trees[0].answer.probability


@pytest.mark.parametrize(("separate", "expected"), [(False, 0.9), (True, 0.99)])
def test_a_nested_diagram_is_the_same_hardware_unless_separate(diagram, part, separate, expected):
    train = BlockDiagram.objects.create(project=diagram.project, name="Train")
    train.blocks.create(component=part("Pump", 0.9))
    either = diagram.blocks.create(kind="parallel")
    diagram.blocks.create(parent=either, kind="diagram", nested=train)
    diagram.blocks.create(parent=either, kind="diagram", nested=train, separate=separate)
    assert reliability(diagram) == pytest.approx(expected)
    assert top_event(make_fault_tree(diagram)) == pytest.approx(1 - expected)
    assert ("one piece of hardware" in str(DIAGRAM.outcome(diagram).result.warnings)) != separate
    with pytest.raises(ValidationError, match="cannot contain itself"):
        train.blocks.create(kind="diagram", nested=diagram)


def test_an_assembly_is_its_parts_in_series(diagram, part):
    skid = part("Skid", quantity=2)
    part("Pump", parent=skid, rate=4e-4)
    part("Seal", parent=skid, rate=3e-4, quantity=2)
    block = diagram.blocks.create(component=skid)
    assert reliability(diagram) == pytest.approx(math.exp(-2))
    block.parent = diagram.blocks.create(kind="standby")
    block.save()
    assert reliability(diagram) == pytest.approx(2 / math.e)
    block.parent, standby, block.needed = None, block.parent, 1
    block.save()
    standby.delete()
    assert reliability(diagram) == pytest.approx(1 - (1 - 1 / math.e) ** 2)
    assert top_event(make_fault_tree(diagram)) == pytest.approx((1 - 1 / math.e) ** 2)


def test_a_stress_correction_reaches_the_diagram(diagram, part):
    fan = part("Fan", rate=1e-3)
    diagram.blocks.create(component=fan)
    assert reliability(diagram) == pytest.approx(math.exp(-1))
    fan.failure_model.corrections.create(kind="factor", factor=3)
    assert reliability(diagram) == pytest.approx(math.exp(-3))


def test_each_example_gives_a_fault_tree_with_the_same_answer(examples):
    for diagram in BlockDiagram.objects.exclude(blocks__kind="standby"):
        assert top_event(make_fault_tree(diagram)) == pytest.approx(1 - reliability(diagram), 1e-9)
    assert FaultTree.objects.count() == 5


def test_a_tree_of_a_two_way_network_follows_its_components(diagram, part):
    net = diagram.blocks.create(kind="network")
    a, b, c = (diagram.blocks.create(parent=net, component=part(f"[{n}, x]", 0.8)) for n in "abc")
    d = diagram.blocks.create(parent=net, component=part("d", 0.7), units=3, needed=2)
    for source, target in [(None, a), (None, b), (a, c), (b, d), (c, None), (d, None), (a, b)]:
        diagram.links.create(source=source, target=target, two_way=True)
    first, second = make_fault_tree(diagram), make_fault_tree(diagram)
    assert (second.name, Event.objects.filter(kind="basic").count()) == ("Plant fails (2)", 6)
    a.component.failure_model.probability = 0.5
    a.component.failure_model.save()
    expected = 1 - (1 - 0.5 * 0.8) * (1 - 0.8 * 0.784)  # a then c, or b then d
    assert (reliability(diagram), top_event(first)) == pytest.approx((expected, 1 - expected))


def test_standby_has_no_fault_tree_and_says_why(diagram, part, client_as, api_as):
    spare = diagram.blocks.create(kind="standby", name="Feed")
    diagram.blocks.create(parent=spare, component=part("Pump", rate=1e-3, quantity=2))
    address = f"/p/plant/systems/{diagram.pk}/fault-tree/"
    assert client_as("viewer").post(address).status_code == 403
    assert "Feed: a fault tree cannot" in client_as("editor").post(address, follow=True).text
    reply = api_as("editor").post(f"/api/v1/block-diagrams/{diagram.pk}/fault-tree/")
    assert (reply.status_code, Event.objects.count()) == (400, 0)


def test_faults_are_named_and_the_diagram_is_still_drawn(diagram, part, client_as):
    client, net = client_as("viewer"), diagram.blocks.create(kind="network", name="Ring")
    valve = diagram.blocks.create(parent=net, component=part("<b>Valve</b>"))
    page = client.get(diagram.get_absolute_url()).text
    assert "Ring: the network is disconnected" in page
    assert f'data-node="{valve.uid}"' in page
    diagram.links.create(target=valve)
    diagram.links.create(source=valve)
    page = client.get(diagram.get_absolute_url()).text
    assert "Incomplete. There is no failure data for: &lt;b&gt;Valve" in page
    assert "<b>Valve" not in page


def test_blocks_and_links_that_make_no_sense_are_refused(diagram, part):
    group, fan = diagram.blocks.create(kind="parallel"), part("Fan", 0.9)
    inner = diagram.blocks.create(parent=group, kind="series")
    leaf = diagram.blocks.create(component=fan)
    for fields, cause in [
        ({"component": fan, "needed": 2}, "k cannot be greater than n"),
        ({"kind": "parallel", "component": fan}, "no use for this"),
        ({"kind": "k_of_n"}, "needs it"),
        ({"kind": "standby", "dormant_rate": -1}, "negative"),
        ({"kind": "junction"}, "inside a network"),
        ({"component": fan, "parent": leaf}, "Choose a group"),
    ]:
        with pytest.raises(ValidationError, match=cause):
            diagram.blocks.create(**fields)
    with pytest.raises(ValidationError, match="inside a network"):
        Link.objects.create(diagram=diagram, source=leaf)
    group.parent = inner
    with pytest.raises(ValidationError, match="inside itself"):
        group.save()


def test_gathering_takes_the_same_queries_for_any_size(
    diagram, part, django_assert_max_num_queries
):
    for n in range(20):
        diagram.blocks.create(component=part(str(n), 0.99))
    with django_assert_max_num_queries(6):
        assert len(gather_diagram(diagram).value.parts) == 20


def test_a_large_diagram_is_drawn_whole_on_sheets_that_fit_a_page():
    def trains(count):
        return [building.group("series", *(building.unit(0.9) for _ in range(count))) for _ in "ab"]

    stages = [building.group("parallel", *trains(n)) for n in (2, 3, 14, 4, 5, 6, 7, 3, 2)]
    made = building.diagram(building.group("series", *stages, building.bridge()))
    drawings = [block.drawing for block in diagram_figures(made) if isinstance(block, Figure)]
    assert all(drawing.width <= 760 and drawing.height <= 440 for drawing in drawings)
    wanted = {block.key for block in made.blocks} - {made.top}
    for pictures in (drawings, [diagram_drawing(made)]):
        drawn = set(re.findall(r'data-node="(\w+)"', "".join(map(render_svg, pictures))))
        assert drawn - {made.top} == wanted


@pytest.mark.parametrize("kind", ["parallel", "k_of_n", "standby"])
def test_a_tall_group_goes_on_over_pages_at_full_size(kind):
    units = [building.unit(1e-4) for _ in range(25)]
    made = building.diagram(building.group(kind, *units, needed=None if kind == "parallel" else 12))
    figures = list(diagram_figures(made))
    assert all(figure.drawing.height <= 440 for figure in figures)
    assert "19 to 25 of one group of 25" in figures[-1].caption
    drawn = re.findall(r'data-node="(\w+)"', "".join(render_svg(f.drawing) for f in figures))
    assert [key for key in drawn if key != made.top] == [unit[0].key for unit in units]


def test_a_wide_network_goes_on_over_figures_at_full_size():
    members = {name: building.unit(0.9, name=name) for name in "abcdefghijklmnop"}
    links = " ".join(f"{a}>{b}" for a, b in zip(["", *members], [*members, ""], strict=True))
    made = building.diagram(building.network(members, f"{links} a-p"))
    figures = list(diagram_figures(made))
    assert all(figure.drawing.width <= 760 for figure in figures)
    pictures = [render_svg(figure.drawing) for figure in figures]
    drawn = re.findall(r'data-node="(\w+)"', "".join(pictures))
    assert drawn == [member[0].key for member in members.values()]
    connectors = [re.findall(r">(\d+\.\d)<", picture) for picture in pictures]
    assert [len(found) for found in connectors] == [2, 4, 2]
    assert connectors[0] + connectors[2] == connectors[1]


def test_a_network_too_tall_to_read_has_its_links_listed():
    members = {name: building.unit(0.9, name=name) for name in "abcdefghijklmnop"}
    links = " ".join(f">{name} {name}>" for name in members)
    made = building.diagram(building.network(members, f"{links} a-c"))
    table = next(block for block in diagram_figures(made) if isinstance(block, Table))
    assert [table.rows[n] for n in (1, 3)] == [("a", "Outlet, c"), ("c", "Outlet, a")]
