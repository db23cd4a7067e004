"""Reads initiating events, event trees, sequences and rules.

Open-PSA has no place for a frequency or a consequence, so those are read from attributes.
"""

from xml.etree.ElementTree import Element

from riskreg.engine.trees.model import (
    Branch,
    EndState,
    EventTree,
    Expression,
    FunctionalEvent,
    InitiatingEvent,
    Instruction,
    Rule,
    Sequence,
    notation,
)
from riskreg.engine.trees.model.elements import MAX_NESTING
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.openpsa import document as xml
from riskreg.trees.openpsa.document import Fault
from riskreg.trees.openpsa.formulas import Formulas, read_expression, read_number
from riskreg.trees.openpsa.scopes import Names

TREE_PARTS = ("define-functional-event", "define-sequence", "define-branch", "initial-state")


class EventTreeReader:
    def __init__(self, names: dict[str, Names], formulas: Formulas) -> None:
        self.names = names
        self.formulas = formulas
        self.sequences: list[Sequence] = []
        self.end_states: dict[str, EndState] = {}

    def initiating_event(self, name: str, element: Element) -> InitiatingEvent:
        xml.content(element, only="")
        tree = ""
        if element.get("event-tree"):
            tree = self.names["event-tree"].resolve(element, attribute="event-tree")
        text = xml.attributes(element).get("frequency")
        try:
            frequency = notation.from_text(text) if text else None
        except InputError as error:
            raise Fault(element, error.message) from None
        gate = xml.attributes(element).get("gate", "")
        gate = self.names["event"].find(gate) or gate
        return InitiatingEvent(name, tree, frequency, gate, xml.label(element))

    def rule(self, name: str, element: Element) -> Rule:
        return Rule(name, self._instructions(xml.content(element), name), xml.label(element))

    def tree(self, name: str, element: Element) -> EventTree:
        documents = self.formulas.events.documents
        functional, named = Names(documents), Names(documents)
        for child in xml.content(element):
            if child.tag not in TREE_PARTS:
                raise xml.unsupported(child)
            if child.tag == "define-functional-event":
                functional.define(child)
                xml.content(child, only="")
            elif child.tag == "define-branch":
                named.define(child)
            elif child.tag == "define-sequence":
                self._sequence(child, name)
        starts = element.findall("initial-state")
        if len(starts) != 1:
            raise Fault(element, _("an event tree needs one <initial-state>"))
        branches: list[Branch] = []
        for root in (starts[0], *named.elements.values()):
            self._branches(root, name, functional, named, branches)
        events = tuple(
            FunctionalEvent(n, xml.label(e), xml.attributes(e).get("source", ""))
            for n, e in functional.elements.items()
        )
        return EventTree(name, events, tuple(branches), xml.label(element))

    def _sequence(self, element: Element, tree: str) -> None:
        name, facts = xml.required(element), xml.attributes(element)
        if end := facts.get("end-state", ""):
            size = read_number(element, facts["consequence"]) if "consequence" in facts else None
            unit, severity = facts.get("consequence-unit", ""), facts.get("severity", "")
            state = EndState(end, facts.get("end-state-label", ""), size, unit, severity)
            if self.end_states.get(end, EndState(end)) == EndState(end):
                self.end_states[end] = state
            elif state not in (self.end_states[end], EndState(end)):
                raise Fault(element, _("end state “%(name)s” is described in two ways"), name=end)
        instructions = self._instructions(xml.content(element), name)
        self.sequences.append(Sequence(name, tree, instructions, end, xml.label(element)))

    def _branches(
        self, root: Element, tree: str, functional: Names, named: Names, branches: list[Branch]
    ) -> None:
        pending: list[tuple[Element, int | None, str]] = [(root, None, "")]
        while pending:
            element, parent, fork = pending.pop()
            *steps, end = xml.content(element) or [element]
            sequence = continues = ""
            if end.tag == "sequence":
                sequence = self.names["sequence"].resolve(end)
            elif end.tag == "branch":
                continues = named.resolve(end)
            elif end.tag == "fork" and xml.content(end, only="path"):
                event = functional.resolve(end, attribute="functional-event")
                pending += [(path, len(branches), event) for path in reversed(xml.content(end))]
            else:
                message = _("a branch must end in a fork, a sequence or a branch, not <%(tag)s>")
                raise Fault(end, message, tag=end.tag)
            state = xml.required(element, "state") if fork else ""
            name = xml.required(element) if element.tag == "define-branch" else ""
            instructions = self._instructions(steps, tree)
            branches.append(Branch(parent, fork, state, instructions, sequence, continues, name))

    def _instructions(
        self, elements: list[Element], owner: str, depth: int = 0
    ) -> tuple[Instruction, ...]:
        if elements and depth >= MAX_NESTING:
            raise Fault(elements[0], notation.too_deep().message)
        return tuple(self._instruction(element, owner, depth) for element in elements)

    def _instruction(self, element: Element, owner: str, depth: int) -> Instruction:
        kind = element.tag
        if kind == "collect-formula":
            formula, state = xml.only_child(element), True
            if formula.tag == "not":
                formula, state = xml.only_child(formula), False
            return Instruction(kind, self.formulas.operand(formula, owner), state)
        if kind == "collect-expression":
            return Instruction(kind, expression=self._expression(xml.only_child(element)))
        if kind == "set-house-event":
            return read_house_setting(element, self.names["event"])
        if kind in ("rule", "event-tree"):
            return Instruction(kind, self.names[kind].resolve(element))
        if kind == "block":
            return Instruction(kind, body=self._instructions(list(element), owner, depth + 1))
        if kind == "if" and len(element) in (2, 3):
            body = self._instructions(element[1:], owner, depth + 1)
            return Instruction(kind, expression=self._expression(element[0]), body=body)
        raise xml.unsupported(element)

    def _expression(self, element: Element) -> Expression:
        return read_expression(element, self.names["parameter"], "")


def read_house_setting(element: Element, events: Names) -> Instruction:
    if (direction := element.get("direction", "forward")) != "forward":
        raise Fault(element, _("direction “%(name)s” is not supported"), name=direction)
    name = events.resolve(element)
    if events.elements[name].tag != "define-house-event":
        raise Fault(element, _("“%(name)s” is not a %(kind)s"), name=name, kind="house-event")
    return Instruction(element.tag, name, read_constant(xml.only_child(element)))


def read_constant(element: Element) -> bool:
    if element.tag not in ("constant", "bool"):
        raise xml.unsupported(element)
    return xml.boolean(element)
