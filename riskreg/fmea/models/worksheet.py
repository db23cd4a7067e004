"""A worksheet: its title block, its scales and matrix, and its thresholds."""

from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.locks import lock_worksheet
from riskreg.fmea.models.matrices import RiskMatrix
from riskreg.fmea.models.scales import Scale
from riskreg.projects.models import Record
from riskreg.projects.models.fields import amount_field, extra_field, unique_name
from riskreg.projects.records.changes import change

# Where each kind of rating is given before actions: the model, and its path to the worksheet.
RATED = {
    "severity": ("fmea.Effect", "mode__function__worksheet"),
    "occurrence": ("fmea.Cause", "mode__function__worksheet"),
    "detection": ("fmea.Cause", "mode__function__worksheet"),
}


def _scale(kind: str, label: Any, **options: Any) -> Any:
    return models.ForeignKey(
        Scale,
        models.RESTRICT,
        related_name="+",
        verbose_name=label,
        limit_choices_to={"kind": kind},
        **options,
    )


class Worksheet(Record):
    """A design FMEA, a process FMEA or an FMECA."""

    class Kind(models.TextChoices):
        DESIGN = "design", _("Design FMEA")
        PROCESS = "process", _("Process FMEA")
        FMECA = "fmeca", _("FMECA")

    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.DESIGN)
    number = models.CharField(_("document number"), max_length=200, blank=True)
    revision = models.CharField(_("revision"), max_length=200, blank=True)
    subject = models.TextField(_("subject"), blank=True)
    responsible = models.TextField(_("responsible"), blank=True)
    prepared_by = models.TextField(_("prepared by"), blank=True)
    team = models.TextField(_("team"), blank=True)
    started_on = models.DateField(_("started on"), null=True, blank=True)
    revised_on = models.DateField(_("revised on"), null=True, blank=True)
    scope = models.TextField(_("scope and assumptions"), blank=True)
    extra = extra_field()

    severity_scale = _scale("severity", _("severity scale"))
    occurrence_scale = _scale("occurrence", _("occurrence scale"))
    detection_scale = _scale(
        "detection",
        _("detection scale"),
        null=True,
        blank=True,
        help_text=_("Leave it empty to rate by severity and occurrence alone."),
    )
    matrix = models.ForeignKey(
        RiskMatrix, models.RESTRICT, related_name="worksheets", verbose_name=_("risk matrix")
    )
    rpn_threshold = models.PositiveIntegerField(
        _("RPN threshold"), null=True, blank=True, help_text=_("From this RPN, a row needs action.")
    )
    severity_threshold = models.PositiveSmallIntegerField(
        _("severity threshold"),
        null=True,
        blank=True,
        help_text=_("From this severity, a row needs action whatever its other ratings."),
    )
    criticality_threshold = amount_field(
        _("criticality threshold"), _("From this mode criticality Cm, a mode is marked critical.")
    )
    operating_time = amount_field(
        _("operating time, h"), _("The t of Cm = β·α·λ·t, where a mode gives none of its own.")
    )

    source_name = models.TextField(_("imported from"), blank=True, editable=False)
    source_digest = models.CharField(max_length=64, blank=True, editable=False)

    class Meta:
        verbose_name = _("worksheet")
        verbose_name_plural = _("worksheets")
        ordering = ["pk"]
        constraints = [unique_name("worksheet")]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        with change():
            if self.pk:
                lock_worksheet(self.pk)
            super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with change():
            lock_worksheet(self.pk)
            return super().delete()

    def get_absolute_url(self) -> str:
        return reverse("worksheet", args=[self.project.key, self.pk])

    def scale(self, kind: str) -> Scale | None:
        return getattr(self, f"{kind}_scale", None)

    def ratings_given(self, kind: str) -> set[int]:
        if self._state.adding:
            return set()
        label, path = RATED[kind]
        before = apps.get_model(label).objects.filter(**{path: self}).values_list(kind, flat=True)
        actions = apps.get_model("fmea.Action").objects.filter(
            cause__mode__function__worksheet=self
        )
        after = actions.values_list(f"{kind}_after", flat=True)
        return {*before.order_by().distinct(), *after.order_by().distinct()} - {None}

    def check_rating(self, kind: str, value: int | None, field: str = "") -> None:
        if value is None:
            return
        scale = self.scale(kind)
        if scale is None:
            raise ValidationError(
                {field or kind: _("This worksheet has no scale for this rating.")}
            )
        if value not in scale.values():
            message = _("%(value)s is not a level of the scale “%(scale)s”.")
            raise ValidationError({field or kind: message % {"value": value, "scale": scale}})

    def clean(self) -> None:
        stored = self.stored()
        for kind in RATED:
            old, new = stored.scale(kind) if stored else None, self.scale(kind)
            differs = old and old != new and old.values() != (new.values() if new else [])
            if differs and self.ratings_given(kind):
                message = _(
                    "Ratings were given on the present scale. The new one needs the same values."
                )
                raise ValidationError({f"{kind}_scale": message})
        severity, occurrence = self.scale("severity"), self.scale("occurrence")
        if severity and occurrence and (matrix := getattr(self, "matrix", None)):
            size = len(occurrence.values()), len(severity.values())
            if matrix.size != size:
                message = _(
                    "The scales need a matrix of %(rows)s occurrences by %(columns)s severities."
                )
                raise ValidationError({"matrix": message % {"rows": size[0], "columns": size[1]}})
            matrix.check_levels("matrix")
            self.check_rating("severity", self.severity_threshold, "severity_threshold")
