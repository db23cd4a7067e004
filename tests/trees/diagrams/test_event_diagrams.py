import random
import re

import pytest

from riskreg.documents.blocks import Figure
from riskreg.documents.outlines import Label, flatten
from riskreg.trees.drawing import (
    EventPath,
    EventTreeDiagram,
    event_tree_drawing,
    event_tree_figures,
    sheets,
)


def labels(drawing):
    return [part for part in flatten(drawing) if isinstance(part, Label)]


def random_tree(seed, events):
    """Each state is named after its functional event, and forks skip events at random."""
    rng = random.Random(seed)
    paths, ends = [EventPath(value="1")], [0]
    for column in range(events):
        for parent in rng.sample(ends, min(len(ends), 2)):
            ends.remove(parent)
            for _state in range(rng.choice([2, 3])):
                n = len(paths)
                ends.append(n)
                paths.append(EventPath(parent, column, f"s{column}", "0.5", (f"S{n}",), key=str(n)))
    headings = tuple(f"F{column}" for column in range(events))
    return EventTreeDiagram("Fire", headings, tuple(paths), ("Outcome",)), ends


@pytest.mark.parametrize(("seed", "events"), [(0, 3), (1, 8), (2, 20), (3, 30)])
def test_every_sequence_is_on_one_sheet_and_every_state_under_its_heading(seed, events):
    diagram, ends = random_tree(seed, events)
    outcomes = []
    for figure in event_tree_figures(diagram):
        assert figure.drawing.width <= sheets.WIDTH + 1 and figure.drawing.height <= sheets.HEIGHT
        found = labels(figure.drawing)
        lefts = {label.text: label.start[0] for label in found}
        for label in found:
            if re.fullmatch(r"s\d+", label.text) and label.start[0] > 10:
                assert label.start[0] == pytest.approx(lefts["F" + label.text[1:]])
        outcomes += [label.text for label in found if re.fullmatch(r"S\d+", label.text)]
    assert sorted(outcomes) == sorted(f"S{end}" for end in ends)


def test_links_and_collapsed_paths():
    paths = (
        EventPath(),
        EventPath(0, 0, "works", continues="Recovery"),
        EventPath(0, 0, "fails", key="fails"),
        EventPath(2, 1, "hidden"),
    )
    diagram = EventTreeDiagram("Fire", ("A", "B"), paths)
    words = " ".join(x.text for x in labels(event_tree_drawing(diagram, collapsed={"fails"})))
    assert "Continues in Recovery" in words and "+" in words and "hidden" not in words


def test_a_tree_10000_forks_deep_and_one_with_no_fork():
    paths = (EventPath(), *(EventPath(n, n, "on") for n in range(10_000)))
    deep = event_tree_figures(EventTreeDiagram("I", ("F",) * 10_000, paths), most_sheets=3)
    assert sum(isinstance(block, Figure) for block in deep) == 3
    [bare] = event_tree_figures(EventTreeDiagram("I", (), (EventPath(outcome=("End",)),), ("T",)))
    assert {label.text for label in labels(bare.drawing)} == {"I", "T", "End"}
