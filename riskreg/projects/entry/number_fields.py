"""Numbers and dates as people type them into forms. What can be read in two ways is refused.

A browser's own number box drops a comma that its language does not use, so 0,5 arrives as 5.
Django's own date field reads 3/4/2027 as 4 March without a word.
"""

import datetime
import re
from contextlib import suppress
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.documents.tables.dates import parse_date
from riskreg.documents.tables.numbers import Ambiguous, BadValue, parse_number
from riskreg.i18n import translated


def typed_number(text: str, whole: bool = False) -> float | None:
    """A point is always the decimal mark, except that 1.000 is in doubt as a `whole` number."""
    text = text.strip()
    try:
        return parse_number(text or None, "" if whole or re.search("[,，]", text) else ".")
    except Ambiguous:
        message = _(
            "“%(text)s” can be read in two ways. Write a decimal point, and no mark between "
            "the thousands."
        )
        raise ValidationError(message % {"text": text}, code="ambiguous") from None
    except BadValue as bad:
        raise ValidationError(f"{capfirst(translated(bad.cause))}.", code="invalid") from None


def typed_date(text: str) -> datetime.date | None:
    try:
        return parse_date(text.strip() or None)
    except BadValue as bad:
        cause = translated(bad.cause)
        if isinstance(bad, Ambiguous):  # its advice, after the last semicolon, is for imports
            cause = cause.rsplit(";", 1)[0]
        message = _("%(cause)s. Write a date as 2027-03-31.")
        raise ValidationError(message % {"cause": cause}, code="invalid") from None


class NumberBox(forms.TextInput):
    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"inputmode": "decimal", "size": 12, **(attrs or {})})

    def format_value(self, value: Any) -> str | None:
        if isinstance(value, float):
            return repr(value).removesuffix(".0")
        return None if value in (None, "") else str(value)


class NumberField(forms.FloatField):
    widget = NumberBox
    takes_percent = True

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value)
        if not self.takes_percent and re.search("[%％]", text):
            raise ValidationError(_("Type only the number, and choose its unit beside it."))
        return typed_number(text)


class WholeNumberField(forms.IntegerField):
    widget = NumberBox({"inputmode": "numeric", "size": 8})

    def to_python(self, value: Any) -> int | None:
        text = "" if value is None else str(value).strip()
        if re.fullmatch(r"-?\d{1,30}", text):  # a float would round a long one
            return int(text)
        number = typed_number(text, whole=True)
        if number is not None and not number.is_integer():
            raise ValidationError(self.error_messages["invalid"], code="invalid")
        return None if number is None else int(number)


class DayField(forms.DateField):
    def to_python(self, value: Any) -> datetime.date | None:
        if isinstance(value, str) and "/" not in value:
            with suppress(ValidationError):  # such as 03.04.2027, where the language has that form
                return super().to_python(value)
        return typed_date(value) if isinstance(value, str) else super().to_python(value)


_REPLACED: dict[type, Any] = {forms.FloatField: NumberField, forms.IntegerField: WholeNumberField}
_KEPT = ("required", "label", "help_text", "initial", "disabled", "show_hidden_initial")
# These have a unit beside them, one of which is %/1000 h: 5% must not become 0.05 of that.
_RATES = ("rate", "item_rate", "dormant_rate", "switch_rate")


def use_number_fields(form: forms.BaseForm) -> None:
    """Replace each of Django's number and date fields that the form shows."""
    for name, field in form.fields.items():
        if type(field) in _REPLACED and isinstance(field.widget, forms.NumberInput):
            made = _REPLACED[type(field)](**{key: getattr(field, key) for key in _KEPT})
            made.validators, made.error_messages = field.validators, field.error_messages
            made.takes_percent = name not in _RATES
            attrs = field.widget.attrs.items()
            made.widget.attrs |= {k: v for k, v in attrs if k not in ("min", "max", "step")}
            form.fields[name] = made
        elif type(field) is forms.DateField:
            day = DayField(widget=field.widget, **{key: getattr(field, key) for key in _KEPT})
            day.validators = field.validators
            form.fields[name] = day
