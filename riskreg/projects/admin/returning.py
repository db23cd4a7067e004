"""Where a form leads once it is saved, deleted or cancelled: the page that its `next` names."""

from typing import Any
from urllib.parse import urlsplit

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import Resolver404, ResolverMatch, resolve, reverse
from django.utils.http import url_has_allowed_host_and_scheme

from riskreg.projects.admin.scope import current_project
from riskreg.projects.registry import analyses, tab_of
from riskreg.web.views import way_back, with_way_back

OPEN_NEW = "_open"  # `next` is for cancelling: a new record that has a page opens it


def remember_origin(request: HttpRequest, open_new: bool = False) -> HttpResponse | None:
    """Reopen the form with the page that linked to it as `next`, unless it has one."""
    if request.method != "GET" or request.GET.keys() & {"next", "_popup"}:
        return None
    if not (origin := _origin(request)):
        return None
    url = with_way_back(request.get_full_path(), origin)
    return redirect(f"{url}&{OPEN_NEW}=1" if open_new else url)


def _origin(request: HttpRequest) -> str:
    referrer = request.headers.get("Referer", "")
    if not url_has_allowed_host_and_scheme(referrer, request.get_host()):
        return ""
    parts = urlsplit(referrer)
    match, its_next = _match(referrer), str(QueryDict(parts.query).get("next", ""))
    name = (match.url_name or "") if match else ""
    same_record = parts.path.rsplit("/", 2)[0] == request.path.rsplit("/", 2)[0]
    # These are steps on the way to a form, and pass their own way back on.
    is_step = name == "login" or name.endswith(("_add", "_delete")) or same_record
    origin = its_next if is_step else f"{parts.path}?{parts.query}".removesuffix("?")
    has_just_returned = its_next.partition("?")[0] == request.path
    return origin if _match(origin) and not has_just_returned else ""


def _match(url: str) -> ResolverMatch | None:
    try:
        return resolve(urlsplit(url).path)
    except (Resolver404, ValueError):
        return None


def way_back_after_deleting(request: HttpRequest, model: Any, pk: Any) -> str:
    """The same as `way_back`, but the record's tab if that page went with the record."""
    url = way_back(request)
    if not (match := _match(url)):
        return ""
    named = match.kwargs.get("pk") or match.kwargs.get("object_id")
    if named and (analysis := analyses().get(match.kwargs.get("kind", ""))):
        is_gone = not analysis.model.objects.filter(pk=named).exists()
    elif match.namespace == "admin":
        owner = getattr(match.func, "model_admin", None)
        is_gone = bool(named and owner and not owner.get_object(request, named))
    else:  # a record inside a worksheet has no page of its own
        is_gone = named == pk and not hasattr(model, "parent_field")
    if not is_gone:
        return url
    tab, project = tab_of(model), current_project(request)
    return reverse(tab.url_name, args=[project.key]) if tab and project else ""
