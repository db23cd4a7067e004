"""One way to print each kind of number, for pages, PDFs, charts and the terminal.

A figure has four significant digits. It gets more to keep four of its distance from 1, or to stay
on its own side of a limit. Whole numbers, which are counts or typed values, are not rounded.
"""

import datetime
import decimal
import math
from collections.abc import Iterable, Sequence
from typing import Literal

from riskreg.i18n import _, grouped

Value = str | int | float | datetime.date | None
Format = Literal["auto", "integer", "number", "probability", "percent"]
# 0.002051, 2.051e-3 or 1 − 2.051e-3. With none, each value takes the one that suits its size.
Notation = Literal["", "decimal", "scientific", "complement"]

UNKNOWN = "—"
DIGITS, MOST_DIGITS = 4, 16
SMALLEST, LARGEST = 1e-3, 1e9  # in decimal notation
TOO_MANY_NINES = 1e-5  # closer to 1 than this, a value is easier to read by its distance
NOISE = 1e-12  # relative: a smaller difference comes from floating point
SMALLEST_SHARE = 1e-6  # in a column of percentages


def scientific(value: float, digits: int = DIGITS) -> str:
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def _rounded(value: float, digits: int) -> float:
    return float(scientific(value, digits))


def _exponent(value: float) -> int:
    return decimal.Decimal(repr(float(value))).adjusted()


def _side(value: float, limit: float) -> int:
    return 0 if math.isclose(value, limit, rel_tol=NOISE) else 1 if value > limit else -1


def _is_near_one(value: float, kind: Format) -> bool:
    if kind == "probability":
        return 0.9 < value < 1
    return 0.9 < value < 1 - NOISE if kind == "percent" else 1e-9 < abs(1 - value) < 0.01


def _digits(value: float, kind: Format, limits: Sequence[float] = (), least: int = DIGITS) -> int:
    digits = least
    if _is_near_one(value, kind):
        digits += _exponent(value) - _exponent(_rounded(abs(1 - value), DIGITS))
    if kind == "probability" and value < (decade := 10.0 ** (_exponent(value) + 1)):
        limits = [*limits, decade]  # SIL bands and most scales of frequency end at these
    while any(_side(_rounded(value, digits), limit) != _side(value, limit) for limit in limits):
        digits += 1
    return min(digits, MOST_DIGITS)


def _decimal(value: float, digits: int) -> str:
    """Zeros at the end are kept only where they say how far the value was rounded."""
    if value == round(value):
        return grouped(f"{round(value):,}")
    rounded = decimal.Decimal(scientific(value, digits))
    exact = math.isclose(rounded, value, rel_tol=NOISE)
    return grouped(f"{rounded.normalize() if exact else rounded:,f}")


def notation_of(values: Iterable[float | None], kind: Format = "number") -> Notation:
    """The one notation for a column of these values."""
    known = [value for value in values if value and math.isfinite(value)]
    if kind == "percent" or not known:
        return "decimal"
    if not all(SMALLEST * (1 - NOISE) <= abs(value) < LARGEST for value in known):
        return "scientific"
    near = kind == "probability" and all(0.9 < value <= 1 for value in known)
    return "complement" if near and any(0 < 1 - v < TOO_MANY_NINES for v in known) else "decimal"


def _figure(
    value: float | None,
    kind: Format,
    notation: Notation = "",
    limits: Sequence[float] = (),
    least: int = DIGITS,
) -> str:
    if value is None or math.isnan(value):
        return UNKNOWN
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if kind == "percent":
        return f"{_percentage(value, notation, limits)}%"
    if value in (0, 1):
        return str(round(value))
    digits, notation = _digits(value, kind, limits, least), notation or notation_of([value], kind)
    if notation == "complement" or (kind == "probability" and 0 < 1 - value < NOISE):
        distance = 1 - value
        digits = _digits(distance, "number", [1 - limit for limit in limits if limit != value])
        return f"1 − {scientific(distance, digits)}"
    return scientific(value, digits) if notation == "scientific" else _decimal(value, digits)


def _percentage(share: float, notation: Notation, limits: Sequence[float]) -> str:
    if notation and 0 < share < SMALLEST_SHARE:
        return f"< {_decimal(100 * SMALLEST_SHARE, DIGITS)}"
    digits = _digits(share, "percent", limits)
    plain = notation_of([100 * share]) == "decimal" or (notation and SMALLEST_SHARE <= share < 1)
    return _decimal(100 * share, digits) if plain else scientific(100 * share, digits)


def format_number(value: float | None, digits: int = DIGITS, limits: Sequence[float] = ()) -> str:
    return _figure(value, "number", limits=limits, least=digits)


def format_probability(value: float | None) -> str:
    """A value short of 1, or of another power of ten, never prints as that."""
    return _figure(value, "probability")


def format_bounds(low: float, high: float) -> tuple[str, str]:
    """Bounds on a probability, rounded outwards so that they still hold."""
    ends = []
    for value, way in ((low, decimal.ROUND_FLOOR), (high, decimal.ROUND_CEILING)):
        context = decimal.Context(_digits(value, "probability"), way)
        ends.append(float(context.create_decimal(f"{value:.15g}")))
    notation = notation_of(ends, "probability")
    return _figure(ends[0], "probability", notation), _figure(ends[1], "probability", notation)


def digits_short_of_one(value: float) -> int:
    """The significant digits that keep a share just below 1 from being rounded up to it."""
    return min(15, 1 - math.floor(math.log10(1 - value))) if 0.99 < value < 1 else 0


def format_value(
    value: Value, kind: Format = "auto", notation: Notation = "", limits: Sequence[float] = ()
) -> str:
    """Rounding never takes the value onto one of the `limits`, past it or off it."""
    if isinstance(value, str):
        return value
    if isinstance(value, datetime.datetime):
        return value.strftime("%Y-%m-%d %H:%M")
    if isinstance(value, datetime.date):
        return value.isoformat()
    whole = kind == "integer" or (isinstance(value, int) and kind in ("auto", "number"))
    if whole and value is not None and (isinstance(value, int) or math.isfinite(value)):
        return grouped(f"{round(value):,}")
    return _figure(value, kind, notation, limits)


def convention() -> str:
    """A note for readers whose language would take 12.345 for twelve thousand; else empty."""
    return "" if grouped("1,000") == "1,000" else _("Numbers have a decimal point.")
