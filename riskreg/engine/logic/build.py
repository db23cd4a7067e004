"""Builds the diagram of every module, and joins them into one."""

import itertools
from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from riskreg.engine.logic.arrays import Ints
from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.diagram import FALLS, RISES, Diagram
from riskreg.engine.logic.graph import FALSE, Graph, Ref
from riskreg.engine.logic.kernels import BOTTOM, HIGH, LEVEL, LOW
from riskreg.engine.logic.modules import Module
from riskreg.engine.logic.ordering import Orders
from riskreg.engine.logic.program import Program
from riskreg.engine.logic.race import race
from riskreg.engine.logic.table import Table

Report = Callable[[float], None]


class Builder:
    """Takes modules, inputs first. The graph's keys must be the indices of its variables."""

    def __init__(self, graph: Graph, roots: Sequence[Ref], budget: Budget) -> None:
        self._graph, self._roots, self._budget = graph, roots, budget
        self._blocks = [np.array([[BOTTOM, 0, 0]], np.int32)]
        self._rows = 1
        self._edge = {0: FALSE}
        self._subjects: list[int] = []
        self._module_of: list[int] = []
        self._directions_by_level: list[int] = []
        self._at_rest = {0: 0}  # each node's value while every variable is false
        for node in graph.below(roots):
            true = sum([self._at_rest[ref >> 1] ^ (ref & 1) for ref in graph.arguments[node]])
            self._at_rest[node] = int(0 < graph.need[node] <= true)

    def add_all(self, modules: Sequence[Module], report: Report) -> None:
        """Build `modules`, finding an order for each. Easy ones share a table, to save time."""
        easy: list[Module] = []
        orders: list[list[int]] = []
        gates, done = sum(len(module.gates) for module in modules) or 1, 0
        for module in modules:
            choice, size = Orders(self._graph, module), len(module.gates)

            def report_part(fraction: float, done: int = done, size: int = size) -> None:
                report((done + fraction * size) / gates)

            if choice.is_easy():
                easy.append(module)
                orders.append(choice.smallest_first())
            else:
                self.add(easy, orders, lambda _fraction: report_part(0))
                easy, orders = [], []
                self._add_by_race(module, choice, report_part)
            done += size
        self.add(easy, orders, lambda _fraction: report(1))

    def add(self, modules: Sequence[Module], orders: Sequence[list[int]], report: Report) -> None:
        """Build `modules` in one table, each with its inputs in the given order."""
        if modules:
            table = self._table(modules, orders)
            table.finish(self._budget, report)
            self._keep(modules, orders, table)

    def finish(self) -> tuple[Diagram, Ints]:
        """The diagram, and the edge of each root."""
        levels = np.array([self._subjects, self._module_of, self._directions_by_level], np.int32)
        edges = np.array([self._edge[ref >> 1] ^ (ref & 1) for ref in self._roots], np.int32)
        return Diagram(np.concatenate(self._blocks), *levels), edges

    def _add_by_race(self, module: Module, choice: Orders, report: Report) -> None:
        entrants = ((order, self._table([module], [order])) for order in choice.candidates())
        order, table = race(entrants, self._budget, report)
        self._keep([module], [order], table)

    def _table(self, modules: Sequence[Module], orders: Sequence[list[int]]) -> Table:
        program, levels, outputs = Program(self._budget), itertools.count(), []
        for module, order in zip(modules, orders, strict=True):
            inputs = {node: program.variable(next(levels)) ^ self._at_rest[node] for node in order}
            outputs += program.add_module(self._graph, module, inputs)
        return program.table(outputs)

    def _keep(self, modules: Sequence[Module], orders: Sequence[list[int]], table: Table) -> None:
        nodes, edges = table.result()
        shift = 2 * (self._rows - 1)
        nodes = nodes[1:]
        nodes[:, LEVEL] += len(self._subjects)
        for links in (nodes[:, LOW], nodes[:, HIGH], edges):
            links[links > 1] += shift
        self._blocks.append(nodes)
        self._rows += len(nodes)
        outputs = [node for module in modules for node in module.outputs]
        self._edge.update(zip(outputs, edges.tolist(), strict=True))
        for module, order in zip(modules, orders, strict=True):
            self._subjects += map(self._subject, order)
            self._module_of += [self._module_of[-1] + 1 if self._module_of else 0] * len(order)
            self._directions_by_level += self._directions(module, order)

    def _subject(self, node: int) -> int:
        if self._graph.arguments[node]:
            return self._edge[node] >> 1
        return ~cast(int, self._graph.keys[self._graph.variable_at[node]])

    def _directions(self, module: Module, order: list[int]) -> list[int]:
        """How the module's top nodes can move when the subject of each level turns true."""
        refs = {2 * node + self._at_rest[node] for node in module.outputs}
        for gate in reversed(module.gates):
            for sign in (0, 1):
                if 2 * gate + sign in refs:
                    refs.update([ref ^ sign for ref in self._graph.arguments[gate]])
        subjects = [2 * node + self._at_rest[node] for node in order]
        return [RISES * (ref in refs) + FALLS * (ref ^ 1 in refs) for ref in subjects]
