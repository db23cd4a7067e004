"""Form fields that spare people the JSON behind a matrix and behind a file's other columns."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from riskreg.fmea.models import RiskMatrix, Scale, ScaleLevel


def level_text(level: ScaleLevel) -> str:
    return ": ".join(filter(None, (str(level), Truncator(level.criterion).chars(120))))


def rating_field(scale: Scale, label: Any) -> forms.Field:
    """Each choice carries its criterion; the worst comes first, as on a printed scale."""
    levels = [(level.value, level_text(level)) for level in scale.levels.all()]
    choices = [("", _("Not rated")), *reversed(levels)]
    return forms.TypedChoiceField(
        label=label, choices=choices, coerce=int, empty_value=None, required=False
    )


class PairsWidget(forms.Widget):
    template_name = "fmea/widgets/pairs.html"

    def format_value(self, value: Any) -> Any:
        pairs = sorted(value.items()) if isinstance(value, dict) else value or []
        filled = [(label, _as_text(text)) for label, text in pairs if label or text]
        return [*filled, ("", "")]

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return list(zip(data.getlist(f"{name}-label"), data.getlist(f"{name}-value"), strict=False))

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return f"{name}-label" not in data


class PairsField(forms.Field):
    """Labels with their values. A value that was not touched keeps its type."""

    widget = PairsWidget

    def __init__(self, stored: dict[str, Any], label: Any) -> None:
        help_text = _("To remove one, empty its label and its value.")
        super().__init__(required=False, label=label, help_text=help_text)
        self.stored = stored

    def to_python(self, value: Any) -> dict[str, Any]:
        pairs: dict[str, Any] = {}
        for typed_label, typed in value:
            label, text = (t.replace("\r\n", "\n").replace("\0", "") for t in (typed_label, typed))
            if label in pairs or (text and not label.strip()):
                raise ValidationError(_("Give each value a label of its own."))
            if label.strip():
                same = label in self.stored and _as_text(self.stored[label]) == text
                pairs[label] = self.stored[label] if same else text
        return pairs

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return self.to_python(data) != self.stored
        except ValidationError:
            return True


def _as_text(value: Any) -> str:
    return "" if value is None else str(value)


class MatrixWidget(forms.Widget):
    """A choice of level in each cell, laid out as the matrix is printed."""

    template_name = "fmea/widgets/matrix.html"

    class Media:
        js = ["fmea/matrix-form.js"]

    def __init__(self, matrix: RiskMatrix) -> None:
        super().__init__()
        self.matrix = matrix
        self.rows, self.columns = matrix.size

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        rows = enumerate(zip(self._labels("occurrence", self.rows), value, strict=False))
        return {
            "name": name,
            "levels": list(self.matrix.levels.all()),
            "severities": self._labels("severity", self.columns),
            "rows": [(index, label, ranks) for index, (label, ranks) in rows][::-1],
        }

    def _labels(self, kind: str, count: int) -> Sequence[object]:
        worksheet: Any = self.matrix.worksheets.first()
        levels = list(worksheet.scale(kind).levels.all()) if worksheet else []
        return levels if len(levels) == count else range(1, count + 1)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[list[int | None]]:
        def rank(row: int, column: int) -> int | None:
            text = data.get(f"{name}-{row}-{column}", "")
            return int(text) if text.isdecimal() and len(text) < 4 else None

        return [[rank(row, column) for column in range(self.columns)] for row in range(self.rows)]

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False
