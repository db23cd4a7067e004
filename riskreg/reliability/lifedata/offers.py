"""The figures that a fit offers to the record that would use them, in that record's units."""

from dataclasses import asdict, dataclass
from typing import Any

from django.utils.translation import gettext as _

from riskreg.engine.life.acceleration.analysis import curve_in_use
from riskreg.engine.life.detection.analysis import PodAnalysis, analyse
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.fitting.analysis import fit_curve
from riskreg.engine.life.fitting.families import Curve
from riskreg.engine.life.rates import from_per_hour
from riskreg.errors import InputError
from riskreg.i18n import translated
from riskreg.reliability.lifedata import inputs
from riskreg.reliability.lifedata.models import AcceleratedTest, InspectionStudy, LifeDataSet
from riskreg.reliability.lifedata.units import HOURS, UNITS

RATE_UNIT = "per_million_hours"
Lives = LifeDataSet | AcceleratedTest


@dataclass(frozen=True)
class Offer:
    figures: dict[str, Any]  # by the target's field names
    note: str  # for its source. It is stored, so it does not depend on who caused the refit.


def offer(supplier: Lives | InspectionStudy) -> Offer:
    """Raises InputError, saying what is lacking."""
    if isinstance(supplier, InspectionStudy):
        return _branch(supplier)
    if not supplier.component and not getattr(supplier, "failure_mode", None):
        raise InputError(_("Choose the component that these data are of."))
    hours = _hours_per_unit(supplier)
    curve, note = _fitted(supplier)
    if hours != 1:
        note += f" Converted from {UNITS[supplier.unit]} at {hours:g} h each."
    if isinstance(supplier, AcceleratedTest) or not (supplier.repair or supplier.failure_mode):
        return Offer(_rounded(_law_figures(curve.law(hours))), f"Failure distribution: {note}")
    if supplier.failure_mode:
        return Offer(_rounded(_mode_figures(supplier, curve.law(hours))), note)
    if not hasattr(supplier.component, "failure_model"):
        raise InputError(_("Give the component a failure model first: it holds the repair time."))
    return Offer(_rounded({"repair_time": curve.mean * hours}), f"Repair time: mean of {note}")


def _rounded(figures: dict[str, Any]) -> dict[str, Any]:
    """Seven digits: more would only record a computer's rounding."""
    return {k: float(f"{v:.7g}") if isinstance(v, float) else v for k, v in figures.items()}


def _hours_per_unit(lives: Lives) -> float:
    if hours := lives.hours_per_unit or HOURS.get(lives.unit):
        return float(hours)
    message = _("The data are in %(unit)s and failure models in hours: enter the hours per unit.")
    raise InputError(message % {"unit": lives.unit_label})


def _fitted(lives: Lives) -> tuple[Curve, str]:
    kind = "simulated " if lives.simulated else ""
    if isinstance(lives, AcceleratedTest):
        test = inputs.stress_input(lives)
        curve = curve_in_use(test.data, test.stress, test.settings)
        note = f"{curve.family.title} from the {kind}accelerated test “{lives}”, carried to "
        note += f"{test.stress.use:g} by the {lives.law} law."
        return curve, note + (" A constant rate is assumed." if lives.means else "")
    life = inputs.life_input(lives)
    curve, tally = fit_curve(life.data.sample, life.settings), life.data.sample.tally
    note = f"{curve.family.title} fit to the {kind}{lives.origin} data “{lives}”"
    return curve, f"{note} ({tally.units - tally.suspended} of {tally.units} times complete)."


def _law_figures(law: Law) -> dict[str, Any]:
    rate = None if law.rate is None else from_per_hour(law.rate, RATE_UNIT)
    return asdict(law) | {"rate": rate} | ({"rate_unit": RATE_UNIT} if rate else {})


def _mode_figures(data_set: LifeDataSet, law: Law) -> dict[str, Any]:
    """A mode's rate is α times its item's, and it is the item's that the worksheet holds."""
    if data_set.repair:
        raise InputError(_("A repair time belongs to a component: choose one, not a failure mode."))
    if law.rate is None:
        raise InputError(
            _("A failure mode holds a constant rate: fit the exponential distribution.")
        )
    if not (ratio := data_set.failure_mode.ratio):
        raise InputError(_("Give the failure mode its ratio α first."))
    return {"item_rate": from_per_hour(law.rate / ratio, RATE_UNIT), "item_rate_unit": RATE_UNIT}


def chance_of_missing(study: InspectionStudy, result: PodAnalysis) -> float:
    """1 − POD: of the repeated inspections, else at the size of interest, else as counted."""
    if result.repeated:
        return 1 - (result.repeated.lower if study.cautious else result.repeated.upper)
    if result.curve:
        if not (point := result.curve.at_size):
            raise InputError(_("Enter the flaw size of interest: the POD depends on it."))
        return 1 - ((point.lower or 0.0) if study.cautious else point.pod)
    sizes = study.records.filter(size__gt=0).order_by().values("size").distinct()
    if result.pod and sizes.count() == 1:
        return 1 - (result.pod.lower if study.cautious else result.pod.value)
    raise InputError(translated(result.refusal) or _("The study gives no POD."))


def _branch(study: InspectionStudy) -> Offer:
    given = inputs.pod_input(study)
    result = analyse(given.observations, given.settings)
    figures = {"probability": chance_of_missing(study, result), "event_id": None, "formula": ""}
    if result.repeated:
        basis = "the best single inspection" if study.cautious else "independent inspections"
    else:
        basis = "lower 95% bound" if study.cautious else "estimate"
        basis += f" at {study.size_of_interest:g} {study.unit}".rstrip() if result.curve else ""
    kind = "simulated " if study.simulated else ""
    return Offer(_rounded(figures), f"1 − POD from the {kind}inspection study “{study}”: {basis}.")
