"""Life data: for each record, the times between which its units failed."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from riskreg.errors import InputError
from riskreg.i18n import _

Array = NDArray[np.float64]
NONE = np.zeros(0)
MAX_COUNT = 2_000_000_000


@dataclass(frozen=True)
class LifeData:
    """Columns of equal length.

    An exact failure has `lower == upper`; a suspension has `upper` infinite; a unit found failed
    at its first inspection has `lower` 0. No `counts` means one unit a record.
    """

    lower: tuple[float, ...]
    upper: tuple[float, ...]
    counts: tuple[int, ...] = ()
    stresses: tuple[float, ...] = ()

    @classmethod
    def of(cls, failures: Iterable[float], suspensions: Iterable[float] = ()) -> Self:
        failed, running = tuple(map(float, failures)), tuple(map(float, suspensions))
        return cls(failed + running, failed + (math.inf,) * len(running))

    @cached_property
    def sample(self) -> "Sample":
        """The data as validated arrays."""
        lower, upper, stresses = (
            np.fromiter(column, float, len(column))
            for column in (self.lower, self.upper, self.stresses)
        )
        return checked(lower, upper, np.array(self.counts, dtype=float), stresses)


@dataclass(frozen=True)
class Tally:
    """How many units there are of each kind."""

    units: int
    exact: int
    suspended: int
    left_censored: int
    interval_censored: int

    @property
    def failures(self) -> int:
        return self.units - self.suspended


@dataclass(frozen=True)
class Sample:
    lower: Array
    upper: Array
    counts: Array
    stresses: Array

    def where(self, keep: NDArray[np.bool_]) -> "Sample":
        return Sample(self.lower[keep], self.upper[keep], self.counts[keep], self.stresses[keep])

    @cached_property
    def failed(self) -> NDArray[np.bool_]:
        return np.isfinite(self.upper)

    @cached_property
    def exact(self) -> NDArray[np.bool_]:
        return self.lower == self.upper

    @cached_property
    def last_seen(self) -> Array:
        return np.where(self.failed, self.upper, self.lower)

    @property
    def time_on_test(self) -> float:
        """The running time known for certain."""
        return float((self.counts * self.lower).sum())

    @property
    def has_intervals(self) -> bool:
        return bool((self.failed & ~self.exact).any())

    @cached_property
    def tally(self) -> Tally:
        vague = self.failed & ~self.exact
        kinds = self.exact, ~self.failed, vague & (self.lower == 0), vague & (self.lower > 0)
        return Tally(int(self.counts.sum()), *(int((self.counts * kind).sum()) for kind in kinds))


def checked(lower: Array, upper: Array, counts: Array = NONE, stresses: Array = NONE) -> Sample:
    """A sample from arrays that follow the rules of `LifeData`."""
    counts = counts if len(counts) else np.ones(len(lower))
    if not len(lower):
        raise InputError(_("There are no records."))
    if {len(upper), len(counts), len(stresses) or len(lower)} != {len(lower)}:
        raise InputError(_("The columns differ in length."))
    for wrong, cause in (
        (~np.isfinite(lower) | np.isnan(upper), _("the time is not a number")),
        ((lower < 0) | (upper < 0), _("a time cannot be negative")),
        (lower > upper, _("the interval ends before it starts")),
        (counts < 1, _("the count must be at least 1")),
        (~np.isfinite(stresses), _("the stress is not a number")),
    ):
        if wrong.any():
            raise InputError(cause, _("record %(number)d") % {"number": wrong.argmax() + 1})
    return Sample(lower, upper, counts, stresses if len(stresses) else np.zeros(len(lower)))
