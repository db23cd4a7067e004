"""Rewrites formulas into equivalent ones whose diagrams are cheaper to build."""

from collections.abc import Mapping, Sequence

from riskreg.engine.logic.graph import FALSE, TRUE, Graph, Ref


def restrict(
    graph: Graph, roots: Sequence[Ref], fixed: Mapping[int, bool]
) -> tuple[Graph, list[Ref]]:
    """A copy with constants for the `fixed` variables. Its keys are `graph`'s variable indices."""
    copy = Graph()
    new = {0: FALSE}
    for node in graph.below(roots):
        if graph.arguments[node]:
            arguments = [new[ref >> 1] ^ (ref & 1) for ref in graph.arguments[node]]
            new[node] = copy.atleast(graph.need[node], arguments)
        elif (index := graph.variable_at[node]) in fixed:
            new[node] = TRUE if fixed[index] else FALSE
        else:
            new[node] = copy.variable(index)
    return copy, [new[ref >> 1] ^ (ref & 1) for ref in roots]


def simplify(graph: Graph, roots: Sequence[Ref]) -> tuple[Graph, list[Ref]]:
    return graph, list(roots)
