"""Compiles a block diagram to the logic engine's graph. A variable is true when it has failed."""

import contextlib
from dataclasses import dataclass

from riskreg.engine.logic import TRUE, Budget, Graph, OverBudget, Ref, Solution, solve
from riskreg.engine.systems import networks
from riskreg.engine.systems.structure import Block, Diagram
from riskreg.progress import Progress, no_progress


@dataclass(frozen=True)
class Unit:
    """What one variable stands for: a unit of a part, several in series, or a standby group."""

    part: str = ""
    number: int = 0  # among the part's units; 0 when the variable is all `count` of them
    count: int = 1
    standby: str = ""


class Formula:
    """When the block `top` works, and each block inside it, as far as standby groups."""

    def __init__(self, diagram: Diagram, top: str, *, each_unit: bool = False) -> None:
        self.diagram, self.graph = diagram, Graph()
        self.blocks = list(diagram.under(top, into_standby=False))
        self.units: list[Unit] = []
        self._works: dict[str, Ref] = {}
        self._sizes: dict[str, set[int]] = {}
        for block in self.blocks:
            if block.kind == "part":
                whole = block.needed in (None, block.units) and not each_unit
                self._sizes.setdefault(block.part, set()).add(block.units if whole else 0)
        self.works(top)

    def works(self, key: str) -> Ref:
        if key not in self._works:
            self._works[key] = self._compile(self.diagram.block[key])
        return self._works[key]

    def units_of(self, block: Block) -> list[Unit]:
        if block.kind == "standby":
            return [Unit(standby=block.key)]
        if self._sizes[block.part] == {block.units}:  # no block tells its units apart
            return [Unit(block.part, count=block.units)]
        return [Unit(block.part, number) for number in range(1, block.units + 1)]

    def solve(self, keys: list[str], budget: Budget, progress: Progress = no_progress) -> Solution:
        """The roots are the failures of the blocks `keys`."""
        roots = [self.graph.not_(self.works(key)) for key in keys]
        # Variables were numbered as the diagram reads, and along each network's sweep. That order
        # is nearly always good, and for a network no general heuristic finds it.
        meshed = any(block.kind == "network" for block in self.blocks)
        nodes = budget.nodes if meshed else min(budget.nodes, 30 * len(self.units) + 1000)
        with contextlib.suppress(OverBudget):
            order, share = range(len(self.units)), Budget(nodes, 0.6 * budget.seconds_left)
            return solve(self.graph, roots, order=order, budget=share, progress=progress)
        return solve(self.graph, roots, budget=budget, progress=progress)

    def _compile(self, block: Block) -> Ref:
        graph = self.graph
        if block.kind == "junction":
            return TRUE
        if block.kind == "network":
            return networks.connected(graph, block, self.works)
        if block.kind in ("part", "standby"):
            members = [graph.not_(self._variable(unit)) for unit in self.units_of(block)]
        else:
            members = [self.works(key) for key in block.inputs]
        if block.kind == "parallel":
            return graph.or_(members)
        if len(members) > 1 and block.needed and block.kind in ("part", "k_of_n"):
            return graph.atleast(block.needed, members)
        return members[0] if len(members) == 1 else graph.and_(members)

    def _variable(self, unit: Unit) -> Ref:
        variable = self.graph.variable(unit)
        if len(self.graph.keys) > len(self.units):
            self.units.append(unit)
        return variable
