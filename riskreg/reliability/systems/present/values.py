"""Single figures: chances, shares, and rates in the user's unit."""

from riskreg.documents.blocks import Cell
from riskreg.documents.numbers import Value, format_number
from riskreg.engine.life import rates
from riskreg.engine.life.distributions import short
from riskreg.engine.life.indicators import Indicators
from riskreg.i18n import Message

Headline = list[tuple[str, Value | Cell]]
INCOMPLETE: Headline = [(Message("Result").keyed("result"), Message("incomplete"))]


def chance(value: float | None) -> Cell:
    return Cell(value, "probability")


def reliability(working: float, failed: float) -> Cell:
    """R, which is written from F where a float would round it to 1."""
    return Cell(f"1 − {format_number(failed)}") if 0 < failed < 1e-13 else chance(working)


def at(symbol: str, found: Indicators) -> str:
    """R(8,760 h), or R alone where no figure depends on time."""
    return f"{symbol}({format_number(found.time)} h)" if found.curves else symbol


def reliability_label(found: Indicators) -> Message:
    timed = Message("Reliability R(%(time)s h)", time=short(found.time))
    return (timed if found.curves else Message("Reliability, at any time")).keyed("reliability")


def percent(value: float | None) -> Cell:
    return Cell(value, "percent")


def known(*items: tuple[str, Value | Cell]) -> Headline:
    """The items that have a value."""
    return [(k, v) for k, v in items if (v.value if isinstance(v, Cell) else v) is not None]


class RateUnit:
    """The user's unit for rates. Where that is an MTBF, rates are shown per 10⁶ h."""

    def __init__(self, unit: str) -> None:
        self.unit = "per_million_hours" if rates.is_mtbf(unit) else unit

    def __call__(self, per_hour: float | None) -> float | None:
        return None if per_hour is None else rates.from_per_hour(per_hour, self.unit)

    def title(self, quantity: str) -> str:
        return f"{quantity}, {rates.unit_label(self.unit)}"

    def text(self, per_hour: float | None) -> str:
        return f"{format_number(self(per_hour))} {rates.unit_label(self.unit)}"
