"""Baselines and waivers are not here: their own pages are the only way to write them."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from riskreg.audit.models import ActionRanking, EventRow, TopEvent
from riskreg.projects.admin.base import RecordAdmin


@admin.register(TopEvent)
class TopEventAdmin(RecordAdmin):
    list_display = ["fault_tree", "effect", "severity"]
    search_fields = ["fault_tree__name"]
    autocomplete_fields = ["effect"]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if db_field.name == "severity":
            field.queryset = field.queryset.filter(scale__kind="severity").select_related("scale")
            field.label_from_instance = lambda level: f"{level.scale}: {level}"
        return field


@admin.register(EventRow)
class EventRowAdmin(RecordAdmin):
    list_display = ["event", "cause"]
    search_fields = ["event__name"]
    autocomplete_fields = ["event", "cause"]


@admin.register(ActionRanking)
class ActionRankingAdmin(RecordAdmin):
    list_display = ["name", "end_state"]
    search_fields = ["name"]
