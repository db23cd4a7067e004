"""Maintenance decisions about a component. Costs are in any one currency."""

from typing import Any, ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life import surfaces
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.maintenance import burn_in, ownership, replacement, spares, warranty
from riskreg.projects.models import Record
from riskreg.projects.models.fields import amount_field, as_field_error, fraction_field
from riskreg.reliability.systems.models.base import (
    Study,
    component_field,
    count_field,
    filled,
    frozen,
    mission_time_field,
    number_list,
    validate_time,
)

_ANY_LAW = Law("exponential", rate=1)


class ComponentStudy(Study):
    component = component_field(help_text=_("Its failure model says how it wears."))

    input_type: ClassVar[type]

    class Meta(Study.Meta):
        abstract = True

    def frozen(self, law: Law) -> Any:
        return frozen(self, self.input_type, law=law)

    def clean(self) -> None:
        if filled(self):
            with as_field_error():
                self.frozen(_ANY_LAW)


class ReplacementStudy(ComponentStudy):
    """Whether to run a part to failure, replace it at an age, or monitor it."""

    planned_cost = models.FloatField(_("cost of a planned replacement"))
    failure_cost = models.FloatField(
        _("cost of a failure"), help_text=_("All of it: the part, the work and the damage.")
    )
    detection = fraction_field(
        _("share that monitoring catches"), _("From 0 to 1, to weigh predictive maintenance too.")
    )
    monitoring_cost = amount_field(_("cost of monitoring, an hour"))

    input_type = replacement.Replacement

    class Meta(Study.Meta):
        verbose_name = _("replacement study")
        verbose_name_plural = _("replacement studies")


class SparesStudy(ComponentStudy):
    """How many spares last a period with no resupply."""

    units = count_field(_("units in service"), _("Empty takes the component's quantity."))
    period = models.FloatField(_("period, h"), validators=[validate_time])
    confidence = models.FloatField(_("wanted chance of having enough"), default=0.95)

    class Meta(Study.Meta):
        verbose_name = _("spares study")
        verbose_name_plural = _("spares studies")

    def frozen(self, law: Law) -> spares.Spares:
        part = getattr(self, "component", None)
        units = self.units or (part.quantity if part else 1)
        return frozen(self, spares.Spares, law=law, units=units, unit_cost=part and part.cost)


class BurnInStudy(ComponentStudy):
    """How long to run new units before they ship."""

    mission_time = mission_time_field(_("In service, such as the warranty period."))
    target = fraction_field(
        _("target reliability"), _("Finds the shortest burn-in. Empty finds the cheapest.")
    )
    hourly_cost = amount_field(_("cost of a unit in burn-in, an hour"))
    scrap_cost = amount_field(_("cost of a failure in burn-in"))
    failure_cost = amount_field(_("cost of a failure in service"))
    acceleration = models.FloatField(
        _("acceleration"), default=1.0, help_text=_("Hours of service in an hour of burn-in.")
    )

    input_type = burn_in.BurnIn

    class Meta(Study.Meta):
        verbose_name = _("burn-in study")
        verbose_name_plural = _("burn-in studies")


class WarrantyStudy(ComponentStudy):
    """What a free-replacement warranty costs."""

    period = models.FloatField(_("warranty, operating h"), validators=[validate_time])
    claim_cost = models.FloatField(_("cost of a claim"))
    units = models.PositiveIntegerField(_("units sold"), default=1)
    budget = amount_field(
        _("budget a unit sold"), _("Finds the longest warranty that it pays for.")
    )

    input_type = warranty.Warranty

    class Meta(Study.Meta):
        verbose_name = _("warranty study")
        verbose_name_plural = _("warranty studies")


class OwnershipStudy(Study):
    """Purchase, maintenance and downtime of designs side by side."""

    years = models.FloatField(_("years of use"), default=10.0)
    hours_per_year = models.FloatField(_("operating hours a year"), default=8760.0)
    downtime_cost = models.FloatField(_("cost of downtime, an hour"))
    discount_rate = models.FloatField(
        _("discount rate"), default=0.0, help_text=_("A year, as a fraction: 0.05 is five percent.")
    )

    class Meta(Study.Meta):
        verbose_name = _("ownership study")
        verbose_name_plural = _("ownership studies")

    def clean(self) -> None:
        if filled(self):
            with as_field_error():
                frozen(self, ownership.Ownership, designs=())


class Design(Record):
    """One of the choices in an ownership study."""

    study = models.ForeignKey(
        OwnershipStudy, models.CASCADE, related_name="designs", verbose_name=_("ownership study")
    )
    name = models.CharField(_("name"), max_length=200, blank=True)
    component = component_field()
    purchase_cost = amount_field(_("purchase"), _("Empty takes the component's cost."))
    repair_cost = amount_field(_("cost of a repair"))
    repair_time = amount_field(_("repair time, h"), _("Empty takes the component's."))
    yearly_cost = models.FloatField(
        _("upkeep a year"), default=0.0, help_text=_("Planned maintenance, energy and the like.")
    )

    class Meta:
        verbose_name = _("design")
        verbose_name_plural = _("designs")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name or str(getattr(self, "component", ""))

    def clean(self) -> None:
        with as_field_error():
            frozen(self, ownership.Design, law=None)


class ContactSurface(Study):
    """The roughness of a measured profile, and the pressure and friction at a contact."""

    heights = models.TextField(
        _("profile heights, µm"),
        blank=True,
        help_text=_("At even steps, with spaces or line breaks between. A column can be pasted."),
    )
    length = amount_field(_("length of the profile, mm"))
    force = amount_field(_("normal force, N"))
    nominal_area = amount_field(_("nominal area, mm²"))
    apparent_area = amount_field(_("apparent area, mm²"))
    real_area = amount_field(_("real area, mm²"))
    friction_coefficient = amount_field(_("coefficient of friction μ"))

    class Meta(Study.Meta):
        verbose_name = _("contact surface")
        verbose_name_plural = _("contact surfaces")

    def frozen(self) -> surfaces.Contact:
        return frozen(self, surfaces.Contact, heights=number_list(self.heights, "heights"))

    def clean(self) -> None:
        with as_field_error():
            self.frozen()
