"""An edit is a small form that is applied as one change."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS, FieldDoesNotExist, ValidationError
from django.db import models
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.projects.entry.number_fields import NumberField as NumberField
from riskreg.projects.entry.number_fields import use_number_fields
from riskreg.projects.models import Component, Project
from riskreg.projects.models.components import namesakes
from riskreg.projects.records.guard import Conflict

if TYPE_CHECKING:
    from riskreg.projects.editor.adapter import Editor

WATCHED = "#"  # beside the fields' names in `seen`


class _LongSelect(forms.Select):
    """Django renders a template for each option, which takes seconds for a large project."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        chosen = "" if value is None else str(value)
        lines = ((key, " selected" * (str(key) == chosen), text) for key, text in self.choices)
        options = format_html_join("", '<option value="{}"{}>{}</option>', lines)
        return format_html('<select name="{}"{}>{}</select>', name, flatatt(attrs or {}), options)


def choice_of(
    label: Any,
    rows: Iterable[Sequence[Any]],
    empty: Any = "—",
    required: bool = False,
    help_text: Any = "",
) -> forms.TypedChoiceField:
    """Each row is an id and the words that name it. Cleans to the id, or None."""
    choices = [(pk, " · ".join(dict.fromkeys(filter(None, words)))) for pk, *words in rows]
    return forms.TypedChoiceField(
        label=capfirst(label),
        choices=[("", empty), *choices],
        coerce=int,
        empty_value=None,
        widget=_LongSelect,
        required=required,
        help_text=help_text,
    )


def component_choices(project: Project) -> Any:
    rows = Component.objects.filter(project=project).order_by("name", "pk")
    apart = namesakes(project.pk)
    return [
        (pk, apart[pk]) if pk in apart else (pk, *words)
        for pk, *words in rows.values_list("pk", "name", "reference", "parent__name")
    ]


def moves(rows: Iterable[Any], row: Any, steps: int) -> list[Any]:
    """Move one of some ordered records, and return those whose `order` has to be stored."""
    ordered = list(rows)
    place = ordered.index(row)
    ordered.insert(max(0, place + steps), ordered.pop(place))
    changed = [(order, item) for order, item in enumerate(ordered) if item.order != order]
    for order, item in changed:
        item.order = order
    return [item for _order, item in changed]


class Edit(forms.Form):
    """`prepare` adds the fields, and `apply` stores them."""

    slug: ClassVar[str]
    title: ClassVar[Any]
    button: ClassVar[Any] = gettext_lazy("Save")
    shortcut: ClassVar[str] = ""
    about: Any = ""
    instant: ClassVar[bool] = False  # applied by its button in the panel, with no form
    removes: ClassVar[bool] = False
    repeats: ClassVar[bool] = False  # the form opens again, empty, for the next one
    # A field counts only while each field named for it has one of the values listed.
    when: Mapping[str, Mapping[str, Sequence[str]]] = {}
    rare: Sequence[str] = ()  # these wait under "More"

    def __init__(self, editor: "Editor", subject: Any, data: Any = None) -> None:
        super().__init__(data.copy() if data is not None else None, auto_id="edit-%s")
        self.editor: Any = editor
        self.subject = subject
        self.project = editor.project
        self.filled: list[Any] = []  # the records that were given values
        self.prepare()
        use_number_fields(self)
        self._stored = {name: _posted(self.initial.get(name)) for name in self.fields}
        self._stored[WATCHED] = self.watched()

    def prepare(self) -> None:
        pass

    def watched(self) -> str:
        """A digest of what the edit would destroy, beyond the values in its fields."""
        return ""

    def apply(self) -> str:
        """Returns the node to select next, as `key` or `key@parent`; "" keeps the selection."""
        raise NotImplementedError

    def take(self, record: Any, *names: str, **choices: Any) -> None:
        """Add fields of a record, with their values. A reference takes its rows from `choices`."""
        for name in names:
            field = record._meta.get_field(name)
            made: Any
            if field.is_relation:
                made = choice_of(field.verbose_name, choices[name], help_text=field.help_text)
            elif isinstance(field, models.TextField):
                made = field.formfield(widget=forms.Textarea({"rows": 1}))
            else:
                made = field.formfield()
            self.fields[name] = made
            self.initial[name] = getattr(record, field.attname)

    def ask(self, name: str, label: Any, choices: Iterable[Any], initial: str = "") -> None:
        """Add a choice that no record has a field for."""
        listed = list(choices)
        self.fields[name] = forms.ChoiceField(label=label, choices=listed)
        self.initial[name] = initial or listed[0][0]

    def fill(self, record: Any, *names: str) -> Any:
        """Give the record these fields' values, or else all that it has fields for."""
        self.filled.append(record)
        for name in names or self.fields:
            try:
                field = record._meta.get_field(name)
            except FieldDoesNotExist:
                continue
            value = self.cleaned_data[name] if self.counts(name) else field.get_default()
            if _posted(value) != _posted(getattr(record, field.attname)):
                setattr(record, field.attname, _posted(value) if isinstance(value, str) else value)
        return record

    def counts(self, name: str) -> bool:
        rules = self.when.get(name, {}).items()
        return all(
            self.counts(other) and str(self[other].value() or "") in values
            for other, values in rules
            if other in self.fields
        )

    def clean(self) -> None:
        for name in self.fields:
            if not self.counts(name):
                self.errors.pop(name, None)

    def need(self, name: str) -> Any:
        """The value of a field that only some choices require."""
        if (value := self.cleaned_data[name]) in (None, ""):
            raise ValidationError({name: _("This field is required.")})
        return value

    def refuse(self, error: ValidationError) -> None:
        """Show each of a record's complaints at its field, where the form shows that."""
        found = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, messages in found.items():
            shown = name in self.fields and self.counts(name)
            self.add_error(name if shown else NON_FIELD_ERRORS, ValidationError(messages))

    def seen(self) -> str:
        """What is stored now, for the page to send back with its entries."""
        return json.dumps(self._stored)

    def check_unchanged(self) -> None:
        """Refuse to write over what another person stored since the form was opened.

        Their values replace those that this person left alone, so saving again keeps both.
        """
        try:
            seen = dict(json.loads(self.data.get("seen", "")))
        except (ValueError, TypeError):
            seen = {}
        theirs = {n: value for n, value in self._stored.items() if seen.get(n, "") != value}
        if not theirs:
            return
        if theirs.pop(WATCHED, None) is not None:
            raise Conflict(_("Someone changed this part after you opened it. Check it again."))
        for name, value in theirs.items():
            if _posted(self[name].data) == seen.get(name, ""):
                self.data[name] = value  # type: ignore[index]
        message = _(
            "Someone changed this after you opened it. It now holds %(theirs)s. "
            "Your entries are kept below: save again to store them in its place."
        )
        told = "; ".join(self._in_words(name, value) for name, value in theirs.items())
        raise Conflict(message % {"theirs": told})

    def _in_words(self, name: str, value: str) -> str:
        field = self.fields[name]
        labels = {str(key): text for key, text in getattr(field, "choices", ())}
        return f"{field.label}: “{labels.get(value, value)}”"

    def groups(self) -> dict[str, Any]:
        """The fields for the template, each with its condition as JSON."""
        rows = [(field, json.dumps(self.when.get(field.name, {}))) for field in self]
        rare = [row for row in rows if row[0].name in self.rare]
        return {
            "usual": [row for row in rows if row[0].name not in self.rare],
            "rare": rare,
            "open": any(field.errors or field.value() for field, _when in rare),
        }


def _posted(value: Any) -> str:
    """A value as a browser sends it."""
    if value is None or isinstance(value, bool):
        return "on" if value else ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(value).replace("\r\n", "\n")
