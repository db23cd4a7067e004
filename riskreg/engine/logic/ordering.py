"""Variable orders for a module's diagram. None is good everywhere, so `race` tries several."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from riskreg.engine.logic.graph import Graph
from riskreg.engine.logic.modules import Module

_MOST_BITS = 500_000_000  # inputs × nodes: the greedy orders keep a bit for each pair
_WIDE = 50  # a gate with more arguments is ranked once, not again after each of them


class Orders:
    """Each order lists the module's inputs, top level first."""

    def __init__(self, graph: Graph, module: Module) -> None:
        self._module = module
        self._below = {gate: [ref >> 1 for ref in graph.arguments[gate]] for gate in module.gates}
        self._uses = Counter([node for below in self._below.values() for node in below])
        self._leaves = dict.fromkeys(module.inputs, 1.0)  # as if nothing were shared
        for gate, below in self._below.items():
            self._leaves[gate] = min(sum([self._leaves[node] for node in below]), 1e300)

    def is_easy(self) -> bool:
        """Whether any depth-first order will do: few inputs, or nothing shared."""
        return len(self._module.inputs) <= 12 or self._uses.total() == len(self._uses)

    def smallest_first(self) -> list[int]:
        return self._depth_first(self._leaves.__getitem__)

    def candidates(self) -> Iterator[list[int]]:
        """Distinct orders, worked out only as they are asked for."""
        seen = []
        for order in self._all():
            if order not in seen:
                seen.append(order)
                yield order

    def _all(self) -> Iterator[list[int]]:
        leaves, uses = self._leaves, self._uses
        affordable = len(self._module.inputs) * len(leaves) <= _MOST_BITS
        if affordable:
            yield self._greedy(lambda node, new, size: (new / size, -uses[node], size))
        else:
            yield self.smallest_first()
        yield self._depth_first(lambda node: (-uses[node], -leaves[node]))
        yield (heaviest := self._heaviest_first())
        yield self._force(heaviest)
        if affordable:
            yield self._greedy(lambda node, new, size: (new, -uses[node]))
        yield self._depth_first(lambda node: -leaves[node])
        earliest = {node: level for level, node in enumerate(heaviest)}
        for gate, below in self._below.items():
            earliest[gate] = min([earliest[node] for node in below])
        yield self._depth_first(earliest.__getitem__)
        yield self._depth_first(lambda node: 0)  # as written

    def _depth_first(self, key: Callable[[int], Any]) -> list[int]:
        """The inputs as a depth-first walk meets them, taking arguments by rising `key`."""
        order, seen = [], set()
        waiting = sorted(self._module.outputs)
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                if node in self._below:
                    waiting.extend(sorted(self._below[node], key=key)[::-1])
                else:
                    order.append(node)
        return order

    def _greedy(self, key: Callable[[int, int, int], Any]) -> list[int]:
        """Depth first by `key(node, its inputs not yet placed, all its inputs)`."""
        support = {node: 1 << place for place, node in enumerate(self._module.inputs)}
        for gate, below in self._below.items():
            support[gate] = 0
            for node in below:
                support[gate] |= support[node]
        order, unplaced = [], (1 << len(self._module.inputs)) - 1

        def rank(node: int) -> Any:
            return key(node, (support[node] & unplaced).bit_count(), support[node].bit_count())

        waiting = [[node] for node in sorted(self._module.outputs)]
        while waiting:
            choice = sorted([node for node in waiting.pop() if support[node] & unplaced], key=rank)
            if len(choice) > _WIDE:
                waiting.extend([node] for node in reversed(choice))
            elif choice:
                waiting.append(choice[1:])
                if choice[0] in self._below:
                    waiting.append(self._below[choice[0]])
                else:
                    order.append(choice[0])
                    unplaced ^= support[choice[0]]
        return order

    def _heaviest_first(self) -> list[int]:
        """Minato's weights: a gate shares its weight among its arguments, and the heaviest
        input is placed and taken away. Large modules place several inputs at a time."""
        below, left = dict(self._below), list(self._module.inputs)
        at_once = math.ceil(len(left) / max(20, 200_000 / self._uses.total()))
        order: list[int] = []
        while left:
            weight = dict.fromkeys([*left, *below], 0.0) | dict.fromkeys(self._module.outputs, 1.0)
            for gate, nodes in reversed(below.items()):
                share = weight[gate] / len(nodes)
                for node in nodes:
                    weight[node] += share
            left.sort(key=weight.__getitem__, reverse=True)
            order += left[:at_once]
            gone, left = set(left[:at_once]), left[at_once:]
            for gate, nodes in list(below.items()):
                if not gone.isdisjoint(nodes):
                    below[gate] = [node for node in nodes if node not in gone]
                    if not below[gate]:
                        gone.add(gate)
                        del below[gate]
        return order

    def _force(self, start: list[int]) -> list[int]:
        """FORCE (Aloul, Markov and Sakallah): move each node to the centre of its gates."""
        place = {node: float(level) for level, node in enumerate(start)}
        for gate, below in self._below.items():
            place[gate] = sum([place[node] for node in below]) / len(below)
        number = {node: i for i, node in enumerate(place)}
        nets = [[gate, *below] for gate, below in self._below.items()]
        net = np.repeat(np.arange(len(nets)), [len(members) for members in nets])
        member = np.array([number[node] for members in nets for node in members])
        places = np.array(list(place.values()))
        degrees = np.bincount(member, minlength=len(places)).clip(1)
        for _round in range(40):
            centres = np.bincount(net, places[member]) / np.bincount(net)
            pulls = np.bincount(member, centres[net], len(places)) / degrees
            places = pulls.argsort(kind="stable").argsort().astype(float)
        return sorted(start, key=lambda node: places[number[node]])
