from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.base import RecordTabularInline
from riskreg.projects.admin.forms import EMPTY, only_if
from riskreg.reliability.lifedata import models
from riskreg.reliability.lifedata.admin.base import (
    HiddenAdmin,
    RecordsInline,
    StudyWithRecordsAdmin,
    paste_form,
)
from riskreg.reliability.lifedata.models.adoption import SUPPLIERS, TARGETS
from riskreg.reliability.lifedata.parsing.life import read_life

WITH_SHAPE = ["weibull", "best"]


class LifeRecordInline(RecordsInline):
    model = models.LifeRecord


class AcceleratedRecordInline(RecordsInline):
    model = models.AcceleratedRecord
    applies = only_if("count", means=EMPTY)


class StressStepInline(RecordTabularInline):
    model = models.StressStep
    verbose_name_plural = _("stress steps, for a stepped test only")


@admin.register(models.LifeDataSet)
class LifeDataSetAdmin(StudyWithRecordsAdmin):
    form = paste_form(read_life, _("With their header row, such as: time, status, count."))
    list_display = ["name", "component", "measures", "origin", "distribution"]
    list_filter = ["measures", "origin"]
    autocomplete_fields = ["component", "failure_mode"]
    applies = only_if("shape", distribution=WITH_SHAPE)
    inlines = [LifeRecordInline]
    fieldsets = [
        (
            None,
            {
                "fields": [
                    "name",
                    ("measures", "origin", "simulated"),
                    ("component", "failure_mode"),
                    "unit",
                    "hours_per_unit",
                    "source",
                ]
            },
        ),
        (_("Fit"), {"fields": [("distribution", "method", "confidence"), "shape", "report_times"]}),
    ]


@admin.register(models.AcceleratedTest)
class AcceleratedTestAdmin(StudyWithRecordsAdmin):
    form = paste_form(read_life, _("With their header row, such as: time, status, stress."))
    list_display = ["name", "component", "stress_name", "law", "use_stress"]
    applies = only_if("distribution", "report_times", means=EMPTY) | only_if(
        "shape", means=EMPTY, distribution=WITH_SHAPE
    )
    inlines = [AcceleratedRecordInline, StressStepInline]
    fieldsets = [
        (None, {"fields": ["name", "component", "unit", "hours_per_unit", "simulated", "source"]}),
        (_("Stress"), {"fields": ["stress_name", "use_stress", "law", "means", "left_out"]}),
        (_("Fit"), {"fields": [("distribution", "confidence"), "shape", "report_times"]}),
    ]


@admin.register(models.LifeRecord)
class LifeRecordAdmin(HiddenAdmin):
    list_display = [*models.LifeRecord.DATA_FIELDS, "data_set"]
    list_filter = ["status"]


@admin.register(models.AcceleratedRecord)
class AcceleratedRecordAdmin(HiddenAdmin):
    list_display = [*models.AcceleratedRecord.DATA_FIELDS, "test"]
    list_filter = ["status"]


@admin.register(models.Adoption)
class AdoptionAdmin(HiddenAdmin):
    list_display = ["__str__", "part", "follows"]
    readonly_fields = ["part", *SUPPLIERS, *TARGETS, "note"]
    fields = [*readonly_fields, "follows"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
