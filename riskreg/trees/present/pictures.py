"""What the diagrams draw: a frozen model, with values where a result has them."""

from collections.abc import Mapping
from itertools import compress

from riskreg.documents.numbers import format_bounds, format_probability, format_value, notation_of
from riskreg.engine.trees.analysis.results import Answer, EventTreeResult, FaultTreeResult, Forced
from riskreg.engine.trees.model import Gate, Model
from riskreg.engine.trees.model.elements import CONSTANT_KINDS
from riskreg.i18n import _
from riskreg.trees import drawing

LONGEST_FORMULA = 24  # characters that fit beside a branch's state


def _truth(state: bool) -> str:
    return _("true") if state else _("false")


def _shown(answer: Answer) -> str:
    if answer.bounds:
        return "–".join(format_bounds(*answer.bounds))
    return format_probability(answer.probability)


def fault_nodes(
    model: Model,
    result: FaultTreeResult | None = None,
    links: Mapping[str, str] | None = None,
    forced: tuple[Forced, ...] = (),
) -> dict[str, drawing.FaultNode]:
    """Nodes by event name. A forced event or gate is drawn as a house event."""
    values = {}
    if result:
        values = {
            v.name: format_probability(v.probability) for v in (*result.events, *result.gates)
        }
        values[result.top] = _shown(result.answer)
    links, nodes = links or {}, {}
    members = {name for group in model.common_cause_groups for name in group.members}

    def add(name: str, kind: str, label: str, value: str, gate: Gate | None = None) -> None:
        logic = (gate.inputs, gate.minimum) if gate else ((), 0)
        link, grouped = links.get(name, ""), name in members
        nodes[name] = drawing.FaultNode(name, kind, label, value, *logic, link, grouped)

    for gate in model.gates:
        if gate.kind in CONSTANT_KINDS:
            add(gate.name, "house", gate.label, _truth(gate.kind == "true"))
        else:
            add(gate.name, gate.kind, gate.label, values.get(gate.name, ""), gate)
    for event in model.basic_events:
        add(event.name, event.symbol, event.label, values.get(event.name, ""))
    for house in model.house_events:
        add(house.name, "house", house.label, _truth(house.state))
    for item in (item for item in forced if item.name in nodes):
        add(item.name, "house", nodes[item.name].label, _truth(item.state))
    return nodes


def columns_of(
    headings: list[tuple[str, str]], steps: list[tuple[int | None, tuple[str, str]]]
) -> list[int]:
    """Each path's column, right of its parent's. A heading met out of turn is added again."""
    columns: list[int] = []
    for parent, heading in steps:
        first = 0 if parent is None else columns[parent] + 1
        if parent is not None and heading not in headings[first:]:
            headings.append(heading)
        columns.append(-1 if parent is None else headings.index(heading, first))
    return columns


def event_diagram(model: Model, result: EventTreeResult) -> drawing.EventTreeDiagram:
    """The tree as solved: links and named branches are followed to their ends."""
    trees = {tree.name: tree for tree in model.event_trees}
    labels = {
        (name, event.name): event.label or event.name
        for name in dict.fromkeys(branch.tree for branch in result.branches)
        for event in trees[name].functional_events
    }
    headings = list(labels)
    steps = [(b.parent, (b.tree, b.functional_event)) for b in result.branches]
    ends = {sequence.name: sequence.end_state for sequence in result.sequences}
    has_ends = any(ends.values())
    sizes = [b.probability if result.rate is None else b.frequency for b in result.branches]
    notation = notation_of(compress(sizes, (b.sequence for b in result.branches)), "probability")
    paths = []
    for branch, column, size in zip(
        result.branches, columns_of(headings, steps), sizes, strict=True
    ):
        value = format_probability(branch.conditional)
        if branch.parent is None:
            per_year = _("%(frequency)s a year") % {"frequency": _shown(result.frequency)}
            value = "" if result.rate is None else per_year
        outcome: tuple[str, ...] = ()
        if branch.sequence:
            figure = format_value(size, "probability", notation)
            outcome = (branch.sequence, *[ends[branch.sequence]] * has_ends, figure)
        state = branch.state
        if state and 0 < len(branch.formula) <= LONGEST_FORMULA:
            state = f"{state} ({branch.formula})"
        paths.append(drawing.EventPath(branch.parent, column, state, value, outcome))
    measure = _("Probability") if result.rate is None else _("Per year")
    start = next(s for s in model.initiating_events if s.name == result.name)
    return drawing.EventTreeDiagram(
        start.label or start.name,
        tuple(labels[heading] for heading in headings),
        tuple(paths),
        (_("Sequence"), *[_("End state")] * has_ends, measure),
    )
