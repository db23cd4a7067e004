"""Writes a model as one Open-PSA file that SCRAM reads."""

import collections
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element

from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model import common_cause, notation
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.openpsa import constants
from riskreg.trees.openpsa.adapting import adapt
from riskreg.trees.openpsa.elements import Expressions, constant, definition, element, serialise
from riskreg.trees.openpsa.marks import name_facts, of
from riskreg.trees.openpsa.reader import FLAVOURS
from riskreg.trees.openpsa.schema import UNITS
from riskreg.trees.openpsa.spelling import EventNames, Spellings, Stem, stem_of
from riskreg.trees.renaming import SETTINGS

DEEPEST_FORMULA = 20  # a nested gate below this is written as a gate with a name


def write_model(
    model: frozen.Model,
    mission_time: float = frozen.HOURS_A_YEAR,
    *,
    nest: bool = True,
    nearest: Stem = stem_of,
) -> bytes:
    """A distribution that Open-PSA lacks is written as its value at `mission_time`.

    Without `nest` every gate has an element of its own, which can carry attributes.
    """
    model = adapt(model, Evaluator(model.parameters, mission_time))
    writer = _Writer(model, Evaluator(model.parameters, mission_time), nest, nearest)
    parts = [*writer.event_trees(), *writer.fault_trees(), *writer.groups(), *writer.data()]
    if mission_time != frozen.HOURS_A_YEAR:
        hours = element("attribute", name="mission-time", value=repr(mission_time))
        parts.insert(0, element("attributes", hours))
    return serialise(element("opsa-mef", *parts))


def _settings(tree: frozen.FaultTree | frozen.EventTree) -> dict[str, str]:
    values = {name: getattr(tree, name, None) for name in SETTINGS}
    return {n.replace("_", "-"): str(v).lower() for n, v in values.items() if v is not None}


def _named(
    tag: str,
    item: Any,
    spelt: Mapping[str, str],
    children: Iterable[Element] = (),
    facts: Mapping[str, str] | None = None,
    **attributes: str,
) -> Element:
    facts = name_facts(item.name, spelt[item.name]) | dict(facts or {})
    label = getattr(item, "label", "")
    return definition(
        tag, spelt[item.name].rpartition(".")[2], label, children, facts, **attributes
    )


class _Writer:
    def __init__(self, model: frozen.Model, evaluate: Evaluator, nest: bool, nearest: Stem) -> None:
        self.model = model
        self.hours = evaluate.time
        self.nest = nest
        self.events = EventNames(model, nearest)
        self.gates = {gate.name: gate for gate in model.gates}
        self.houses = {event.name for event in model.house_events}
        self.names = Spellings(model, nearest)
        self.expressions = Expressions(self.names, evaluate)
        self.uses = collections.Counter(name for gate in model.gates for name in gate.inputs)
        self.uses.update(
            i.name for *_owner, i in model.instructions() if i.kind == "collect-formula"
        )
        self.uses.update(2 * [tree.top for tree in model.fault_trees])
        self.uses.update(start.gate for start in model.initiating_events)
        self.unwritten = [gate for gate in model.gates if not self._inline(gate)]

    def _inline(self, gate: frozen.Gate) -> bool:
        compound = gate.kind == "not" or len(set(gate.inputs)) > 1
        unnamed = self.nest and gate.nested and not gate.label
        return unnamed and compound and self.uses[gate.name] == 1

    def operand(self, name: str, depth: int = 0) -> Element:
        gate = self.gates.get(name)
        if gate and self._inline(gate):
            if depth < DEEPEST_FORMULA:
                return self.formula(gate, depth + 1)
            self.unwritten.append(gate)
        tag = "gate" if gate else "house-event" if name in self.houses else "basic-event"
        return element(tag, name=self.events.spelt[name])

    def formula(self, gate: frozen.Gate, depth: int = 0) -> Element:
        """SCRAM wants two operands or more, exactly two for xor, and 1 < k < n."""
        kind = "and" if gate.kind == "inhibit" else gate.kind
        operands = [self.operand(name, depth) for name in dict.fromkeys(gate.inputs)]
        if kind == "atleast":
            kind = {len(operands): "and", 1: "or", 0: "true"}.get(gate.minimum, kind)
        if kind in ("true", "false"):
            return constant(kind == "true")
        if len(operands) == 1:
            return element("not", *operands) if kind in ("not", "nand", "nor") else operands[0]
        if kind == "atleast":
            return element(kind, *operands, min=str(gate.minimum))
        while kind == "xor" and len(operands) > 2:
            operands = [*operands[2:], element(kind, *operands[:2])]
        return element(kind, *operands)

    def fault_trees(self) -> list[Element]:
        trees = {self.events.scopes[tree.top]: tree for tree in self.model.fault_trees}
        containers: dict[str, Element] = {}
        for gate in self.unwritten:  # which grows while it is written
            scope, spelt = "", self.events.spelt[gate.name]
            for name in self.events.scopes[gate.name].split("."):
                outer, scope = scope, f"{scope}.{name}".lstrip(".")
                if scope not in containers:
                    tag = "component" if outer else "fault-tree"
                    tree = trees.get(scope) or frozen.FaultTree("", "")
                    facts = name_facts(tree.name, name) | _settings(tree)
                    facts["top"] = self.events.spelt.get(tree.top, "")
                    containers[scope] = definition(tag, name, tree.label, (), facts)
                    if outer:
                        containers[outer].append(containers[scope])
            # SCRAM's own attribute, flavor, would hold the gate to one input and one condition.
            facts = {"symbol": "inhibit" * (gate.kind == "inhibit")}
            facts["nested"] = "true" * (gate.nested and not self.nest)
            logic, role = [self.formula(gate)], "private" * ("." in spelt)
            made = _named("gate", gate, self.events.spelt, logic, facts, role=role)
            containers[scope].append(made)
        return [container for scope, container in containers.items() if "." not in scope]

    def groups(self) -> Iterator[Element]:
        events = {event.name: event for event in self.model.basic_events}
        for group in self.model.common_cause_groups:
            total = common_cause.total_probability(group, events)
            if total is None:
                raise InputError(_("the common-cause group has no probability"), group.name)
            levels = common_cause.levels(group)[-len(group.factors) :]
            factors = [
                element("factor", self.expressions.probability(factor), level=str(level))
                for level, factor in zip(levels, group.factors, strict=True)
            ]
            parts = [
                element("members", *map(self.operand, group.members)),
                element("distribution", self.expressions.probability(total)),
                element("factors", *factors),
            ]
            facts = constants.marks(total, self.hours)
            for member in group.members:
                facts |= name_facts(member, spelt := self.events.spelt[member], of(spelt))
            yield _named("CCF-group", group, self.names.groups, parts, facts, model=group.model)

    def data(self) -> list[Element]:
        model, spelt, write = self.model, self.events.spelt, self.expressions
        members = {name for group in model.common_cause_groups for name in group.members}
        flavours = {symbol: flavour for flavour, symbol in FLAVOURS.items()}
        parts = []
        for event in (event for event in model.basic_events if event.name not in members):
            value = [write.probability(event.expression)] if event.expression else []
            facts = {"flavor": flavours.get(event.symbol, ""), "source": event.source}
            facts |= constants.marks(event.expression, self.hours)
            parts.append(_named("basic-event", event, spelt, value, facts))
        for house in model.house_events:
            state = [constant(house.state)]
            parts.append(_named("house-event", house, spelt, state))
        for item in model.parameters:
            value = [write.write(item.expression)]
            unit = item.unit if item.unit in UNITS else ""
            facts = constants.marks(item.expression, self.hours) | {
                "unit": "" if unit else item.unit
            }
            parts.append(_named("parameter", item, self.names.parameters, value, facts, unit=unit))
        return [element("model-data", *parts)] if parts else []

    def event_trees(self) -> Iterator[Element]:
        for start in self.model.initiating_events:
            rate = start.frequency and notation.to_text(self.expressions.respelt(start.frequency))
            names, tree = self.names.initiating_events, self.names.trees.get(start.event_tree, "")
            facts = {"frequency": rate or "", "gate": self.events.spelt.get(start.gate, "")}
            yield _named("initiating-event", start, names, (), facts, event_tree=tree)
        for rule in self.model.rules:
            steps = self.instructions(rule.instructions) or [element("block")]
            yield _named("rule", rule, self.names.rules, steps)
        yield from map(self.event_tree, self.model.event_trees)

    def event_tree(self, tree: frozen.EventTree) -> Element:
        functional, states = self.names.functional_events, self.names.states
        parts = [
            _named("functional-event", event, functional, (), {"source": event.source})
            for event in tree.functional_events
        ]
        parts += [self.sequence(s) for s in self.model.sequences if s.tree == tree.name]
        made: list[Element] = []
        for branch in tree.branches:
            steps = self.instructions(branch.instructions)
            if branch.sequence:
                steps.append(element("sequence", name=self.names.sequences[branch.sequence]))
            elif branch.continues:
                steps.append(element("branch", name=self.names.branches[branch.continues]))
            else:
                steps.append(element("fork"))
            if branch.parent is not None:
                made.append(element("path", *steps, state=states[branch.state]))
                fork = made[branch.parent][-1]
                fork.set("functional-event", functional[branch.functional_event])
                fork.append(made[-1])
            elif made:
                made.append(_named("branch", branch, self.names.branches, steps))
                parts.append(made[-1])
            else:
                made.append(element("initial-state", *steps))
        facts = _settings(tree)
        for state in (branch.state for branch in tree.branches if branch.state):
            facts |= name_facts(state, states[state], of(states[state]))
        return _named("event-tree", tree, self.names.trees, [*parts, made[0]], facts)

    def sequence(self, sequence: frozen.Sequence) -> Element:
        facts = {}
        for state in (s for s in self.model.end_states if s.name == sequence.end_state):
            facts = {
                "end-state": state.name,
                "end-state-label": state.label,
                "consequence": "" if state.consequence is None else repr(state.consequence),
                "consequence-unit": state.unit,
                "severity": state.severity,
            }
        steps = self.instructions(sequence.instructions)
        return _named("sequence", sequence, self.names.sequences, steps, facts)

    def instructions(self, steps: Sequence[frozen.Instruction]) -> list[Element]:
        return [self.instruction(step) for step in steps]

    def instruction(self, step: frozen.Instruction) -> Element:
        if step.kind == "collect-formula":
            formula = self.operand(step.name)
            return element(step.kind, formula if step.state else element("not", formula))
        if step.kind == "set-house-event":
            return element(step.kind, constant(step.state), name=self.events.spelt[step.name])
        if step.kind in ("rule", "event-tree"):
            names = self.names.rules if step.kind == "rule" else self.names.trees
            return element(step.kind, name=names[step.name])
        value = [self.expressions.write(step.expression)] if step.expression else []
        return element(step.kind, *value, *self.instructions(step.body))
