"""The units in which lives are counted."""

from riskreg.documents.tables.labels import fold
from riskreg.engine.life.rates import HOURS_PER_YEAR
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
HOURS = {
    "hours": 1.0,
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "days": 24.0,
    "weeks": 168.0,
    "months": HOURS_PER_YEAR / 12,
    "years": HOURS_PER_YEAR,
}
_WORDS = {
    # A multiple such as "1000 h" must not pass for its unit.
    "other": "1000 000 10 103 106 thousand thousands million millions k kh kcycles kilocycles",
    "hours": "h hr hrs hour hours ore stunden std heures horas",
    "seconds": "s sec secs seconds",
    "minutes": "min mins minutes minute",
    "days": "d day days zile tage jours dias",
    "weeks": "wk week weeks",
    "months": "month months luni monate mois meses",
    "years": "yr yrs year years ani jahre ans anos",
    "cycles": "cycle cycles cicluri zyklen ciclos operations revolutions demands starts",
    "km": "km kilometres kilometers",
    "miles": "mi miles mileage",
}


def unit_in(label: str) -> str:
    """The unit that a column's label names, or none."""
    words = set(fold(label.replace("(", " ( ")).split())
    return next((unit for unit, spelt in _WORDS.items() if words & set(spelt.split())), "")
