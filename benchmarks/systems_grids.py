"""Directed grid networks, built and solved at 1,000 times, against RePyability in the same run.

    pip install repyability && python benchmarks/systems_grids.py [--cpu]

Links run right and down. "corner" joins two opposite corners, and "sides" the left side to the
right. Each figure is the best of 5 runs, after one run that lets both compile their kernels.
With --cpu it is processor time, which other work on the machine disturbs less.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
import surpyval
from repyability import NonRepairableRBD

from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.systems.structure import ENDS, Block, Diagram, Link, Part
from riskreg.engine.systems.system import System
from riskreg.engine.systems.validation import validate

TIMES = np.linspace(0, 2000, 1000)
Rates = dict[str, float]
Edges = list[tuple[str, str]]
clock = time.process_time if "--cpu" in sys.argv else time.perf_counter


def grid(size: int, layout: str) -> tuple[Rates, Edges]:
    cells = [(row, column) for row in range(size) for column in range(size)]
    rates = {f"{r},{c}": 1e-4 * (1 + at / len(cells)) for at, (r, c) in enumerate(cells)}
    edges = [(f"{r},{c}", f"{r},{c + 1}") for r, c in cells if c + 1 < size]
    edges += [(f"{r},{c}", f"{r + 1},{c}") for r, c in cells if r + 1 < size]
    rows = range(size if layout == "sides" else 1)
    edges += [(ENDS, f"{r},0") for r in rows]
    return rates, edges + [(f"{size - 1 - r},{size - 1}", ENDS) for r in rows]


def ours(rates: Rates, edges: Edges) -> Array:
    parts = tuple(Part(key, key, Law("exponential", rate=rate)) for key, rate in rates.items())
    network = Block("grid", "grid", "network", tuple(rates), links=tuple(Link(*e) for e in edges))
    blocks = network, *(Block(key, key, "part", part=key) for key in rates)
    diagram = Diagram("grid", blocks, parts, TIMES[-1])
    validate(diagram)
    return System(diagram, "grid").reliability(TIMES)


def theirs(edges: Edges, models: dict[str, object]) -> Array:
    named = [(source or "in", target or "out") for source, target in edges]
    return NonRepairableRBD(named, models).sf(TIMES)


def best(run: Callable[..., Array], *arguments: object) -> tuple[float, Array]:
    seconds = []
    for _run in range(6):
        start = clock()
        values = run(*arguments)
        seconds.append(clock() - start)
    return min(seconds[1:]), values


def main() -> None:
    print("layout  size   riskreg ms  RePyability ms  largest difference")
    for layout in ("corner", "sides"):
        for size in range(6, 13):
            rates, edges = grid(size, layout)
            models = {key: surpyval.Exponential.from_params([r]) for key, r in rates.items()}
            own, values = best(ours, rates, edges)
            rival, expected = best(theirs, edges, models)
            gap = np.abs(values - expected).max()
            print(
                f"{layout:7} {size:2}×{size:<2} {1e3 * own:11.1f} {1e3 * rival:15.1f} {gap:19.1e}"
            )


if __name__ == "__main__":
    main()
