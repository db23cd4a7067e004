"""Breaks an event tree into sheets: first by functional events, then by sequences."""

import heapq
from collections import deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from riskreg.trees.drawing.inputs import EventPath


@dataclass(frozen=True)
class Sheet:
    """Some ends of a tree, each with the whole way to it from `root`.

    `forks` lists parents before their children, and holds only the paths that are on the sheet.
    """

    root: int
    forks: dict[int, list[int]]
    ends: list[int]


def find_forks(paths: Sequence[EventPath]) -> list[list[int]]:
    forks: list[list[int]] = [[] for _path in paths]
    for index, path in enumerate(paths):
        if path.parent is not None:
            forks[path.parent].append(index)
    return forks


def ends_from(
    root: int,
    paths: Sequence[EventPath],
    forks: list[list[int]],
    most_columns: int,
    collapsed: Collection[str] = (),
) -> list[int]:
    """From top to bottom, where the paths end within the next `most_columns` functional events."""
    opened: set[int] = set()
    columns: set[int] = set()
    waiting = [(paths[forks[root][0]].column, root)] if forks[root] else []
    while waiting:
        column, index = heapq.heappop(waiting)
        if paths[index].key in collapsed or (
            column not in columns and len(columns) >= most_columns
        ):
            continue
        columns.add(column)
        opened.add(index)
        for child in forks[index]:
            # A fork on an earlier event cannot stand under its heading here, so it starts afresh.
            if forks[child] and (following := paths[forks[child][0]].column) > column:
                heapq.heappush(waiting, (following, child))
    ends, stack = [], [root]
    while stack:
        index = stack.pop()
        if index in opened:
            stack += reversed(forks[index])
        else:
            ends.append(index)
    return ends


def sheet_for(root: int, ends: list[int], paths: Sequence[EventPath]) -> Sheet:
    forks: dict[int, list[int]] = {}
    for index in ends:
        while index != root and (parent := paths[index].parent) is not None:
            known = parent in forks
            forks.setdefault(parent, []).append(index)
            if known:
                break
            index = parent
    return Sheet(root, dict(sorted(forks.items())), ends)


def split(
    paths: Sequence[EventPath], forks: list[list[int]], most_columns: int, most_rows: int
) -> Iterator[Sheet]:
    roots = deque([0])
    while roots:
        root = roots.popleft()
        ends = ends_from(root, paths, forks, most_columns)
        roots += (index for index in ends if forks[index])
        count = -(-len(ends) // most_rows)
        for number in range(count):
            some = ends[number * len(ends) // count : (number + 1) * len(ends) // count]
            yield sheet_for(root, some, paths)
