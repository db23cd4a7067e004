"""Fields and the base record that life data, tests and inspections share."""

import math
import re
from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.documents.tables.numbers import BadValue, parse_number
from riskreg.projects.models import Record
from riskreg.projects.models.fields import as_field_error, translated_choices


class NumbersInput(forms.CharField):
    """Numbers with semicolons or spaces between them."""

    def prepare_value(self, value: Any) -> Any:
        return "; ".join(f"{v:.15g}" for v in value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> Any:
        texts = [text for text in re.split(r",?[;\s]+", value or "") if text]
        if any(text.count(",") > 1 for text in texts):
            raise ValidationError(_("Put semicolons between the numbers."))
        try:
            return [parse_number(text, "" if "," in text else ".") for text in texts]
        except BadValue:
            message = _("Enter numbers such as 1200; 0.65, with no thousands separator.")
            raise ValidationError(message) from None


class NumbersField(models.JSONField):
    """A list of numbers."""

    def clean(self, value: Any, model_instance: Any) -> Any:
        numbers = isinstance(value, list) and all(type(v) in (int, float) for v in value)
        if not numbers or not all(abs(v) < 1e300 and math.isfinite(v) for v in value):
            raise ValidationError(_("Give a list of numbers."))
        return super().clean(value, model_instance)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        kwargs.setdefault("widget", forms.TextInput({"class": "vTextField"}))
        kwargs |= {"form_class": NumbersInput, "show_hidden_initial": False}
        return models.Field.formfield(self, **kwargs)


def numbers_field(label: Any, help_text: Any) -> Any:
    return NumbersField(label, default=list, blank=True, help_text=help_text)


def floats(numbers: Any) -> tuple[float, ...]:
    """A `NumbersField` as floats: PostgreSQL gives a whole number back as an integer."""
    return tuple(map(float, numbers or ()))


def above_zero(value: float) -> None:
    if not value > 0:
        raise ValidationError(_("Enter a number above 0."))


def positive_field(label: Any, help_text: Any = "", **options: Any) -> Any:
    """Optional, unless `options` say otherwise."""
    options = options or {"null": True, "blank": True}
    return models.FloatField(label, validators=[above_zero], help_text=help_text, **options)


def number_field(label: Any, help_text: Any = "") -> Any:
    return models.FloatField(label, null=True, blank=True, help_text=help_text)


def confidence_field(default: float) -> Any:
    limits = [MinValueValidator(0.5), MaxValueValidator(0.9999)]
    return models.FloatField(_("confidence"), default=default, validators=limits)


def choice_field(label: Any, names: Mapping[str, str], default: str, help_text: Any = "") -> Any:
    choices = translated_choices(
        {key: getattr(name, "template", name) for key, name in names.items()}
    )
    return models.CharField(
        label, max_length=20, choices=choices, default=default, help_text=help_text
    )


def optional_link(to: Any, on_delete: Any, label: Any, related_name: str) -> Any:
    return models.ForeignKey(
        to, on_delete, null=True, blank=True, related_name=related_name, verbose_name=label
    )


class Study(Record):
    """Something named that has an analysis."""

    name = models.CharField(_("name"), max_length=200)
    component = optional_link("projects.Component", models.RESTRICT, _("component"), "%(class)ss")
    source = models.TextField(_("source of the data"), blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def clean_fields(self, exclude: Any = None) -> None:
        # Django does not clean an empty value, and {} or "" is not an empty list.
        for field in self._meta.concrete_fields:
            if isinstance(field, NumbersField) and not getattr(self, field.name):
                setattr(self, field.name, [])
        super().clean_fields(exclude)
        # A form excludes a field that it refused, and rules across fields cannot do without it.
        if not any(field.name in (exclude or ()) for field in self._figures()):
            with as_field_error():
                self.check_figures()

    def _figures(self) -> list[Any]:
        kinds = models.FloatField, models.PositiveIntegerField, NumbersField
        return [f for f in self._meta.concrete_fields if f.editable and isinstance(f, kinds)]

    def check_figures(self) -> None:
        """Rules across numbers that are each valid. May raise the engine's InputError."""
