"""The component tree, and how each component fails. Every analysis reads these figures."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life import distributions, stress
from riskreg.engine.life.distributions import Law
from riskreg.engine.life.rates import HOURS_PER_YEAR, UNITS, from_per_hour, to_per_hour
from riskreg.i18n import Message
from riskreg.projects.models.base import Record
from riskreg.projects.models.fields import (
    amount_field,
    as_field_error,
    fraction_field,
    rate_unit_field,
    translated_choices,
)

_labels: ContextVar[Callable[[int], dict[int, str]] | None] = ContextVar("labels", default=None)


def _number(label: Any, help_text: Any = "") -> Any:
    return models.FloatField(label, null=True, blank=True, help_text=help_text)


class Component(Record):
    """A system, assembly, part or process step."""

    parent = models.ForeignKey(
        "self",
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="children",
        verbose_name=_("part of"),
    )
    name = models.TextField(_("name"))
    reference = models.CharField(
        _("reference"), max_length=200, blank=True, help_text=_("A tag or part number.")
    )
    description = models.TextField(_("description"), blank=True)
    quantity = models.PositiveIntegerField(
        _("quantity"),
        default=1,
        validators=[MinValueValidator(1)],
        help_text=_("How many there are in one of its parent."),
    )
    cost = amount_field(_("cost of one"))
    weight = amount_field(_("weight of one"))
    volume = amount_field(_("volume of one"))

    class Meta:
        verbose_name = _("component")
        verbose_name_plural = _("components")
        ordering = ["pk"]

    def __str__(self) -> str:
        """The name; where others have it too, with what tells this one apart."""
        if not (self.pk and self.project_id):
            return self.name
        known = _labels.get()
        labels = known(self.project_id) if known else namesakes(self.project_id, self.name)
        return labels.get(self.pk, self.name)

    def clean(self) -> None:
        above = self.parent
        while above is not None and not self._state.adding:
            if above.pk == self.pk:
                raise ValidationError({"parent": _("A component cannot be part of itself.")})
            above = above.parent


@contextmanager
def namesakes_read_once() -> Iterator[None]:
    """For code that only reads: `str(component)` costs one query a project, not one a call."""
    token = _labels.set(cache(namesakes))
    try:
        yield
    finally:
        _labels.reset(token)


def namesakes(project_id: int, name: str | None = None) -> dict[int, str]:
    """By id, a label such as “Seal (Pump A)” for each component whose name another has too.

    It takes the parent and the reference, then further parents, and at last a number.
    """
    rows = Component.objects.filter(project_id=project_id)
    if name is None:
        repeated = rows.order_by().values("name").annotate(n=models.Count("pk")).filter(n__gt=1)
        alike = rows.filter(name__in=repeated.values("name"))
    else:
        alike = rows.filter(name=name)
    path = ("parent__parent__parent__name", "parent__parent__name", "parent__name")
    found = list(alike.values_list("pk", "name", "reference", *path))
    labels: dict[int, str] = {}
    for depth in range(1, len(path) + 1) if len(found) > 1 else ():
        for pk, own, reference, *above in found:
            words = " › ".join(filter(None, above[-depth:])), reference
            labels[pk] = f"{own} ({', '.join(filter(None, words))})" if any(words) else own
        counts = Counter(labels[row[0]] for row in found)
        found = [row for row in found if counts[labels[row[0]]] > 1]
    seen: Counter[str] = Counter()
    for pk, *_words in found if labels else ():
        seen[labels[pk]] += 1
        labels[pk] += f" #{seen[labels[pk]]}"
    return labels


class FailureModel(Record):
    """How one unit of a component fails, and how long its repair takes. Times are in hours."""

    component = models.OneToOneField(
        Component, models.CASCADE, related_name="failure_model", verbose_name=_("component")
    )
    kind = models.CharField(
        _("distribution"),
        max_length=20,
        choices=translated_choices(distributions.KIND_NAMES),
        default="exponential",
    )
    probability = fraction_field(_("probability of failure"), _("For a fixed probability."))
    rate = _number(_("failure rate"), _("For the exponential distribution, in the unit beside it."))
    rate_unit = rate_unit_field()
    shape = _number(_("shape β"), _("For the Weibull distribution."))
    scale = _number(_("scale η, h"))
    location = _number(
        _("location γ, h"), _("Only for the Weibull distribution with 3 parameters.")
    )
    mu = _number(_("mean μ"), _("Normal: the mean life in hours. Lognormal: the mean of ln t."))
    sigma = _number(_("deviation σ"), _("The standard deviation, on the same scale as μ."))
    repair_time = amount_field(
        _("mean time to repair, h"), _("Leave it empty if it is not repaired.")
    )
    source = models.TextField(_("source of the figures"), blank=True)
    mission_time = models.FloatField(
        _("show indicators at, h"),
        default=HOURS_PER_YEAR,
        validators=[MinValueValidator(1e-6), MaxValueValidator(1e12)],
    )
    age = amount_field(_("age, h"), _("Adds the reliability of a unit that has run so long."))

    class Meta:
        verbose_name = _("failure model")
        verbose_name_plural = _("failure models")
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.component)

    def law(self) -> Law:
        """As typed, before stress corrections."""
        values = {field.name: getattr(self, field.name) for field in fields(Law)}
        if self.rate is not None:
            values["rate"] = to_per_hour(self.rate, self.rate_unit, "rate")
        return Law(**values)

    def stresses(self) -> tuple[stress.Stress, ...]:
        return tuple(correction.stress() for correction in self.corrections.all())

    def corrected_law(self) -> Law:
        """What analyses use. Prefetch `corrections` when reading many."""
        return self.law().accelerated(stress.total_factor(self.stresses()))

    def describe(self) -> Message:
        """The corrected distribution in a few words, with a rate in its typed unit."""
        law = self.corrected_law()
        if law.rate is None:
            return law.describe()
        value, unit = (
            distributions.short(from_per_hour(law.rate, self.rate_unit)),
            UNITS[self.rate_unit],
        )
        return Message("Exponential, %(value)s %(unit)s", value=value, unit=Message(unit))

    def set_rate(self, rate: float, unit: str) -> None:
        """Change to a constant rate. The repair time and the stress corrections stay."""
        for name in distributions.PARAMETERS[self.kind]:
            setattr(self, name, None)
        self.kind, self.rate, self.rate_unit = "exponential", rate, unit

    def law_sources(self) -> list[Record]:
        return [self, *self.corrections.all()]

    def clean(self) -> None:
        with as_field_error():
            self.law()


class StressCorrection(Record):
    """A factor on a failure model's rate for the conditions of use."""

    failure_model = models.ForeignKey(
        FailureModel, models.CASCADE, related_name="corrections", verbose_name=_("failure model")
    )
    kind = models.CharField(_("kind"), max_length=20, choices=translated_choices(stress.KIND_NAMES))
    label = models.CharField(_("label"), max_length=200, blank=True)
    factor = _number(_("factor K"))
    load = _number(_("load or voltage in use"))
    reference_load = _number(_("rated load or voltage"))
    exponent = _number(_("exponent"), _("Of the load ratio; 1 if empty."))
    beta = _number(_("coefficient β, 1/V"), _("Of the voltage factor; 2.5 if empty."))
    temperature = _number(_("ambient temperature, °C"))
    reference_temperature = _number(_("reference temperature, °C"))
    activation_energy = _number(_("activation energy, eV"))
    thermal_resistance = _number(_("thermal resistance, K/W"))
    power = _number(_("power, W"))

    class Meta:
        verbose_name = _("stress correction")
        verbose_name_plural = _("stress corrections")
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.label or self.get_kind_display()

    def stress(self) -> stress.Stress:
        return stress.Stress(**{f.name: getattr(self, f.name) for f in fields(stress.Stress)})

    def clean(self) -> None:
        with as_field_error():
            self.stress()
