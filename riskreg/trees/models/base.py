"""Fields and rules that the records of fault trees and event trees share."""

import re
from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from riskreg.engine.trees.model import HOURS_A_YEAR, notation
from riskreg.projects.entry.number_fields import typed_number
from riskreg.projects.models import Record
from riskreg.projects.models.fields import as_field_error
from riskreg.projects.records.changes import change
from riskreg.trees.models import mentions

LONGEST_TITLE = 90
LONGEST_NAME = 255
UNFIT_NAME = re.compile(r"[,;|\x00-\x1f]|^[\[\s]|\s$")
_WITH_COMMA = re.compile(r"\s*[-+]?\d*,\d+([eE][-+]?\d+)?\s*")


def validate_name(name: str) -> None:
    """Separators would split it in a table, and brackets mark a common cause."""
    if UNFIT_NAME.search(name):
        raise ValidationError(_("A name cannot hold , ; or | or start with [ or a space."))


def validate_formula(text: str) -> None:
    with as_field_error():
        notation.from_text(text)


def validate_instructions(data: Any) -> None:
    with as_field_error():
        notation.instructions_from_plain(data)


def formula_field(label: Any, help_text: Any, blank: bool = True) -> Any:
    return models.TextField(label, blank=blank, validators=[validate_formula], help_text=help_text)


def instructions_field() -> Any:
    return models.JSONField(
        _("Open-PSA instructions"),
        default=list,
        blank=True,
        validators=[validate_instructions],
        help_text=_("Rules, conditions and house-event settings, as an import left them."),
    )


def error_factor_field() -> Any:
    about = _("Makes the value the mean of a lognormal: 95th percentile ÷ median.")
    limits = [MinValueValidator(1)]
    return models.FloatField(
        _("error factor"), null=True, blank=True, validators=limits, help_text=about
    )


def cut_sets_field(label: Any, default: int) -> Any:
    return models.PositiveIntegerField(
        label, default=default, validators=[MaxValueValidator(10_000)]
    )


def link(to: Any, on_delete: Any, label: Any, related_name: str = "+", help_text: Any = "") -> Any:
    """A reference that may be left empty."""
    options = {"related_name": related_name, "verbose_name": label, "help_text": help_text}
    return models.ForeignKey(to, on_delete, null=True, blank=True, **options)


def given(record: Record, *names: str) -> list[str]:
    values = {name: getattr(record, name, None) for name in names}
    return [
        name for name, value in values.items() if value not in (None, "") and value is not False
    ]


def at_most_one(record: Record, *names: str) -> None:
    if len(found := given(record, *names)) > 1:
        labels = [str(record._meta.get_field(name).verbose_name) for name in found]  # type: ignore[union-attr]
        message = _("Give only one of these: %(fields)s.") % {"fields": ", ".join(labels)}
        raise ValidationError({found[-1]: message})


def read_decimal_commas(record: Record) -> None:
    """A plain number in a formula's field may be typed like any other number."""
    for name in given(record, "formula", "factors"):
        parts = str(getattr(record, name)).split(";")
        try:
            for part in filter(_WITH_COMMA.fullmatch, parts):
                typed_number(part)
        except ValidationError as error:
            raise ValidationError({name: error.messages}) from None
        read = (part.replace(",", ".") if _WITH_COMMA.fullmatch(part) else part for part in parts)
        setattr(record, name, ";".join(read))


class Named(Record):
    name = models.CharField(_("name"), max_length=LONGEST_NAME, validators=[validate_name])
    label = models.TextField(_("description"), blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        with change():
            old = self.stored()
            super().save(*args, **kwargs)
            if old and old.name != self.name:
                mentions.follow_name(self, old.name)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with change():
            self.check_write()
            if users := mentions.users_of(self):
                message = _("This cannot be deleted while it is used by: %(names)s.")
                raise ValidationError(message % {"names": mentions.described(users)}, code="in_use")
            return super().delete(*args, **kwargs)

    def clean_fields(self, exclude: Collection[str] | None = None) -> None:
        """A name that an import stored may stay, though it could not be typed."""
        if UNFIT_NAME.search(self.name or "") and (old := self.stored()) and old.name == self.name:
            exclude = {*(exclude or ()), "name"}
        read_decimal_commas(self)
        super().clean_fields(exclude)


class Described(Named):
    """Its name is a code, such as Loss-of-scrubbing, so its description is the better title."""

    class Meta:
        abstract = True

    @property
    def heading(self) -> str:
        return title_from(self.label) or self.name


def title_from(description: str) -> str:
    """The first sentence. A short word before a full stop may be an abbreviation, as in No. 2."""
    line = description.strip().partition("\n")[0]
    sentence = " ".join(re.split(r"(?<=[^\W\d]{4})\.\s+(?=[^\da-z])", line)[0].split())
    if len(sentence) > LONGEST_TITLE:
        return f"{sentence[:LONGEST_TITLE].rsplit(' ', 1)[0]}…"
    return sentence.removesuffix(".")


class Analysed(Described):
    """A tree, with how it is to be solved."""

    mission_time = models.FloatField(
        _("mission time, h"), default=HOURS_A_YEAR, validators=[MinValueValidator(0)]
    )
    cut_sets = cut_sets_field(_("cut sets to list"), 20)
    trials = models.PositiveIntegerField(
        _("Monte Carlo trials"),
        default=10_000,
        validators=[MaxValueValidator(1_000_000)],
        help_text=_("Used where a value has an error factor or a deviate. 0 turns it off."),
    )
    seed = models.PositiveIntegerField(_("seed"), default=1)

    class Meta:
        abstract = True
