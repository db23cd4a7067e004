"""A model's fault trees as the table that `read_tables` reads. Its words are never translated."""

from riskreg.documents.blocks import Column, Table
from riskreg.documents.numbers import Value
from riskreg.trees.frozen import Expression, Model
from riskreg.trees.frozen.notation import to_text

TITLES = ("Name", "Type", "Inputs", "Probability", "Formula", "Factors", "Tree", "Description")
ALWAYS_SHOWN = 4


def _value(expression: Expression | None) -> tuple[float | str, str]:
    if expression is None:
        return "", ""
    return (expression.value, "") if expression.op == "float" else ("", to_text(expression))


def as_table(model: Model) -> Table:
    trees = {tree.top: tree.name for tree in model.fault_trees}
    rows: list[list[Value]] = []
    for gate in model.gates:
        kind = gate.kind.upper()
        if gate.kind == "atleast":
            kind = f"{gate.minimum} of {len(gate.inputs) or 'n'}"
        inputs = "; ".join(gate.inputs)
        rows.append([gate.name, kind, inputs, "", "", "", trees.get(gate.name, ""), gate.label])
    rows += [
        [e.name, e.symbol, "", *_value(e.expression), "", "", e.label] for e in model.basic_events
    ]
    rows += [[e.name, "house", "", int(e.state), "", "", "", e.label] for e in model.house_events]
    for item in model.parameters:
        rows.append([item.name, "parameter", "", "", to_text(item.expression), "", "", item.label])
    for group in model.common_cause_groups:
        members, factors = "; ".join(group.members), "; ".join(map(to_text, group.factors))
        value = _value(group.probability)
        rows.append([group.name, group.model, members, *value, factors, "", group.label])
    kept = [n for n in range(len(TITLES)) if n < ALWAYS_SHOWN or any(row[n] for row in rows)]
    columns = [Column(TITLES[n], "probability" if n == 3 else "auto") for n in kept]
    return Table(columns, [[row[n] for n in kept] for row in rows])
