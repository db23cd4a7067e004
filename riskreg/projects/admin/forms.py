"""Forms that know their project, and the version of the record that they were opened on."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext as _

from riskreg.projects.cautions import cautions_of, in_words
from riskreg.projects.models import Project, Record
from riskreg.projects.number_fields import use_number_fields

MOST_CAUTIONS = 10


class RecordForm(forms.ModelForm):
    opened_version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    project: Project | None = None  # the admin sets it on each request's own subclass

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        use_number_fields(self)
        if not self.instance._state.adding:
            self.initial["opened_version"] = self.instance.version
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

    def has_changed(self) -> bool:
        # An inline row that others changed meanwhile differs from the page in its values too.
        return bool(set(self.changed_data) - {"opened_version"})

    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        opened = self.cleaned_data.get("opened_version")
        if opened not in (None, self.instance.version) and self.has_changed():
            self._refuse_overwrite()
        return cleaned

    def _refuse_overwrite(self) -> None:
        """Show what the other person stored. Saving again is then a knowing choice."""
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[self.add_prefix("opened_version")] = self.instance.version
        stored = {field.name: field for field in self.instance._meta.concrete_fields}
        theirs = "; ".join(
            f"{stored[name].verbose_name}: “{getattr(self.instance, name)}”"
            for name in self.changed_data
            if name in stored
        )
        message = _(
            "Someone changed this after you opened it. It now holds %(theirs)s. "
            "Your entries are kept below: save again to store them in its place."
        )
        raise ValidationError(message, code="conflict", params={"theirs": theirs})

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
