"""The range and the ticks of an axis."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from riskreg.documents.numbers import Format
from riskreg.i18n import grouped

Tick = tuple[float, str]
HUGE = 1e300  # a range any wider would overflow


@dataclass(frozen=True)
class Axis:
    """`transform` and `ticks` make probability paper. Limits and ticks are in the data's units."""

    title: str = ""
    scale: Literal["linear", "log"] = "linear"
    low: float | None = None
    high: float | None = None
    transform: Callable[[float], float] | None = None
    ticks: Sequence[Tick] = ()
    format: Format = "auto"

    def project(self, value: float | None) -> float | None:
        """Where a value lies on the evenly divided axis; None if it has no place there."""
        if value is None:
            return None
        try:
            if self.transform:
                value = self.transform(value)
            elif self.scale == "log":
                value = math.log10(value)
        except (ValueError, ArithmeticError):
            return None
        return float(value) if abs(value) < HUGE else None


@dataclass(frozen=True)
class Span:
    """An axis fitted to its data. Everything here is projected."""

    axis: Axis
    low: float
    high: float
    ticks: Sequence[Tick]

    def share(self, value: float | None) -> float | None:
        """0 at the low end, 1 at the high end."""
        projected = self.axis.project(value)
        return None if projected is None else self.along(projected)

    def along(self, projected: float) -> float:
        return max(-1e9, min(1e9, (projected - self.low) / (self.high - self.low)))


def fit(axis: Axis, values: Iterable[float | None], count: int = 6) -> Span:
    """A range that holds the values, rounded outwards, with about `count` ticks."""
    fixed_low, fixed_high = axis.project(axis.low), axis.project(axis.high)
    known = [p for p in map(axis.project, values) if p is not None]
    ends = [p for p in (fixed_low, fixed_high) if p is not None]
    low = min(known + ends, default=0.0) if fixed_low is None else fixed_low
    high = max(known + ends, default=1.0) if fixed_high is None else fixed_high
    linear = axis.scale == "linear" and not axis.transform
    if high - low <= 1e-13 * abs(high) + 1 / HUGE:
        margin = (abs(low) / 10 if abs(low) > 1 / HUGE else 1.0) if linear else 0.5
        keep_low = fixed_low is not None or (linear and low == 0)
        keep_high = fixed_high is not None and not keep_low
        low, high = low - (0 if keep_low else margin), low + (0 if keep_high else margin)
        fixed_high = None
    start, end = _rounded(axis, low, high, count)
    low = start if fixed_low is None else low
    high = end if fixed_high is None else high
    slack = 1e-9 * (high - low)
    ticks = [t for t in _ticks(axis, low, high, count) if low - slack <= t[0] <= high + slack]
    return Span(axis, low, high, ticks)


def _step(axis: Axis, extent: float, count: int) -> float:
    power = 10.0 ** math.floor(math.log10(extent / count))
    step = next(m * power for m in (1, 2, 5, 10) if extent / (m * power) <= count * 1.3)
    return max(step, 1) if axis.format == "integer" else step


def _rounded(axis: Axis, low: float, high: float, count: int) -> tuple[float, float]:
    if axis.transform or axis.ticks or (axis.scale == "log" and high - low < 3):
        margin = (high - low) * 0.04
        return low - margin, high + margin
    step = 1 if axis.scale == "log" else _step(axis, high - low, count)
    return step * math.floor(low / step + 1e-9), step * math.ceil(high / step - 1e-9)


def _ticks(axis: Axis, low: float, high: float, count: int) -> list[Tick]:
    if axis.ticks:
        placed = ((axis.project(value), label) for value, label in axis.ticks)
        return sorted((at, label) for at, label in placed if at is not None)
    if axis.transform:
        return []
    if axis.scale == "linear":
        return _even_ticks(axis, low, high, count)
    if high - low < 0.8:
        even = _even_ticks(axis, 10**low, 10**high, count)
        return [(math.log10(value), label) for value, label in even if value > 0]
    return _decade_ticks(axis, low, high, count)


def _even_ticks(axis: Axis, low: float, high: float, count: int) -> list[Tick]:
    step = _step(axis, high - low, count)
    values = [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]
    largest = max(abs(low), abs(high))
    digits = max(1, math.floor(math.log10(largest)) - math.floor(math.log10(step)) + 2)
    small = largest < 1e-3 or largest >= 1e7
    return [(value, _label(axis, value, digits, small)) for value in values]


def _decade_ticks(axis: Axis, low: float, high: float, count: int) -> list[Tick]:
    """Ticks without a label are drawn as faint grid lines."""
    every = max(1, math.ceil((high - low) / (count * 1.5)))
    labelled = (1, 2, 5) if high - low < 2.5 else (1,)
    small = low < -3.5 or high > 6.5
    ticks = []
    for power in range(max(-320, math.floor(low)), min(307, math.ceil(high)) + 1):
        for multiple in range(1, 10 if high - low <= 5 else 2) if power % every == 0 else ():
            label = _label(axis, multiple * 10.0**power, 2, small) if multiple in labelled else ""
            ticks.append((power + math.log10(multiple), label))
    return ticks


def _label(axis: Axis, value: float, digits: int, exponent: bool) -> str:
    if axis.format == "percent":
        return grouped(f"{100 * value:,.{max(digits, 6)}g}%")
    if exponent and value not in (0, 1):
        mantissa, power = f"{value:.{digits}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(power)}"
    return grouped(f"{value:,.{max(digits, 8)}g}")
