"""Settings and records of life data, tests and inspections that are implausible or do not count."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.projects.entry.cautions import Caution, implausible, rule, unused
from riskreg.reliability.lifedata import models


@rule(models.CompliancePlan, models.SequentialPlan)
def _plan(plan: Any) -> Iterator[Caution]:
    names = (field.name for field in plan._meta.concrete_fields if field.name.endswith("mtbf"))
    return implausible(plan, "mtbf_hours", *names)


@rule(models.AcceleratedTest)
def _accelerated(test: models.AcceleratedTest) -> Iterator[Caution]:
    if test.means:
        why = _("mean lives say nothing of the spread")
        yield from unused(test, why, "distribution", "shape", "report_times")
    if test.steps.exists() and test.records.exclude(stress=None).exists():
        text = _("The steps give the stress, so the records' own stresses do not count.")
        yield Caution("stress_name", text)


@rule(models.AcceleratedRecord)
def _accelerated_record(record: models.AcceleratedRecord) -> Iterator[Caution]:
    if record.test.means:
        yield from unused(record, _("each mean life weighs the same"), "count")
    if record.test.steps.exists():
        yield from unused(record, _("the test's steps give the stress"), "stress")


@rule(models.InspectionStudy)
def _inspection(study: models.InspectionStudy) -> Iterator[Caution]:
    if study.threshold is None:
        why = _("it is for signal data, which need a decision threshold")
        yield from unused(study, why, "floor", "saturation", "log_size", "log_signal")
    else:
        why = _("it is for hit/miss data, and there is a decision threshold")
        yield from unused(study, why, "fit_smallest", "fit_ceiling")
    if not study.records.filter(size=0).exclude(inspector="").exists():
        why = _("no named inspector has trials on sound parts")
        yield from unused(study, why, "least_pod", "most_false_alarms")
    if not study.records.exists():
        yield from unused(study, _("there are no trials yet"), "threshold", "size_of_interest")


@rule(models.InspectionRecord)
def _trial(trial: models.InspectionRecord) -> Iterator[Caution]:
    if trial.signal is not None and trial.study.threshold is not None:
        yield from unused(trial, _("the signal and the decision threshold decide"), "hits")
    if not trial.size:
        yield from unused(trial, _("a sound part has no size to measure"), "measured")
    elif trial.measured and not trial.study.records.filter(measured__gt=0, size__gt=0)[1:2]:
        yield from unused(trial, _("the sizing error needs two measured flaws"), "measured")
