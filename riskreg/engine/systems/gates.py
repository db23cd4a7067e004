"""A block diagram as the gates of a fault tree, read off the formula that solves it."""

from dataclasses import dataclass

from riskreg.engine.logic import Ref
from riskreg.engine.systems.formula import Formula, Unit
from riskreg.engine.systems.structure import MAX_UNITS, Diagram
from riskreg.engine.systems.validation import validate
from riskreg.errors import InputError, LimitError
from riskreg.i18n import _


@dataclass(frozen=True)
class Gate:
    """Occurs when `minimum` of its inputs do. `block` is the key of the block that then fails."""

    number: int
    block: str
    minimum: int
    inputs: tuple[int | Unit, ...]  # gates by number, and failed units


def failure_gates(diagram: Diagram) -> list[Gate]:
    """The top gate first. A gate inside a network stands for no block, and has an empty key."""
    validate(diagram)
    blocks = list(diagram.under(diagram.top))
    if standby := next((block for block in blocks if block.kind == "standby"), None):
        message = _(
            "a fault tree cannot give the same answer for standby, since a spare's life depends "
            "on when the unit before it failed"
        )
        raise InputError(message, standby.name)
    if sum(block.units for block in blocks if block.kind == "part") > MAX_UNITS:
        raise LimitError(_("over the limit of %(most)s units") % {"most": MAX_UNITS})
    formula = Formula(diagram, diagram.top, each_unit=True)
    graph, top = formula.graph, formula.works(diagram.top) ^ 1
    if top >> 1 == 0:
        raise InputError(_("this system can never fail, so it has no fault tree"))
    named = {formula.works(block.key) ^ 1: block.key for block in blocks} | {top: diagram.top}
    numbers, waiting = {top: 0}, [top]

    def input_of(ref: Ref) -> int | Unit:
        if ref >> 1 in graph.variable_at:
            return formula.units[graph.variable_at[ref >> 1]]
        if ref not in numbers:
            numbers[ref] = len(waiting)
            waiting.append(ref)
        return numbers[ref]

    if top >> 1 in graph.variable_at:
        return [Gate(0, diagram.top, 1, (input_of(top),))]
    gates = []
    for ref in waiting:
        negated, need, arguments = ref & 1, graph.need[ref >> 1], graph.arguments[ref >> 1]
        # Fewer than k of n work when more than n − k have failed.
        minimum = len(arguments) - need + 1 if negated else need
        inputs = tuple(input_of(argument ^ negated) for argument in arguments)
        gates.append(Gate(numbers[ref], named.get(ref, ""), minimum, inputs))
    return gates
