"""Spells one JSON file by what it shares with another, so that unchanged rows cost nothing.

A delta is a JSON list. `[start, length]` copies bytes of the base, and a string is new bytes, one
to a character. Any two files give a correct delta; tables of rows give a short one.
"""

import json
from collections.abc import Iterator
from typing import Any

ROW_END = b"]"
SHORTEST_COPY = 24  # bytes; a shorter piece is cheaper to spell out than to point at


def _pieces(data: bytes) -> Iterator[bytes]:
    *rows, rest = data.split(ROW_END)
    yield from (row + ROW_END for row in rows)
    yield rest


def between(base: bytes, data: bytes) -> bytes | None:
    """None when most of the data are new, so that the whole file serves as well."""
    starts: dict[bytes, int] = {}
    offset = 0
    for piece in _pieces(base):
        starts.setdefault(piece, offset)
        offset += len(piece)
    steps: list[Any] = []
    for piece in _pieces(data):
        last = steps[-1] if steps else None
        if isinstance(last, list) and base.startswith(piece, last[0] + last[1]):
            last[1] += len(piece)
        elif len(piece) >= SHORTEST_COPY and piece in starts:
            steps.append([starts[piece], len(piece)])
        elif isinstance(last, bytearray):
            last += piece
        else:
            steps.append(bytearray(piece))
    spelled = [step if isinstance(step, list) else step.decode("latin-1") for step in steps]
    delta = json.dumps(spelled, separators=(",", ":")).encode("ascii")
    return delta if len(delta) < 0.9 * len(data) else None


def size(steps: list[Any]) -> int:
    """Of the file that a parsed delta gives. Raises ValueError or TypeError for a wrong one."""
    if not isinstance(steps, list):
        raise TypeError(steps)
    copies = [step for step in steps if not isinstance(step, str)]
    if any(start < 0 or length < 0 for start, length in copies):
        raise ValueError(steps)
    return sum(len(step) if isinstance(step, str) else step[1] for step in steps)


def applied(base: bytes, steps: list[Any]) -> bytes:
    view = memoryview(base)
    return b"".join(
        step.encode("latin-1") if isinstance(step, str) else view[step[0] : step[0] + step[1]]
        for step in steps
    )
