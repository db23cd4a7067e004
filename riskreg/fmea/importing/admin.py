"""Saved mappings can be looked at and deleted. They are made by an import."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from riskreg.fmea.importing.models import SavedMapping
from riskreg.projects.admin.base import RecordAdmin


@admin.register(SavedMapping)
class SavedMappingAdmin(RecordAdmin):
    list_display = ["name", "project"]
    search_fields = ["name"]
    fields = ["name", "labels", "corrections"]
    readonly_fields = ["labels", "corrections"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
