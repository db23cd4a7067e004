"""The settings and results of a life data fit."""

from dataclasses import dataclass

from riskreg.engine.life.fitting.families import Curve
from riskreg.engine.life.inference.bounds import Estimate

B_LIVES = (0.01, 0.05, 0.1, 0.5)


@dataclass(frozen=True)
class FitSettings:
    distribution: str = "weibull"  # or "best": the lowest AICc
    method: str = "mle"  # or "rank"
    confidence: float = 0.95
    shape: float | None = None  # a Weibull shape known from experience
    times: tuple[float, ...] = ()  # where to give R(t)
    fractions: tuple[float, ...] = B_LIVES  # failed, for B-lives
    unit: str = ""  # of the times; a label only


@dataclass(frozen=True)
class Parameter:
    name: str
    estimate: Estimate


@dataclass(frozen=True)
class Reading:
    """R at a time, or the life at a fraction failed."""

    at: float
    estimate: Estimate


@dataclass(frozen=True)
class LifeFit:
    distribution: str
    method: str
    confidence: float
    parameters: tuple[Parameter, ...]
    curve: Curve | None = None  # None when the data give a bound but no estimate
    log_likelihood: float | None = None
    aicc: float | None = None
    correlation: float | None = None  # of the plotted points, for rank regression
    mean: Estimate = Estimate(None)
    b_lives: tuple[Reading, ...] = ()
    reliabilities: tuple[Reading, ...] = ()
    band: tuple[Reading, ...] = ()  # lives with Fisher bounds, across the probability paper
    warnings: tuple[str, ...] = ()

    def parameter(self, name: str) -> Estimate:
        return next(p.estimate for p in self.parameters if p.name == name)

    @property
    def values(self) -> dict[str, float | None]:
        return {p.name: p.estimate.value for p in self.parameters}
