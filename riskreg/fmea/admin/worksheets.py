"""A worksheet's title block, scales and thresholds."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.fmea import built_in
from riskreg.fmea.admin.base import FmeaForm, children
from riskreg.fmea.admin.fields import rating_field
from riskreg.fmea.copying import PARTS, copy_worksheet
from riskreg.fmea.libraries import spellings, usual_detection
from riskreg.fmea.models import FailureMode, Function, RiskMatrix, Scale, Worksheet
from riskreg.projects.admin.base import RecordAdmin
from riskreg.projects.admin.forms import FILLED, only_if
from riskreg.projects.admin.scope import current_project

USUAL: dict[str, tuple[Any, str]] = {
    "severity_scale": (Scale, built_in.SEVERITY_10),
    "occurrence_scale": (Scale, built_in.OCCURRENCE_10),
    "matrix": (RiskMatrix, built_in.MATRIX_10),
}
BY_KIND = "usual"


class DetectionChoice(forms.ModelChoiceField):
    """A new worksheet's detection scale may be left to its kind, which the same form asks for."""

    def __init__(self, plain: Any) -> None:
        super().__init__(plain.queryset, label=plain.label, required=False, initial=BY_KIND)
        self.help_text = plain.help_text
        usual = BY_KIND, _("The usual one: for manufacturing in a process FMEA, else for design")
        self.widget.choices = [usual, *plain.choices]

    def to_python(self, value: Any) -> Any:
        return None if value == BY_KIND else super().to_python(value)


class WorksheetForm(FmeaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.pk and (field := self.fields.get("detection_scale")):
            self.fields["detection_scale"] = DetectionChoice(field)
            self.initial["detection_scale"] = self.initial.get("detection_scale") or BY_KIND
        if self.instance.pk and (field := self.fields.get("severity_threshold")):
            chosen = rating_field(self.instance.severity_scale, field.label)
            chosen.choices = [("", _("No threshold")), *chosen.choices[1:]]  # type: ignore[attr-defined]
            chosen.help_text = field.help_text
            self.fields["severity_threshold"] = chosen

    def clean_severity_threshold(self) -> int | None:
        """A new worksheet's is typed as a number, which a scale with codes would misread."""
        value: int | None = self.cleaned_data["severity_threshold"]
        scale = self.cleaned_data.get("severity_scale")
        if value and scale and not self.instance.pk and scale.levels.exclude(code="").exists():
            raise ValidationError(_("Save the worksheet first, and then choose this from a list."))
        return value


@admin.register(Worksheet)
class WorksheetAdmin(RecordAdmin):
    form = WorksheetForm
    list_display = ["name", "kind", "number", "revision", "revised_on"]
    list_filter = ["kind"]
    search_fields = ["name", "number", "subject", "scope"]
    actions = ["copy"]
    readonly_fields = ["all_functions"]
    applies = only_if("criticality_threshold", kind=[Worksheet.Kind.FMECA]) | only_if(
        "rpn_threshold", detection_scale=FILLED
    )
    fieldsets = [
        (None, {"fields": ["name", "kind", "all_functions"]}),
        (
            _("Scales"),
            {"fields": ["severity_scale", "occurrence_scale", "detection_scale", "matrix"]},
        ),
        (
            _("Thresholds"),
            {"fields": ["rpn_threshold", "severity_threshold", "criticality_threshold"]},
        ),
        (_("Failure rate"), {"fields": ["operating_time"]}),
        (
            _("Title block"),
            {
                "fields": [
                    ("number", "revision"),
                    "subject",
                    ("responsible", "prepared_by"),
                    "team",
                    ("started_on", "revised_on"),
                    "scope",
                    "extra",
                ]
            },
        ),
    ]

    all_functions = children(Function, "worksheet")

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        project = current_project(request)
        usual = {
            field: model.objects.filter(project=project, name__in=spellings(name)).first()
            for field, (model, name) in USUAL.items()
        }
        return usual | super().get_changeform_initial_data(request)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if not change and form["detection_scale"].value() == BY_KIND:
            top = 10 if len(obj.severity_scale.values()) > 5 else 5
            obj.detection_scale = usual_detection(obj.project, obj.kind, top)
        super().save_model(request, obj, form, change)

    @admin.action(description=_("Copy the selected worksheets"), permissions=["add"])
    def copy(self, request: HttpRequest, queryset: Any) -> None:
        for worksheet in queryset:
            self.message_user(request, _("Made “%(name)s”.") % {"name": copy_worksheet(worksheet)})

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """Counts, since a list of every row could run to a thousand pages."""
        worksheets = list(objs)
        parts = {
            model: model.objects.filter(**{f"{path}__in": worksheets})
            for model, path in PARTS.items()
        }
        counts = {model._meta.verbose_name_plural: found.count() for model, found in parts.items()}
        users = [
            f"{user._meta.verbose_name}: {user}"
            for link in FailureMode.uses()
            for user in link.model.objects.filter(**{f"{link.name}__in": parts[FailureMode]})[:20]
        ]
        return list(map(str, worksheets)), {k: n for k, n in counts.items() if n}, set(), users
