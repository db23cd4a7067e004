from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from riskreg.reliability.lifedata import models
from riskreg.reliability.lifedata.admin.base import StudyAdmin
from riskreg.reliability.lifedata.models.plans import TEMPERATURE_FIELDS


def _fields(*own: Any) -> Any:
    return None, {"fields": ["name", "component", *own, "source"]}


ACCELERATION: Any = _("Acceleration"), {"fields": ["factor", *TEMPERATURE_FIELDS]}


@admin.register(models.ReliabilityTest)
class ReliabilityTestAdmin(StudyAdmin):
    list_display = ["name", "component", "units", "duration"]
    fieldsets = [
        _fields("units", "failure_times", "duration", "replaced", "confidence"),
        ACCELERATION,
    ]


@admin.register(models.CompliancePlan)
class CompliancePlanAdmin(StudyAdmin):
    list_display = ["name", "component", "mtbf", "confidence"]
    fieldsets = [
        _fields("mtbf", "confidence", "failures", "units", "duration", "design_mtbf"),
        ACCELERATION,
    ]


@admin.register(models.SequentialPlan)
class SequentialPlanAdmin(StudyAdmin):
    list_display = ["name", "component", "good_mtbf", "poor_mtbf"]
    fieldsets = [
        _fields(
            ("good_mtbf", "producer_risk"),
            ("poor_mtbf", "consumer_risk"),
            "failure_times",
            "elapsed",
        )
    ]
