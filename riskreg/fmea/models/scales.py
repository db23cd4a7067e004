"""Rating scales. A rating is a level's value, and a higher value is always worse."""

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.projects.models import Record
from riskreg.projects.models.fields import fraction_field, unique_name

IN_USE = _(
    "Ratings were given on this scale, so this would change what they mean. "
    "Copy the scale, edit the copy, and choose it in the worksheet."
)


class Scale(Record):
    """A scale for severity, occurrence or detection."""

    class Kind(models.TextChoices):
        SEVERITY = "severity", _("Severity")
        OCCURRENCE = "occurrence", _("Occurrence")
        DETECTION = "detection", _("Detection")

    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    source = models.TextField(_("source"), blank=True)

    class Meta:
        verbose_name = _("scale")
        verbose_name_plural = _("scales")
        ordering = ["pk"]
        constraints = [unique_name("scale")]

    def __str__(self) -> str:
        return self.name

    def values(self) -> list[int]:
        return [level.value for level in self.levels.all()]

    def worksheets(self) -> models.QuerySet:
        return apps.get_model("fmea.Worksheet").objects.filter(**{f"{self.kind}_scale": self})

    def ratings_given(self) -> set[int]:
        if self._state.adding:
            return set()
        return {rating for sheet in self.worksheets() for rating in sheet.ratings_given(self.kind)}

    def clean(self) -> None:
        stored = self.stored()
        if stored and stored.kind != self.kind and stored.worksheets().exists():
            raise ValidationError({"kind": _("A worksheet uses this scale, so its kind is fixed.")})


class ScaleLevel(Record):
    """One level of a scale, with the criterion for choosing it."""

    scale = models.ForeignKey(Scale, models.CASCADE, related_name="levels", verbose_name=_("scale"))
    value = models.PositiveSmallIntegerField(
        _("value"),
        validators=[MinValueValidator(1), MaxValueValidator(100)],
        help_text=_("What goes into the RPN. Higher is worse."),
    )
    code = models.CharField(
        _("code"),
        max_length=10,
        blank=True,
        help_text=_("Shown in place of the value, as IV or A."),
    )
    label = models.CharField(_("label"), max_length=100, blank=True)
    criterion = models.TextField(_("criterion"), blank=True)
    probability = fraction_field(
        _("probability"), _("Occurrence: the highest probability of failure at this level.")
    )
    rate = models.FloatField(
        _("rate per hour"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("Occurrence by time: the highest failure rate at this level."),
    )

    MEANING = ("scale_id", "value", "code", "label", "criterion", "probability", "rate")

    class Meta:
        verbose_name = _("scale level")
        verbose_name_plural = _("scale levels")
        ordering = ["scale_id", "value"]
        constraints = [models.UniqueConstraint(fields=["scale", "value"], name="one_level_a_value")]

    def __str__(self) -> str:
        return f"{self.mark} {self.label}".strip()

    @property
    def mark(self) -> str:
        return self.code or str(self.value)

    def clean(self) -> None:
        stored = self.stored()
        if stored is None or (stored.scale_id, stored.value) != (self.scale_id, self.value):
            # Another number of levels moves every rating's place on the scale and the matrix.
            scales = (getattr(level, "scale", None) for level in (self, stored))
            if any(scale and scale.ratings_given() for scale in scales):
                raise ValidationError(IN_USE)
        elif self._rewrites(stored) and stored.value in stored.scale.ratings_given():
            raise ValidationError(IN_USE)

    def _rewrites(self, stored: "ScaleLevel") -> bool:
        """Filling in a blank is no rewrite: an imported scale starts with no criteria."""
        return any(
            getattr(stored, name) not in ("", None, getattr(self, name)) for name in self.MEANING
        )

    def check_delete(self) -> None:
        if self.scale.ratings_given():
            raise ValidationError(IN_USE, code="in_use")
