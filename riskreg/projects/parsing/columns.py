"""The labels that parts lists use, and the units written in them."""

import re
from dataclasses import replace
from typing import Any

from riskreg.documents.tables import Book, Field, Table, text_of
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.measures import EXAMPLES, UnknownUnit
from riskreg.documents.tables.spellings import Kind
from riskreg.documents.tables.units import HOURS, find_unit, unit_in_label
from riskreg.errors import InputError
from riskreg.i18n import _


def _field(key: str, labels: str, kind: Any = "measure", required: bool = False) -> Field:
    return Field(key, labels.split("|"), kind, required)


NAME = _field(
    "name",
    "component|component name|part name|item name|name|part|componenta|denumire|bauteil|"
    "benennung|composant|designation|part description|item description|description|equipment|"
    "part type|type of part|component type|device|element|item",
    "text",
    required=True,
)
_FIELDS = (
    NAME,
    _field(
        "reference",
        "reference|ref|ref des|reference designator|designator|tag|part number|part no|part #|"
        "p/n|item number|item no|cod|code",
        "text",
    ),
    _field(
        "parent", "part of|parent|parent assembly|assembly|subsystem|ansamblu|baugruppe", "text"
    ),
    _field("level", "level|bom level|indenture level|indenture|lvl|nivel|ebene", "text"),
    _field("description", "description|notes|remarks", "text"),
    _field(
        "quantity", "quantity|qty|count|number of units|n|pcs|cantitate|buc|anzahl|menge|quantite"
    ),
    _field("kind", "law|distribution|failure law|life distribution", "text"),
    _field(
        "rate",
        "failure rate|unit failure rate|base failure rate|part failure rate|rate|lambda|λ|λp|λb|fr|"
        "rata de defectare|ausfallrate|taux de defaillance",
    ),
    _field("rate_unit", "rate unit|failure rate unit|unit|units|unitate|einheit", "text"),
    _field("mtbf", "mtbf|mttf"),
    _field("library", "library|library entry|library rate", "text"),
    _field("probability", "probability of failure|failure probability|unreliability"),
    _field("reliability", "reliability|fiabilitate"),
    _field("shape", "shape|shape β|weibull shape|beta|β"),
    _field("scale", "scale|scale η|weibull scale|characteristic life|eta|η"),
    _field("location", "location γ|weibull location|gamma|γ|failure free time"),
    _field("mu", "mu|μ"),
    _field("sigma", "sigma|σ"),
    _field("factor", "factor|factor k|stress factor|correction factor|k|pi|π"),
    _field("repair_time", "repair time|mttr|mean time to repair|timp de reparare|reparaturzeit"),
    _field("cost", "cost|unit cost|unit price|price|pret|preis"),
    _field("weight", "weight|unit weight|mass|masa|gewicht"),
    _field("volume", "volume|volum|volumen"),
    _field("source", "source|data source|source of the figures|sursa|quelle", "text"),
)
KINDS: dict[str, Kind] = {
    "rate": "rate",
    **dict.fromkeys(("mtbf", "scale", "location_gamma", "repair_time"), "time"),
    **dict.fromkeys(("probability", "reliability"), "share"),
}
# A plain "Location" is a place on the board, so the key must not count as a label.
_KEYED = (replace(f, key="location_gamma") if f.key == "location" else f for f in _FIELDS)
FIELDS = tuple(replace(field, has_unit=field.key in KINDS) for field in _KEYED)
_RATE = re.compile(r"(?i)((unit|base|part) )?(failure\s*rate|rate|lambda|λ|fr\b)")


def fields_for(book: Book) -> list[Field]:
    """`FIELDS`, with the labels of this book that name a rate by its unit, such as "FIT"."""
    cells = (c for s in book.sheets for row in s.rows[:100] for c in row if isinstance(c, str))
    found: dict[str, list[str]] = {}
    for label in dict.fromkeys(cell for cell in cells if len(cell) < 80):
        said = unit_text(label) if _RATE.match(label) else label if label[0] in "Ff" else ""
        if (unit := find_unit(said)) and unit.kind == "rate":
            found.setdefault("rate", []).append(label)
    if _units_are_counts(book):
        found["quantity"] = ["units"]
    return [replace(f, labels=(*f.labels, *found.get(f.key, ()))) for f in FIELDS]


def _units_are_counts(book: Book) -> bool:
    """A column called "Units" holds either quantities or the unit of each rate."""
    for sheet in book.sheets:
        for at, row in enumerate(sheet.rows[:100]):
            for column in (n for n, cell in enumerate(row) if fold(text_of(cell)) == "units"):
                below = (text_of(later[column]) for later in sheet.rows[at + 1 :])
                return next(filter(None, below), "").isdecimal()
    return False


def unit_text(label: str) -> str:
    """What the label of a rate column says after the name of the quantity."""
    return unit_in_label(label, "rate")


def rate_unit_in(label: str) -> str | None:
    unit = find_unit(unit_text(label))
    return unit.name or None if unit and unit.kind in ("rate", "mtbf") else None


def hours_in_unit(table: Table, key: str) -> float:
    """The hours in one unit of a column of times; a header that names none means hours."""
    try:
        unit = table.measures(KINDS).of_column(table.columns[key]) if key in table.columns else None
    except UnknownUnit as unknown:
        raise unknown.refusal(table.sheet, table.header_row) from None
    return (unit or HOURS).convert(1)


def unknown_time_unit(text: str, where: str) -> InputError:
    message = _("unknown unit “%(unit)s”; use one of %(known)s")
    message %= {"unit": text, "known": EXAMPLES["time"]}
    return InputError(message, where)
