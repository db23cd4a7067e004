"""Inspection studies and their trials."""

from dataclasses import fields

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.detection.data import Observation, PodSettings
from riskreg.engine.life.detection.rates import repeated
from riskreg.projects.models import Record
from riskreg.projects.models.fields import amount_field, as_field_error, unique_name
from riskreg.reliability.lifedata.models.base import (
    Study,
    floats,
    number_field,
    numbers_field,
    positive_field,
)

SHARE = [MinValueValidator(0), MaxValueValidator(1)]


class InspectionStudy(Study):
    """How well an inspection finds flaws: from trials, or from the PODs of repeated ones."""

    unit = models.CharField(_("unit of size"), max_length=20, blank=True, default="mm")
    simulated = models.BooleanField(_("simulated, not observed"), default=False)
    size_of_interest = positive_field(
        _("flaw size of interest"), _("The POD at this size is what trees and ratings use.")
    )
    cautious = models.BooleanField(
        _("use the lower bound"),
        default=True,
        help_text=_("Else the estimate, and repeated inspections count as independent."),
    )
    threshold = positive_field(
        _("decision threshold"), _("The signal that counts as a hit. Empty for hit/miss data.")
    )
    floor = number_field(_("noise floor"), _("Signals up to this are not measured."))
    saturation = positive_field(_("saturation"), _("Nor are those from this up."))
    log_size = models.BooleanField(_("size on a log scale"), default=True)
    log_signal = models.BooleanField(_("signal on a log scale"), default=True)
    fit_smallest = models.BooleanField(_("fit a size below which nothing is found"), default=False)
    fit_ceiling = models.BooleanField(_("let the POD level off below 1"), default=False)
    least_pod = models.FloatField(_("least POD"), default=0.8, validators=SHARE)
    most_false_alarms = models.FloatField(_("most false alarms"), default=0.2, validators=SHARE)
    repeats = numbers_field(_("POD of each inspection"), _("From 0 to 1, with semicolons between."))

    class Meta:
        verbose_name = _("inspection study")
        verbose_name_plural = _("inspection studies")
        ordering = ["pk"]
        constraints = [unique_name("inspection_study")]

    def settings(self) -> PodSettings:
        values = {field.name: getattr(self, field.name) for field in fields(PodSettings)}
        values["repeats"] = floats(self.repeats)
        return PodSettings(**values)

    def observations(self) -> tuple[Observation, ...]:
        rows = self.records.values_list(*InspectionRecord.DATA_FIELDS)
        return tuple(Observation(*row) for row in rows)

    def check_figures(self) -> None:
        if self.repeats:
            with as_field_error("repeats"):
                repeated(self.repeats)


class InspectionRecord(Record):
    """Trials on flaws of one size, or on sound parts."""

    study = models.ForeignKey(
        InspectionStudy, models.CASCADE, related_name="records", verbose_name=_("inspection study")
    )
    size = models.FloatField(_("flaw size"), help_text=_("0 for a sound part."))
    hits = models.PositiveIntegerField(
        _("hits"), null=True, blank=True, help_text=_("Of one trial: 1 for a hit, 0 for a miss.")
    )
    trials = models.PositiveIntegerField(_("trials"), default=1)
    signal = number_field(_("signal"))
    measured = amount_field(_("measured size"))
    inspector = models.TextField(_("inspector"), blank=True)

    DATA_FIELDS = tuple(field.name for field in fields(Observation))

    class Meta:
        verbose_name = _("inspection record")
        verbose_name_plural = _("inspection records")
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.size or 0:g} {self.inspector}".strip()

    def clean(self) -> None:
        if self.size is not None and self.trials is not None:
            with as_field_error():
                Observation(*(getattr(self, name) for name in self.DATA_FIELDS)).check()


class DetectionEvidence(Record):
    """Says that a study measures the detection control of an FMEA cause."""

    study = models.ForeignKey(
        InspectionStudy, models.CASCADE, related_name="evidence", verbose_name=_("inspection study")
    )
    cause = models.ForeignKey(
        "fmea.Cause", models.CASCADE, related_name="detection_evidence", verbose_name=_("cause")
    )

    class Meta:
        verbose_name = _("supported detection rating")
        verbose_name_plural = _("supported detection ratings")
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["study", "cause"], name="evidence_unique")]

    def __str__(self) -> str:
        return f"{self.study} → {self.cause}"
