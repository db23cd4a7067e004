"""Reads Boolean formulas into gates, and numerical expressions."""

import functools
import math
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from riskreg import limits
from riskreg.engine.trees.model import TIME, Expression, Gate, number
from riskreg.engine.trees.model.elements import MAX_NESTING
from riskreg.engine.trees.model.notation import too_deep
from riskreg.engine.trees.model.operations import OPERATIONS, check_count
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.openpsa.document import Fault, boolean, required, unsupported, whole_number
from riskreg.trees.openpsa.scopes import Names

REFERENCES = {
    "gate": ("define-gate",),
    "basic-event": ("define-basic-event", "basic-event"),  # the second is a group's member
    "house-event": ("define-house-event",),
    "event": ("define-gate", "define-basic-event", "basic-event", "define-house-event"),
}
CONNECTIVES = {"and", "or", "not", "xor", "nand", "nor", "atleast", "iff", "imply", "cardinality"}
_PAIRS = {"switch": "case", "histogram": "bin"}


class Formulas:
    """Collects gates. A formula inside gate G becomes a gate of its own: G/1, G/2, …"""

    def __init__(self, events: Names) -> None:
        self.events = events
        self.gates: list[Gate] = []
        self.nested: dict[str, Element] = {}
        self._counts: dict[str, int] = {}
        self._most = limits.GATES.value

    def reference(self, element: Element, scope: str) -> str:
        kind = element.get("type", "event") if element.tag == "event" else element.tag
        tags = REFERENCES.get(kind, ())
        name = self.events.resolve(element, scope, tags=tags)
        if self.events.elements[name].tag not in tags:
            raise Fault(element, _("“%(name)s” is not a %(kind)s"), name=name, kind=kind)
        if len(element):
            raise unsupported(element[0])
        return name

    def operand(self, formula: Element, owner: str, scope: str = "") -> str:
        """The name of an event that equals the formula."""
        if formula.tag in REFERENCES:
            return self.reference(formula, scope)
        name = self._new_name(owner, formula)
        self.read(formula, name, scope, owner=owner)
        return name

    def read(
        self, formula: Element, name: str, scope: str, label: str = "", owner: str = ""
    ) -> None:
        owner = owner or name
        pending = [(formula, name)]
        while pending:
            element, name = pending.pop()
            if element.tag in REFERENCES:
                self._add(name, "or", [self.reference(element, scope)], 0, label)
            elif element.tag == "constant":
                self._add(name, "true" if boolean(element) else "false", [], 0, label)
            elif element.tag in CONNECTIVES:
                inputs = []
                for child in element:
                    if child.tag in REFERENCES:
                        inputs.append(self.reference(child, scope))
                    else:
                        inputs.append(self._new_name(owner, child))
                        pending.append((child, inputs[-1]))
                self._connect(element, name, inputs, label, owner)
            else:
                raise unsupported(element)
            label = ""

    def add_nested(
        self, owner: str, element: Element, kind: str, inputs: Sequence[str], minimum: int = 0
    ) -> str:
        """Add an unnamed gate that stands for `element`, and return the name made up for it."""
        return self._add(self._new_name(owner, element), kind, inputs, minimum)

    def _connect(
        self, element: Element, name: str, inputs: list[str], label: str, owner: str
    ) -> None:
        nested = functools.partial(self.add_nested, owner, element)
        kind, minimum = element.tag, 0
        if not inputs or (kind in ("iff", "imply") and len(inputs) != 2):
            message = _("<%(tag)s> cannot take %(count)s arguments")
            raise Fault(element, message, tag=kind, count=len(inputs))
        if kind == "atleast":
            if not (minimum := whole_number(element, "min")):
                raise Fault(element, _("<atleast> needs a min of 1 or more"))
        elif kind == "iff":
            kind, inputs = "not", [nested("xor", inputs)]
        elif kind == "imply":
            kind, inputs = "or", [nested("not", inputs[:1]), inputs[1]]
        elif kind == "cardinality":
            least, most = whole_number(element, "min"), whole_number(element, "max")
            if least > most:
                raise Fault(element, _("min is above max"))
            sides = [nested("atleast", inputs, least)] if least else []
            if most < len(inputs):
                sides.append(nested("not", [nested("atleast", inputs, most + 1)]))
            kind, inputs = "and" if sides else "true", sides
        self._add(name, kind, inputs, minimum, label)

    def _add(
        self, name: str, kind: str, inputs: Sequence[str], minimum: int, label: str = ""
    ) -> str:
        self.gates.append(Gate(name, kind, tuple(inputs), minimum, label, name in self.nested))
        return name

    def _new_name(self, owner: str, element: Element) -> str:
        if len(self.nested) >= self._most:
            raise limits.GATES.error(self.events.documents.where(element))
        self._counts[owner] = self._counts.get(owner, 0) + 1
        name = f"{owner}/{self._counts[owner]}"
        self.nested[name] = element
        return name


def read_number(element: Element, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or "_" in text:
        raise Fault(element, _("“%(text)s” is not a number"), text=text[:40])
    return value


def read_expression(element: Element, parameters: Names, scope: str, depth: int = 0) -> Expression:
    op = element.tag
    if op in OPERATIONS and op != "normal-cdf":
        if depth >= MAX_NESTING:
            raise Fault(element, too_deep().message)
        args = [read_expression(a, parameters, scope, depth + 1) for a in _arguments(element)]
        try:
            check_count(op, len(args))
        except InputError as error:
            raise Fault(element, error.message) from None
        return Expression(op, tuple(args))
    if len(element):
        raise unsupported(element[0] if op in ("float", "int", "bool", "parameter") else element)
    if op in ("float", "int"):
        return number(read_number(element, required(element, "value")))
    if op == "bool":
        return number(boolean(element))
    if op == "parameter":
        name = parameters.resolve(element, scope)
        _check_unit(element, parameters.elements[name].get("unit"))
        return Expression(op, name=name)
    if op == TIME.op:
        _check_unit(element, "hours")
        return TIME
    if op == "test-initiating-event":
        return Expression(op, name=required(element))
    if op == "test-functional-event":
        return Expression(op, name=required(element), state=required(element, "state"))
    raise unsupported(element)


def _arguments(element: Element) -> list[Element]:
    """The cases of a switch and the bins of a histogram are laid out flat."""
    if element.tag not in _PAIRS:
        return list(element)
    alone = len(element) - 1 if element.tag == "switch" else 0
    flat: list[Element] = []
    for index, child in enumerate(element):
        if index != alone and (child.tag != _PAIRS[element.tag] or len(child) != 2):
            message = _("expected a <%(tag)s> of two expressions")
            raise Fault(child, message, tag=_PAIRS[element.tag])
        flat += [child] if index == alone else child
    return flat


def _check_unit(element: Element, unit: str | None) -> None:
    if element.get("unit", unit) != unit:
        message = _("the unit “%(unit)s” is not that of the definition; units are not converted")
        raise Fault(element, message, unit=element.get("unit"))
