"""Redundancy studies."""

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.systems import stages
from riskreg.projects.models import Record
from riskreg.projects.models.fields import amount_field, as_field_error, fraction_field
from riskreg.reliability.systems.models.base import (
    Study,
    component_field,
    count_field,
    filled,
    frozen,
    mission_time_field,
)


class AllocationStudy(Study):
    """How many units each stage of a series should have. Every limit given holds."""

    class Aim(models.TextChoices):
        FOR_COST = "reliability_for_cost", _("Most reliability for a budget")
        FOR_COUNT = "reliability_for_count", _("Most reliability for a number of units")
        LEAST_COST = "cost_for_target", _("Least cost for a target")
        LEAST_COUNT = "count_for_target", _("Fewest units for a target")
        EXPANSION = "expansion", _("Most units added in series within a target")

    aim = models.CharField(_("aim"), max_length=30, choices=Aim, default=Aim.FOR_COST)
    target = fraction_field(_("target reliability"), _("Such as 0.99."))
    max_cost = amount_field(_("budget"))
    max_units = count_field(_("most units in all"))
    max_weight = amount_field(_("most weight"))
    max_volume = amount_field(_("most volume"))
    mission_time = mission_time_field(_("For stages that take their reliability from a component."))

    class Meta(Study.Meta):
        verbose_name = _("redundancy study")
        verbose_name_plural = _("redundancy studies")

    def clean(self) -> None:
        with as_field_error():
            frozen(self, stages.Allocation, stages=())


class Stage(Record):
    """Like units in active redundancy. Figures are for one unit; empty takes the component's."""

    study = models.ForeignKey(
        AllocationStudy, models.CASCADE, related_name="stages", verbose_name=_("redundancy study")
    )
    name = models.CharField(_("name"), max_length=200, blank=True)
    component = component_field(optional=True, help_text=_("Supplies the figures left empty."))
    reliability = fraction_field(_("reliability"))
    cost = amount_field(_("cost"))
    weight = amount_field(_("weight"))
    volume = amount_field(_("volume"))
    needed = models.PositiveIntegerField(_("needed, k"), default=1)
    min_units = count_field(_("at least"))
    max_units = count_field(_("at most"))
    grows = models.BooleanField(
        _("added"), default=False, help_text=_("When adding units in series: comes with each one.")
    )

    class Meta:
        verbose_name = _("stage")
        verbose_name_plural = _("stages")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name or str(self.component or "")

    def clean(self) -> None:
        if not self.name and not self.component:
            raise ValidationError({"name": _("Give a name or a component.")})
        if filled(self):
            with as_field_error():
                frozen(self, stages.Stage, unreliability=None)
