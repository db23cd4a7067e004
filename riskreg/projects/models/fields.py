"""Fields and rules that many records share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.rates import UNITS
from riskreg.errors import InputError


def amount_field(label: Any, help_text: Any = "") -> Any:
    """An optional number of 0 or more."""
    limits = [MinValueValidator(0)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=help_text)


def fraction_field(label: Any, help_text: Any = "") -> Any:
    """An optional number from 0 to 1."""
    limits = [MinValueValidator(0), MaxValueValidator(1)]
    return models.FloatField(label, null=True, blank=True, validators=limits, help_text=help_text)


def translated_choices(names: Mapping[str, str]) -> list[tuple[str, Any]]:
    """Choices from names that Django-free code has marked with `gettext_noop`."""
    return [(key, _(name)) for key, name in names.items()]


def rate_unit_field() -> Any:
    choices = translated_choices(UNITS)
    return models.CharField(_("unit"), max_length=30, choices=choices, default="per_million_hours")


def validate_extra(value: Any) -> None:
    plain = (str, int, float, type(None))
    if not isinstance(value, dict) or not all(isinstance(item, plain) for item in value.values()):
        raise ValidationError(_("Give labels, each with a text or a number."))


def extra_field() -> Any:
    """What a user's file held that has no field of its own, by its label there."""
    return models.JSONField(
        _("other fields"), default=dict, blank=True, validators=[validate_extra]
    )


def unique_name(model: str) -> models.UniqueConstraint:
    message = _("The project already has one with this name.")
    return models.UniqueConstraint(
        fields=["project", "name"], name=f"{model}_name_unique", violation_error_message=message
    )


@contextmanager
def as_field_error(field: str = "", **renamed: str) -> Iterator[None]:
    """In `clean`: shows the engine's InputError at `field`, or at the field that it names."""
    try:
        yield
    except InputError as error:
        name = field or renamed.get(error.where, error.where)
        message = f"{capfirst(error.message)}."
        raise ValidationError({name: message} if name else message) from None
