"""Rewrites constructs that Open-PSA lacks as equivalent ones that it has."""

import dataclasses

from riskreg.engine.trees.model import (
    BasicEvent,
    Branch,
    EventTree,
    Expression,
    Gate,
    Instruction,
    Model,
    Sequence,
    call,
    common_cause,
)
from riskreg.engine.trees.model.elements import CONSTANT_KINDS, flatten
from riskreg.engine.trees.model.evaluation import TESTS, Evaluator
from riskreg.errors import InputError
from riskreg.i18n import _

NUMBER, FORMULA = "collect-expression", "collect-formula"
ROUNDING = 1e-12


def adapt(model: Model, evaluate: Evaluator) -> Model:
    model = _close_ends(_start_with_gates(_own_tops(_develop(_expand_staggered(model)))))
    events = list(model.basic_events)
    mixed = _mixed_trees(model)
    trees = [
        _numbers_as_events(tree, events, evaluate) if tree.name in mixed else tree
        for tree in model.event_trees
    ]
    return dataclasses.replace(model, event_trees=tuple(trees), basic_events=tuple(events))


def _expand_staggered(model: Model) -> Model:
    """Open-PSA's members share one value, so those tested at different times become gates."""
    events, groups = {event.name: event for event in model.basic_events}, model.common_cause_groups
    staggered = tuple(group for group in groups if common_cause.is_staggered(group, events))
    model = common_cause.apply_groups(dataclasses.replace(model, common_cause_groups=staggered))
    others = tuple(group for group in groups if group not in staggered)
    return dataclasses.replace(model, common_cause_groups=others)


def _develop(model: Model) -> Model:
    """A gate with no inputs becomes an undeveloped event with no value."""
    empty = {g.name: g for g in model.gates if not g.inputs and g.kind not in CONSTANT_KINDS}
    events = tuple(BasicEvent(g.name, None, g.label, "undeveloped") for g in empty.values())
    return dataclasses.replace(
        model,
        fault_trees=tuple(tree for tree in model.fault_trees if tree.top not in empty),
        gates=tuple(gate for gate in model.gates if gate.name not in empty),
        basic_events=model.basic_events + events,
    )


def _own_tops(model: Model) -> Model:
    """A gate is written in one fault tree, so another tree of that top gets a gate above it."""
    trees, gates, tops = [], list(model.gates), set()
    for tree in model.fault_trees:
        if tree.top in tops:
            gates.append(Gate(f"{tree.top}\n{tree.name}", "or", (tree.top,)))
            tree = dataclasses.replace(tree, top=gates[-1].name)
        tops.add(tree.top)
        trees.append(tree)
    return dataclasses.replace(model, fault_trees=tuple(trees), gates=tuple(gates))


def _start_with_gates(model: Model) -> Model:
    """An initiating gate becomes a tree that collects it and links to the real one."""
    starts, trees, sequences = [], list(model.event_trees), list(model.sequences)
    for start in model.initiating_events:
        if start.gate and start.event_tree:
            name = f"{start.name}\nstart"
            first = Branch(instructions=(Instruction(FORMULA, start.gate),), sequence=name)
            real = next(tree for tree in trees if tree.name == start.event_tree)
            trees.append(EventTree(name, (), (first,), "", real.mission_time, real.averaged))
            sequences.append(Sequence(name, name, (Instruction("event-tree", start.event_tree),)))
            gate = "" if start.frequency else start.gate  # then its frequency is the gate's own
            start = dataclasses.replace(start, event_tree=name, gate=gate)
        starts.append(start)
    return dataclasses.replace(
        model, initiating_events=tuple(starts), event_trees=tuple(trees), sequences=tuple(sequences)
    )


def _close_ends(model: Model) -> Model:
    """Ends each unfinished branch in a placeholder sequence."""
    trees, sequences = [], list(model.sequences)
    for tree in model.event_trees:
        branches, name = list(tree.branches), f"{tree.name}\nunfinished"
        for index, paths in enumerate(tree.forks()):
            if not (paths or branches[index].sequence or branches[index].continues):
                branches[index] = dataclasses.replace(branches[index], sequence=name)
        if tuple(branches) != tree.branches:
            sequences.append(Sequence(name, tree.name))
        trees.append(dataclasses.replace(tree, branches=tuple(branches)))
    return dataclasses.replace(model, event_trees=tuple(trees), sequences=tuple(sequences))


def _mixed_trees(model: Model) -> set[str]:
    """Trees that, with those linked to them, collect both numbers and formulas."""
    homes = {sequence.name: sequence.tree for sequence in model.sequences}
    joined: dict[str, list[str]] = {}
    holds: dict[str, set[str]] = {}
    steps = [
        (
            f"rule {name}" if kind == "rule" else homes[name] if kind == "sequence" else name,
            kind,
            step,
        )
        for kind, name, step in model.instructions()
    ]
    for owner, _kind, step in steps:
        if step.kind in ("rule", "event-tree"):
            other = f"rule {step.name}" if step.kind == "rule" else step.name
            joined.setdefault(owner, []).append(other)
            joined.setdefault(other, []).append(owner)
        elif step.kind == NUMBER and step.expression is None:  # only an event can lack a value
            holds.setdefault(owner, set()).update((NUMBER, FORMULA))
        elif step.kind in (NUMBER, FORMULA):
            holds.setdefault(owner, set()).add(step.kind)
    mixed: set[str] = set()
    for tree in model.event_trees:
        family = [tree.name]
        for member in family:
            family += [
                other for other in dict.fromkeys(joined.get(member, ())) if other not in family
            ]
        if len(set().union(*(holds.get(member, ()) for member in family))) > 1:
            mixed.update(family)
    for owner, kind, step in steps:
        inner = step.body if kind == "event-tree" else (step,)
        if owner in mixed and any(part.kind == NUMBER for part in flatten(inner)):
            raise _cannot_mix(owner)
    return mixed


def _cannot_mix(name: str) -> InputError:
    return InputError(_("Open-PSA cannot mix these numbers with fault trees in one tree"), name)


def _numbers_as_events(tree: EventTree, events: list[BasicEvent], evaluate: Evaluator) -> EventTree:
    """Paths of p₁, p₂, … become e₁, ¬e₁·e₂, …, with P(eᵢ) = pᵢ / (1 − p₁ − … − pᵢ₋₁)."""
    branches = list(tree.branches)
    roots = [[index] for index, branch in enumerate(branches) if branch.parent is None]
    for paths in (*roots, *tree.forks()):
        earlier: list[Instruction] = []
        taken: list[Expression] | None = []
        for index in paths:
            branch = branches[index]
            parts = [step.expression for step in branch.instructions if step.kind == NUMBER]
            if not parts:
                continue
            chance = None
            if taken is not None and all(parts):
                chance = _conditional(call("mul", *filter(None, parts)), taken, evaluate, tree.name)
            else:
                taken = None
            own = []
            if not (chance and index == paths[-1] and earlier and evaluate(chance) >= 1 - ROUNDING):
                name = f"{tree.name}\n{branch.functional_event}\n{branch.state}\n{index}"
                events.append(BasicEvent(name, chance))
                own = [Instruction(FORMULA, name)]
            rest = [step for step in branch.instructions if step.kind != NUMBER]
            branches[index] = dataclasses.replace(branch, instructions=(*rest, *earlier, *own))
            earlier += [dataclasses.replace(step, state=False) for step in own]
    return dataclasses.replace(tree, branches=tuple(branches))


def _conditional(
    chance: Expression, taken: list[Expression], evaluate: Evaluator, tree: str
) -> Expression:
    if any(part.op in TESTS for part in chance.walk()):
        raise _cannot_mix(tree)
    left = call("sub", 1, *taken)
    if evaluate(chance) > evaluate(left) + ROUNDING:
        raise _cannot_mix(tree)
    first = not taken
    taken.append(chance)
    if not evaluate(chance):
        return call("mul", 0)
    return chance if first else call("min", 1, call("div", chance, left))
