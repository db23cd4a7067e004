"""Forms that know their project, hide what does not apply, and warn of doubtful values."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext as _

from riskreg.projects.entry.cautions import cautions_of, in_words
from riskreg.projects.entry.number_fields import NumberBox, use_number_fields
from riskreg.projects.models import Project, Record

MOST_CAUTIONS = 10
FIRST_YEAR, LAST_YEAR = 1900, 2100

# By field: the fields that decide whether it applies, each with the values for which it does.
Conditions = Mapping[str, Mapping[str, Sequence[str]]]
FILLED, EMPTY = ["*"], [""]  # for a text, a number or a tick box


def only_if(*names: str, **deciding: Sequence[str]) -> dict[str, Mapping[str, Sequence[str]]]:
    return dict.fromkeys(names, deciding)


def _check_year(stored: Any, day: date) -> None:
    if day != stored and not FIRST_YEAR <= day.year <= LAST_YEAR:
        message = _("Give a year from %(first)s to %(last)s.")
        raise ValidationError(message % {"first": FIRST_YEAR, "last": LAST_YEAR})


class RecordForm(forms.ModelForm):
    project: Project | None = None  # the admin sets it on each request's own subclass
    # Fields that are hidden while they are empty and do not apply. A value in one stays in view:
    applies: Conditions = {}  # it is kept, and does not count
    clears_unless: Conditions = {}  # the model refuses it, so saving clears it

    class Media:
        js = [forms.Script("projects/by-kind.js", type="module")]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        use_number_fields(self)
        self.cautions: list[str] = []
        self._mark(self.applies, _("With the present choices, this does not count."))
        cleared = _("With the present choices this has no use, so saving clears it.")
        self._mark(self.clears_unless, cleared, clears=True)
        for name, field in self.fields.items():
            if isinstance(field, forms.DateField):
                field.validators.append(partial(_check_year, getattr(self.instance, name, None)))
        if not self.instance._state.adding:
            if not self.is_bound:
                self._show_cautions()
        elif self.project and isinstance(self.instance, Record):
            self.instance.project = self.project

    def records(self) -> list[Any]:
        """The records that this form writes."""
        return [self.instance]

    def _mark(self, conditions: Conditions, fate: str, clears: bool = False) -> None:
        """Give by-kind.js its rules."""
        for name in conditions.keys() & self.fields.keys():
            field: Any = self.fields[name]
            attrs = getattr(field.widget, "widget", field.widget).attrs
            attrs["data-applies"] = json.dumps(conditions[name])
            if not name.endswith("_unit"):  # a unit is always sent, and means nothing alone
                default = "on" if field.initial is True else NumberBox().format_value(field.initial)
                attrs |= {"data-fate": fate, "data-blank": default or "", "data-clears": clears}

    def _show_cautions(self) -> None:
        shown = [name for name, field in self.fields.items() if not field.widget.is_hidden]
        for name, text in (found for record in self.records() for found in cautions_of(record)):
            self.cautions.append(
                _("%(name)s: %(warning)s") % {"name": self.instance, "warning": text}
            )
            if field := self.fields.get(name if name in shown else next(iter(shown), "")):
                field.help_text = format_html(
                    '{} <strong class="caution">{}</strong>', field.help_text, text
                )

    def _get_validation_exclusions(self) -> set[str]:
        # The project is in no form, yet most uniqueness rules involve it.
        excluded: set[str] = super()._get_validation_exclusions()  # type: ignore[misc]
        return excluded - {"project"} if self.project else excluded


def warn_of_saved(request: HttpRequest, form: Any, formsets: Any) -> None:
    """Tell what is implausible, or does not count, in all that an admin page has just stored."""
    saved = [form, *(row for rows in formsets or () for row in rows)]
    records = [r for one in saved if isinstance(one, RecordForm) for r in one.records()]
    told = in_words(record.stored() for record in records if record is not None and record.pk)
    for text in at_most(told):
        messages.warning(request, text)


def at_most(cautions: list[str]) -> list[str]:
    more = len(cautions) - MOST_CAUTIONS
    rest = [_("And %(more_missing)s more.") % {"more_missing": more}] if more > 0 else []
    return [*cautions[:MOST_CAUTIONS], *rest]
