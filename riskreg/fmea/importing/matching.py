"""Pairs the rows of a file that carries no ids with the rows of its earlier version."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Mapping, Sequence

from riskreg.fmea.importing.lines import CAUSE_KEYS, Line
from riskreg.fmea.importing.merging import Incoming
from riskreg.fmea.importing.stored import Held


def _effects(line: Line) -> tuple[str, ...]:
    return tuple(text for effect in line.effects for text in effect.texts)


def _details(line: Line) -> tuple[object, ...]:
    return tuple(getattr(line, key) for key in CAUSE_KEYS if key != "cause")


# From the surest sign that two rows are one, to rows in which one of the naming cells was edited.
_SIGNS: tuple[Callable[[Line], Hashable], ...] = (
    lambda line: line,
    lambda line: line._replace(extra=()),
    lambda line: (line.identity, _effects(line)),
    lambda line: line.identity,
    lambda line: (
        line.failure_mode and (line.failure_mode, line.cause, _effects(line), _details(line))
    ),
    lambda line: line.cause and (line.item, line.function, line.cause, _effects(line)),
    lambda line: (line.mode_name, _effects(line), _details(line)),
)
_SURE_SIGNS = 4
_MOST_COMPARED = 100_000  # pairs of rows


def match(
    rows: Sequence[Incoming], earlier: Mapping[str, Line], site: Mapping[str, Line]
) -> list[Incoming]:
    """Pair each row with its earlier version, or else a row of that name added on the site."""
    found = _pair(rows, earlier, _SIGNS)
    rows = [
        row._replace(key=found[n], base=earlier[found[n]]) if n in found else row
        for n, row in enumerate(rows)
    ]
    return adopt(rows, {key: line for key, line in site.items() if key not in earlier})


def adopt(
    rows: Sequence[Incoming], others: Mapping[str, Line], held: Mapping[str, Held] | None = None
) -> list[Incoming]:
    """Pair new rows with stored rows of the same name, so that neither is doubled.

    With `held`, a row that says which component it means pairs only under that one.
    """
    result = list(rows)
    components = {row.component for row in rows if not row.key} if held else {None}
    for component in sorted(components, key=lambda pk: -(pk or 0)):
        places = [n for n, row in enumerate(rows) if not held or row.component == component]
        taken = {row.key for row in result}
        free = {
            key: line
            for key, line in others.items()
            if key not in taken and (not held or component in (None, held[key].component_id))
        }
        for n, key in _pair([rows[n] for n in places], free, _SIGNS[:_SURE_SIGNS]).items():
            result[places[n]] = rows[places[n]]._replace(key=key)
    return result


def reworded(rows: Sequence[Incoming], earlier: Mapping[str, Line]) -> list[Incoming]:
    """Pair new rows with the few that the same file added before, however they were edited."""
    found = _pair(rows, earlier, _SIGNS)
    waiting = [n for n, row in enumerate(rows) if not row.key and n not in found]
    free = sorted(earlier.keys() - found.values())
    if len(waiting) * len(free) <= _MOST_COMPARED:
        shares = ((_shared(rows[n].line, earlier[key]), n, key) for n in waiting for key in free)
        for share, n, key in sorted(shares, key=lambda scored: -scored[0]):
            if share > 0.5 and n not in found and key not in found.values():
                found[n] = key
    return [row._replace(key=found[n]) if n in found else row for n, row in enumerate(rows)]


def _shared(one: Line, other: Line) -> float:
    """Of the cells that either fills, the share that agree."""
    cells = zip(one, other, Line(), strict=True)
    agree = [a == b for a, b, blank in cells if (a, b) != (blank, blank)]
    return sum(agree) / max(1, len(agree))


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
