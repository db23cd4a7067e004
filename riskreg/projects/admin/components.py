from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from riskreg.i18n import translated
from riskreg.projects.admin.base import RecordAdmin, RecordStackedInline
from riskreg.projects.models import Component, FailureModel, StressCorrection

LAW_FIELDS = [
    "kind",
    "probability",
    ("rate", "rate_unit"),
    ("shape", "scale", "location"),
    ("mu", "sigma"),
    "repair_time",
    "source",
]


class FailureModelInline(RecordStackedInline):
    model = FailureModel
    fields = LAW_FIELDS
    show_change_link = True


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
    inlines = [FailureModelInline]


class StressCorrectionInline(RecordStackedInline):
    model = StressCorrection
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
    list_display = ["component", "described", "repair_time", "source"]
    list_filter = ["kind"]
    list_select_related = ["component"]
    search_fields = ["component__name", "source"]
    autocomplete_fields = ["component"]
    fields = ["component", *LAW_FIELDS]
    inlines = [StressCorrectionInline]

    @admin.display(description=_("law"))
    def described(self, model: FailureModel) -> str:
        return translated(model.law().describe())
