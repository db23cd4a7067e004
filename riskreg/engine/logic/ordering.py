"""Variable orders for a module's diagram."""

from collections.abc import Callable

from riskreg.engine.logic.graph import Graph
from riskreg.engine.logic.modules import Module


def depth_first(
    graph: Graph, module: Module, key: Callable[[int], float] | None = None
) -> list[int]:
    """The inputs as a depth-first walk meets them, taking arguments by rising `key`."""
    inputs = set(module.inputs)
    order, seen = [], set()
    waiting = sorted(module.outputs)
    while waiting:
        node = waiting.pop()
        if node in seen:
            continue
        seen.add(node)
        if node in inputs:
            order.append(node)
        else:
            below = [ref >> 1 for ref in graph.arguments[node]]
            waiting.extend(reversed(sorted(below, key=key) if key else below))
    return order
