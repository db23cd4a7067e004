"""Function → failure mode → effects and causes. A worksheet row is a cause with its effects."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import models
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.rates import to_per_hour
from riskreg.fmea.locks import lock_worksheet
from riskreg.fmea.models.libraries import FailureClass, WearMechanism
from riskreg.fmea.models.worksheet import Worksheet
from riskreg.projects.models import Component, Record
from riskreg.projects.models.fields import (
    amount_field,
    as_field_error,
    extra_field,
    fraction_field,
    rate_unit_field,
)
from riskreg.projects.records.changes import change

if TYPE_CHECKING:
    from riskreg.engine.life.distributions import Law


def rating_field(label: Any) -> Any:
    return models.PositiveSmallIntegerField(label, null=True, blank=True)


def short(text: str) -> str:
    return Truncator(" ".join(text.split())).chars(100) or str(_("(not described)"))


def links_to(model: type[Record]) -> list[Any]:
    """Every field by which a record, of any app, refers to one of this model."""
    found: Any = model._meta.get_fields(include_hidden=True)
    reverse_links = (link for link in found if link.auto_created and not link.concrete)
    return [link.field for link in reverse_links if issubclass(link.related_model, Record)]


class InWorksheet(Record):
    """A record under a worksheet, whose scales give its ratings their meaning."""

    parent_field = ""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        with change():
            self.lock_worksheet(shared=self.changes_one_row())
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with change():
            self.lock_worksheet()
            return super().delete()

    def changes_one_row(self) -> bool:
        """Whether saving leaves the worksheet's other rows as they are."""
        return False

    def lock_worksheet(self, shared: bool = False) -> None:
        with suppress(ObjectDoesNotExist):  # the write itself then says what was deleted
            if worksheet := self.find_worksheet():
                lock_worksheet(worksheet.pk, shared)

    def find_worksheet(self) -> Worksheet | None:
        """The worksheet; None while a form has yet to give the parent."""
        parent = getattr(self, self.parent_field, None)
        return parent.find_worksheet() if isinstance(parent, InWorksheet) else parent

    def grid_url(self, row: int | None = None) -> str:
        """The worksheet's grid, opened at a cause's id, or at minus the id of a mode with none."""
        worksheet: Any = self.find_worksheet()
        url = reverse("worksheet-grid", args=[self.project.key, worksheet.pk])
        return f"{url}?row={row}" if row else url

    def check_ratings(self, *fields: str) -> None:
        if worksheet := self.find_worksheet():
            for field in fields:
                worksheet.check_rating(field.removesuffix("_after"), getattr(self, field), field)

    def clean(self) -> None:
        stored = self.stored()
        if stored and self.find_worksheet() not in (None, stored.find_worksheet()):
            message = _("This cannot move to another worksheet, whose scales may differ.")
            raise ValidationError(message)

    def check_parent_kept(self) -> None:
        stored = self.stored()
        link = f"{self.parent_field}_id"
        if stored and getattr(self, link) not in (None, getattr(stored, link)):
            raise ValidationError(_("This cannot move to another record. Add a new one there."))


class Function(InWorksheet):
    """What a component or a process step must do."""

    worksheet = models.ForeignKey(
        Worksheet, models.CASCADE, related_name="functions", verbose_name=_("worksheet")
    )
    component = models.ForeignKey(
        Component,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="functions",
        verbose_name=_("item or process step"),
    )
    name = models.TextField(_("function"), blank=True)
    requirement = models.TextField(_("requirement"), blank=True)

    parent_field = "worksheet"

    class Meta:
        verbose_name = _("function")
        verbose_name_plural = _("functions")
        ordering = ["pk"]

    def __str__(self) -> str:
        return short(": ".join(str(part) for part in (self.component, self.name) if part))

    def get_absolute_url(self) -> str:
        mode = self.modes.first()
        return mode.get_absolute_url() if mode else self.admin_url()


class FailureMode(InWorksheet):
    """A way in which a function can fail."""

    function = models.ForeignKey(
        Function, models.CASCADE, related_name="modes", verbose_name=_("function")
    )
    name = models.TextField(_("failure mode"), blank=True)
    symptoms = models.TextField(_("symptoms"), blank=True)
    ratio = fraction_field(_("mode ratio α"), _("The share of the item's failures in this mode."))
    item_rate = amount_field(
        _("item failure rate λ"), _("Leave it empty to use the component's failure model.")
    )
    item_rate_unit = rate_unit_field()
    operating_time = amount_field(
        _("operating time, h"), _("Leave it empty to use the worksheet's.")
    )

    parent_field = "function"

    class Meta:
        verbose_name = _("failure mode")
        verbose_name_plural = _("failure modes")
        ordering = ["pk"]

    def __str__(self) -> str:
        component = self.function.component if self.function_id else None
        return f"{component}: {short(self.name)}" if component else short(self.name)

    def get_absolute_url(self) -> str:
        return self.grid_url(self.causes.values_list("pk", flat=True).first() or -self.pk)

    @classmethod
    def uses(cls) -> list[Any]:
        """The fields by which other analyses refer to a mode."""
        return [field for field in links_to(cls) if field.model._meta.app_label != "fmea"]

    def item_law(self) -> "Law | None":
        """The life of one unit of the item in all its modes; this mode has α of its hazard."""
        from riskreg.engine.life.distributions import Law

        if self.item_rate is not None:
            return Law("exponential", rate=to_per_hour(self.item_rate, self.item_rate_unit))
        model = getattr(self.function.component, "failure_model", None)
        return model.corrected_law() if model else None

    def law_sources(self) -> list[Record]:
        """The records that `item_law` and `ratio` are read from."""
        model = getattr(self.function.component, "failure_model", None)
        return [self, *(model.law_sources() if model and self.item_rate is None else ())]

    def clean(self) -> None:
        super().clean()
        if self.item_rate is not None:
            with as_field_error("item_rate"):
                to_per_hour(self.item_rate, self.item_rate_unit)


class ModeClass(InWorksheet):
    """Puts a failure mode in a failure class."""

    mode = models.ForeignKey(
        FailureMode, models.CASCADE, related_name="classes", verbose_name=_("failure mode")
    )
    failure_class = models.ForeignKey(
        FailureClass, models.RESTRICT, related_name="+", verbose_name=_("failure class")
    )

    parent_field = "mode"

    class Meta:
        verbose_name = _("class of a mode")
        verbose_name_plural = _("classes of a mode")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["mode", "failure_class"], name="mode_class_unique")
        ]

    def __str__(self) -> str:
        return str(self.failure_class)


class Effect(InWorksheet):
    """What a failure mode leads to, and how severe that is."""

    mode = models.ForeignKey(
        FailureMode, models.CASCADE, related_name="effects", verbose_name=_("failure mode")
    )
    local = models.TextField(_("local effect"), blank=True)
    next_level = models.TextField(_("next-level effect"), blank=True)
    end = models.TextField(_("end effect"), blank=True)
    severity = rating_field(_("severity"))
    probability = fraction_field(
        _("effect probability β"), _("The chance of this effect once the mode occurs.")
    )

    parent_field = "mode"

    class Meta:
        verbose_name = _("effect")
        verbose_name_plural = _("effects")
        ordering = ["pk"]

    def __str__(self) -> str:
        return short(self.end or self.next_level or self.local)

    def get_absolute_url(self) -> str:
        link = self.cause_links.first()
        return self.grid_url(link.cause_id) if link else self.mode.get_absolute_url()

    def clean(self) -> None:
        self.check_parent_kept()
        self.check_ratings("severity")


class Cause(InWorksheet):
    """Why a failure mode occurs, and what prevents and detects it. One row of the worksheet."""

    mode = models.ForeignKey(
        FailureMode, models.CASCADE, related_name="causes", verbose_name=_("failure mode")
    )
    description = models.TextField(_("cause"), blank=True)
    wear_mechanism = models.ForeignKey(
        WearMechanism,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("wear mechanism"),
    )
    prevention_control = models.TextField(_("prevention control"), blank=True)
    occurrence = rating_field(_("occurrence"))
    detection_control = models.TextField(_("detection control"), blank=True)
    detection = rating_field(_("detection"))
    special_characteristic = models.TextField(_("special characteristic"), blank=True)
    extra = extra_field()
    # A fraction, so that a row can go between two others without renumbering the rest.
    position = models.FloatField(_("position"), blank=True)
    source_sheet = models.TextField(_("source sheet"), blank=True, editable=False)
    source_row = models.PositiveIntegerField(_("source row"), null=True, blank=True, editable=False)

    parent_field = "mode"

    class Meta:
        verbose_name = _("cause")
        verbose_name_plural = _("causes")
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return short(self.description)

    def get_absolute_url(self) -> str:
        return self.grid_url(self.pk)

    def clean(self) -> None:
        super().clean()
        self.check_ratings("occurrence", "detection")
        if not self._state.adding and self.effect_links.exclude(effect__mode=self.mode_id).exists():
            raise ValidationError(
                _("Unlink this cause's effects before moving it to another mode.")
            )

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.position is None:
            self.position = self._next_position()
        super().save(*args, **kwargs)

    def changes_one_row(self) -> bool:
        return not self._state.adding

    def _next_position(self) -> float:
        """After the last row of its mode, or of its function; else at the worksheet's end."""
        if not (worksheet := self.find_worksheet()):
            return 1
        rows = Cause.objects.filter(mode__function__worksheet=worksheet)
        for near in ({"mode": self.mode}, {"mode__function": self.mode.function_id}, {}):
            last = rows.filter(**near).aggregate(at=models.Max("position"))["at"]
            if last is not None:
                after = rows.filter(position__gt=last).aggregate(at=models.Min("position"))["at"]
                return float(last + 1 if after is None else (last + after) / 2)
        return 1


class CauseEffect(InWorksheet):
    """Links a cause to one effect of its mode. A cause with no link has them all."""

    cause = models.ForeignKey(
        Cause, models.CASCADE, related_name="effect_links", verbose_name=_("cause")
    )
    effect = models.ForeignKey(
        Effect, models.CASCADE, related_name="cause_links", verbose_name=_("effect")
    )

    parent_field = "cause"

    class Meta:
        verbose_name = _("effect of a cause")
        verbose_name_plural = _("effects of a cause")
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["cause", "effect"], name="cause_effect_unique")
        ]

    def __str__(self) -> str:
        return f"{self.cause} → {self.effect}"

    def clean(self) -> None:
        cause, effect = getattr(self, "cause", None), getattr(self, "effect", None)
        if cause and effect and cause.mode_id != effect.mode_id:
            raise ValidationError(
                {"effect": _("Choose an effect of the cause's own failure mode.")}
            )
