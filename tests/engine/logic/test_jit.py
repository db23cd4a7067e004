"""When kernels are compiled, and that it makes no difference to results."""

import math
import subprocess
import sys
import time

import numpy as np

from riskreg.engine.logic import Budget, jit, solve
from tests.engine.logic.oracle import tangle


def test_a_small_model_does_not_load_numba():
    script = (
        "import sys; from riskreg.engine.logic import Graph, solve; g = Graph();"
        "print(solve(g, [g.atleast(2, map(g.variable, 'abc'))]).cut_sets().count,"
        "'numba' in sys.modules)"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert output.stdout.split() == ["3", "False"]


def test_interpreted_and_compiled_kernels_agree_to_the_last_bit(monkeypatch):
    graph, top = tangle(20)
    p, found = np.linspace(0.01, 0.4, 20), []
    for seconds in (math.inf, 0):
        monkeypatch.setattr(jit.clocks, "left_to_interpret", seconds)
        solution = solve(graph, [top])
        found.append((solution.node_count, solution.importance(0, p).birnbaum.tolist()))
    assert found[0] == found[1]


def test_compiling_does_not_use_up_a_budget(monkeypatch):
    now = [0.0]

    def slow_compiler(function, arguments):
        now[0] += 100
        return function

    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(jit, "clocks", type(jit.clocks)(left_to_interpret=0))
    monkeypatch.setattr(jit, "_compile", slow_compiler)
    budget = Budget(seconds=10)
    assert jit.kernel(abs)(-1) == 1
    assert budget.seconds_left == 10
