from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.engine.life.distributions import PARAMETERS
from riskreg.engine.life.rates import to_per_hour
from riskreg.engine.life.stress import OPTIONAL, REQUIRED
from riskreg.i18n import translated
from riskreg.projects.admin.base import RecordAdmin, RecordStackedInline, RecordTabularInline
from riskreg.projects.admin.forms import RecordForm, only_if
from riskreg.projects.models import Component, FailureModel, StressCorrection
from riskreg.projects.models.fields import as_field_error

MOST_PARTS_ON_FORM = 80  # a longer list would pass Django's limit on the fields of one form
LAW_FIELDS: list[Any] = [
    "kind",
    "probability",
    ("rate", "rate_unit"),
    ("shape", "scale", "location"),
    ("mu", "sigma"),
    "repair_time",
    "source",
]


class ByKindForm(RecordForm):
    """Hides the fields that the chosen `kind` has no use for."""

    uses: Mapping[str, Sequence[str]] = {}  # the kinds that each such field is for

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self.clears_unless = {name: {"kind": kinds} for name, kinds in self.uses.items()}
        super().__init__(*args, **kwargs)


def _kinds_by_field(fields: Mapping[str, Sequence[str]]) -> dict[str, list[str]]:
    names = (name for used in fields.values() for name in used)
    return {name: [kind for kind in fields if name in fields[kind]] for name in names}


class LawForm(ByKindForm):
    uses = _kinds_by_field(PARAMETERS) | {"rate_unit": ["exponential"]}
    applies = only_if(
        "repair_time", "mission_time", "age", kind=[k for k in PARAMETERS if k != "probability"]
    )


class StressForm(ByKindForm):
    uses = _kinds_by_field({kind: REQUIRED[kind] + OPTIONAL[kind] for kind in REQUIRED})


class FailureModelInline(RecordStackedInline):
    model = FailureModel
    form = LawForm
    fields = LAW_FIELDS
    show_change_link = True


class PartForm(RecordForm):
    """A line of a parts list: a component with its constant rate."""

    rate = forms.FloatField(label=_("failure rate"), required=False)
    rate_unit: Any = FailureModel._meta.get_field("rate_unit").formfield()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.model = getattr(self.instance, "failure_model", None)
        if self.model:
            self.initial.update(rate=self.model.rate, rate_unit=self.model.rate_unit)
            self.fields["rate"].required = self.model.rate is not None
        if self.model and self.model.rate is None:
            self.fields["rate"].disabled = self.fields["rate_unit"].disabled = True
            self.fields["rate"].widget.attrs["placeholder"] = self.model.get_kind_display()

    def records(self) -> list[Any]:
        return [self.instance, getattr(self.instance, "failure_model", None)]

    def clean(self) -> dict[str, Any] | None:
        rate, unit = self.cleaned_data.get("rate"), self.cleaned_data.get("rate_unit")
        if rate is not None and unit:
            with as_field_error("rate"):
                to_per_hour(rate, unit)
        return super().clean()

    def save(self, commit: bool = True) -> Any:
        part, rate = super().save(commit), self.cleaned_data["rate"]
        if commit and rate is not None and {"rate", "rate_unit"} & set(self.changed_data):
            model = self.model or FailureModel(component=part)
            model.set_rate(rate, self.cleaned_data["rate_unit"])
            model.save()
        return part


class PartInline(RecordTabularInline):
    model = Component
    form = PartForm
    fields = ["name", "reference", "quantity", "rate", "rate_unit", "cost"]
    verbose_name = _("part")
    verbose_name_plural = _("parts list")
    show_change_link = True

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("failure_model")

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        stored = [name for name in self.fields if name not in PartForm.declared_fields]
        return self.fields if self.may_write(request, obj) else stored


@admin.register(Component)
class ComponentAdmin(RecordAdmin):
    list_display = ["name", "reference", "parent", "quantity"]
    list_select_related = ["parent"]
    search_fields = ["name", "reference", "description"]
    autocomplete_fields = ["parent"]
    fields = [
        "name",
        "reference",
        "parent",
        "description",
        "quantity",
        ("cost", "weight", "volume"),
    ]

    def get_inlines(self, request: HttpRequest, obj: Any) -> list[Any]:
        long = obj and obj.children.count() > MOST_PARTS_ON_FORM
        return [FailureModelInline] if long else [FailureModelInline, PartInline]


class StressCorrectionInline(RecordStackedInline):
    model = StressCorrection
    form = StressForm
    fields = [
        ("kind", "label"),
        "factor",
        ("load", "reference_load"),
        ("exponent", "beta"),
        ("temperature", "reference_temperature", "activation_energy"),
        ("thermal_resistance", "power"),
    ]


@admin.register(FailureModel)
class FailureModelAdmin(RecordAdmin):
    form = LawForm
    list_display = ["component", "described", "repair_time", "source"]
    list_filter = ["kind"]
    list_select_related = ["component"]
    search_fields = ["component__name", "source"]
    autocomplete_fields = ["component"]
    fields = ["component", *LAW_FIELDS, ("mission_time", "age")]
    inlines = [StressCorrectionInline]

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        # Not in get_queryset: a form's record must see the corrections that it has just saved.
        listed = super().get_changelist_instance(request)
        listed.result_list = listed.result_list.prefetch_related("corrections")
        return listed

    @admin.display(description=_("distribution"))
    def described(self, model: FailureModel) -> str:
        return translated(model.describe())
