"""Reads the levels of a rating scale as a legend writes them: `7`, `7-8`, `B` or `II`."""

import re
from collections.abc import Sequence

from riskreg.documents.tables import Cell
from riskreg.fmea.parsing.ratings import ALPHABET, ROMAN, TOP_RATING, letter_in, number_in

FEWEST_LEVELS = 3  # of a scale; two rows are in order by chance
_SPAN = re.compile(r"(\d\d?) ?[-–~,/] ?(\d\d?)")
_LEVEL = re.compile(r"^(\d+|[A-Za-z]+)\s*[-–—:=.)]?\s*")


def codes_of(cells: Sequence[Cell]) -> tuple[str, ...]:
    """The Roman numerals or the alphabet, if all these cells use it; empty for numbers."""
    letters = {letter_in(cell) if isinstance(cell, str) else "" for cell in cells}
    return next((codes for codes in (ROMAN, ALPHABET) if letters <= set(codes)), ())


def step_of(cell: Cell, codes: tuple[str, ...] = ()) -> range:
    """The levels that a cell stands for. A letter counts by its place in `codes`, if given."""
    if isinstance(cell, str) and (match := _SPAN.fullmatch(cell)):
        low, high = sorted(map(int, match.groups()))
        return range(low, high + 1)
    number = number_in(cell) or 0
    if isinstance(cell, str) and (letter := letter_in(cell)) in (
        codes := codes or codes_of([cell])
    ):
        number = codes.index(letter) + 1
    is_level = 1 <= number <= TOP_RATING and not number % 1
    return range(int(number), int(number) + 1) if is_level else range(0)


def steps_of(cells: Sequence[Cell]) -> list[range]:
    codes = codes_of(cells)
    return [step_of(cell, codes) for cell in cells]


def is_ladder(cells: Sequence[Cell]) -> bool:
    """Whether the cells list a scale: they rise from 1 or fall to it, with no level twice."""
    steps = steps_of(cells)
    if not steps or not all(steps):
        return False
    rising = sorted(steps, key=min)
    levels = [level for step in rising for level in step]
    return steps in (rising, rising[::-1]) and levels == sorted(set(levels)) and levels[0] == 1


def words_of(cell: Cell) -> str:
    """The text of a cell, without the level that it begins with, as in `3 - Minor`."""
    if not isinstance(cell, str) or _SPAN.fullmatch(cell):
        return ""
    begins = step_of(cell) and (cell[0].isdigit() or letter_in(cell))
    return _LEVEL.sub("", cell) if begins else cell
