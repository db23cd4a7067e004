"""The value of an expression: at one time, over many times, or over random trials."""

from collections.abc import Iterable, Mapping

import numpy as np

from riskreg.engine.trees.model.distributions import Values, in_cycle
from riskreg.engine.trees.model.elements import Expression, Parameter
from riskreg.engine.trees.model.operations import OPERATIONS, check_ranges
from riskreg.engine.trees.model.order import inputs_first
from riskreg.errors import InputError
from riskreg.i18n import _

TESTS = ("test-initiating-event", "test-functional-event")


def parameter_names(expression: Expression) -> list[str]:
    return [part.name for part in expression.walk() if part.op == "parameter"]


class Evaluator:
    """Deviates give their mean, or `trials` samples if there is an `rng`.

    A parameter is worked out once, so all events that use it get the same samples.
    `phases` takes some periodic tests off the clock: each stands that many intervals past its
    first test, or with None, never fails.
    """

    def __init__(
        self,
        parameters: Iterable[Parameter],
        time: Values,
        rng: np.random.Generator | None = None,
        trials: int = 0,
        phases: Mapping[Expression, Values | None] | None = None,
    ) -> None:
        self.phases = phases or {}
        self.definitions = {p.name: p.expression for p in parameters}
        self.time = time
        self.rng = rng
        self.trials = trials
        self._needs = {name: parameter_names(e) for name, e in self.definitions.items()}
        self._unknown = dict(self._needs)  # those with no value yet
        self._values: dict[str, Values] = {}

    def __call__(self, expression: Expression, path: Mapping[str, str] | None = None) -> Values:
        """`path` holds each functional event's state so far, and under "" the initiating event."""
        if expression.op == "float":
            return expression.value
        with np.errstate(all="ignore"):
            for name in inputs_first(parameter_names(expression), self._unknown):
                if name not in self._values:
                    self._values[name] = self._value(self.definitions[name], None)
                    del self._unknown[name]
            return self._value(expression, path)

    def _value(self, expression: Expression, path: Mapping[str, str] | None) -> Values:
        op = expression.op
        if op == "float":
            return np.float64(expression.value)
        if op == "parameter":
            return self._values[expression.name]
        if op == "system-mission-time":
            return self.time
        if op in TESTS:
            if path is None:
                raise InputError(_("%(name)s works only in an instruction") % {"name": op})
            if op == "test-initiating-event":
                return float(path[""] == expression.name)
            return float(path.get(expression.name) == expression.state)
        return self.operate(expression, [self._value(arg, path) for arg in expression.args])

    def operate(self, expression: Expression, args: list[Values]) -> Values:
        if expression.op == "periodic-test" and self.phases and expression in self.phases:
            if (count := self.phases[expression]) is None:
                return 0.0
            args = in_cycle(args, count)
        return self.apply(expression.op, args)

    def apply(self, op: str, args: list[Values]) -> Values:
        operation = OPERATIONS[op]
        if self.rng is None:
            check_ranges(op, args)
        elif operation.sample:
            check_ranges(op, args)
            return operation.sample(self.rng, self.trials, *args)
        return operation.value(*args)

    def uses(self, expressions: Iterable[Expression]) -> list[Expression]:
        """Every part of the expressions, and of the parameters that they need."""
        parts = [part for e in expressions if e.op != "float" for part in e.walk()]
        names = inputs_first([part.name for part in parts if part.op == "parameter"], self._needs)
        return parts + [part for name in names for part in self.definitions[name].walk()]
