"""Times a Weibull fit with bounds on 100,000 censored records, against scipy and SurPyval.

    pip install surpyval && python benchmarks/life_speed.py

Each starts from the same two arrays; the best of three runs counts. Exits 1 unless riskreg is at
least five times as fast as the quicker rival, with the same answer.
"""

import functools
import importlib.metadata
import math
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import stats

from riskreg.engine.life.data import LifeData
from riskreg.engine.life.fitting.mle import fit_mle
from riskreg.engine.life.fitting.results import FitSettings

RECORDS, TARGET = 100_000, 5
RNG = np.random.default_rng(1)
LIVES, ENDS = 1000 * RNG.weibull(1.7, RECORDS), RNG.uniform(0, 2000, RECORDS)
TIMES, SUSPENDED = np.minimum(LIVES, ENDS), ENDS < LIVES
Answer = tuple[float, float]  # shape, scale


def with_riskreg(ratio: bool = False) -> Answer:
    data = LifeData(tuple(TIMES.tolist()), tuple(np.where(SUSPENDED, math.inf, TIMES).tolist()))
    fit = fit_mle(data.sample, FitSettings(), ratio=ratio)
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


def timed(name: str, fit: Callable[[], Answer]) -> tuple[float, Answer]:
    seconds = []
    for _ in range(3):
        start, answer = time.perf_counter(), fit()
        seconds.append(time.perf_counter() - start)
    print(f"{name:46} {min(seconds):7.3f} s  shape {answer[0]:.6f}  scale {answer[1]:.3f}")
    return min(seconds), answer


def main() -> int:
    version = importlib.metadata.version
    own, answer = timed("riskreg, Fisher bounds", with_riskreg)
    timed("riskreg, with likelihood-ratio bounds too", functools.partial(with_riskreg, True))
    rivals = [
        timed(f"scipy {version('scipy')}, no bounds", with_scipy),
        timed(f"SurPyval {version('surpyval')}, Fisher bounds", with_surpyval),
    ]
    same = all(np.allclose(answer, theirs, rtol=1e-4) for _seconds, theirs in rivals)
    ratio = min(seconds for seconds, _answer in rivals) / own
    print(f"{ratio:.1f} times as fast as the quicker rival; same answer: {same}")
    return 0 if same and ratio >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
