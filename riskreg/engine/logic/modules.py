"""Splits formulas into modules: gates that share nothing below them with the rest."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from riskreg.engine.logic.graph import Graph, Ref


@dataclass(eq=False)
class Module:
    """Gates that get one diagram, over inputs that are independent of each other."""

    gates: list[int] = field(default_factory=list)  # arguments first
    inputs: list[int] = field(default_factory=list)  # variables, and the tops of other modules
    outputs: list[int] = field(default_factory=list)  # the nodes that are wanted outside


def whole(graph: Graph, roots: Sequence[Ref]) -> Module:
    """Everything under `roots` as a single module."""
    module = Module(outputs=sorted({ref >> 1 for ref in roots} - {0}))
    for node in graph.below(roots):
        (module.gates if graph.arguments[node] else module.inputs).append(node)
    return module


def split(graph: Graph, roots: Sequence[Ref]) -> list[Module]:
    """The modules under `roots`, each after those that are its inputs."""
    wanted = {ref >> 1 for ref in roots} - {0}
    nodes = graph.below(roots)
    tops = independent_gates(graph, nodes)
    outermost = Module()
    modules = [outermost]
    home: dict[int, Module] = {}
    for node in reversed(nodes):
        module = home.get(node, outermost)
        if not graph.arguments[node] or (node in tops and node in home):
            module.inputs.append(node)
        if node in tops:
            module = Module()
            modules.append(module)
        if node in tops or node in wanted:
            module.outputs.append(node)
        if graph.arguments[node]:
            module.gates.append(node)
            for ref in graph.arguments[node]:
                home[ref >> 1] = module
    for module in modules:
        module.gates.reverse()
    return [module for module in reversed(modules) if module.outputs]


def independent_gates(graph: Graph, nodes: Sequence[int]) -> set[int]:
    """Dutuit and Rauzy's test: a depth-first walk meets a module's parts only while inside it."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    clock = 0
    for start in reversed(nodes):
        waiting = [] if start in first else [start]
        while waiting:
            node = waiting.pop()
            clock += 1
            if node < 0:
                left[~node] = last[~node] = clock
                continue
            last[node] = clock
            if node not in first:
                first[node] = clock
                waiting.append(~node)
                waiting.extend([ref >> 1 for ref in graph.arguments[node]])
    tops = set()
    for node in nodes:  # From here on, `first` and `last` also cover all that is below a node.
        if graph.arguments[node]:
            earliest = min([first[ref >> 1] for ref in graph.arguments[node]])
            latest = max([last[ref >> 1] for ref in graph.arguments[node]])
            if first[node] < earliest and latest < left[node]:
                tops.add(node)
            first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return tops
