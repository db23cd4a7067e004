"""Lays a network out in columns from inlet to outlet. A link never passes behind a block."""

import itertools
import statistics
from collections import defaultdict
from collections.abc import Hashable, Mapping

from riskreg.documents.colours import INK
from riskreg.documents.sketch import Point, Sketch
from riskreg.engine.systems import networks
from riskreg.engine.systems.structure import ENDS, Block
from riskreg.reliability.systems.drawing.shapes import SPACING, Shape, arrow_head

_INLET, _OUTLET = 0, 1
_BETWEEN = 30.0  # columns
_END = Shape(0, 2, 2, lambda sketch, x, y: sketch.circle(x, y, 1.8, INK))
_LANE = Shape(0, 3, 3, lambda sketch, x, y: None)  # room for a link to cross a column

# The places that a link passes from left to right, and whether it points left, and right.
Route = tuple[list[Hashable], bool, bool]


def lay_out(network: Block, members: Mapping[str, Shape]) -> Shape:
    routes, columns = _routes(network)
    shapes: dict[Hashable, Shape] = defaultdict(lambda: _LANE, {_INLET: _END, _OUTLET: _END})
    shapes.update(members.items())
    _untangle(columns, routes)
    places: dict[Hashable, tuple[float, float, float]] = {}  # column's left and right, and y
    left = height = 0.0
    for column in columns:
        width = max(shapes[key].width for key in column)
        tall = sum(shapes[key].height + SPACING for key in column) - SPACING
        top, height = -tall / 2, max(height, tall)
        for key in column:
            places[key] = left, left + width, top + shapes[key].above
            top += shapes[key].height + SPACING
        left += width + _BETWEEN

    def side(key: Hashable, sign: int) -> float:
        return (places[key][0] + places[key][1] + sign * shapes[key].width) / 2

    def draw(sketch: Sketch, x: float, y: float) -> None:
        for stops, leftward, rightward in routes:
            points = [(side(stops[0], 1), places[stops[0]][2])]
            for a, b in itertools.pairwise(stops):
                points += _curve((places[a][1], places[a][2]), (places[b][0], places[b][2]))
            points.append((side(stops[-1], -1), places[stops[-1]][2]))
            points = [(x + across, y + down) for across, down in points]
            sketch.line(points)
            if leftward:
                arrow_head(sketch, *points[0], -1)
            if rightward and stops[-1] != _OUTLET:
                arrow_head(sketch, *points[-1])
        for key, (_left, _right, down) in places.items():
            shapes[key].draw(sketch, x + side(key, -1), y + down)

    return Shape(left - _BETWEEN, height / 2, height / 2, draw)


def _routes(network: Block) -> tuple[list[Route], list[list[Hashable]]]:
    """Each block goes in the first column after all those that it is linked from."""
    order = [*dict.fromkeys([_INLET, *networks.wave(network), *network.inputs]), _OUTLET]
    rank: dict[Hashable, int] = {key: at for at, key in enumerate(order)}
    spans = []
    for link in network.links:
        source = _INLET if link.source == ENDS else link.source
        target = _OUTLET if link.target == ENDS else link.target
        both, forward = (
            link.two_way and ENDS not in (link.source, link.target),
            rank[source] < rank[target],
        )
        ends = (source, target) if forward else (target, source)
        spans.append((*ends, both or not forward, both or forward))
    column: dict[Hashable, int] = dict.fromkeys(order, 1) | {_INLET: 0}
    for a, b, _left, _right in sorted(spans, key=lambda span: rank[span[0]]):
        column[b] = max(column[b], column[a] + 1)
    column[_OUTLET] = max(column[key] for key in order[:-1]) + 1
    routes: list[Route] = []
    for a, b, leftward, rightward in spans:
        lanes = {(a, b, at): at for at in range(column[a] + 1, column[b])}
        column.update(lanes.items())
        routes.append(([a, *lanes, b], leftward, rightward))
    columns: list[list[Hashable]] = [[] for _ in range(column[_OUTLET] + 1)]
    for key, at in column.items():
        columns[at].append(key)
    return routes, columns


def _untangle(columns: list[list[Hashable]], routes: list[Route]) -> None:
    """Sorts each column by the mean height of its neighbours, so that few links cross."""
    before, after = defaultdict(list), defaultdict(list)
    for stops, _left, _right in routes:
        for a, b in itertools.pairwise(stops):
            before[b].append(a)
            after[a].append(b)
    height = {key: at - len(column) / 2 for column in columns for at, key in enumerate(column)}
    for near, sweep in ((before, columns), (after, columns[::-1]), (before, columns)):
        for column in sweep:
            pull = {k: statistics.fmean(height[n] for n in near[k] or [k]) for k in column}
            column.sort(key=pull.__getitem__)
            height |= {key: at - len(column) / 2 for at, key in enumerate(column)}


def _curve(start: Point, end: Point) -> list[Point]:
    """Leaves and arrives level, with a straight end for the arrow's head."""
    (x, y), across, down = start, end[0] - start[0] - 10, end[1] - start[1]
    shares = [step / 10 for step in range(11)] if down else []
    return [start, *((x + 5 + across * s, y + down * s * s * (3 - 2 * s)) for s in shares), end]
