"""The units in which failure rates are stored. Inside the product a rate is per hour.

Files are read by `documents.tables.units`, which the engine may not import. A test holds the sizes
here, and the spellings that these functions accept from programs, to that table.
"""

import math
import re
import unicodedata

from riskreg.errors import InputError
from riskreg.i18n import _, gettext_noop

HOURS_PER_YEAR = 8760.0

# The stored key of each unit, and how it is printed after a number.
UNITS = {
    "per_hour": gettext_noop("/h"),
    "per_million_hours": gettext_noop("/10⁶ h"),
    "percent_per_1000_hours": "%/1000 h",  # unmarked: a catalogue would take % for a placeholder
    "fit": gettext_noop("FIT"),
    "per_year": gettext_noop("/year"),
    "mtbf_hours": gettext_noop("h MTBF"),
    "mtbf_years": gettext_noop("years MTBF"),
}
_HOURS = {
    "per_hour": 1.0,
    "per_million_hours": 1e6,
    "percent_per_1000_hours": 1e5,
    "fit": 1e9,
    "per_year": HOURS_PER_YEAR,
    "mtbf_hours": 1.0,
    "mtbf_years": HOURS_PER_YEAR,
}
# Matched against `_squeezed` text, in which hours are "h", years "y" and "per" is "/".
_SPELLINGS = {
    "per_hour": r"1?/h|h-1|fph",
    "per_million_hours": r"1?/(106|1?e6|10e6|1000000|million|mio|m)h|fpmh|pmh|ppm/h"
    r"|(10-6|1?e-6|10e-6)(/h|h-1)",
    "percent_per_1000_hours": r"%/(1000|103|1e3|k)h|(10-5|1?e-5)(/h|h-1)|1?/(105|1e5|100000)h",
    "fit": r"fits?|1?/(109|1?e9|10e9|1000000000|billion)h|(10-9|1?e-9|10e-9)(/h|h-1)",
    "per_year": r"1?/[ya]|[ya]-1|fpy",
    "mtbf_hours": r"h?(mtbf|mttf)(in)?h?",
    "mtbf_years": r"y(mtbf|mttf)|(mtbf|mttf)(in)?y",
}


def _squeezed(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("−", "-")
    text = re.sub(r"percent|per cent", "%", text)
    text = re.sub(r"(?<![a-z])(per|pro|par|pe)(?![a-z])", "/", text)
    text = re.sub(r"(?<![a-z])(failures?|fails?|f(?=\s*/))", "", text)
    text = re.sub(r"hours?|hrs?|heures?|stunden?|std|ore|or[aă]", "h", text)
    text = re.sub(r"years?|yrs?|annum|jahre?|(?<![a-z])an[is]?(?![a-z])", "y", text)
    text = re.sub(r"e([+-]?)0(?=\d)", r"e\1", text)
    return re.sub(r"[\s^*×·()\[\]{}+,.']|^x", "", text)


def find_unit(text: str) -> str | None:
    """The key of the unit that `text` spells, such as "FPMH" or "1/yr", or None."""
    if text in UNITS:
        return text
    squeezed = _squeezed(text.strip())
    return next((u for u, spelt in _SPELLINGS.items() if re.fullmatch(spelt, squeezed)), None)


def parse_unit(text: str, where: str = "") -> str:
    if unit := find_unit(text):
        return unit
    message = _("unknown unit “%(unit)s”; use one of %(known)s")
    known = ", ".join(_(label) for label in UNITS.values())
    raise InputError(message % {"unit": text, "known": known}, where)


def unit_label(unit: str) -> str:
    return _(UNITS[parse_unit(unit)])


def is_mtbf(unit: str) -> bool:
    return parse_unit(unit).startswith("mtbf")


def to_per_hour(value: float, unit: str, where: str = "") -> float:
    unit = parse_unit(unit, where)
    if not math.isfinite(value):
        raise InputError(_("a failure rate must be a finite number"), where)
    if is_mtbf(unit):
        if value <= 0:
            raise InputError(_("an MTBF must be above 0"), where)
        return 1 / (value * _HOURS[unit])
    if value < 0:
        raise InputError(_("a failure rate cannot be negative"), where)
    return value / _HOURS[unit]


def from_per_hour(rate: float, unit: str) -> float:
    unit = parse_unit(unit)
    if is_mtbf(unit):
        return 1 / (rate * _HOURS[unit]) if rate else math.inf
    return rate * _HOURS[unit]
