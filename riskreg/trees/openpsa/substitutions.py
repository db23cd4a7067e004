"""Delete terms and recovery rules, as the constraint that the specification says they equal.

A substitution with no source means "if the hypothesis, then the target". Every top and every
event tree is ANDed with all of them, so the result is a model of ordinary gates.
"""

import dataclasses
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from riskreg.engine.trees.model import EventTree, Gate, Instruction, Model
from riskreg.i18n import _
from riskreg.trees.openpsa import document as xml
from riskreg.trees.openpsa.document import Fault
from riskreg.trees.openpsa.formulas import Formulas


def constrain(
    model: Model, substitutions: Sequence[tuple[Element, str]], formulas: Formulas
) -> Model:
    """`substitutions` are the elements, each with its scope. `formulas` holds the model's gates."""
    constraints = tuple(_constraint(element, scope, formulas) for element, scope in substitutions)
    tops = {tree.top for tree in model.fault_trees}
    for index, gate in enumerate(model.gates):
        # Where another tree uses this top, its own result is ANDed with the constraints anyway.
        if gate.name in tops:
            element = formulas.events.elements[gate.name]
            own = formulas.add_nested(gate.name, element, gate.kind, gate.inputs, gate.minimum)
            formulas.gates[index] = Gate(gate.name, "and", (own, *constraints), label=gate.label)
    trees = tuple(_collecting(tree, constraints) for tree in model.event_trees)
    return dataclasses.replace(model, gates=tuple(formulas.gates), event_trees=trees)


def _constraint(element: Element, scope: str, formulas: Formulas) -> str:
    parts = xml.content(element)
    if (source := element.find("source")) is not None:
        message = _("a substitution with a <source> rewrites cut sets, and has no exact value")
        raise Fault(source, message)
    if [part.tag for part in parts] != ["hypothesis", "target"]:
        raise Fault(element, _("a substitution needs a <hypothesis> and then a <target>"))
    name = element.get("name") or "substitution"
    hypothesis, target = (formulas.operand(xml.only_child(part), name, scope) for part in parts)
    otherwise = formulas.add_nested(name, element, "not", [hypothesis])
    return formulas.add_nested(name, element, "or", [otherwise, target])


def _collecting(tree: EventTree, constraints: Sequence[str]) -> EventTree:
    start, *rest = tree.branches
    steps = (*(Instruction("collect-formula", name) for name in constraints), *start.instructions)
    return dataclasses.replace(
        tree, branches=(dataclasses.replace(start, instructions=steps), *rest)
    )
