"""Builds XML elements, and writes them out at any depth."""

import math
import re
import sys
from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from riskreg.engine.trees.model import Expression, call, number
from riskreg.engine.trees.model.distributions import RATE_AT
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.trees.openpsa.spelling import Spellings

NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]+")
FOLDS = ("add", "sub", "mul", "div", "min", "max", "mean")
DEEPEST_INDENT = 40


def element(tag: str, *children: Element, **attributes: str) -> Element:
    made = Element(tag, {key.replace("_", "-"): value for key, value in attributes.items()})
    made.extend(children)
    return made


def definition(
    tag: str,
    name: str,
    label: str,
    children: Iterable[Element] = (),
    facts: Mapping[str, str] | None = None,
    **attributes: str,
) -> Element:
    made = element(f"define-{tag}", name=name, **{k: v for k, v in attributes.items() if v})
    if _clean(label):
        made.append(element("label"))
        made[0].text = label
    given = [element("attribute", name=k, value=v) for k, v in (facts or {}).items() if _clean(v)]
    if given:
        made.append(element("attributes", *given))
    made.extend(children)
    return made


def constant(state: bool) -> Element:
    return element("constant", value="true" if state else "false")


def _clean(text: str) -> str:
    return NOT_XML.sub(" ", text).strip()


def serialise(root: Element) -> bytes:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    pending: list[tuple[Element | str, int]] = [(root, 0)]
    while pending:
        item, depth = pending.pop()
        indent = "  " * min(depth, DEEPEST_INDENT)
        if isinstance(item, str):
            lines.append(f"{indent}</{item}>")
            continue
        pairs = "".join(f" {key}={quoteattr(_clean(value))}" for key, value in item.items())
        if item.text and not item.text.isspace():
            lines.append(f"{indent}<{item.tag}>{escape(_clean(item.text))}</{item.tag}>")
        elif len(item):
            lines.append(f"{indent}<{item.tag}{pairs}>")
            pending.append((item.tag, depth))
            pending += [(child, depth + 1) for child in reversed(item)]
        else:
            lines.append(f"{indent}<{item.tag}{pairs}/>")
    return "\n".join([*lines, ""]).encode()


class Expressions:
    def __init__(self, names: Spellings, evaluate: Evaluator) -> None:
        self.names = names
        self.evaluate = evaluate

    def respelt(self, expression: Expression) -> Expression:
        if expression.op == "parameter":
            return Expression("parameter", name=self.names.parameters[expression.name])
        args = tuple(map(self.respelt, expression.args))
        return Expression(expression.op, args) if args else expression

    def probability(self, expression: Expression) -> Element:
        """SCRAM refuses a lognormal that passes 1 within three deviations, unless it is capped."""
        if expression.op == "lognormal-deviate" and len(expression.args) == 3:
            mean, factor, _level = (float(self.evaluate(arg)) for arg in expression.args)
            if mean * math.pow(factor, 2) > 1:
                expression = call("min", 1, expression)
        return self.write(expression)

    def write(self, expression: Expression) -> Element:
        op, args = expression.op, expression.args
        if op == "float":
            return element(op, value=repr(expression.value))
        if op == "parameter":
            return element(op, name=self.names.parameters[expression.name])
        if op == "test-initiating-event":
            return element(op, name=self.names.initiating_events[expression.name])
        if op == "test-functional-event":
            state = self.names.states[expression.state]
            return element(op, name=self.names.functional_events[expression.name], state=state)
        if op == "normal-cdf" or self._degenerate(expression):
            return self.write(number(self.evaluate(expression)))
        children = [self.write(arg) for arg in args]
        if op in FOLDS and len(args) == 1:
            return children[0]
        if op in RATE_AT and args[RATE_AT[op]].op == "mul":  # SCRAM must see that it stays above 0
            children[RATE_AT[op]] = self.write(call("max", sys.float_info.min, args[RATE_AT[op]]))
        elif op == "switch":
            cases = [element("case", *children[n : n + 2]) for n in range(0, len(args) - 1, 2)]
            children = [*cases, children[-1]]
        elif op == "histogram":
            bins = [element("bin", *children[n : n + 2]) for n in range(1, len(args), 2)]
            children = [children[0], *bins]
        return element(op, *children)

    def _degenerate(self, expression: Expression) -> bool:
        """A rate of 0, or a deviate with no spread: SCRAM takes neither."""
        op, args = expression.op, expression.args
        if op in ("GLM", "normal-deviate") or (op == "lognormal-deviate" and len(args) == 2):
            return args[1] == number(0)
        if op == "periodic-test":
            return args[0] == number(0)
        return op == "lognormal-deviate" and args[1] == number(1)
