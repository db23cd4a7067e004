"""The results for each stress level, from a fit to the units' times."""

from collections.abc import Callable
from dataclasses import replace

from riskreg.engine.life.acceleration import mechanism
from riskreg.engine.life.acceleration.models import ConstantStress
from riskreg.engine.life.acceleration.results import Level, StressSettings
from riskreg.engine.life.data import Array, Sample
from riskreg.engine.life.fitting import mle
from riskreg.engine.life.fitting.ranks import positions
from riskreg.engine.life.inference import bounds
from riskreg.engine.life.inference.bounds import Estimate, Estimator, Quantity
from riskreg.engine.life.inference.model import exp

MAX_LISTED_LEVELS = 50  # with more values, the stress was measured for each unit


def _log_factor(model: ConstantStress, stress: float) -> Callable[[Array, Array], float]:
    return lambda t, o: -model.slope().value(t, o) * float(model.scale.x(stress, model.bend(o)))


def median_at(model: ConstantStress, estimate: Estimator, stress: float) -> Estimate:
    in_use, factor = bounds.quantile(model, 0.5).value, _log_factor(model, stress)
    return estimate(Quantity(lambda t, o: in_use(t, o) - factor(t, o))).mapped(model.axis.time)


def describe_levels(
    model: ConstantStress, estimate: Estimator, everything: Sample, stress: StressSettings
) -> tuple[Level, ...]:
    family, optimum = model.family, estimate.optimum
    stresses = sorted({s.stress for s in stress.steps} or set(everything.stresses.tolist()))
    if len(stresses) > MAX_LISTED_LEVELS:
        return ()
    own = {} if stress.steps else mechanism.own_fits(family, everything)
    kept = {s: fit for s, fit in own.items() if s not in stress.left_out}
    flags = mechanism.flags(family, model.sample, kept, model.scale, model.bend(optimum.outer))
    in_use, levels = mle.curve_of(family, optimum), []
    for s in stresses:
        part, factor = everything.where(everything.stresses == s), _log_factor(model, s)
        alone = mle.curve_of(family, own[s]) if s in own else None
        fitted = replace(in_use, mu=in_use.mu - float(factor(optimum.theta, optimum.outer)))
        entered = [step.start for step in stress.steps if step.stress == s]
        reached = everything.where(everything.last_seen > entered[0]) if entered else part
        levels.append(
            Level(
                s,
                reached.tally.units,
                part.tally.failures,
                alone.quantile(0.5) if alone else None,
                fitted.quantile(0.5),
                estimate(Quantity(factor)).mapped(exp),
                alone.sigma if alone else None,
                flags.get(s, ""),
                s in stress.left_out,
                fitted,
                () if stress.steps else positions(part, 60),
            )
        )
    return tuple(levels)
