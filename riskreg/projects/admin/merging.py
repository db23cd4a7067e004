"""A form writes only what its user edited, so an old page never undoes a colleague's work.

The page carries a digest of each value that it showed. A field that comes back with the same digest
was left alone, and takes what is stored now. A field that both people changed is a conflict.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.projects.records.revisions import in_words

HIDDEN = ("opened_version", "opened_values")
# These say what the figures beside them mean: 2 typed as FIT must not be stored as 2 per hour.
QUALIFIER = re.compile(r"unit|kind|model|.*_(unit|scale)")


def _widget(field: forms.Field) -> Any:
    return getattr(field.widget, "widget", field.widget)  # the admin wraps those of references


def _as_posted(field: forms.Field, value: Any) -> Any:
    """What the field's widget reads from a page that showed this value."""
    widget, value = _widget(field), field.prepare_value(value)
    if isinstance(widget, forms.CheckboxInput | forms.NullBooleanSelect):
        return value
    shown = widget.format_value(value)
    if isinstance(widget, forms.widgets.ChoiceWidget):
        return shown if widget.allow_multiple_selected else next(iter(shown), "")
    if isinstance(widget, forms.widgets.Input | forms.Textarea):
        return shown or ""
    return value if isinstance(shown, str) else shown


def _digest(field: forms.Field, posted: Any) -> str:
    """The same for all that a browser may send for one value."""
    widget = _widget(field)
    if isinstance(widget, forms.CheckboxInput):
        text = str(bool(posted))
    elif isinstance(shown := widget.format_value(posted), list):
        text = repr(sorted(shown)).replace("\\r\\n", "\\n")
    else:
        line_end = "\n" if isinstance(widget, forms.Textarea) else ""
        text = re.sub(r"\r\n?|\n", line_end, str(shown or ""))
    if isinstance(widget, forms.ColorInput):
        text = text.lower()
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


class MergingForm(forms.ModelForm):
    """Comes first among a form's bases, so that it sees the finished fields: use `merging`."""

    opened_version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    opened_values = forms.CharField(widget=forms.HiddenInput, required=False)

    page: list["MergingForm"] | None = None  # one request's forms; the record's own comes first

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._replaced: dict[str, Any] = {}  # by name in the page
        super().__init__(*args, **kwargs)
        if self.page is not None:
            self.page.append(self)
        self._stored = {
            name: _as_posted(field, self.get_initial_for_field(field, name))
            for name, field in self.fields.items()
            if not (name in HIDDEN or field.disabled or isinstance(field, forms.FileField))
        }
        self._now = {name: _digest(self.fields[name], held) for name, held in self._stored.items()}
        self._merges = not self.instance._state.adding
        if not self._merges:
            return
        stamps = {
            "opened_version": getattr(self.instance, "version", None),
            "opened_values": " ".join(f"{name}:{digest}" for name, digest in self._now.items()),
        }
        self.initial.update(stamps)
        if self.is_bound:
            kept = {name: held for name, held in self._stored.items() if name not in self.edited}
            # The new stamps make saving again, after a conflict was shown, a knowing choice.
            self._replaced = {self.add_prefix(n): value for n, value in (kept | stamps).items()}

    def _widget_data_value(self, widget: forms.Widget, html_name: str) -> Any:
        if html_name in self._replaced:
            return self._replaced[html_name]
        return super()._widget_data_value(widget, html_name)  # type: ignore[misc]

    @cached_property
    def _opened(self) -> dict[str, str]:
        if sent := self.data.get(self.add_prefix("opened_values")):
            return self._now | dict(re.findall(r"(\S+):(\S+)", sent))
        return self._now | self._opened_by_history()

    def _opened_by_history(self) -> dict[str, str]:
        """For a script that states only the version that it read."""
        version = str(self.data.get(self.add_prefix("opened_version"), ""))
        if not re.fullmatch("[0-9]{1,9}", version) or not hasattr(self.instance, "history"):
            return {}
        if int(version) == self.instance.version:
            return {}
        row = self.instance.history.filter(version=version).first()
        if row is None:
            return dict.fromkeys(self._now, "")
        return {
            name: _digest(self.fields[name], _as_posted(self.fields[name], getattr(row, f.attname)))
            for name, f in self._columns.items()
        }

    @cached_property
    def _columns(self) -> dict[str, Any]:
        return {f.name: f for f in self.instance._meta.concrete_fields if f.name in self._now}

    @cached_property
    def edited(self) -> dict[str, str]:
        """The digests of the entries that differ from what the page showed."""
        posted = {name: _digest(self.fields[name], self[name].data) for name in self._now}
        return {name: digest for name, digest in posted.items() if digest != self._opened[name]}

    @cached_property
    def changed_by_others(self) -> list[str]:
        return [name for name, digest in self._now.items() if digest != self._opened[name]]

    @cached_property
    def changed_data(self) -> list[str]:
        if not (self._merges and self.is_bound):
            return [name for name in super().changed_data if name not in HIDDEN]
        return [name for name, digest in self.edited.items() if digest != self._now[name]]

    def _clean_fields(self) -> None:
        super()._clean_fields()  # type: ignore[misc]
        if not self._merges:
            return
        # A trip through the page would trim a text, change its line ends, or round a number.
        for name, column in self._columns.items():
            if name in self.cleaned_data and name not in self.changed_data:
                held = getattr(self.instance, column.attname)
                if not column.is_relation and self.initial.get(name) == held:
                    self.cleaned_data[name] = held
        if clashes := self._clashes():
            self.add_error(None, self.conflict(clashes))

    def conflict(self, names: list[str]) -> ValidationError:
        message = _(
            "Someone changed this after you opened it. It now holds %(theirs)s. "
            "Your entries are kept below: save again to store them in its place."
        )
        return ValidationError(message, "conflict", {"theirs": self.stored_in_words(names)})

    def _clashes(self) -> list[str]:
        mine, theirs = self.changed_data, self.changed_by_others

        def bears_on(one: str, other: str) -> bool:
            is_text = isinstance(self._columns.get(other), models.CharField | models.TextField)
            return bool(QUALIFIER.fullmatch(one)) and not is_text

        return [
            their
            for their in theirs
            if self.edited.get(their) != self._now[their]
            and any(own == their or bears_on(own, their) or bears_on(their, own) for own in mine)
        ]

    def stored_in_words(self, names: list[str]) -> str:
        return "; ".join(f"{self[name].label}: “{self._in_words(name)}”" for name in names)

    def _in_words(self, name: str) -> Any:
        field, held = self.fields[name], self._stored[name]
        keys = [key for key in (held if isinstance(held, list) else [held]) if key != ""]
        if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
            chosen = field.queryset.filter(pk__in=keys)
            return ", ".join(str(field.label_from_instance(record)) for record in chosen)
        if isinstance(field, forms.ChoiceField):
            choices: Any = field.choices
            return ", ".join(str(label) for key, label in choices if str(key) in keys)
        return held if isinstance(held, str) else in_words(None, self[name].initial) or ""


def merging(form: Any, **attributes: Any) -> Any:
    bases = (form,) if issubclass(form, MergingForm) else (MergingForm, form)
    return type(form.__name__, bases, attributes)


class MergingFormSet(forms.BaseInlineFormSet):
    """Inline rows that a colleague added, changed or deleted while the page was open."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._revived = False
        if self.is_bound and self.instance.pk and self.management_form.is_valid():
            self._follow_deletions()

    def _follow_deletions(self) -> None:
        """A row that is gone leaves the page, or becomes a new row if this user edited it."""
        stored = {str(record.pk): record for record in self.get_queryset()}
        count = min(self.initial_form_count(), self.total_form_count())
        ids = [str(self.data.get(f"{self.add_prefix(index)}-id")) for index in range(count)]
        kept = [index for index, pk in enumerate(ids) if pk in stored]
        # The admin titles each row by its place in this list.
        self._queryset = [stored[ids[index]] for index in kept]
        if len(kept) == count:
            return
        revived = [i for i, pk in enumerate(ids) if pk not in stored and self._was_edited(i)]
        order = [*kept, *revived, *range(count, self.total_form_count())]
        places = {str(index): place for place, index in enumerate(order)}
        data: Any = self.data.copy()  # type: ignore[attr-defined]
        pattern = re.compile(rf"((?:initial-)?{re.escape(str(self.prefix))}-)(\d+)-(.*)")
        rows = [(found, data.pop(key)) for key in list(data) if (found := pattern.fullmatch(key))]
        for found, values in rows:
            start, index, name = found.groups()
            if index in places and not (int(index) in revived and name in ("id", *HIDDEN)):
                data.setlist(f"{start}{places[index]}-{name}", values)
        data[f"{self.prefix}-INITIAL_FORMS"] = str(len(kept))
        data[f"{self.prefix}-TOTAL_FORMS"] = str(len(order))
        self.data, self._revived = data, bool(revived)
        del self.management_form

    def _was_edited(self, index: int) -> bool:
        prefix = self.add_prefix(index)
        form: Any = self.form(self.data, prefix=prefix, **self.get_form_kwargs(index))
        return bool(form.edited) and not self.data.get(f"{prefix}-DELETE")

    def clean(self) -> None:
        conflicts = []
        if self._revived:
            message = _(
                "Someone deleted a row that you edited. Your entries are kept below: "
                "save again to add it as a new row."
            )
            conflicts.append(ValidationError(message, "conflict"))
        owner = next(iter(getattr(self.form, "page", None) or ()), None)
        if owner and owner.instance is self.instance and self.has_changed():
            units = [name for name in owner.changed_by_others if QUALIFIER.fullmatch(name)]
            conflicts += [owner.conflict(units)] if units else []
        rows: Any = self.initial_forms
        for form in rows:
            if self._should_delete_form(form) and form.changed_by_others:  # type: ignore[attr-defined]
                message = _(
                    "Someone changed “%(name)s” after you opened it. It now holds %(theirs)s. "
                    "Save again to delete it all the same."
                )
                theirs = form.stored_in_words(form.changed_by_others)
                facts = {"name": form.instance, "theirs": theirs}
                conflicts.append(ValidationError(message, "conflict", facts))
        if conflicts:
            raise ValidationError(conflicts)
        super().clean()


def conflicts_in_rows(formsets: Iterable[Any]) -> Iterator[str]:
    """For the top of the page: a row may be out of sight, and saving again overwrites."""
    for formset in formsets:
        errors = [(formset.model._meta.verbose_name_plural, formset.non_form_errors())]
        errors += [(form.instance, form.non_field_errors()) for form in formset.initial_forms]
        for place, listed in errors:
            for error in listed.as_data():
                if error.code == "conflict":
                    yield f"{capfirst(str(place))}: {error.messages[0]}"


def merging_rows(formset: Any) -> Any:
    plain = formset is forms.BaseInlineFormSet
    return MergingFormSet if plain else type(formset.__name__, (MergingFormSet, formset), {})
