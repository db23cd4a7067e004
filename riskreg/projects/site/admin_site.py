"""The admin is where members enter data, so a role in a project opens it, not the staff flag."""

from typing import Any

from django.apps import apps
from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

# Other packages' pages that have no use here: roles replace groups, and jobs have their own page.
UNUSED = {
    "auth.group",
    "axes.accesslog",
    "axes.accessfailurelog",
    "django_tasks_database.dbtaskresult",
}
RENAMED = {"axes": _("Failed log-ins")}


class Site(admin.AdminSite):
    site_header = "riskreg"
    site_title = "riskreg"
    index_title = _("Data entry")
    enable_nav_sidebar = False

    def register(self, model_or_iterable: Any, admin_class: Any = None, **options: Any) -> None:
        models: Any = (
            [model_or_iterable] if isinstance(model_or_iterable, type) else model_or_iterable
        )
        used = [model for model in models if model._meta.label_lower not in UNUSED]
        super().register(used, admin_class, **options)

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.user.is_active:
            return redirect("admin:index")
        return redirect_to_login(request.GET.get("next", "/admin/"))

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        # Imported here, since the admin classes need this site to exist first.
        from riskreg.projects.admin.scope import enter_last_project

        if request.resolver_match and request.resolver_match.url_name in ("index", "app_list"):
            enter_last_project(request)
        return super().each_context(request)

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """Our apps first, with links that stay in the project being worked in."""
        order = [config.label for config in apps.get_app_configs()]
        found = sorted(
            super().get_app_list(request, app_label), key=lambda a: order.index(a["app_label"])
        )
        for app in found:
            app["name"] = RENAMED.get(app["app_label"], app["name"])
        if project := getattr(request, "project", None):
            for entry in (entry for app in found for entry in app["models"]):
                for link in ("admin_url", "add_url") if hasattr(entry["model"], "project") else ():
                    entry[link] = entry[link] and f"{entry[link]}?project={project.pk}"
        return found
