"""Tells which effect or action in one version of a row is which in another."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from riskreg.fmea.importing.lines import EffectLine

Marks = Sequence[int | None]  # for each entry: its record's id, or its number in the cell
Pairs = dict[int, int]


def wording(entry: Any) -> str:
    if isinstance(entry, EffectLine):
        return "\n".join(entry.texts) if any(entry.texts) else ""
    return str(entry.description)


_SIGNS: tuple[Callable[[Any, int | None], Hashable], ...] = (
    lambda entry, mark: None if mark is None else (mark, wording(entry)),
    lambda entry, _mark: entry,
    lambda entry, _mark: wording(entry) or None,
    lambda _entry, mark: mark,
)


def pair(
    old: Sequence[Any], new: Sequence[Any], old_marks: Marks = (), new_marks: Marks = ()
) -> Pairs:
    """From places in `old` to places in `new`. An entry that only one has is left out."""
    ours, theirs = dict(enumerate(old_marks)), dict(enumerate(new_marks))
    pairs: Pairs = {}
    for sign in _SIGNS:
        free = {m: sign(new[m], theirs.get(m)) for m in unpaired(pairs, old, new)[1]}
        for n in unpaired(pairs, old, new)[0]:
            mark = sign(old[n], ours.get(n))
            if mark is not None and mark in free.values():
                pairs[n] = next(m for m in free if free[m] == mark)
                del free[pairs[n]]
    return pairs


def unpaired(pairs: Pairs, old: Sequence[Any], new: Sequence[Any]) -> tuple[list[int], list[int]]:
    taken = set(pairs.values())
    return (
        [n for n in range(len(old)) if n not in pairs],
        [m for m in range(len(new)) if m not in taken],
    )


def reworded(pairs: Pairs, old: Sequence[Any], new: Sequence[Any]) -> Pairs:
    """Also pairs those left over, in order, if there are as many on each side."""
    ours, theirs = unpaired(pairs, old, new)
    return pairs | dict(zip(ours, theirs, strict=True)) if len(ours) == len(theirs) else pairs


def have_in_common(one: Any, other: Any) -> bool:
    return any(a == b != blank for a, b, blank in zip(one, other, type(one)(), strict=True))
