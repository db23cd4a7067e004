"""Pairs the rows of a file that carries no ids with the rows of its earlier version."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Mapping, Sequence

from riskreg.fmea.importing.lines import Line
from riskreg.fmea.importing.merging import Incoming


def _effects(line: Line) -> tuple[str, ...]:
    return tuple(text for effect in line.effects for text in effect[:3])


# From the surest sign that two rows are one, to rows in which one of the naming cells was edited.
_SIGNS: tuple[Callable[[Line], Hashable], ...] = (
    lambda line: line,
    lambda line: line._replace(extra=()),
    lambda line: (line.identity, _effects(line)),
    lambda line: line.identity,
    lambda line: (
        line.failure_mode and (line.failure_mode, line.cause, _effects(line), line.of_cause[1:])
    ),
    lambda line: line.cause and (line.item, line.function, line.cause, _effects(line)),
    lambda line: (line[:4], _effects(line), line.of_cause[1:]),
)
_SURE_SIGNS = 4


def match(
    rows: Sequence[Incoming], earlier: Mapping[str, Line], site: Mapping[str, Line]
) -> list[Incoming]:
    """Give each row its earlier self; failing that, a row of the same name added on the site."""
    found = _pair(rows, earlier, _SIGNS)
    rows = [
        row._replace(key=found[n], base=earlier[found[n]]) if n in found else row
        for n, row in enumerate(rows)
    ]
    return adopt(rows, {key: line for key, line in site.items() if key not in earlier})


def adopt(rows: Sequence[Incoming], others: Mapping[str, Line]) -> list[Incoming]:
    """Pair new rows with stored rows of the same name, so that neither is doubled."""
    found = _pair(rows, others, _SIGNS[:_SURE_SIGNS])
    return [row._replace(key=found[n]) if n in found else row for n, row in enumerate(rows)]


def _pair(
    rows: Sequence[Incoming],
    stored: Mapping[str, Line],
    signs: Sequence[Callable[[Line], Hashable]],
) -> dict[int, str]:
    found: dict[int, str] = {}
    free = dict(stored)
    waiting = [n for n, row in enumerate(rows) if not row.key]
    for sign in signs:
        queues: dict[Hashable, deque[str]] = defaultdict(deque)
        for key, line in free.items() if waiting else ():
            queues[sign(line)].append(key)
        for n in waiting:
            mark = sign(rows[n].line)
            if mark and queues.get(mark):
                found[n] = queues[mark].popleft()
                del free[found[n]]
        waiting = [n for n in waiting if n not in found]
    return found
