"""The numbers of FMECA columns without their units, by which to tell a column's role."""

import contextlib

from riskreg.documents.tables import Cell
from riskreg.documents.tables.measures import is_number
from riskreg.documents.tables.numbers import BadValue, parse_number
from riskreg.documents.tables.units import find_unit, split_unit
from riskreg.fmea.reading.vocabulary import meaning


def names_measure(label: str) -> bool:
    """Whether it names λ, α, β or t."""
    return meaning(label).has("rate", "alpha", "beta", "time")


def without_units(labels: tuple[str, ...], cells: list[Cell]) -> list[Cell]:
    """Under such a label, `500 FIT` is a number, and `FIT` alone is no text."""
    if not any(map(names_measure, labels)):
        return cells
    return list(map(_bare, cells))


def _bare(cell: Cell) -> Cell:
    if is_number(cell):
        with contextlib.suppress(BadValue):
            return parse_number(split_unit(cell)[0], ".")
    return None if isinstance(cell, str) and find_unit(cell) else cell
