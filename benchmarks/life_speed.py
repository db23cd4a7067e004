"""Times a Weibull fit with bounds on 100,000 censored records, against scipy and SurPyval.

    pip install surpyval && python benchmarks/life_speed.py

Each starts from the same two arrays; they take turns, and the best of seven runs counts.
Exits 1 unless riskreg is at least five times as fast as the quicker rival, with the same answer.
"""

import functools
import importlib.metadata
import math
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import stats

from riskreg.engine.life.data import checked
from riskreg.engine.life.fitting.mle import fit_mle
from riskreg.engine.life.fitting.results import FitSettings

RECORDS, TARGET, ROUNDS = 100_000, 5, 7
RNG = np.random.default_rng(1)
LIVES, ENDS = 1000 * RNG.weibull(1.7, RECORDS), RNG.uniform(0, 2000, RECORDS)
TIMES, SUSPENDED = np.minimum(LIVES, ENDS), ENDS < LIVES
Answer = tuple[float, float]  # shape, scale


def with_riskreg(ratio: bool = False) -> Answer:
    sample = checked(TIMES, np.where(SUSPENDED, math.inf, TIMES))
    fit = fit_mle(sample, FitSettings(), ratio=ratio)
    return fit.values["shape"], fit.values["scale"]


def with_scipy() -> Answer:
    data = stats.CensoredData.right_censored(TIMES, SUSPENDED)
    shape, _location, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


def with_surpyval() -> Answer:
    import surpyval

    model = surpyval.Weibull.fit(x=TIMES, c=SUSPENDED.astype(int))
    model.param_cb("alpha"), model.param_cb("beta")
    return model.beta, model.alpha


def main() -> int:
    version = importlib.metadata.version
    fits: dict[str, Callable[[], Answer]] = {
        "riskreg, Fisher bounds": with_riskreg,
        "riskreg, with likelihood-ratio bounds too": functools.partial(with_riskreg, True),
        f"scipy {version('scipy')}, no bounds": with_scipy,
        f"SurPyval {version('surpyval')}, Fisher bounds": with_surpyval,
    }
    seconds, answers = dict.fromkeys(fits, math.inf), {}
    for _ in range(ROUNDS):
        for name, fit in fits.items():
            start, answers[name] = time.perf_counter(), fit()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
    for name, (shape, scale) in answers.items():
        print(f"{name:44} {seconds[name]:7.3f} s  shape {shape:.6f}  scale {scale:.3f}")
    own, _with_ratio, *rivals = seconds.values()
    first, *others = answers.values()
    same, ratio = np.allclose(others, first, rtol=1e-4), min(rivals) / own
    print(f"{ratio:.1f} times as fast as the quicker rival; same answer: {same}")
    return 0 if same and ratio >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
