"""The three-parameter Weibull distribution, whose likelihood need not have a maximum."""

import math

import numpy as np

from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.fitting.families import Family, LifeModel
from riskreg.engine.life.inference.model import FitError, Optimum, search, solve
from riskreg.i18n import Message

# In s = −ln(1 − location/first failure), which resolves locations very near the first failure.
GRID = np.concatenate([np.linspace(0, 2, 10, endpoint=False), np.linspace(2, 18, 33)])


class LocationModel(LifeModel):
    def __init__(self, family: Family, sample: Sample) -> None:
        super().__init__(family, sample)
        self.first = float(sample.upper.min())
        self.ranges = [(0.0, float(GRID[-1]))]

    def shift(self, outer: Array) -> float:
        return -self.first * math.expm1(-outer[0])


def solve_location(family: Family, sample: Sample) -> Optimum:
    """The highest local maximum with a location from 0 up to the first failure.

    With an exact first failure the likelihood always ends by rising without limit as the location
    nears it. That rise is spurious, so the range is cut at the valley before it.
    """
    model = LocationModel(family, sample)
    heights = np.array([model.height(np.array([s])) for s in GRID])
    falls = np.diff(heights) < -1e-7
    if not falls.any():
        raise FitError(
            Message(
                "The likelihood keeps rising as the location nears the first failure, so three "
                "parameters have no estimate. Fit the Weibull distribution with two."
            )
        )
    valley = int(np.flatnonzero(falls)[-1]) + 1
    peak = int(heights[:valley].argmax())
    model.ranges = [(0.0, float(GRID[valley]))]
    return solve(model, search(model.height, [(GRID[max(peak - 1, 0)], GRID[peak + 1])], 3)[0])


def location_cautions(optimum: Optimum) -> list[str]:
    if optimum.on_edge:
        return [
            Message(
                "The best location is 0, where Fisher bounds do not exist: this is the Weibull "
                "distribution with two parameters."
            )
        ]
    if optimum.theta[-1] <= 2:
        return [Message("With a shape of 2 or less, bounds on a three-parameter fit are rough.")]
    return []
