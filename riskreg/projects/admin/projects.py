from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.base import RecordAdmin, RecordTabularInline
from riskreg.projects.admin.scope import current_project
from riskreg.projects.models import Membership, Project
from riskreg.projects.records.approvers import LAST_APPROVER, approvers
from riskreg.projects.records.changes import actor
from riskreg.projects.records.guard import Role
from riskreg.web.views import way_back


class MembershipFormSet(forms.BaseInlineFormSet):
    def clean(self) -> None:
        """Refuses here, where the form can show why and keep its entries."""
        super().clean()
        if any(self.errors):
            return
        held = approvers().filter(project=self.instance)
        others = held.exclude(pk__in=[form.instance.pk for form in self.initial_forms])
        rows = [form.cleaned_data for form in self.forms if not form.cleaned_data.get("DELETE")]
        stays = any(row.get("role") == Role.APPROVER and row["user"].is_active for row in rows)
        if held.exists() and not (stays or others.exists()):
            raise ValidationError(LAST_APPROVER)

    def save(self, commit: bool = True) -> list[Any]:
        """The user's own row goes last: without their role they could not save the others."""
        own, count = actor().user.pk, self.initial_form_count()
        self.forms[:count] = sorted(self.initial_forms, key=lambda f: f.initial["user"] == own)
        return self.save_new_objects(commit) + self.save_existing_objects(commit)


class MembershipInline(RecordTabularInline):
    model = Membership
    formset = MembershipFormSet
    fields = ["user", "role"]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "user":
            members = Membership.objects.filter(project=current_project(request)).values("user")
            offered = get_user_model().objects.filter(Q(is_active=True) | Q(pk__in=members))
            kwargs["queryset"] = offered.order_by("username")
        return super().formfield_for_foreignkey(db_field, request, **kwargs)


@admin.register(Project)
class ProjectAdmin(RecordAdmin):
    list_display = ["name", "key", "organisation"]
    search_fields = ["name", "key"]
    fields = ["name", "key", "organisation", "description"]
    prepopulated_fields = {"key": ["name"]}

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "key":  # Django's own message speaks of a "slug"
            message = _("Use only the letters a to z, digits, - and _, with no spaces.")
            kwargs["error_messages"] = {"invalid": message}
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        if change and (back := way_back(request)):  # its address holds the key, which may be new
            query = request.GET.copy()
            query["next"] = back.replace(obj.stored().get_absolute_url(), obj.get_absolute_url(), 1)
            request.GET, request.META["QUERY_STRING"] = query, query.urlencode()  # type: ignore[assignment]
        super().save_model(request, obj, form, change)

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
