"""The corrections on the preview page. Whatever is left on "Detect" is no correction."""

from collections.abc import Callable, Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from riskreg.codec import to_stored
from riskreg.engine.life import rates
from riskreg.errors import InputError
from riskreg.fmea.importing.choices import Choices
from riskreg.fmea.parsing import Overrides, overrides
from riskreg.fmea.parsing.roles import RATINGS, ROLES

DETECT = ("", _("Detect"))


def _parsed(parse: Callable[[Any], Any], value: Any) -> Any:
    try:
        return parse(value)
    except InputError as error:
        raise forms.ValidationError(error.message) from None


class CorrectionsForm(forms.Form):
    """Besides these fields, the page posts a group of controls for each sheet and each layout."""

    scale = forms.TypedChoiceField(
        label=_("Rating scale"),
        required=False,
        coerce=int,
        empty_value=None,
        choices=[DETECT, *((top, f"1–{top}") for top in (3, 4, 5, 6, 7, 8, 9, 10, 20, 100))],
    )
    letters = forms.ChoiceField(
        label=_("Letters as ratings"),
        required=False,
        choices=[
            ("", _("Leave unrated")),
            ("a-worst", _("A or I is the worst")),
            ("a-best", _("A or I is the best")),
        ],
    )
    ratings = forms.CharField(
        label=_("Words as ratings"),
        required=False,
        widget=forms.TextInput(attrs={"placeholder": _("Low=1, Medium=2, High=3")}),
    )
    rate_unit = forms.ChoiceField(
        label=_("Unit of failure rates"),
        required=False,
        choices=[DETECT, *((u, _(text)) for u, text in rates.UNITS.items() if "mtbf" not in u)],
    )
    reversed = forms.MultipleChoiceField(
        label=_("In this file, 1 is the worst"),
        required=False,
        choices=[(role, _(ROLES[role])) for role in RATINGS],
        widget=forms.CheckboxSelectMultiple,
    )

    def clean_ratings(self) -> Any:
        return _parsed(overrides.parse_ratings, [self.cleaned_data["ratings"]])

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return {}
        settings: dict[str, Any] = self.cleaned_data | {
            "reversed": tuple(self.cleaned_data["reversed"])
        }
        sheets = {name: value == "read" for name, value in self._posted("sheet:")}
        posted = self._posted("header:")
        header = {name: _parsed(overrides.parse_rows, rows) for name, rows in posted}
        choices = Choices(
            Overrides(sheets=sheets, header_rows=header, columns=dict(self._columns()), **settings),
            targets=dict(self._posted("target:")),
            conflicts={
                key: side for key, side in self._posted("conflict:") if side in ("site", "file")
            },
            delete=tuple(self._all("delete")),
            save_mapping="save_mapping" in self.data,
            ignore_saved="ignore_saved" in self.data,
        )
        return {"fmea": to_stored(choices)}

    def _all(self, name: str) -> list[str]:
        return self.data.getlist(name)  # type: ignore[attr-defined]

    def _posted(self, prefix: str) -> Iterator[tuple[str, str]]:
        for name, value in self.data.items():
            if name.startswith(prefix) and value.strip():
                yield name.removeprefix(prefix), value

    def _columns(self) -> Iterator[tuple[str, str]]:
        """Sheets with the same columns share one group of controls."""
        for key, role in self._posted("role:"):
            layout, _colon, letter = key.partition(":")
            if role in ROLES:
                yield from ((f"{sheet}!{letter}", role) for sheet in self._all(f"layout:{layout}"))
