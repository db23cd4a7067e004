"""Breaks a fault tree into parts that fit a sheet. Each gate is developed once only."""

import math
from collections import Counter, deque
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from riskreg.trees.drawing.inputs import FaultNode
from riskreg.trees.drawing.tidy import tidy_columns

Nodes = Mapping[str, FaultNode]
Target = tuple[str, int]  # a gate, and the first of its inputs that is drawn there


@dataclass
class Place:
    """One appearance of a node. With `start` above 0 it stands for a wide gate's later inputs."""

    key: str
    level: int = 0
    parent: str = ""
    start: int = 0
    children: list[int] = field(default_factory=list)

    @property
    def target(self) -> Target:
        return self.key, self.start


@dataclass
class Part:
    places: list[Place]
    columns: list[float]

    @property
    def width(self) -> float:
        return max(self.columns) + 1

    @property
    def levels(self) -> int:
        return max(place.level for place in self.places) + 1


def count_uses(nodes: Nodes, top: str) -> Counter[str]:
    """How many inputs each node under the top feeds."""
    uses, waiting = Counter({top: 1}), [top]
    while waiting:
        for key in nodes[waiting.pop()].inputs:
            uses[key] += 1
            if uses[key] == 1:
                waiting.append(key)
    return uses


def _develop(nodes: Nodes, places: list[Place], place: Place, most: float = math.inf) -> None:
    inputs = nodes[place.key].inputs
    end = len(inputs) if len(inputs) - place.start <= most else place.start + int(most) - 1
    below = [Place(key, place.level + 1, place.key) for key in inputs[place.start : end]]
    if end < len(inputs):
        below.append(Place(place.key, place.level + 1, place.key, end))
    place.children = list(range(len(places), len(places) + len(below)))
    places += below


def _columns(places: list[Place]) -> list[float]:
    return tidy_columns([place.children for place in places])


def whole(nodes: Nodes, top: str, collapsed: Collection[str], most_nodes: int) -> Part:
    """The tree in one piece, developed level by level until it has `most_nodes`."""
    places, done = [Place(top)], set(collapsed)
    for place in places:
        if nodes[place.key].inputs and place.key not in done and len(places) < most_nodes:
            done.add(place.key)
            _develop(nodes, places, place)
    return Part(places, _columns(places))


def parts(nodes: Nodes, top: str, columns: int, levels: int) -> Iterator[Part]:
    """Parts of at most so many columns and levels, from the top down."""
    done: set[Target] = set()
    waiting = deque([(top, 0)])
    while waiting:
        key, start = waiting.popleft()
        if (key, start) in done:
            continue
        places = [Place(key, start=start)]
        for place in places:
            if not nodes[place.key].inputs or place.target in done:
                continue
            if _try_to_develop(nodes, places, place, columns, levels):
                done.add(place.target)
            else:
                waiting.append(place.target)
        yield Part(places, _columns(places))


def _try_to_develop(
    nodes: Nodes, places: list[Place], place: Place, columns: int, levels: int
) -> bool:
    too_wide = place.start or len(nodes[place.key].inputs) > columns
    if place.level and (too_wide or place.level + 1 >= levels):
        return False
    before = len(places)
    _develop(nodes, places, place, columns)
    if place.level and max(_columns(places)) + 1 > columns + 1e-9:
        del places[before:]
        place.children = []
    return bool(place.children)
