"""The settings and results of an accelerated test's analysis."""

from dataclasses import dataclass

from riskreg.engine.life.fitting.families import Curve
from riskreg.engine.life.fitting.ranks import Position
from riskreg.engine.life.fitting.results import LifeFit, Parameter
from riskreg.engine.life.inference.bounds import Estimate


@dataclass(frozen=True)
class StressStep:
    """Every unit still running is at `stress` from `start` until the next step."""

    start: float
    stress: float


@dataclass(frozen=True)
class StressSettings:
    law: str
    use: float  # the stress in use; temperatures in °C
    means: bool = False  # each record is a level's mean life, not a unit's time
    steps: tuple[StressStep, ...] = ()
    left_out: tuple[float, ...] = ()  # levels


@dataclass(frozen=True)
class Level:
    stress: float
    units: int | None
    failures: int | None
    own_life: float | None  # from this level's data alone
    fitted_life: float
    factor: Estimate  # life in use over life here
    own_sigma: float | None = None  # of ln t
    flag: str = ""  # why the failure mechanism may differ here
    left_out: bool = False
    curve: Curve | None = None
    positions: tuple[Position, ...] = ()


@dataclass(frozen=True)
class LifeAtStress:
    stress: float
    life: Estimate


@dataclass(frozen=True)
class Alternative:
    law: str
    life: float | None = None
    aicc: float | None = None
    scatter: float | None = None  # root mean square of the residuals of ln L, for mean lives
    refusal: str = ""


@dataclass(frozen=True)
class AcceleratedFit:
    """`life` is the median in use, or the mean life when the records are means."""

    settings: StressSettings
    confidence: float
    life: Estimate
    coefficients: tuple[Parameter, ...]
    levels: tuple[Level, ...]
    line: tuple[LifeAtStress, ...]
    alternatives: tuple[Alternative, ...]
    at_use: LifeFit | None = None  # None for mean lives, which say nothing of the spread
    positions: tuple[Position, ...] = ()  # of a stepped test, as equivalent times in use
    warnings: tuple[str, ...] = ()
    unit: str = ""
