"""A 1,000-block diagram at 1,000 times, and redundancy allocation over 30 stages.

    python benchmarks/systems.py [--cpu]

Each figure is the best of 3 runs, with the logic engine's kernels already loaded.
With --cpu it is processor time, which other work on the machine disturbs less.
"""

import functools
import random
import sys
import time
from collections.abc import Callable

import numpy as np

from riskreg.engine.life.distributions import Law
from riskreg.engine.logic import warm_up
from riskreg.engine.systems.allocation import allocate
from riskreg.engine.systems.analysis import analyse_diagram
from riskreg.engine.systems.stages import RESOURCES, Allocation, Stage
from riskreg.engine.systems.structure import Block, Diagram, Part
from riskreg.engine.systems.system import System

clock = time.process_time if "--cpu" in sys.argv else time.perf_counter


def plant(rng: random.Random) -> Diagram:
    """100 stages in series, each 3 of 5 trains of 2 parts. Every other part is Weibull."""
    parts, blocks = [], []
    for n in range(1000):
        life = rng.uniform(2e4, 2e5)
        law = Law("weibull", shape=1.8, scale=life) if n % 2 else Law("exponential", rate=1 / life)
        parts.append(Part(f"p{n}", f"p{n}", law, rng.uniform(2, 24)))
        blocks.append(Block(f"b{n}", "", "part", part=f"p{n}"))
    blocks += [Block(f"t{n}", "", "series", (f"b{2 * n}", f"b{2 * n + 1}")) for n in range(500)]
    for n in range(100):
        trains = tuple(f"t{5 * n + m}" for m in range(5))
        blocks.append(Block(f"s{n}", "", "k_of_n", trains, needed=3))
    blocks.append(Block("top", "", "series", tuple(f"s{n}" for n in range(100))))
    return Diagram("top", tuple(blocks), tuple(parts), 2000)


def allocations(rng: random.Random) -> dict[str, Allocation]:
    stages = tuple(
        Stage(str(n), rng.uniform(0.03, 0.35), *(rng.uniform(1, 10) for _ in RESOURCES))
        for n in range(30)
    )
    cost, weight, volume = (sum(getattr(s, name) for s in stages) for name in RESOURCES)
    room = {"max_weight": 4.4 * weight, "max_volume": 4.4 * volume}
    aims = {
        "reliability_for_count": {"max_units": 130},
        "reliability_for_cost": {"max_cost": 4.4 * cost},
        "count_for_target": {"target": 0.95},
        "cost_for_target": {"target": 0.95},
    }
    return {aim: Allocation(stages, aim, **given, **room) for aim, given in aims.items()}


def seconds(run: Callable[[], object], runs: int = 3) -> float:
    found = []
    for _run in range(runs):
        start = clock()
        run()
        found.append(clock() - start)
    return min(found)


def main() -> None:
    warm_up()
    diagram, times = plant(random.Random(1)), np.linspace(0, 2000, 1000)
    alone = seconds(lambda: System(diagram, "top").reliability(times))
    print(f"1,000 blocks, R(t) at 1,000 times: {alone:.2f} s")
    whole = seconds(lambda: analyse_diagram(diagram, points=1000))
    print(f"1,000 blocks, every result, curves of 1,000 times: {whole:.2f} s")
    problems = [allocations(random.Random(seed)) for seed in range(5)]
    for aim in problems[0]:
        worst = max(seconds(functools.partial(allocate, each[aim]), 1) for each in problems)
        print(f"30 stages, {aim}, with its curve; one run, slowest of 5 problems: {worst:.2f} s")


if __name__ == "__main__":
    main()
