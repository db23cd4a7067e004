"""The link from a fit to the record that uses its figures."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Record
from riskreg.reliability.lifedata.models.base import optional_link
from riskreg.reliability.lifedata.models.inspections import InspectionStudy
from riskreg.reliability.lifedata.models.life import AcceleratedTest, LifeDataSet

SUPPLIERS = ("data_set", "accelerated_test", "study")
TARGETS = ("failure_model", "failure_mode", "functional_event")


class Adoption(Record):
    """A fit that supplies a failure model, a repair time, a mode's rate or an event-tree branch."""

    class Part(models.TextChoices):
        LAW = "law", _("Failure model")
        REPAIR_TIME = "repair_time", _("Repair time")
        MODE_RATE = "mode_rate", _("Failure rate of the mode")
        BRANCH = "branch", _("Event-tree branch")

    data_set = optional_link(LifeDataSet, models.RESTRICT, _("life data set"), "adoptions")
    accelerated_test = optional_link(
        AcceleratedTest, models.RESTRICT, _("accelerated test"), "adoptions"
    )
    study = optional_link(InspectionStudy, models.RESTRICT, _("inspection study"), "adoptions")
    part = models.CharField(_("supplies"), max_length=20, choices=Part)
    failure_model = optional_link(
        "projects.FailureModel", models.CASCADE, _("failure model"), "adoptions"
    )
    failure_mode = optional_link("fmea.FailureMode", models.CASCADE, _("failure mode"), "adoptions")
    functional_event = optional_link(
        "trees.FunctionalEvent", models.CASCADE, _("functional event"), "adoptions"
    )
    follows = models.BooleanField(_("follows the data"), default=True)
    # What was last written, which tells a person's later edit from our own.
    figures = models.JSONField(_("figures"), default=dict, blank=True)
    note = models.TextField(_("how they were got"), blank=True)

    class Meta:
        verbose_name = _("adopted fit")
        verbose_name_plural = _("adopted fits")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=[target, "part"], name=f"adoption_{target}_unique")
            for target in TARGETS
        ]

    def __str__(self) -> str:
        return f"{self.supplier} → {self.target}"

    def _linked(self, names: tuple[str, ...]) -> list[Any]:
        return [record for name in names if (record := getattr(self, name))]

    @property
    def supplier(self) -> Any:
        return self._linked(SUPPLIERS)[0]

    @property
    def target(self) -> Any:
        return self._linked(TARGETS)[0]

    def clean(self) -> None:
        if len(self._linked(SUPPLIERS)) != 1 or len(self._linked(TARGETS)) != 1:
            raise ValidationError(
                _("An adopted fit has one source and one place where it is used.")
            )
