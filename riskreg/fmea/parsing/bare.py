"""The numbers of FMECA columns without their units, so that a column's role can be guessed."""

import contextlib

from riskreg.documents.tables import Cell
from riskreg.documents.tables.measures import is_number
from riskreg.documents.tables.numbers import BadValue, is_blank, parse_number
from riskreg.documents.tables.units import find_unit, split_unit
from riskreg.fmea.parsing.vocabulary import meaning


def names_measure(label: str) -> bool:
    """Whether it names λ, α, β or t."""
    return meaning(label).has("rate", "alpha", "beta", "time")


def without_unit_labels(labels: tuple[str, ...]) -> tuple[str, ...]:
    """A column's labels without the unit under them: the `h` under `t` is not a rating."""
    if any(map(names_measure, labels[:-1])) and (find_unit(labels[-1]) or is_blank(labels[-1])):
        return labels[:-1]
    return labels


def without_units(labels: tuple[str, ...], cells: list[Cell]) -> list[Cell]:
    """Under such a label, `500 FIT` is a number, and `FIT` alone is empty."""
    if not any(map(names_measure, labels)):
        return cells
    return list(map(_bare, cells))


def _bare(cell: Cell) -> Cell:
    if is_number(cell):
        with contextlib.suppress(BadValue):
            return parse_number(split_unit(cell)[0], ".")
    return None if isinstance(cell, str) and find_unit(cell) else cell
