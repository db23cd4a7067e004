"""A tidy layout of a tree (after Reingold and Tilford), in time linear in its size."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass
class _Outline:
    """A subtree's leftmost and rightmost place on each level, deepest first, less `offset`."""

    left: list[float]
    right: list[float]
    offset: float = 0


def tidy_columns(children: Sequence[Sequence[int]]) -> list[float]:
    """Each node's place across, from 0. Node 0 is the root, and children follow their parents.

    Neighbours on a level are at least 1 apart, and a parent is midway over its outer children.
    """
    outlines: dict[int, _Outline] = {}
    places = [0.0] * len(children)  # from the parent, until the last loop
    for node in reversed(range(len(children))):
        if not (below := children[node]):
            outlines[node] = _Outline([0], [0])
            continue
        outline = outlines.pop(below[0])
        for child in below[1:]:
            outline, places[child] = _join(outline, outlines.pop(child))
        middle = places[below[-1]] / 2
        for child in below:
            places[child] -= middle
        outline.offset -= middle
        outline.left.append(-outline.offset)
        outline.right.append(-outline.offset)
        outlines[node] = outline
    for node, below in enumerate(children):
        for child in below:
            places[child] += places[node]
    leftmost = min(places, default=0)
    return [place - leftmost for place in places]


def _join(first: _Outline, second: _Outline) -> tuple[_Outline, float]:
    """Both outlines as one, and how far right the second had to move."""
    shared = range(-min(len(first.left), len(second.left)), 0)
    shift = 1 + first.offset - second.offset + max(first.right[i] - second.left[i] for i in shared)
    second.offset += shift
    apart = second.offset - first.offset
    # Only the shared levels are copied, into the deeper outline; that keeps the time linear.
    if len(first.left) >= len(second.left):
        first.right[shared.start :] = [place + apart for place in second.right]
        return first, shift
    second.left[shared.start :] = [place - apart for place in first.left]
    return second, shift
