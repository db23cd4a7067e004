"""The admin is where members enter data, so a role in a project opens it, not the staff flag."""

from contextlib import nullcontext
from functools import wraps
from typing import Any

from django.contrib import admin
from django.contrib.admin.views.autocomplete import AutocompleteJsonView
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


class Choices(AutocompleteJsonView):
    def serialize_result(self, obj: Any, to_field_name: str) -> dict[str, str]:
        label = getattr(self.model_admin, "choice_label", str)
        return super().serialize_result(obj, to_field_name) | {"text": label(obj)}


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

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        """Lists and pickers name a component in each row, so its namesakes are read once a page."""

        @wraps(view)
        def drawn(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
            from riskreg.projects.models.components import namesakes_read_once

            with namesakes_read_once() if request.method == "GET" else nullcontext():
                response = view(request, *args, **kwargs)
            with namesakes_read_once():
                return response.render() if hasattr(response, "render") else response

        return super().admin_view(drawn, cacheable)

    def autocomplete_view(self, request: HttpRequest) -> Any:
        return Choices.as_view(admin_site=self)(request)

    def has_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.user.is_active:
            return redirect("admin:index")
        return redirect_to_login(request.GET.get("next", "/admin/"))

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        # Imported here, since the admin classes need this site to exist first.
        from riskreg.projects.admin.scope import enter_last_project
        from riskreg.projects.registry import entry_of

        match, context = request.resolver_match, {}
        if match and match.url_name in ("index", "app_list"):
            enter_last_project(request)
        elif match and (owner := getattr(match.func, "model_admin", None)):
            context["menu_entry"] = entry_of(owner.model)
        return super().each_context(request) | context

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        """Grouped as the menu is, with links that stay in the project being worked in."""
        found = super().get_app_list(request, app_label)
        for app in found:
            app["name"] = RENAMED.get(app["app_label"], app["name"])
        if project := getattr(request, "project", None):
            for entry in (entry for app in found for entry in app["models"]):
                for link in ("admin_url", "add_url") if hasattr(entry["model"], "project") else ():
                    entry[link] = entry[link] and f"{entry[link]}?project={project.pk}"
        return found if app_label else _by_menu(found)


def _by_menu(apps: list[Any]) -> list[Any]:
    """The apps that the menu does not hold, such as that of users, come last."""
    from riskreg.projects.registry import MENU, entry_of

    listed = sorted((m for app in apps for m in app["models"]), key=lambda m: str(m["name"]))
    groups = [
        {"name": entry.title, "models": [m for m in listed if entry_of(m["model"]) == entry]}
        for entry in MENU
    ]
    for app in apps:
        groups.append(app | {"models": [m for m in app["models"] if not entry_of(m["model"])]})
    return [group for group in groups if group["models"]]
