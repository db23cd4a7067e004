"""The history page."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from riskreg.audit import history
from riskreg.audit.forms import HistoryForm
from riskreg.projects.models import ChangeSet, Project
from riskreg.projects.views.base import page, project_view

CHANGES_A_PAGE, ENTRIES_A_PAGE, ENTRIES_A_CHANGE = 25, 100, 4


@project_view()
def changes(request: HttpRequest, project: Project) -> HttpResponse:
    form = HistoryForm(project, request.GET)
    search = form.search() if form.is_valid() else history.Search()
    found = history.change_sets(project, search) if form.is_valid() else ChangeSet.objects.none()
    number = request.GET.get("page")
    shown = Paginator(found, CHANGES_A_PAGE).get_page(None if search.change else number)
    lines = []
    for change_set in list(shown):
        written = history.Written(change_set, search)
        if search.change:
            shown = Paginator(written, ENTRIES_A_PAGE).get_page(number)  # type: ignore[arg-type]
            entries = list(shown)
        else:
            # A few records of a large import would say less than its counts do.
            few = search.narrows_records or len(written) <= ENTRIES_A_CHANGE
            entries = written[:ENTRIES_A_CHANGE] if few else []
        more = not search.change and len(written) > len(entries)
        lines.append(
            (change_set, list(history.counted(change_set)), entries, more and len(written))
        )
    context = {"form": form, "search": search, "lines": lines, "shown": shown}
    return page(request, "audit/history.html", 200, title=_("History"), tab="history", **context)
