"""Cuts lines to the unit square, so that a chart needs no clip path and SVG no ids."""

import itertools
from collections.abc import Sequence

from riskreg.documents.sketch import Point

EDGE = 1e-9


def inside(point: Point) -> bool:
    return all(-EDGE <= value <= 1 + EDGE for value in point)


def _between(a: Point, b: Point, share: float) -> Point:
    if share in (0, 1):
        return b if share else a
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def _segment(a: Point, b: Point) -> tuple[Point, Point] | None:
    """The part of a segment inside the square (Liang-Barsky)."""
    enter, leave = 0.0, 1.0
    for start, end in zip(a, b, strict=True):
        if start != end:
            low, high = sorted((edge - start) / (end - start) for edge in (-EDGE, 1 + EDGE))
            enter, leave = max(enter, low), min(leave, high)
        elif not -EDGE <= start <= 1 + EDGE:
            return None
    return (_between(a, b, enter), _between(a, b, leave)) if enter <= leave else None


def clip_line(points: Sequence[Point | None]) -> list[list[Point]]:
    """The visible runs of a line. None is a gap, which is never drawn across."""
    runs: list[list[Point]] = []
    for a, b in itertools.pairwise(points):
        part = _segment(a, b) if a and b else None
        if part and runs and runs[-1][-1] == part[0]:
            runs[-1].append(part[1])
        elif part:
            runs.append(list(part))
    return runs


def clip_polygon(points: Sequence[Point]) -> list[Point]:
    """The part of a polygon inside the square (Sutherland-Hodgman)."""
    kept = list(points)
    for axis, edge, sign in ((0, 0, 1), (0, 1, -1), (1, 0, 1), (1, 1, -1)):
        corners, kept = kept, []
        for a, b in zip(corners, corners[1:] + corners[:1], strict=True):
            a_in, b_in = (sign * (point[axis] - edge) >= 0 for point in (a, b))
            if a_in:
                kept.append(a)
            if a_in != b_in:
                kept.append(_between(a, b, (edge - a[axis]) / (b[axis] - a[axis])))
    return kept
