"""Predictions, and the library of failure rates."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.rates import to_per_hour
from riskreg.projects.models import Record
from riskreg.projects.models.fields import as_field_error, rate_unit_field, unique_name
from riskreg.reliability.systems.models.base import Study, component_field, mission_time_field


class Prediction(Study):
    """The failure rate of a product, added up from the components that are part of it."""

    component = component_field(
        _("product"), help_text=_("Its parts list is the components that are part of it.")
    )
    mission_time = mission_time_field()
    rate_unit = rate_unit_field()

    class Meta(Study.Meta):
        verbose_name = _("prediction")
        verbose_name_plural = _("predictions")


class LibraryRate(Record):
    """A failure rate for a type of part. Using it copies it, with its source, to a component."""

    name = models.CharField(_("type of part"), max_length=200)
    rate = models.FloatField(_("failure rate"))
    rate_unit = rate_unit_field()
    source = models.TextField(_("source of the figures"), blank=True)

    class Meta:
        verbose_name = _("library rate")
        verbose_name_plural = _("library rates")
        ordering = ["pk"]
        constraints = [unique_name("library_rate")]

    def __str__(self) -> str:
        return self.name

    def citation(self) -> str:
        return f"{self.name}: {self.source}" if self.source else self.name

    def clean(self) -> None:
        if self.rate is not None:
            with as_field_error("rate"):
                to_per_hour(self.rate, self.rate_unit)
