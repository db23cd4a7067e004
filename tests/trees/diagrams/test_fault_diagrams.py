import itertools
import random
from collections import Counter
from xml.etree import ElementTree

import pytest

from riskreg.documents.blocks import Figure, Notice
from riskreg.documents.svg import render_svg
from riskreg.trees.drawing import FaultNode, fault_tree_drawing, fault_tree_figures, sheets
from riskreg.trees.drawing.tidy import tidy_columns
from riskreg.trees.present.pictures import fault_nodes
from tests.trees import build

SVG = "{http://www.w3.org/2000/svg}"


def groups(drawing):
    return [g for g in ElementTree.fromstring(render_svg(drawing)) if g.get("data-node")]


def texts(group):
    return [text.text for text in group.iter(f"{SVG}text")]


def random_tree(seed, gates=30):
    rng = random.Random(seed)
    nodes = {f"e{n}": FaultNode(f"e{n}", "basic", "word " * rng.randrange(30)) for n in range(40)}
    for n in reversed(range(gates)):
        inputs = rng.sample(sorted(nodes), rng.choice([1, 2, 3, 4, 25]))
        nodes[f"g{n}"] = FaultNode(f"g{n}", "or", value="0.1", inputs=tuple(inputs))
    nodes["top"] = FaultNode("top", "and", inputs=("g0", "g1", "g2"))
    return nodes


def edges(nodes):
    found, waiting = set(), ["top"]
    while waiting:
        gate = waiting.pop()
        new = {(gate, key) for key in nodes[gate].inputs} - found
        found |= new
        waiting += (key for _gate, key in new)
    return found


@pytest.mark.parametrize("seed", range(20))
def test_tidy_layout_keeps_order_spacing_and_parents_centred(seed):
    rng = random.Random(seed)
    children, levels = [[]], [0]
    for node in range(1, 60):
        parent = rng.randrange(node)
        children[parent].append(node)
        children.append([])
        levels.append(levels[parent] + 1)
    x = tidy_columns(children)
    for a, b in itertools.combinations(range(60), 2):
        assert levels[a] != levels[b] or abs(x[a] - x[b]) > 1 - 1e-9
    for node, below in enumerate(children):
        if below:
            assert sorted(below, key=x.__getitem__) == below
            assert x[node] == pytest.approx((x[below[0]] + x[below[-1]]) / 2)


@pytest.mark.parametrize("seed", range(5))
def test_sheets_show_every_input_once_and_every_transfer_leads_somewhere(seed):
    nodes = random_tree(seed)
    drawings = [b.drawing for b in fault_tree_figures(nodes, "top") if isinstance(b, Figure)]
    pages = [groups(drawing) for drawing in drawings]
    drawn = Counter((g.get("data-parent"), g.get("data-node")) for page in pages for g in page)
    inputs = {edge: count for edge, count in drawn.items() if edge[0] not in (None, edge[1])}
    assert inputs == dict.fromkeys(edges(nodes), 1)
    for drawing, page in zip(drawings, pages, strict=True):
        assert drawing.width <= sheets.WIDTH + 1e-6 and drawing.height <= sheets.HEIGHT + 7
        boxes = [[float(g.find(f"{SVG}rect").get(a)) for a in ("x", "y", "height")] for g in page]
        for (x1, y1, height), (x2, y2, _) in itertools.combinations(boxes, 2):
            assert abs(x1 - x2) >= 79 or abs(y1 - y2) >= height
        for group in page:
            words = texts(group)
            for number, where in itertools.pairwise(words):
                if where.startswith("Sheet "):
                    targets = [g for g in pages[int(where[6:]) - 1] if "OR" in texts(g)]
                    found = [g.get("data-node") for g in targets if number in texts(g)]
                    assert found == [group.get("data-node")]


def test_each_kind_has_a_symbol_of_its_own():
    gates = ["and", "or", "atleast", "not", "xor", "nand", "nor", "inhibit"]
    kinds = [*gates, "basic", "undeveloped", "conditioning", "house"]
    pictures = set()
    for kind in kinds:
        top = FaultNode("x", kind, inputs=("e",) * (kind in gates), minimum=1)
        group = groups(fault_tree_drawing({"x": top, "e": FaultNode("e", "basic")}, "x"))[0]
        pictures.add(b"".join(map(ElementTree.tostring, group)))
    assert len(pictures) == len(kinds)


def test_repeats_and_collapsed_gates_are_marked():
    nodes = {name: FaultNode(name, "basic") for name in "abc"}
    nodes["l"] = FaultNode("l", "atleast", inputs=("a", "b"), minimum=2)
    nodes["r"] = FaultNode("r", "or", inputs=("a", "c"))
    nodes["top"] = FaultNode("top", "and", inputs=("l", "r"))
    drawing = fault_tree_drawing(nodes, "top", collapsed={"r"})
    found = {group.get("data-node"): group for group in groups(drawing)}
    assert set(found) == {"top", "l", "r", "a", "b"}
    assert "×2" in texts(found["a"]) and texts(found["b"]) == ["b"] and "2/2" in texts(found["l"])
    assert found["r"].get("data-collapsed")


def test_a_chain_10000_deep_is_drawn_as_far_as_asked_and_says_so():
    nodes = {str(n): FaultNode("g", "not", inputs=(str(n + 1),)) for n in range(10_000)}
    nodes["10000"] = FaultNode("e", "basic")
    blocks = fault_tree_figures(nodes, "0", most_sheets=2)
    assert isinstance(blocks[0], Notice) and sum(isinstance(b, Figure) for b in blocks) == 2
    assert len(groups(fault_tree_drawing(nodes, "0", most_nodes=1200))) == 1200
    assert set(tidy_columns([[n + 1] for n in range(10_000)] + [[]])) == {0}


def test_members_of_a_common_cause_group_are_marked():
    model = build.read(
        build.tree(build.gate("top", "and", "a", "b", "c"), build.events(c=0.1)),
        build.group("beta-factor", "ab", 0.1, 0.2),
    )
    figure, note = fault_tree_figures(fault_nodes(model), "top")
    assert [g.get("data-node") for g in groups(figure.drawing) if "CCF" in texts(g)] == ["a", "b"]
    assert "not independent" in note.text
