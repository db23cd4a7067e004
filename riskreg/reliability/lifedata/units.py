"""The units in which lives are counted."""

from riskreg.documents.tables.units import NAMED, find_unit, unit_in_label
from riskreg.i18n import Message

UNITS = {
    "hours": Message("h"),
    "seconds": Message("s"),
    "minutes": Message("min"),
    "days": Message("days"),
    "weeks": Message("weeks"),
    "months": Message("months"),
    "years": Message("years"),
    "cycles": Message("cycles"),
    "km": Message("km"),
    "miles": Message("miles"),
    "other": Message("units"),
}
HOURS = {name: unit.convert(1) for name, unit in NAMED.items() if unit.kind == "time"}


def life_unit(text: str) -> str:
    """The key of the unit that `text` spells. An unknown one, or a multiple, is "other"."""
    unit = find_unit(text)
    return unit.name if unit and unit.name in UNITS else "other" if text else ""


def unit_in(label: str) -> str:
    """The unit that a column's label names, or none."""
    return life_unit(unit_in_label(label, "time"))
