"""How the top results moved between two states of a project."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from django.utils.text import slugify

from riskreg.audit.baselines.content import Content, Headline

SAME = 1e-9  # relative, under one release
TOLERANCE = 1e-6  # relative: optimisers and sums differ in their last digits between machines
_FIGURE = re.compile(r"\d+\.\d+(?:e-?\d+)?")
Pair = tuple[Headline | None, Headline | None]


class Moved(NamedTuple):
    """One top result on both sides."""

    kind: str
    name: str
    label: str
    before: Headline | None
    after: Headline | None
    differs: bool
    waiting: bool  # one side is stale, so they cannot be compared
    heading: str = ""

    @property
    def ratio(self) -> float | None:
        old, new = (side and side.value for side in (self.before, self.after))
        if isinstance(old, int | float) and isinstance(new, int | float) and 0 < old < math.inf:
            return new / old if 0 <= new < math.inf else None
        return None


def top_results(old: Content, new: Content) -> Iterator[Moved]:
    before, after = ({(r.kind, r.subject): r for r in side.results} for side in (old, new))
    one_release = old.release == new.release
    for key, result in (after | {k: r for k, r in before.items() if k not in after}).items():
        sides = before.get(key), after.get(key)
        waiting = any(side and side.state in ("stale", "missing") for side in sides)
        was, now = (side.headlines if side else [] for side in sides)
        pairs = _paired(was, now) or [(None, None)] * waiting
        for first, second in pairs:
            label = next((side.label for side in (second, first) if side), "")
            differs = not waiting and not _equal(first, second, SAME if one_release else TOLERANCE)
            yield Moved(
                result.kind, result.name, label, first, second, differs, waiting, result.heading
            )


def _equal(one: Headline | None, other: Headline | None, tolerance: float) -> bool:
    if one is None or other is None:
        return False
    if isinstance(one.value, int | float) and isinstance(other.value, int | float):
        return math.isclose(one.value, other.value, rel_tol=tolerance)
    if tolerance > SAME and isinstance(other.value, str):
        return _alike(str(one.value), other.value)
    return one.value == other.value


def _alike(one: str, other: str) -> bool:
    """Bounds are stored as text, and releases round them differently."""
    if one == other or not (_FIGURE.search(one) and _FIGURE.sub("", one) == _FIGURE.sub("", other)):
        return one == other
    pairs = zip(_FIGURE.findall(one), _FIGURE.findall(other), strict=False)
    return all(math.isclose(float(a), float(b), rel_tol=1e-3) for a, b in pairs)


def key_of(headline: Headline) -> str:
    """Release 0.1.0 stored no keys. For its top results, the key is derived from the label."""
    if headline.key:
        return headline.key
    label = headline.label
    words = re.sub(r"%\(\w+\)s", "", getattr(label, "template", label))
    return ":".join([slugify(words), *map(str, getattr(label, "values", {}).values())])


def _paired(was: Sequence[Headline], now: Sequence[Headline]) -> list[Pair]:
    """By key. Where none was stored and the label has changed, an equal value shows which it is."""
    left, partners = list(was), {}
    for matches in (
        lambda old, new: key_of(old) == key_of(new),
        lambda old, new: not old.key and _equal(old, new, TOLERANCE),
    ):
        for index, new in enumerate(now):
            if index not in partners and (old := next((o for o in left if matches(o, new)), None)):
                partners[index] = old
                left.remove(old)
    gone: list[Pair] = [(old, None) for old in left]
    return [*((partners.get(index), new) for index, new in enumerate(now)), *gone]
