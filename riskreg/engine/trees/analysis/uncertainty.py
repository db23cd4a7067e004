"""Monte Carlo propagation: each trial samples the deviates and solves the model exactly."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from riskreg.engine.trees.analysis.cycles import FEW_POINTS, Cycles
from riskreg.engine.trees.analysis.results import Uncertainty
from riskreg.engine.trees.analysis.solved import Solved
from riskreg.engine.trees.model import Expression
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.engine.trees.model.operations import is_deviate
from riskreg.errors import InputError
from riskreg.i18n import Message, _

CHUNK = 1000
BINS = 30
FEWEST_POINTS = 24
MOST_VALUES = 960  # of tested events in one trial
PERCENTILES = (1, 5, 50, 95, 99)


class Trials:
    def __init__(self, solved: Solved) -> None:
        self.solved = solved
        self.clipped = 0

    def uncertain(self, more: Iterable[Expression] = ()) -> bool:
        parts = self.solved.problem.evaluate.uses([*self.solved.expressions(), *more])
        return any(map(is_deviate, parts))

    def admit(self, values: Any, ceiling: float = 1.0) -> Any:
        if np.any(np.isnan(values)):
            raise InputError(Message("a sampled value is not a number"))
        self.clipped += int(np.count_nonzero((values < 0) | (values > ceiling)))
        return np.clip(values, 0.0, ceiling)

    def run(
        self,
        combine: Callable[[np.ndarray, Evaluator], Any],
        over: Callable[..., np.ndarray] | None = None,
        cycles: Cycles | None = None,
        averages: Sequence[float] = (),
    ) -> list[Uncertainty]:
        """`combine` turns the roots' probabilities, or what `over` gives, into rows of samples.

        With `cycles`, each trial is averaged over them. `averages` are the rows' point values.
        """
        solve = over or self.solved.over

        def rows(evaluate: Evaluator) -> Any:
            return combine(solve(evaluate, evaluate.trials, self.admit), evaluate)

        few = cycles and cycles.thinned(_affordable(cycles))
        scale = self._correction(rows, few, averages) if few and few is not cycles else 1.0
        problem = self.solved.problem
        settings = problem.settings
        rng = np.random.default_rng(settings.seed)
        chunks = []
        for done in range(0, settings.trials, CHUNK):
            self.solved.budget.check_time()
            self.solved.progress(done / settings.trials, _("Sampling"))
            size = min(CHUNK, settings.trials - done)
            if few:
                seed, share = int(rng.integers(2**63)), done / settings.trials
                chunks.append(scale * self._averaged(rows, few, size, seed, share))
            else:
                time = settings.mission_time
                chunks.append(rows(Evaluator(problem.model.parameters, time, rng, size)))
        if self.clipped:
            text = Message(
                "%(count)s sampled values were out of range and were moved to the nearer end.",
                count=self.clipped,
            )
            self.solved.warnings.append(text)
        return [summarise(row) for row in np.concatenate(chunks, axis=1)]

    def _averaged(
        self, rows: Callable[[Evaluator], Any], cycles: Cycles, size: int, seed: int, done: float
    ) -> Any:
        """Every point draws the same samples, so a value out of range is counted at one only."""
        found, before, most = 0.0, self.clipped, 0
        for point, weight in enumerate(cycles.weights):
            self.solved.budget.check_time()
            self.solved.progress(done, _("Sampling"))
            self.clipped = 0
            found += weight * rows(cycles.at(point, rng=np.random.default_rng(seed), trials=size))
            most = max(most, self.clipped)
        self.clipped = before + most
        return found

    def _correction(
        self, rows: Callable[[Evaluator], Any], few: Cycles, averages: Sequence[float]
    ) -> np.ndarray:
        """What makes the average over a sample of the points exact at the point values."""
        text = Message(
            "Each trial is averaged over %(count)s instants of the test cycles, and scaled to "
            "the exact average, so the spread is approximate.",
            count=len(few.weights),
        )
        self.solved.warnings.append(text)
        rough = rows(few.at(slice(None), trials=len(few.weights))) @ few.weights
        scale: np.ndarray = np.divide(averages, rough, out=np.ones_like(rough), where=rough > 0)
        return scale[:, None]


def _affordable(cycles: Cycles) -> int:
    return min(FEW_POINTS, max(FEWEST_POINTS, MOST_VALUES // len(cycles.phases)))


def summarise(samples: np.ndarray) -> Uncertainty:
    """The histogram's bins are even in the logarithm if the samples span more than a decade."""
    low, high = float(samples.min()), float(samples.max())
    if high - low <= 1e-9 * high:
        edges, counts = np.array([low, high]), np.array([len(samples)])
    else:
        spaced = np.geomspace if high > 10 * low > 0 else np.linspace
        counts, edges = np.histogram(samples, spaced(low, high, BINS + 1))
    return Uncertainty(
        mean=float(samples.mean()),
        deviation=float(samples.std(ddof=1)) if len(samples) > 1 else 0.0,
        percentiles=tuple(
            zip(PERCENTILES, np.percentile(samples, PERCENTILES).tolist(), strict=True)
        ),
        edges=tuple(edges.tolist()),
        counts=tuple(counts.tolist()),
    )
