"""The paths of an event tree, averaged over whole test cycles: each conjunction as a whole."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from riskreg.engine.logic import Ref
from riskreg.engine.trees.analysis.paths import Factor
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.errors import InputError
from riskreg.i18n import Message

Term = tuple[tuple[Factor, ...], Ref]  # the numbers on a path, and its formula
Over = Callable[[Evaluator, int, Callable[[Any], Any]], np.ndarray]


def probabilities_only(values: Any) -> Any:
    if not np.all((values >= 0) & (values <= 1)):
        raise InputError(Message("an event's probability leaves [0, 1] between tests"))
    return values


def mean_terms(
    terms: Sequence[Term],
    refs: Sequence[Ref],
    over: Over,
    chunks: Iterable[tuple[Evaluator, np.ndarray]],
) -> dict[Term, float]:
    """`over` gives a row for each of `refs`; `chunks` gives points, as an evaluator and weights."""
    rows = {ref: index for index, ref in enumerate(refs)}
    numbers = {id(f.expression): f.expression for key, _ref in terms for f in key if f.expression}
    sums = np.zeros(len(terms))
    for evaluate, weights in chunks:
        chances = over(evaluate, len(weights), probabilities_only)
        values = {key: evaluate(number) for key, number in numbers.items()}
        if any(np.any(value < 0) for value in values.values()):
            raise InputError(Message("an event's probability leaves [0, 1] between tests"))
        sums += [
            (chances[rows[ref]] * math.prod(values[id(f.expression)] for f in key)) @ weights
            for key, ref in terms
        ]
    return dict(zip(terms, sums.tolist(), strict=True))
