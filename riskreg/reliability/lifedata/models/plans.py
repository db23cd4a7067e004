"""Tests of a constant failure rate: one that was run, one to be sized, and a sequential one."""

import math

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.plans.evaluation import Trial, total_time
from riskreg.engine.life.plans.sequential import SequentialTest, decide
from riskreg.engine.life.plans.sizing import Target, size_test
from riskreg.engine.life.stress import temperature_factor
from riskreg.projects.models.fields import amount_field, unique_name
from riskreg.reliability.lifedata.models.base import (
    Study,
    confidence_field,
    floats,
    number_field,
    numbers_field,
    positive_field,
)

TEMPERATURE_FIELDS = ("activation_energy", "use_temperature", "test_temperature")


class Accelerated(Study):
    confidence = confidence_field(0.9)
    factor = positive_field(
        _("acceleration factor"), _("It multiplies the temperature factor, if any."), default=1.0
    )
    activation_energy = positive_field(_("activation energy, eV"))
    use_temperature = number_field(_("temperature in use, °C"))
    test_temperature = number_field(_("temperature on test, °C"))

    class Meta:
        abstract = True

    def acceleration(self) -> float:
        values = [getattr(self, name) for name in TEMPERATURE_FIELDS]
        if all(value is None for value in values):
            return float(self.factor)
        if None in values:
            missing = TEMPERATURE_FIELDS[values.index(None)]
            raise ValidationError({missing: _("A temperature factor needs all three figures.")})
        try:
            factor = temperature_factor(*values) if min(values) > -273 else 0.0
        except OverflowError:
            factor = math.inf
        if not 1e-12 < factor < 1e12:
            raise ValidationError(
                _("These temperatures give no believable factor. Are they in °C?")
            )
        return float(self.factor * factor)


class ReliabilityTest(Accelerated):
    """A test that was run, stopped at a time or at a failure."""

    units = models.PositiveIntegerField(_("units on test"), validators=[MinValueValidator(1)])
    failure_times = numbers_field(_("failure times, h"), _("With semicolons between; may be none."))
    duration = positive_field(
        _("stopped at, h"), _("Leave it empty if the test stopped at its last failure.")
    )
    replaced = models.BooleanField(_("failed units were replaced"), default=False)

    class Meta:
        verbose_name = _("reliability test")
        verbose_name_plural = _("reliability tests")
        ordering = ["pk"]
        constraints = [unique_name("reliability_test")]

    def trial(self) -> Trial:
        times, factor = floats(self.failure_times), self.acceleration()
        return Trial(self.units, times, self.duration, self.replaced, self.confidence, factor)

    def check_figures(self) -> None:
        total_time(self.trial())


class CompliancePlan(Accelerated):
    """The size of a test that would show a target MTBF."""

    mtbf = positive_field(_("MTBF to show, h"), blank=False)
    failures = models.PositiveIntegerField(_("failures allowed"), default=0)
    units = models.PositiveIntegerField(
        _("units available"), null=True, blank=True, help_text=_("Give this or the duration.")
    )
    duration = positive_field(_("duration available, h"))
    design_mtbf = positive_field(_("design MTBF, h"), _("Gives the chance of passing."))

    class Meta:
        verbose_name = _("compliance plan")
        verbose_name_plural = _("compliance plans")
        ordering = ["pk"]
        constraints = [unique_name("compliance_plan")]

    def target(self) -> Target:
        size = self.failures, self.units, self.duration
        return Target(self.mtbf, self.confidence, *size, self.acceleration(), self.design_mtbf)

    def check_figures(self) -> None:
        size_test(self.target())


class SequentialPlan(Study):
    """Wald's sequential test, with its failures so far."""

    good_mtbf = positive_field(_("MTBF to accept, h"), blank=False)
    poor_mtbf = positive_field(_("MTBF to reject, h"), blank=False)
    producer_risk = positive_field(_("producer's risk α"), default=0.1)
    consumer_risk = positive_field(_("consumer's risk β"), default=0.1)
    failure_times = numbers_field(
        _("total running time at each failure, h"), _("Summed over all units; semicolons between.")
    )
    elapsed = amount_field(_("total running time so far, h"))

    class Meta:
        verbose_name = _("sequential test")
        verbose_name_plural = _("sequential tests")
        ordering = ["pk"]
        constraints = [unique_name("sequential_plan")]

    def test(self) -> SequentialTest:
        risks, times = (self.producer_risk, self.consumer_risk), floats(self.failure_times)
        return SequentialTest(self.good_mtbf, self.poor_mtbf, *risks, times, self.elapsed)

    def check_figures(self) -> None:
        decide(self.test())
