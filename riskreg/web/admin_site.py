"""The admin is where members enter data, so a role in a project opens it, not the staff flag."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _


class Site(admin.AdminSite):
    site_header = "riskreg"
    site_title = "riskreg"
    index_title = _("Data entry")
    enable_nav_sidebar = False

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.user.is_active:
            return redirect("admin:index")
        return redirect_to_login(request.GET.get("next", "/admin/"))
