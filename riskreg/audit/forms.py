"""The forms of the audit pages. The API reads its parameters with some of them too."""

from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from riskreg.audit.history import NOBODY, Search, tracked_models
from riskreg.audit.models import AuditSettings
from riskreg.errors import InputError
from riskreg.projects.models import Project

LOGO_MB = 5


def _lines(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(
        label=label, max_length=4000, widget=forms.Textarea({"rows": 2}), **options
    )


def _day(label: Any) -> forms.DateField:
    widget = forms.DateInput({"type": "date"})
    return forms.DateField(label=label, required=False, widget=widget, input_formats=["%Y-%m-%d"])


class FreezeForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200, help_text=_("Such as: Design review."))
    note = _lines(_("Note"), required=False)


class SubmitForm(forms.Form):
    comment = _lines(_("Comment"), required=False)


class DecisionForm(SubmitForm):
    paper = forms.ChoiceField(
        label=_("Paper of the signed report"),
        choices=[("A4", "A4"), ("Letter", "Letter")],
        required=False,
        help_text=_("Approving prints the report, in the language of this page, and keeps it."),
    )
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
        help_text=_("With the button that you press, it is your signature."),
    )


class WaiveForm(forms.Form):
    reason = _lines(_("Reason"))


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name of the new project"), max_length=200)
    key = forms.SlugField(
        label=_("Key"), max_length=40, help_text=_("A short name for addresses and commands.")
    )


class SettingsForm(forms.ModelForm):
    organisation = forms.CharField(label=_("Organisation"), max_length=200, required=False)
    picture = forms.FileField(
        label=_("Logo"), required=False, help_text=_("PNG or JPEG. It is printed on the cover.")
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)
    field_order = ["organisation", "picture", "remove_logo"]

    class Meta:
        model = AuditSettings
        fields = ["self_approval"]

    def clean_picture(self) -> bytes | None:
        """Drawn afresh, so that only pixels are kept of what was sent."""
        from riskreg.documents.pictures import png_bytes, read_logo

        if not (file := self.cleaned_data["picture"]):
            return None
        if file.size > LOGO_MB * 2**20:
            raise forms.ValidationError(_("A logo may be %(size)s MB at most.") % {"size": LOGO_MB})
        try:
            return png_bytes(read_logo(file.read()))
        except InputError as error:
            raise forms.ValidationError(f"{capfirst(error.message)}.") from None


class HistoryForm(forms.Form):
    person = forms.ChoiceField(label=_("Person"), required=False)
    kind = forms.ChoiceField(label=_("Kind of record"), required=False)
    words = forms.CharField(label=_("Record contains"), required=False, max_length=200)
    since = _day(_("From"))
    until = _day(_("To"))
    change = forms.IntegerField(label=_("Change no."), required=False, min_value=1, max_value=2**62)
    record = forms.UUIDField(required=False, widget=forms.HiddenInput)

    def __init__(self, project: Project, data: Any) -> None:
        super().__init__(data)
        names = project.change_sets.order_by("username").values_list("username", flat=True)
        people = [(name or NOBODY, name or _("Command line")) for name in names.distinct()]
        kinds = [
            (label, str(capfirst(m._meta.verbose_name))) for label, m in tracked_models().items()
        ]
        fields: Any = self.fields
        fields["person"].choices = [("", _("Anyone")), *people]
        fields["kind"].choices = [("", _("Any")), *sorted(kinds, key=lambda kind: kind[1])]

    def search(self) -> Search:
        return Search(**self.cleaned_data)
