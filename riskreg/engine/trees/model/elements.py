"""The definitions of a model. They refer to each other by name, so no depth needs recursion.

Gates, basic events and house events share one set of names. A private Open-PSA name is its
full path, such as `Cooling.top`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

HOURS_A_YEAR = 8760.0
MAX_NESTING = 60  # of expressions and instructions, which are walked recursively

GATE_KINDS = ("and", "or", "atleast", "not", "xor", "nand", "nor", "inhibit")
CONSTANT_KINDS = ("true", "false")
SYMBOLS = ("basic", "undeveloped", "conditioning")
COMMON_CAUSE_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")


@dataclass(frozen=True, slots=True)
class Expression:
    """`op` is an Open-PSA element name. `float` uses `value`; `parameter` uses `name`."""

    op: str
    args: tuple[Expression, ...] = ()
    value: float = 0.0
    name: str = ""
    state: str = ""  # of test-functional-event

    def walk(self) -> Iterator[Expression]:
        stack = [self]
        while stack:
            part = stack.pop()
            yield part
            stack.extend(part.args)


TIME = Expression("system-mission-time")


def number(value: float) -> Expression:
    return Expression("float", (), float(value))


def call(op: str, *args: Expression | float) -> Expression:
    """For example `call("exponential", 1e-4, TIME)`."""
    return Expression(op, tuple(a if isinstance(a, Expression) else number(a) for a in args))


def constant_rate(
    rate: Expression, repair: float | None, interval: float | None, first: float | None
) -> Expression:
    """An event that fails at `rate`, and may be repaired or tested. Times are in hours."""
    if interval:
        repairs = [1 / repair] if repair else []
        first = interval if first is None else first
        return call("periodic-test", rate, *repairs, interval, first, TIME)
    return call("GLM", 0, rate, 1 / repair, TIME) if repair else call("exponential", rate, TIME)


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    expression: Expression
    unit: str = ""
    label: str = ""


@dataclass(frozen=True, slots=True)
class Gate:
    """`xor` is true for an odd number of inputs; `inhibit` is an AND with a condition."""

    name: str
    kind: str
    inputs: tuple[str, ...]
    minimum: int = 0  # of atleast
    label: str = ""
    nested: bool = False  # an unnamed formula inside another; the reader made its name up


@dataclass(frozen=True, slots=True)
class BasicEvent:
    """With no expression, the probability is unknown or comes from a common-cause group."""

    name: str
    expression: Expression | None = None
    label: str = ""
    symbol: str = "basic"
    source: str = ""  # where the value comes from
    reason: str = field(default="", compare=False)  # why what it refers to gives no value


@dataclass(frozen=True, slots=True)
class HouseEvent:
    name: str
    state: bool = False
    label: str = ""


@dataclass(frozen=True, slots=True)
class CommonCauseGroup:
    """`factors` run from level 1 (alpha, phi) or 2 (MGL); beta-factor has one.

    `probability` is each member's total. Without it, the members' own common value is used.
    """

    name: str
    model: str
    members: tuple[str, ...]
    probability: Expression | None
    factors: tuple[Expression, ...]
    label: str = ""


@dataclass(frozen=True, slots=True)
class FaultTree:
    name: str
    top: str
    label: str = ""
    mission_time: float | None = None  # where a file states one
    safety_function: bool | None = None  # likewise


@dataclass(frozen=True, slots=True)
class Instruction:
    """One step on an event-tree path. `kind` is the Open-PSA element name.

    collect-formula: event `name` is `state`. collect-expression: multiply by `expression`.
    set-house-event: `name` becomes `state`. rule, event-tree: go through `name`.
    block: all of `body`. if: `body[0]` when `expression` holds, else `body[1]` if there is one.
    """

    kind: str
    name: str = ""
    state: bool = True
    expression: Expression | None = None
    body: tuple[Instruction, ...] = ()


def flatten(instructions: Iterable[Instruction]) -> Iterator[Instruction]:
    for instruction in instructions:
        yield instruction
        yield from flatten(instruction.body)


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    instructions: tuple[Instruction, ...]
    label: str = ""


@dataclass(frozen=True, slots=True)
class FunctionalEvent:
    name: str
    label: str = ""
    source: str = ""  # where its value comes from


@dataclass(frozen=True, slots=True)
class Branch:
    """A stretch of an event tree: its instructions, then a fork, a sequence or a named branch.

    `parent` is an index in the tree's branches, which comes before this one. The initial state
    and the named branches have none.
    """

    parent: int | None = None
    functional_event: str = ""  # that the parent forks on
    state: str = ""
    instructions: tuple[Instruction, ...] = ()
    sequence: str = ""
    continues: str = ""  # at this named branch
    name: str = ""


@dataclass(frozen=True, slots=True)
class EventTree:
    """`branches[0]` is the initial state."""

    name: str
    functional_events: tuple[FunctionalEvent, ...]
    branches: tuple[Branch, ...]
    label: str = ""
    mission_time: float | None = None  # where a file states one
    averaged: bool | None = None  # likewise: whether layers count with their test-cycle average

    def forks(self) -> list[list[int]]:
        """For each branch, the branches that it splits into."""
        paths: list[list[int]] = [[] for _ in self.branches]
        for index, branch in enumerate(self.branches):
            if branch.parent is not None:
                paths[branch.parent].append(index)
        return paths


@dataclass(frozen=True, slots=True)
class EndState:
    name: str
    label: str = ""
    consequence: float | None = None
    unit: str = ""
    severity: str = ""


@dataclass(frozen=True, slots=True)
class Sequence:
    name: str
    tree: str
    instructions: tuple[Instruction, ...] = ()
    end_state: str = ""
    label: str = ""


@dataclass(frozen=True, slots=True)
class InitiatingEvent:
    """Occurs `frequency` times a year. With a `gate`, only when that gate is true as well."""

    name: str
    event_tree: str = ""
    frequency: Expression | None = None
    gate: str = ""
    label: str = ""


@dataclass(frozen=True)
class Model:
    fault_trees: tuple[FaultTree, ...] = ()
    gates: tuple[Gate, ...] = ()
    basic_events: tuple[BasicEvent, ...] = ()
    house_events: tuple[HouseEvent, ...] = ()
    parameters: tuple[Parameter, ...] = ()
    common_cause_groups: tuple[CommonCauseGroup, ...] = ()
    initiating_events: tuple[InitiatingEvent, ...] = ()
    event_trees: tuple[EventTree, ...] = ()
    sequences: tuple[Sequence, ...] = ()
    end_states: tuple[EndState, ...] = ()
    rules: tuple[Rule, ...] = ()

    def stated_mission_times(self) -> set[float]:
        """A tree that states none has a year."""
        stated = [t.mission_time for t in self.fault_trees]
        stated += [t.mission_time for t in self.event_trees]
        return {HOURS_A_YEAR if hours is None else hours for hours in stated}

    def common_mission_time(self) -> float:
        """The one that the trees state, or a year if they differ."""
        stated = self.stated_mission_times()
        return stated.pop() if len(stated) == 1 else HOURS_A_YEAR

    def event_names(self) -> list[str]:
        """Of the gates, basic events and house events."""
        names = [gate.name for gate in self.gates] + [event.name for event in self.basic_events]
        return names + [event.name for event in self.house_events]

    def instructions(self) -> Iterator[tuple[str, str, Instruction]]:
        """Every instruction, with the kind and name of the definition that holds it."""
        for tree in self.event_trees:
            for branch in tree.branches:
                yield from (("event-tree", tree.name, i) for i in flatten(branch.instructions))
        for sequence in self.sequences:
            yield from (("sequence", sequence.name, i) for i in flatten(sequence.instructions))
        for rule in self.rules:
            yield from (("rule", rule.name, i) for i in flatten(rule.instructions))

    def expressions(self) -> Iterator[tuple[str, str, Expression]]:
        """Every expression, with the kind and name of the definition that holds it."""
        yield from (("event", e.name, e.expression) for e in self.basic_events if e.expression)
        yield from (("parameter", p.name, p.expression) for p in self.parameters)
        for group in self.common_cause_groups:
            parts = (group.probability, *group.factors)
            yield from (("group", group.name, part) for part in parts if part)
        for start in self.initiating_events:
            if start.frequency:
                yield "initiating-event", start.name, start.frequency
        yield from ((k, n, i.expression) for k, n, i in self.instructions() if i.expression)
