"""Records as the frozen inputs of their analyses."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from riskreg.engine.life.acceleration.results import StressSettings, StressStep
from riskreg.engine.life.data import LifeData
from riskreg.engine.life.detection.data import Observation, PodSettings
from riskreg.engine.life.fitting.results import FitSettings
from riskreg.errors import InputError
from riskreg.reliability.lifedata.models import AcceleratedTest, InspectionStudy, LifeDataSet
from riskreg.reliability.lifedata.models.base import floats


@dataclass(frozen=True)
class LifeInput:
    data: LifeData
    settings: FitSettings


@dataclass(frozen=True)
class StressInput:
    data: LifeData
    stress: StressSettings
    settings: FitSettings


@dataclass(frozen=True)
class PodInput:
    observations: tuple[Observation, ...]
    settings: PodSettings


def life_input(data_set: LifeDataSet) -> LifeInput:
    return LifeInput(data_set.data(), data_set.settings())


def stress_input(test: AcceleratedTest) -> StressInput:
    data = test.data()
    if test.use_stress is None:
        raise InputError(_("Enter the stress in use."))
    steps = tuple(StressStep(step.start, step.stress) for step in test.steps.all())
    stress = StressSettings(test.law, test.use_stress, test.means, steps, floats(test.left_out))
    return StressInput(data, stress, test.settings())


def pod_input(study: InspectionStudy) -> PodInput:
    observations = study.observations()
    if not observations and not study.repeats:
        raise InputError(_("There are no records yet. Type or import them."))
    return PodInput(observations, study.settings())
