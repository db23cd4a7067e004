"""Writes a normal or lognormal life as its value at one time, with its parameters in attributes."""

import contextlib
import math
from collections.abc import Mapping

from riskreg.engine.trees.model import Expression, notation
from riskreg.engine.trees.model.evaluation import Evaluator, parameter_names
from riskreg.errors import InputError

HOURS, LAW = "valid-only-at-hours", "law"


def marks(expression: Expression | None, hours: float) -> dict[str, str]:
    if not expression or all(part.op != "normal-cdf" for part in expression.walk()):
        return {}
    law = "" if parameter_names(expression) else notation.to_text(expression)
    return {HOURS: repr(float(hours)), LAW: law}


def restored(written: Expression, facts: Mapping[str, str]) -> Expression:
    """The distribution, if it still gives the written value, which may have been edited."""
    if LAW in facts and HOURS in facts:
        with contextlib.suppress(InputError, ValueError):
            law, evaluate = notation.from_text(facts[LAW]), Evaluator((), float(facts[HOURS]))
            alone = not parameter_names(law) and not parameter_names(written)
            if alone and math.isclose(evaluate(law), evaluate(written)):
                return law
    return written
