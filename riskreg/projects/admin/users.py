"""Accounts, for administrators. What a user may do comes from their roles in projects."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import UserChangeForm
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.merging import HIDDEN, merging
from riskreg.projects.records.approvers import approved_only_by, check_not_last_administrator
from riskreg.projects.records.changes import actor

admin.site.unregister(User)


class AccountForm(UserChangeForm):
    left_without_approver = ""

    def clean(self) -> dict[str, Any] | None:
        active = self.cleaned_data.get("is_active")
        if not (active and self.cleaned_data.get("is_superuser")):
            check_not_last_administrator(self.instance)
        if not active:
            self.left_without_approver = ", ".join(map(str, approved_only_by(self.instance)))
        # Someone else's account can always be closed: a person who has left must not keep access.
        if self.left_without_approver and self.instance == actor().user:
            message = _("You are the only approver of %(projects)s. Name another one first.")
            raise ValidationError(message, params={"projects": self.left_without_approver})
        return super().clean()


@admin.register(User)
class AccountAdmin(UserAdmin):
    form = merging(AccountForm)
    list_display = ["username", "first_name", "last_name", "email", "is_active", "is_superuser"]
    list_filter = ["is_active", "is_superuser"]
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        (_("Access"), {"fields": ["is_active", "is_superuser", *HIDDEN]}),
    ]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if projects := getattr(form, "left_without_approver", ""):
            message = _("No active approver is left in %(projects)s. Name a new one.")
            messages.warning(request, message % {"projects": projects})

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False  # the history names them; make the account inactive instead
