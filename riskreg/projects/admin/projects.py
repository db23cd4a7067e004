from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from riskreg.projects.admin.base import RecordAdmin, RecordTabularInline
from riskreg.projects.models import Membership, Project


class MembershipInline(RecordTabularInline):
    model = Membership
    fields = ["user", "role"]


@admin.register(Project)
class ProjectAdmin(RecordAdmin):
    list_display = ["name", "key", "organisation"]
    search_fields = ["name", "key"]
    fields = ["name", "key", "organisation", "description"]
    prepopulated_fields = {"key": ["name"]}

    def get_list_filter(self, request: HttpRequest) -> Any:
        return []

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        return [MembershipInline] if obj else []

    def get_prepopulated_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return {} if obj else super().get_prepopulated_fields(request, obj)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_active

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
