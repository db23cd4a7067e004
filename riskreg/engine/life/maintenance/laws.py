"""The distributions that a maintenance decision accepts, and the ages to evaluate them at."""

import math

import numpy as np

from riskreg.engine.life.distributions import Array, Law
from riskreg.errors import InputError
from riskreg.i18n import _


def check_law(law: Law) -> None:
    if not law.timed:
        raise InputError(
            _("a fixed probability says nothing of time; use a life distribution or a rate")
        )
    if law.kind != "exponential" and not (law.quantile(0.5) > 0 and law.mean() != math.inf):
        raise InputError(_("this distribution has no usable mean life"))


def ages_of(law: Law) -> Array:
    """Ages that cover the distribution from its first failures to its last."""
    fractions = 1 / (1 + np.exp(-np.linspace(-36, 20, 600)))
    ages = np.append(law.quantile(fractions), law["location"])
    return np.unique(ages[(ages > 0) & np.isfinite(ages)])
