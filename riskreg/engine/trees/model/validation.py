"""The one check that every model passes before it is solved or stored."""

import contextlib
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from riskreg import limits
from riskreg.engine.trees.model import common_cause
from riskreg.engine.trees.model.elements import (
    CONSTANT_KINDS,
    GATE_KINDS,
    HOURS_A_YEAR,
    EventTree,
    Expression,
    Gate,
    Model,
    flatten,
)
from riskreg.engine.trees.model.evaluation import Evaluator, parameter_names
from riskreg.engine.trees.model.order import LoopError, inputs_first
from riskreg.errors import InputError
from riskreg.i18n import _

# The place of a definition, from its kind and name.
Locate = Callable[[str, str], str]
PHI_TOLERANCE = 1e-4


def by_name(kind: str, name: str) -> str:
    return name


def validate(model: Model, mission_time: float = HOURS_A_YEAR, locate: Locate = by_name) -> None:
    """Raise `InputError` at the first fault. A missing probability is not a fault."""
    check = _Check(model, locate)
    check.gates()
    check.event_trees()
    check.values(mission_time)


def gate_fault(gate: Gate) -> str:
    """What is wrong with the gate taken alone, or ""."""
    count = len(gate.inputs)
    if gate.kind in ("and", "or", *CONSTANT_KINDS):
        return ""
    if gate.kind not in GATE_KINDS:
        return _("there is no gate type “%(kind)s”") % {"kind": gate.kind}
    # A nested gate with k = 0 is the open side of an Open-PSA cardinality.
    if gate.kind == "atleast" and gate.minimum < 1 and not gate.nested:
        return _("a k-of-n gate needs a k of 1 or more: with 0 it would always be true")
    if not count:  # unfinished: an analysis lists it as missing
        return ""
    if gate.kind == "not" and count > 1:
        return _("a NOT gate takes one input, not %(count)s") % {"count": count}
    if gate.kind == "atleast" and not 0 <= gate.minimum <= count:
        message = _("the gate needs %(minimum)s inputs to occur, but has %(count)s")
        return message % {"minimum": gate.minimum, "count": count}
    if gate.kind in ("atleast", "xor") and len(set(gate.inputs)) < count:
        return _("a k-of-n or XOR gate cannot have the same input twice")
    return ""


def check_probability(value: float) -> None:
    if not 0 <= value <= 1:
        raise InputError(
            _("the probability %(value)s is outside [0, 1]") % {"value": _shown(value)}
        )


def _shown(value: float) -> float:
    """The number as text, without rounding noise unless that alone puts it out of range."""
    rounded = float(f"{value:.12g}")
    return float(value) if 0 <= rounded <= 1 else rounded


def _way_to(tree: EventTree, index: int) -> str:
    steps, branch = [], tree.branches[index]
    while branch.parent is not None:
        steps.append(f"{branch.functional_event}: {branch.state}")
        branch = tree.branches[branch.parent]
    return " → ".join([branch.name or _("Start"), *reversed(steps)])


def _check_fork(tree: EventTree, parent: int, paths: list[int], evaluate: Evaluator) -> None:
    """A branch that takes the rest goes below 0 when the others add up to more than 1."""
    numbers = [
        (path, float(evaluate(step.expression, {"": ""})))
        for path in paths
        for step in tree.branches[path].instructions
        if step.kind == "collect-expression" and step.expression
    ]
    given = [value for _path, value in numbers if value >= 0]
    for path, value in sorted(numbers, key=lambda item: item[1] < 0):
        if value < 0 and math.isclose(1 - value, sum(given)) and sum(given) > 1:
            message = _(
                "the branches of “%(name)s” after %(path)s add up to %(total)s, which is "
                "outside [0, 1]"
            )
            facts = {"name": tree.branches[path].functional_event, "path": _way_to(tree, parent)}
            raise InputError(message % (facts | {"total": _shown(sum(given))}))
        try:
            check_probability(value)
        except InputError as error:
            raise InputError(f"{error.message} ({_way_to(tree, path)})") from None


class _Check:
    def __init__(self, model: Model, locate: Locate) -> None:
        self.model = model
        self.locate = locate
        self.events = self.unique("event", model.gates, model.basic_events, model.house_events)

    @contextlib.contextmanager
    def at(self, kind: str, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            error.where = error.where or self.locate(kind, name)
            raise

    def unique(self, kind: str, *groups: Iterable) -> set[str]:
        names: set[str] = set()
        for item in (item for group in groups for item in group):
            if item.name in names:
                message = _("“%(name)s” is defined twice") % {"name": item.name}
                raise InputError(message, self.locate(kind, item.name))
            names.add(item.name)
        return names

    def defined(self, names: Iterable[str], among: set[str], kind: str, owner: str) -> None:
        for name in names:
            if name and name not in among:
                message = _("“%(name)s” is not defined") % {"name": name}
                raise InputError(message, self.locate(kind, owner))

    def ordered(self, kind: str, inputs: Mapping[str, Sequence[str]]) -> list[str]:
        try:
            return inputs_first(inputs, inputs)
        except LoopError as error:
            raise InputError(error.message, self.locate(kind, error.loop[-2])) from None

    def gates(self) -> None:
        gates = self.model.gates
        if len(gates) > (most := limits.GATES.value):
            raise limits.GATES.error(self.locate("event", gates[most].name))
        for gate in gates:
            if fault := gate_fault(gate):
                raise InputError(fault, self.locate("event", gate.name))
            if not self.events.issuperset(gate.inputs):
                self.defined(gate.inputs, self.events, "event", gate.name)
        for tree in self.model.fault_trees:
            self.defined([tree.top], self.events, "fault-tree", tree.name)
        inputs = {gate.name: gate.inputs for gate in gates}
        order = self.ordered("event", inputs)
        if len(gates) > (deepest := limits.GATE_DEPTH.value):
            depth: dict[str, int] = {}
            for name in order:
                depth[name] = max((depth[i] + 1 for i in inputs.get(name, ())), default=0)
                if depth[name] > deepest:
                    raise limits.GATE_DEPTH.error(self.locate("event", name))

    def event_trees(self) -> None:
        model = self.model
        known = {
            "collect-formula": self.events,
            "set-house-event": {event.name for event in model.house_events},
            "rule": self.unique("rule", model.rules),
            "event-tree": self.unique("event-tree", model.event_trees),
        }
        for kind, owner, instruction in model.instructions():
            self.defined([instruction.name], known.get(instruction.kind, set()), kind, owner)
            if instruction.kind == "event-tree" and kind == "event-tree":
                message = _("only a sequence can link to another event tree")
                raise InputError(message, self.locate(kind, owner))
        self.unique("initiating-event", model.initiating_events)
        for start in model.initiating_events:
            self.defined([start.event_tree], known["event-tree"], "initiating-event", start.name)
            self.defined([start.gate], self.events, "initiating-event", start.name)
        sequences = self.unique("sequence", model.sequences)
        end_states = self.unique("end-state", model.end_states)
        for sequence in model.sequences:
            self.defined([sequence.end_state], end_states, "sequence", sequence.name)
        for tree in model.event_trees:
            self.defined([b.sequence for b in tree.branches], sequences, "event-tree", tree.name)
            with self.at("event-tree", tree.name):
                self.branches(tree)
        self.links()

    def branches(self, tree: EventTree) -> None:
        functional = {event.name for event in tree.functional_events}
        named = {branch.name for branch in tree.branches}
        forks = [branch.functional_event for branch in tree.branches]
        self.defined(forks, functional, "event-tree", tree.name)
        self.defined([b.continues for b in tree.branches], named, "event-tree", tree.name)
        roots: list[str] = []
        continues: dict[str, list[str]] = {}
        for branch, paths in zip(tree.branches, tree.forks(), strict=True):
            roots.append(branch.name if branch.parent is None else roots[branch.parent])
            if branch.continues:
                continues.setdefault(roots[-1], []).append(branch.continues)
            if bool(paths) + bool(branch.sequence) + bool(branch.continues) > 1:
                raise InputError(_("a branch that splits cannot also end in a sequence"))
            if len({tree.branches[path].functional_event for path in paths}) > 1:
                raise InputError(_("the paths of a fork must share one functional event"))
            if len({tree.branches[path].state for path in paths}) < len(paths):
                name = tree.branches[paths[0]].functional_event
                raise InputError(_("a fork on “%(name)s” has one state twice") % {"name": name})
        inputs_first(continues, continues)

    def links(self) -> None:
        """No loop through rules, or through trees that sequences link to."""
        model = self.model
        calls = {
            rule.name: [i.name for i in flatten(rule.instructions) if i.kind == "rule"]
            for rule in model.rules
        }
        self.ordered("rule", calls)
        onward: dict[tuple[str, str], list[str]] = {}
        for kind, owner, instruction in model.instructions():
            if instruction.kind == "event-tree":
                onward.setdefault((kind, owner), []).append(instruction.name)
        links = {
            tree.name: [n for b in tree.branches for n in onward.get(("sequence", b.sequence), ())]
            for tree in model.event_trees
        }
        self.ordered("event-tree", links)

    def values(self, mission_time: float) -> None:
        model = self.model
        names = self.unique("parameter", model.parameters)
        for kind, owner, expression in model.expressions():
            if expression.op != "float":
                self.defined(parameter_names(expression), names, kind, owner)
        needs = {p.name: parameter_names(p.expression) for p in model.parameters}
        evaluate = Evaluator(model.parameters, mission_time)
        for name in self.ordered("parameter", needs):
            with self.at("parameter", name):
                if not math.isfinite(evaluate(Expression("parameter", name=name))):
                    raise InputError(_("the value is not a finite number"))
        for event in model.basic_events:
            value = event.expression
            if value and not (value.op == "float" and 0 <= value.value <= 1):
                with self.at("event", event.name):
                    check_probability(evaluate(value))
        for tree in model.event_trees:
            with self.at("event-tree", tree.name):
                for parent, paths in enumerate(tree.forks()):
                    _check_fork(tree, parent, paths, evaluate)
        # Before the first fork, a collected number may be a frequency.
        opening = [i for tree in model.event_trees for i in flatten(tree.branches[0].instructions)]
        for kind, owner, instruction in model.instructions():
            if instruction.expression:
                with self.at(kind, owner):
                    chance = evaluate(instruction.expression, {"": ""})
                    is_rate = 0 <= chance < math.inf and any(instruction is i for i in opening)
                    if instruction.kind == "collect-expression" and not is_rate:
                        check_probability(chance)
        for start in model.initiating_events:
            with self.at("initiating-event", start.name):
                if start.frequency and not 0 <= evaluate(start.frequency) < math.inf:
                    raise InputError(_("a frequency must be 0 or more"))
        self.groups(evaluate)

    def groups(self, evaluate: Evaluator) -> None:
        events = {event.name: event for event in self.model.basic_events}
        self.unique("group", self.model.common_cause_groups)
        taken: set[str] = set()
        for group in self.model.common_cause_groups:
            with self.at("group", group.name):
                for member in group.members:
                    if member not in events or member in taken:
                        message = _("“%(name)s” must be a basic event that is in one group only")
                        raise InputError(message % {"name": member})
                    taken.add(member)
                common_cause.check_shape(group)
                if common_cause.is_staggered(group, events):
                    common_cause.check_staggered(group)
                elif total := common_cause.total_probability(group, events):
                    check_probability(evaluate(total))
                factors = [evaluate(factor) for factor in group.factors]
                if not all(0 <= factor <= 1 for factor in factors):
                    raise InputError(_("each factor must be from 0 to 1"))
                if group.model == "phi-factor" and abs(sum(factors) - 1) > PHI_TOLERANCE:
                    raise InputError(_("phi factors must sum to 1"))
                if group.model == "alpha-factor" and not any(factors):
                    raise InputError(_("alpha factors cannot all be 0"))
