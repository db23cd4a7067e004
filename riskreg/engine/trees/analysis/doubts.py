"""Warnings about a model that is valid, but probably not what its author meant."""

import math
import re
from collections.abc import Iterator

from riskreg.engine.trees.model import HOURS_A_YEAR, Model
from riskreg.engine.trees.model.distributions import RATE_AT
from riskreg.engine.trees.model.evaluation import TESTS, Evaluator
from riskreg.engine.trees.model.notation import to_text
from riskreg.i18n import Message

LIVES = ("exponential", "Weibull", *RATE_AT)
MOST_RATES = 5
NOT_HOURS = re.compile(r"year|\byr|month|week|day|\bmin|\bfit\b", re.IGNORECASE)


def doubts(model: Model, mission_time: float = HOURS_A_YEAR) -> tuple[str, ...]:
    rates = list(dict.fromkeys(_rates(model, mission_time)))
    if (more := len(rates) - MOST_RATES) > 0:
        rates[MOST_RATES:] = [Message("Further implausible failure rates: %(count)s.", count=more)]
    return (*rates, *_units(model), *_unsolved(model), *_expressions(model))


def _rates(model: Model, mission_time: float) -> Iterator[str]:
    """Checks every rate: typed, linked or in a formula, it is an argument of a distribution."""
    formulas = [(name, whole) for _kind, name, whole in model.expressions() if whole.op != "float"]
    laws = [(name, part) for name, whole in formulas for part in whole.walk() if part.op in LIVES]
    if not laws:
        return
    from riskreg.engine.life.distributions import Law
    from riskreg.engine.life.plausible import life_warning, rate_warning

    evaluate = Evaluator(model.parameters, mission_time)
    for name, law in laws:
        args = [float(evaluate(arg, {"": ""})) for arg in law.args]
        if law.op != "Weibull":
            text = rate_warning(args[RATE_AT.get(law.op, 0)], name)
        elif all(map(math.isfinite, args)):
            text = life_warning(Law("weibull", scale=args[0], shape=args[1]), name)
        else:
            text = None
        if text:
            yield text


def _units(model: Model) -> Iterator[str]:
    for parameter in model.parameters:
        if NOT_HOURS.search(parameter.unit):
            yield Message(
                "Parameter %(name)s is in %(unit)s. Units are not converted, and time is in hours.",
                name=parameter.name,
                unit=parameter.unit,
            )


def _unsolved(model: Model) -> Iterator[str]:
    for start in model.initiating_events:
        if not start.event_tree:
            yield Message("Initiating event %(name)s has no event tree.", name=start.name)
    used = {start.event_tree for start in model.initiating_events}
    used |= {i.name for _kind, _owner, i in model.instructions() if i.kind == "event-tree"}
    for name in (tree.name for tree in model.event_trees if tree.name not in used):
        yield Message(
            "Event tree %(name)s has no initiating event, so it is not solved.", name=name
        )


def _expressions(model: Model) -> Iterator[str]:
    formulas = (whole for *_owner, whole in model.expressions() if whole.op != "float")
    parts = [part for whole in formulas for part in whole.walk()]
    if any(part.op == "histogram" for part in parts):
        yield Message(
            "The second number of a histogram's bin is taken as its weight, as in SCRAM. "
            "Some programs mean it as the bin's value."
        )
    possible = {(b.functional_event, b.state) for tree in model.event_trees for b in tree.branches}
    possible |= {(start.name, "") for start in model.initiating_events}
    for test in dict.fromkeys(part for part in parts if part.op in TESTS):
        if (test.name, test.state) not in possible:
            yield Message("%(test)s is false on every path.", test=to_text(test))
