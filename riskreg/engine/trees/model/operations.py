"""Every operation of an expression: its arguments, their ranges, its value and its samples."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from riskreg.engine.trees.model import distributions
from riskreg.engine.trees.model.distributions import Values
from riskreg.engine.trees.model.elements import Expression
from riskreg.errors import InputError
from riskreg.i18n import _, gettext_noop

RANGES: dict[str, tuple[Callable[[Values], Values], str]] = {
    "+": (lambda x: x > 0, gettext_noop("above 0")),
    "0": (lambda x: x >= 0, gettext_noop("0 or more")),
    "p": (lambda x: (x >= 0) & (x <= 1), gettext_noop("from 0 to 1")),
    "1": (lambda x: x >= 1, gettext_noop("1 or more")),
    "c": (lambda x: (x > 0.5) & (x < 1), gettext_noop("between 0.5 and 1")),
}


@dataclass(frozen=True)
class Operation:
    """`forms` has a string for each number of arguments, with a key of RANGES (or ".") for each.

    No forms means one or more arguments. For a deviate, `value` is its mean.
    """

    value: Callable[..., Values]
    forms: tuple[str, ...] = ()
    sample: Callable[..., Values] | None = None


def _fold(function: Callable[[Values, Values], Values]) -> Operation:
    return Operation(lambda *args: functools.reduce(function, args))


def _truth(function: Callable[..., Values], form: str) -> Operation:
    return Operation(lambda *args: function(*args) * 1.0, (form,))


def _switch(*args: Values) -> Values:
    """Condition, value, condition, value, …, default."""
    result = args[-1]
    for index in range(len(args) - 3, -1, -2):
        result = np.where(args[index] != 0, args[index + 1], result)
    return result


def _lognormal(*args: Values) -> tuple[Values, Values]:
    """(μ, σ) from themselves, or from the mean, the error factor and its confidence level."""
    if len(args) == 2:
        return args[0], args[1]
    mean, factor, level = args
    sigma = np.log(factor) / NormalDist().inv_cdf(float(np.mean(level)))
    return np.log(mean) - sigma**2 / 2, sigma


def _lognormal_mean(*args: Values) -> Values:
    return args[0] if len(args) == 3 else np.exp(args[0] + args[1] ** 2 / 2)


def _bins(args: tuple[Values, ...]) -> tuple[np.ndarray, np.ndarray]:
    """Edges and shares from: lower edge, upper edge, weight, upper edge, weight, …"""
    values = np.array([np.mean(arg) for arg in args])
    edges, weights = np.append(values[0], values[1::2]), values[2::2]
    if np.any(np.diff(edges) <= 0) or np.any(weights < 0) or not weights.sum():
        raise InputError(_("a histogram needs rising bounds and weights of 0 or more"))
    return edges, weights / weights.sum()


def _histogram_mean(*args: Values) -> Values:
    edges, shares = _bins(args)
    return shares @ (edges[:-1] + edges[1:]) / 2


def _histogram_sample(rng: np.random.Generator, size: int, *args: Values) -> Values:
    edges, shares = _bins(args)
    chosen = rng.choice(len(shares), size, p=shares)
    return rng.uniform(edges[chosen], edges[chosen + 1])


_UNARY = ("abs", "acos", "asin", "atan", "cos", "cosh", "exp", "log", "log10", "sin", "sinh")
_COMPARISONS = {
    "eq": np.equal,
    "df": np.not_equal,
    "lt": np.less,
    "gt": np.greater,
    "leq": np.less_equal,
    "geq": np.greater_equal,
}

OPERATIONS: dict[str, Operation] = {
    **{n: Operation(getattr(np, n), (".",)) for n in (*_UNARY, "tan", "tanh", "ceil", "floor")},
    **{name: _truth(function, "..") for name, function in _COMPARISONS.items()},
    "sqrt": Operation(np.sqrt, ("0",)),
    "neg": Operation(np.negative, (".",)),
    "pi": Operation(lambda: math.pi, ("",)),
    "add": _fold(np.add),
    "sub": _fold(np.subtract),
    "mul": _fold(np.multiply),
    "div": _fold(np.divide),
    "min": _fold(np.minimum),
    "max": _fold(np.maximum),
    "mean": Operation(lambda *args: sum(args) / len(args)),
    "mod": Operation(lambda a, b: np.fmod(np.trunc(a), np.trunc(b)), ("..",)),
    "pow": Operation(np.power, ("..",)),
    "not": _truth(np.logical_not, "."),
    "and": Operation(lambda *args: functools.reduce(np.logical_and, args, True) * 1.0),
    "or": Operation(lambda *args: functools.reduce(np.logical_or, args, False) * 1.0),
    "ite": Operation(_switch, ("...",)),
    "switch": Operation(_switch),
    "exponential": Operation(distributions.exponential, ("00",)),
    "GLM": Operation(distributions.repairable, ("p000",)),
    "Weibull": Operation(distributions.weibull, ("++00",)),
    "periodic-test": Operation(distributions.periodic_test, ("0+00", "00+00", "000+0p0.pp0")),
    "normal-cdf": Operation(distributions.normal_cdf, (".",)),  # ours; Open-PSA has no such element
    "uniform-deviate": Operation(
        lambda a, b: (a + b) / 2, ("..",), lambda rng, n, a, b: a + (b - a) * rng.random(n)
    ),
    "normal-deviate": Operation(
        lambda mean, sigma: mean, (".0",), lambda rng, n, *args: rng.normal(*args, n)
    ),
    "lognormal-deviate": Operation(
        _lognormal_mean, (".0", "+1c"), lambda rng, n, *args: rng.lognormal(*_lognormal(*args), n)
    ),
    "gamma-deviate": Operation(np.multiply, ("++",), lambda rng, n, *args: rng.gamma(*args, n)),
    "beta-deviate": Operation(
        lambda a, b: a / (a + b), ("++",), lambda rng, n, *args: rng.beta(*args, n)
    ),
    "histogram": Operation(_histogram_mean, (), _histogram_sample),
}


def is_deviate(expression: Expression) -> bool:
    return expression.op in OPERATIONS and OPERATIONS[expression.op].sample is not None


def check_count(op: str, count: int) -> None:
    counts = [len(form) for form in OPERATIONS[op].forms]
    if op in ("switch", "histogram"):
        fits = count % 2 == 1 and (op == "switch" or count > 1)
    else:
        fits = count in counts if counts else count > 0
    if not fits:
        message = _("%(operation)s cannot take %(count)s arguments")
        if counts:
            message = _("%(operation)s takes %(counts)s arguments, not %(count)s")
        facts = {"operation": op, "count": count, "counts": " / ".join(map(str, counts))}
        raise InputError(message % facts)


def check_ranges(op: str, args: list[Values]) -> None:
    form = next((form for form in OPERATIONS[op].forms if len(form) == len(args)), "")
    for position, (key, value) in enumerate(zip(form, args, strict=False), start=1):
        if key in RANGES and not np.all(RANGES[key][0](value)):
            message = _("argument %(position)s of %(operation)s must be %(range)s")
            facts = {"position": position, "operation": op, "range": _(RANGES[key][1])}
            raise InputError(message % facts)
    if op == "uniform-deviate" and np.any(args[0] > args[1]):
        raise InputError(_("the minimum of uniform-deviate is above its maximum"))
    if op == "periodic-test" and len(args) == 11 and np.any(args[6] > args[3]):
        raise InputError(_("the test lasts longer than the time between tests"))
