"""Unavailability of a basic event at time t. Times are in hours and rates per hour.

Every argument may be an array; they broadcast.
"""

import math
from typing import Any

import numpy as np

Values = Any  # a float or an array of them
RATE_AT = {"GLM": 1, "periodic-test": 0}  # where a distribution with repairs has its failure rate
INTERVAL_AT = {4: 1, 5: 2, 11: 3}  # in each form of periodic-test; the first test follows it
ROUND_OFF = 1e-14  # of a time, within which it is the instant of a test


def exponential(rate: Values, time: Values) -> Values:
    """1 − exp(−λt)."""
    return -np.expm1(-rate * time)


def repairable(on_demand: Values, rate: Values, repair: Values, time: Values) -> Values:
    """GLM: γ·exp(−rt) + (λ/r)·(1 − exp(−rt)), with r = λ + μ."""
    total = rate + repair
    return on_demand * np.exp(-total * time) + rate * _decay_integral(total, time)


def weibull(scale: Values, shape: Values, shift: Values, time: Values) -> Values:
    """1 − exp(−((t − t0)/α)^β), and 0 before t0."""
    return -np.expm1(-((np.maximum(time - shift, 0.0) / scale) ** shape))


def normal_cdf(z: Values) -> Values:
    """Φ(z), for normal and lognormal lives."""
    return 0.5 * np.vectorize(math.erfc, otypes=[float])(-z / math.sqrt(2))


def periodic_test(*args: Values) -> Values:
    """A hidden failure that a test finds, in Open-PSA's forms of 4, 5 and 11 arguments."""
    if len(args) == 4:
        return _instant_repair(*args)
    if len(args) == 5:
        rate, repair, interval, first, time = args
        return _with_repair(rate, 0.0, repair, interval, first, 0.0, 0.0, 1.0, 1.0, 0.0, time)
    return _with_repair(*args)


def longest_gap(interval: Values, first: Values) -> Values:
    """The interval. A first test within two of them only staggers it; a later one replaces it."""
    return np.where(first >= 2 * interval, first, interval)


def in_cycle(args: list[Values], count: Values) -> list[Values]:
    """The arguments of a periodic test, with its clock `count` intervals past the first test."""
    at = INTERVAL_AT[len(args)]
    interval, first = longest_gap(args[at], args[at + 1]), args[at + 1]
    return [*args[:at], interval, *args[at + 1 : -1], first + count * interval]


def _decay_integral(rate: Values, time: Values) -> Values:
    """∫₀ᵗ exp(−r·s) ds, which is t at r = 0."""
    return np.where(rate == 0, time, exponential(rate, time) / np.where(rate == 0, 1.0, rate))


def _tests_before(time: Values, first: Values, interval: Values) -> tuple[Values, Values]:
    """Whole intervals since the first test, and the time since the last one."""
    slack = ROUND_OFF * time
    periods, since = np.divmod(np.maximum(time - first, 0.0) + slack, interval)
    return periods, np.where(since <= 2 * slack, 0.0, since - slack)


def _instant_repair(rate: Values, interval: Values, first: Values, time: Values) -> Values:
    """As good as new after each test. At the instant of a test, the value just before it."""
    periods, since = _tests_before(time, first, interval)
    return exponential(rate, np.where(since > 0, since, np.where(periods > 0, interval, time)))


def _phase(failing: Values, found: Values, repairs: tuple[Values, Values, Values]) -> np.ndarray:
    """Transition matrix over (working, failed unseen, in repair); rows are the state before."""
    cells = np.broadcast_arrays(
        *(1 - failing, failing * (1 - found), failing * found),
        *(0.0, 1 - found, found),
        *repairs,
    )
    return np.stack(cells, axis=-1).reshape(*cells[0].shape, 3, 3)


def _with_repair(
    rate: Values,
    rate_in_test: Values,
    repair: Values,
    interval: Values,
    first: Values,
    caused_by_test: Values,
    duration: Values,
    available_in_test: Values,
    coverage: Values,
    bad_restart: Values,
    time: Values,
) -> Values:
    """A three-state Markov chain that alternates between a test phase and a standby phase."""

    def repairs(span: Values) -> tuple[Values, Values, Values]:
        slower = np.minimum(rate, repair)
        sound = repair * np.exp(-slower * span) * _decay_integral(np.abs(repair - rate), span)
        working = (1 - bad_restart) * sound
        return working, np.maximum(exponential(repair, span) - working, 0), np.exp(-repair * span)

    def fails_in_test(span: Values) -> Values:
        return caused_by_test + (1 - caused_by_test) * exponential(rate_in_test, span)

    def test(span: Values) -> np.ndarray:
        return _phase(fails_in_test(span), coverage, repairs(span))

    def standby(span: Values) -> np.ndarray:
        return _phase(exponential(rate, span), 0.0, repairs(span))

    periods, since = _tests_before(time, first, interval)
    state = standby(first)[..., :1, :]
    period = test(duration) @ standby(interval - duration)
    while np.any(periods >= 1):  # powers by squaring: a mission may hold thousands of tests
        periods, odd = np.divmod(periods, 2)
        state = np.where(np.asarray(odd)[..., None, None] == 1, state @ period, state)
        period = period @ period
    testing = np.minimum(since, duration)
    end = state @ test(testing) @ standby(since - testing)
    out_for_test = (since <= duration) & (np.asarray(available_in_test) == 0)
    idle = np.where(out_for_test, state[..., 0, 0] * (1 - fails_in_test(testing)), 0.0)
    down = np.minimum(end[..., 0, 1] + end[..., 0, 2] + idle, 1.0)
    return np.where(time <= first, exponential(rate, time), down)
