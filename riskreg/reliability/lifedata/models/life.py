"""Life data sets and accelerated tests, with their records."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from riskreg.engine.life.acceleration.laws import LAWS
from riskreg.engine.life.data import MAX_COUNT, LifeData
from riskreg.engine.life.fitting.families import FAMILIES, family_named
from riskreg.engine.life.fitting.results import FitSettings
from riskreg.errors import InputError
from riskreg.i18n import Message, translated
from riskreg.projects.models import Record
from riskreg.projects.models.fields import amount_field, as_field_error, unique_name
from riskreg.reliability.lifedata.models.base import (
    Study,
    choice_field,
    confidence_field,
    floats,
    number_field,
    numbers_field,
    optional_link,
    positive_field,
)
from riskreg.reliability.lifedata.units import UNITS

DISTRIBUTIONS = {name: family.title for name, family in FAMILIES.items()}
DISTRIBUTIONS["best"] = Message("Whichever fits best (lowest AICc)")
STRESS_DISTRIBUTIONS = {k: v for k, v in DISTRIBUTIONS.items() if k not in ("normal", "weibull3")}
RECORD_FIELDS = ("time", "status", "last_seen_working", "count")


class Lives(Study):
    """What a life data set and an accelerated test have in common."""

    unit = choice_field(_("unit of the times"), UNITS, "hours")
    hours_per_unit = positive_field(
        _("running hours per unit"),
        _(
            "Turns a fit into a failure model, which is in hours. Needed for cycles or distance; "
            "if empty, days, months and years count as running all the time."
        ),
    )
    simulated = models.BooleanField(_("simulated, not observed"), default=False)
    confidence = confidence_field(0.95)
    shape = positive_field(
        _("known Weibull shape"), _("Only if experience gives it. It makes few failures usable.")
    )
    report_times = numbers_field(_("give R(t) at"), _("Times, with semicolons between."))

    distribution: Any
    records: Any
    adoptions: Any

    class Meta:
        abstract = True

    @property
    def unit_label(self) -> str:
        return translated(UNITS[self.unit])

    def settings(self) -> FitSettings:
        method, times = getattr(self, "method", "mle"), floats(self.report_times)
        return FitSettings(
            self.distribution, method, self.confidence, self.shape, times, unit=UNITS[self.unit]
        )

    def data(self) -> LifeData:
        rows = self.records.values_list(*self.records.model.DATA_FIELDS)
        if not (columns := list(zip(*rows, strict=True))):
            raise InputError(str(_("There are no records yet. Type or import them.")))
        spans = map(span_of, *columns[:3])
        lower, upper = zip(*spans, strict=True)
        stresses = columns[4] if len(columns) > 4 else ()
        return LifeData(lower, upper, columns[3], () if None in stresses else stresses)

    def check_figures(self) -> None:
        if self.shape is not None:
            with as_field_error("shape"):
                family_named(self.distribution.replace("best", "weibull"), self.shape)
        if not all(time > 0 for time in floats(self.report_times)) or len(self.report_times) > 20:
            raise ValidationError({"report_times": _("Give up to 20 times, each above 0.")})

    def clean(self) -> None:
        if stored := self.stored():
            for name in ("component_id", "failure_mode_id", "measures"):
                moved = getattr(self, name, None) != getattr(stored, name, None)
                if moved and self.adoptions.exists():
                    message = _("Its fit is in use there. Unlink it on its page first.")
                    raise ValidationError({name.removesuffix("_id"): message})


class LifeDataSet(Lives):
    """Times to failure or to repair, of a component or of one failure mode."""

    class Origin(models.TextChoices):
        FIELD = "field", pgettext_lazy("origin of data", "Field")
        LABORATORY = "laboratory", _("Laboratory")

    class Measures(models.TextChoices):
        FAILURE = "failure", _("Times to failure")
        REPAIR = "repair", _("Times to repair")

    class Method(models.TextChoices):
        LIKELIHOOD = "mle", _("Maximum likelihood")
        RANKS = "rank", _("Rank regression")

    origin = models.CharField(_("origin"), max_length=20, choices=Origin, default=Origin.FIELD)
    measures = models.CharField(
        _("the data are"), max_length=20, choices=Measures, default=Measures.FAILURE
    )
    failure_mode = optional_link(
        "fmea.FailureMode", models.RESTRICT, _("failure mode"), "life_data_sets"
    )
    distribution = choice_field(_("distribution"), DISTRIBUTIONS, "weibull")
    method = models.CharField(_("method"), max_length=20, choices=Method, default=Method.LIKELIHOOD)

    class Meta:
        verbose_name = _("life data set")
        verbose_name_plural = _("life data sets")
        ordering = ["pk"]
        constraints = [unique_name("life_data_set")]

    @property
    def repair(self) -> bool:
        return self.measures == self.Measures.REPAIR

    def clean(self) -> None:
        super().clean()
        if self.component_id and self.failure_mode_id:
            message = _("Choose the component for all its failures, or one failure mode; not both.")
            raise ValidationError({"failure_mode": message})


class AcceleratedTest(Lives):
    """Lives at raised stress, constant or stepped, to be carried to the stress in use."""

    stress_name = models.CharField(
        _("stress"), max_length=100, blank=True, help_text=_("Such as Temperature (°C).")
    )
    law = choice_field(_("life-stress law"), LAWS, "arrhenius", _("Temperatures are in °C."))
    use_stress = number_field(_("stress in use"))
    distribution = choice_field(_("life distribution"), STRESS_DISTRIBUTIONS, "weibull")
    means = models.BooleanField(_("each record is the mean life of a level"), default=False)
    left_out = numbers_field(_("levels left out"), _("Those with another failure mechanism."))

    class Meta:
        verbose_name = _("accelerated test")
        verbose_name_plural = _("accelerated tests")
        ordering = ["pk"]
        constraints = [unique_name("accelerated_test")]


def span_of(time: float, status: str, last_seen_working: float | None) -> tuple[float, float]:
    if status == TimeRecord.Status.SUSPENDED:
        return time, math.inf
    return (time if last_seen_working is None else last_seen_working), time


def values_of(lower: float, upper: float) -> tuple[float, str, float | None]:
    """The inverse of `span_of`."""
    if math.isinf(upper):
        return lower, "suspended", None
    return upper, "failed", None if lower == upper else lower


class TimeRecord(Record):
    class Status(models.TextChoices):
        FAILED = "failed", pgettext_lazy("one unit", "Failed")
        SUSPENDED = "suspended", pgettext_lazy("one unit", "Suspended")

    time = models.FloatField(_("time"), validators=[MinValueValidator(0)])
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.FAILED)
    last_seen_working = amount_field(
        _("last seen working"), _("For a failure found at an inspection; 0 at the first one.")
    )
    count = models.PositiveIntegerField(
        _("count"), default=1, validators=[MinValueValidator(1), MaxValueValidator(MAX_COUNT)]
    )

    DATA_FIELDS: tuple[str, ...] = RECORD_FIELDS

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.get_status_display()}, {self.time or 0:g}"

    def clean(self) -> None:
        if self.last_seen_working is None or self.time is None:
            return
        if self.status == self.Status.SUSPENDED:
            message = _("Leave this empty: a suspended unit was last seen working at its time.")
            raise ValidationError({"last_seen_working": message})
        if self.last_seen_working > self.time:
            raise ValidationError({"last_seen_working": _("This cannot be after the time.")})


class LifeRecord(TimeRecord):
    """One unit, or `count` like ones, that failed or was still working."""

    data_set = models.ForeignKey(
        LifeDataSet, models.CASCADE, related_name="records", verbose_name=_("life data set")
    )

    class Meta:
        verbose_name = _("life record")
        verbose_name_plural = _("life records")
        ordering = ["pk"]


class AcceleratedRecord(TimeRecord):
    """A unit's time, or a level's mean life, at a stress."""

    test = models.ForeignKey(
        AcceleratedTest, models.CASCADE, related_name="records", verbose_name=_("accelerated test")
    )
    stress = number_field(_("stress"), _("Leave it empty in a stepped test."))

    DATA_FIELDS = (*RECORD_FIELDS, "stress")

    class Meta:
        verbose_name = _("accelerated test record")
        verbose_name_plural = _("accelerated test records")
        ordering = ["pk"]


class StressStep(Record):
    """From `start`, every unit still running is at this stress."""

    test = models.ForeignKey(
        AcceleratedTest, models.CASCADE, related_name="steps", verbose_name=_("accelerated test")
    )
    start = models.FloatField(_("from time"), validators=[MinValueValidator(0)])
    stress = models.FloatField(_("stress"))

    class Meta:
        verbose_name = _("stress step")
        verbose_name_plural = _("stress steps")
        ordering = ["start", "pk"]

    def __str__(self) -> str:
        return f"{self.start or 0:g} → {self.stress or 0:g}"
