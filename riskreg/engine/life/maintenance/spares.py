"""The number of spares that a fleet needs for a period with no resupply."""

import math
from dataclasses import dataclass

import numpy as np

from riskreg.engine.life import ranges, renewal
from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import law_warnings, plain
from riskreg.engine.life.maintenance.curves import Curve
from riskreg.engine.life.maintenance.laws import check_law
from riskreg.errors import LimitError
from riskreg.i18n import Message, _, grouped

MOST_FAILURES = 1_000_000


@dataclass(frozen=True)
class Spares:
    law: Law
    units: int
    period: float
    confidence: float
    unit_cost: float | None = None

    def __post_init__(self) -> None:
        check_law(self.law)
        ranges.positive(self, "units", "period")
        ranges.fraction(self, "confidence")
        ranges.not_negative(self, "unit_cost")


@dataclass(frozen=True)
class SparesResult:
    study: Spares
    spares: int
    achieved: float  # the chance that they are enough
    expected_failures: float
    cost: float | None
    curve: Curve  # that chance against the stock
    method: str
    warnings: tuple[str, ...]


def spares_needed(study: Spares) -> SparesResult:
    """The least s with P(failures ≤ s) ≥ confidence."""
    law = study.law
    expected = study.units * float(renewal.expected_failures(law, np.array([study.period]))[0])
    if expected > MOST_FAILURES:
        message = _("over %(most)s failures are expected, which is past the limit")
        raise LimitError(message % {"most": grouped(f"{MOST_FAILURES:,}")})
    if law.kind == "exponential":
        enough = _poisson(expected)
        method = Message("Failures are Poisson, with mean units × rate × period.")
    else:
        enough = _fleet(renewal.failure_counts(law, study.period), study.units)
        method = Message(
            "Every unit starts new and is renewed at each failure. The number of failures "
            "comes from numerical convolution of the life distribution."
        )
    wanted = [1e-4, study.confidence, max(0.9999, study.confidence)]
    first, spares, last = np.minimum(np.searchsorted(enough, wanted), len(enough) - 1).tolist()
    shown = np.linspace(min(first, spares), min(last + 1, len(enough) - 1), 60)
    stocks = np.unique([spares, *shown.round().astype(int)])
    return SparesResult(
        study,
        spares,
        float(enough[spares]),
        expected,
        None if study.unit_cost is None else spares * study.unit_cost,
        Curve(plain(stocks), plain(enough[stocks])),
        method,
        law_warnings(law),
    )


def _poisson(mean: float) -> Array:
    from scipy import special

    return np.asarray(special.pdtr(np.arange(int(mean + 10 * math.sqrt(mean)) + 30), mean))


def _fleet(one: Array, units: int) -> Array:
    """The cumulative distribution of the sum of `units` independent counts."""
    counts = np.arange(len(one))
    mean = counts @ one
    spread = math.sqrt(units * ((counts - mean) ** 2 @ one))
    size = int(units * mean + 12 * spread) + 4 * len(one) + 30
    total = np.fft.irfft(np.fft.rfft(one, size) ** units, size)
    return np.minimum(np.cumsum(np.maximum(total, 0)), 1)
