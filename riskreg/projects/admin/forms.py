"""Forms that know their project, and say what is doubtful in the record that they show."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext as _

from riskreg.projects.entry.cautions import cautions_of, in_words
from riskreg.projects.entry.number_fields import use_number_fields
from riskreg.projects.models import Project, Record

MOST_CAUTIONS = 10


class RecordForm(forms.ModelForm):
    project: Project | None = None  # the admin sets it on each request's own subclass

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        use_number_fields(self)
        if not self.instance._state.adding:
            if not self.is_bound:
                self._show_cautions()
        elif self.project and isinstance(self.instance, Record):
            self.instance.project = self.project

    def records(self) -> list[Any]:
        """The records that this form writes."""
        return [self.instance]

    def _show_cautions(self) -> None:
        shown = [name for name, field in self.fields.items() if not field.widget.is_hidden]
        for name, text in (found for record in self.records() for found in cautions_of(record)):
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
    for text in told[:MOST_CAUTIONS]:
        messages.warning(request, text)
    if len(told) > MOST_CAUTIONS:
        messages.warning(
            request, _("And %(more_missing)s more.") % {"more_missing": len(told) - MOST_CAUTIONS}
        )
