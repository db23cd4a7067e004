"""A diagram's blocks as an indented list, from which its page edits them."""

from collections import defaultdict
from typing import Any

from riskreg.documents.blocks import Block as Content
from riskreg.errors import InputError
from riskreg.reliability.systems.freezing import Freezer
from riskreg.reliability.systems.models import Block, BlockDiagram

MOST_LISTED = 300


def diagram_context(diagram: BlockDiagram) -> dict[str, Any]:
    inside = defaultdict(list)
    for block in diagram.blocks.select_related("component", "nested"):
        inside[block.parent_id].append(block)
    lines: list[tuple[int, Block]] = []
    waiting = [(0, block) for block in reversed(inside[None])]
    while waiting and len(lines) < MOST_LISTED:
        depth, block = waiting.pop()
        lines.append((min(depth, 6), block))
        waiting += [(depth + 1, child) for child in reversed(inside[block.pk])]
    ends = "source__component", "source__nested", "target__component", "target__nested"
    return {
        "outline": lines,
        "shortened": bool(waiting),
        "links": diagram.links.select_related(*ends)[:MOST_LISTED],
        "unsolved": lambda: _unsolved(diagram),
    }


def _unsolved(diagram: BlockDiagram) -> list[Content]:
    """The picture of a diagram that has no result, so that the fault can be seen."""
    from riskreg.reliability.systems.drawing import diagram_figures

    try:
        return list(diagram_figures(Freezer(diagram).diagram))
    except InputError:
        return []
