"""A basic event's fields as an expression, and the reverse."""

from typing import Any

from riskreg.engine.life.distributions import Law
from riskreg.engine.trees.model import (
    TIME,
    BasicEvent,
    Expression,
    Parameter,
    call,
    notation,
    number,
)
from riskreg.engine.trees.model.elements import constant_rate
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.projects.models import FailureModel, Record
from riskreg.trees.models import Event

CONFIDENCE = 0.95  # of an error factor
PER_HOUR = "per_hour"


def uncertain(value: float, error_factor: float | None) -> Expression:
    if not value or not error_factor or error_factor == 1:
        return number(value)
    return call("lognormal-deviate", value, error_factor, CONFIDENCE)


def failure_model(event: Event) -> FailureModel | None:
    component = event.failure_mode.function.component if event.failure_mode else event.component
    return getattr(component, "failure_model", None)


def sources(event: Event) -> list[Record]:
    model = failure_model(event)
    found = event.failure_mode.law_sources() if event.failure_mode else []
    return [event, *found, *(model.law_sources() if model else ())]


class Values:
    """Events that take their rate from one component share its uncertainty, as a parameter.

    Members of a common-cause group need none, since the group samples their one value.
    """

    def __init__(self) -> None:
        self.shared: dict[tuple[int, float], Parameter] = {}

    def basic_event(self, event: Event) -> BasicEvent:
        """Its source says where the value comes from, or why there is none."""
        value, source = self._value(event)
        reason = source if value is None else ""
        if source and event.source and (event.component_id or event.failure_mode_id):
            source = Message("%(origin)s; %(law)s", origin=event.source, law=source)
        else:
            source = event.source or source
        return BasicEvent(event.name, value, event.label, event.kind, source, reason)

    def _value(self, event: Event) -> tuple[Expression | None, str]:
        if event.formula:
            return notation.from_text(event.formula), ""
        law, share, model = event.own_law(), 1.0, failure_model(event)
        source: str = law.describe() if law and law.timed else ""
        if mode := event.failure_mode:
            law, share = mode.item_law(), mode.ratio
            if law is None or share is None:
                return None, Message("%(mode)s has no failure rate or mode ratio", mode=str(mode))
            text = Message("%(mode)s; α = %(ratio)s", mode=str(mode), ratio=f"{share:g}")
            source = Message("%(origin)s; %(law)s", origin=text, law=law.describe())
        elif event.component:
            if model is None:
                return None, Message("%(name)s has no failure model", name=str(event.component))
            law = model.corrected_law()
            name, count = str(event.component), event.component.quantity
            if count > 1:
                name = Message("%(name)s (each of %(count)s)", name=name, count=count)
            source = Message("%(origin)s; %(law)s", origin=name, law=law.describe())
        if law is None:
            return None, ""
        repair = event.repair_time
        if event.repaired_as_component and not (repair := model and model.repair_time):
            return None, Message("the component has no repair time")
        if law.kind != "exponential" and (repair or event.test_interval):
            return None, Message("repair and tests need a constant failure rate")
        if law.kind not in ("exponential", "probability") and event.error_factor:
            return None, Message("an error factor needs a probability or a constant failure rate")
        if repair:
            source = Message("%(origin)s; repair in %(h)s h", origin=source, h=f"{repair:g}")
        if interval := event.test_interval:
            source = Message("%(origin)s; tested every %(h)s h", origin=source, h=f"{interval:g}")
            if event.first_test not in (None, interval):
                first = f"{event.first_test:g}"
                source = Message("%(origin)s, first at %(h)s h", origin=source, h=first)
        return self._law(event, law, share, repair), source

    def _law(self, event: Event, law: Law, share: float, repair: float | None) -> Expression:
        """A failure mode has `share` of the item's hazard: F = 1 − R^α."""
        if law.kind == "exponential":
            rate = self._rate(event, law["rate"] * share)
            return constant_rate(rate, repair, event.test_interval, event.first_test)
        if law.kind == "probability":
            return uncertain(law["probability"] * share, event.error_factor)
        if not share:
            return number(0)
        if law.kind == "weibull":
            scale = law["scale"] / share ** (1 / law["shape"])
            return call("Weibull", scale, law["shape"], law["location"], TIME)
        age = call("log", TIME) if law.kind == "lognormal" else TIME
        failed = call("normal-cdf", call("div", call("sub", age, law["mu"]), law["sigma"]))
        return failed if share == 1 else call("sub", 1, call("pow", call("sub", 1, failed), share))

    def _rate(self, event: Event, rate: float) -> Expression:
        model = failure_model(event)
        if not model or not event.error_factor or event.common_cause_group_id:
            return uncertain(rate, event.error_factor)
        spread = Parameter(f"[{event.name}] spread", uncertain(1, event.error_factor))
        name = self.shared.setdefault((model.pk, event.error_factor), spread).name
        return call("mul", rate, Expression("parameter", name=name))


def fields_for(expression: Expression | None) -> dict[str, Any]:
    """The plain fields that give exactly this expression, or else its formula."""
    if expression is None:
        return {}
    fields = _guess(expression)
    if fields and (expression.op == "float" or _gives(fields) == expression):
        return fields
    return {"formula": notation.to_text(expression)}


def _gives(fields: dict[str, Any]) -> Expression | None:
    try:
        return Values().basic_event(Event(**fields)).expression
    except InputError:
        return None


def _amount(name: str, value: Expression) -> dict[str, Any]:
    if value.op == "lognormal-deviate":
        return {name: value.args[0].value, "error_factor": value.args[1].value}
    return {name: value.value}


def _guess(expression: Expression) -> dict[str, Any]:
    op, args = expression.op, expression.args
    numbers = [arg.value for arg in args]
    if op in ("float", "lognormal-deviate"):
        return _amount("probability", expression)
    if op == "Weibull":
        return {"scale": numbers[0], "shape": numbers[1], "location": numbers[2] or None}
    if op not in ("exponential", "GLM", "periodic-test"):
        return {}
    fields = _amount("rate", args[op == "GLM"]) | {"rate_unit": PER_HOUR}
    if op == "periodic-test":
        fields |= {"test_interval": numbers[-3], "first_test": numbers[-2]}
    repair = numbers[2] if op == "GLM" else numbers[1] if len(args) == 5 else 0
    return fields | ({"repair_time": 1 / repair} if repair else {})
