from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.base import RecordTabularInline
from riskreg.projects.admin.forms import EMPTY, FILLED, only_if
from riskreg.reliability.lifedata import models
from riskreg.reliability.lifedata.admin.base import (
    HiddenAdmin,
    RecordsInline,
    StudyWithRecordsAdmin,
    paste_form,
)
from riskreg.reliability.lifedata.parsing.inspections import read_inspections


class InspectionRecordInline(RecordsInline):
    model = models.InspectionRecord


class DetectionEvidenceInline(RecordTabularInline):
    model = models.DetectionEvidence
    autocomplete_fields = ["cause"]


@admin.register(models.InspectionStudy)
class InspectionStudyAdmin(StudyWithRecordsAdmin):
    form = paste_form(read_inspections, _("With their header row, such as: size, detected."))
    list_display = ["name", "component", "size_of_interest"]
    applies = only_if("floor", "saturation", "log_size", "log_signal", threshold=FILLED) | only_if(
        "fit_smallest", "fit_ceiling", threshold=EMPTY
    )
    inlines = [InspectionRecordInline, DetectionEvidenceInline]
    fieldsets = [
        (None, {"fields": ["name", "component", "unit", "simulated", "source"]}),
        (_("For event trees and ratings"), {"fields": ["size_of_interest", "cautious"]}),
        (_("Hit/miss data"), {"fields": [("fit_smallest", "fit_ceiling")]}),
        (
            _("Signal data"),
            {"fields": ["threshold", ("floor", "saturation"), ("log_size", "log_signal")]},
        ),
        (_("Acceptance zone for inspectors"), {"fields": [("least_pod", "most_false_alarms")]}),
        (_("Repeated inspection"), {"fields": ["repeats"]}),
    ]


@admin.register(models.InspectionRecord)
class InspectionRecordAdmin(HiddenAdmin):
    list_display = [*models.InspectionRecord.DATA_FIELDS, "study"]
