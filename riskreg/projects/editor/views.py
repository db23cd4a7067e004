"""One address serves an editor's page, the parts that its script fetches, and its edits."""

import json
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from riskreg.documents.blocks import Facts
from riskreg.errors import InputError
from riskreg.i18n import Message, translated
from riskreg.projects.editor import solving
from riskreg.projects.editor.adapter import Editor, Item, Selection, Summary, View
from riskreg.projects.editor.edits import Edit
from riskreg.projects.entry import cautions
from riskreg.projects.models import Project
from riskreg.projects.records import guard
from riskreg.projects.records.changes import change
from riskreg.projects.views.base import page, project_view, rights

MOST_MISSING = 30


def editor_view(kind: type[Editor]) -> Any:
    @never_cache
    @project_view()
    def view(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
        editor = kind(get_object_or_404(kind.analysis.records(project), pk=pk))
        if request.method == "POST":
            guard.check_role(project.pk)
            return _edit(request, editor)
        parts = {"picture": _picture, "panel": _panel, "job": _job}
        return parts.get(request.GET.get("part", ""), _page)(request, editor)

    return view


def _render(request: HttpRequest, name: str, **context: Any) -> str:
    return render_to_string(f"projects/editor/{name}.html", rights(request) | context, request)


def _page(request: HttpRequest, editor: Editor) -> HttpResponse:
    analysis = editor.analysis
    return page(
        request,
        "projects/editor/page.html",
        title=editor.record.heading,
        tab=analysis.tab,
        kind=analysis.model._meta.verbose_name,
        record=editor.record,
        grows=editor.grows,
    )


def _picture(request: HttpRequest, editor: Editor) -> HttpResponse:
    """Figures from before the last edit are never drawn."""
    from riskreg.documents.svg import render_svg

    keys = {name: frozenset(request.GET.getlist(name)) for name in ("collapsed", "expanded", "lit")}
    view = View(top=request.GET.get("top", ""), **keys)
    outcome, job = solving.solve(editor, rights(request)["can_edit"])
    result = outcome.result if outcome.state == "current" else None
    try:
        picture = render_svg(editor.drawing(result, view), str(editor.record))
        summary, error = editor.summary(result), outcome.error
    except InputError as fault:
        picture, summary, error = "", Summary(), str(fault)
    headline = () if result is None else editor.analysis.headline(result)
    results = _render(
        request,
        "_results",
        record=editor.record,
        error=error,
        behind=outcome.state in ("stale", "missing"),
        job=job,
        headline=[Facts(headline)] if headline else [],
        summary=summary,
        missing=[_line(item) for item in summary.missing[:MOST_MISSING]],
        more_missing=max(0, len(summary.missing) - MOST_MISSING),
        items=[_line(item) for item in summary.items],
        warnings=[translated(warning) for warning in summary.warnings],
    )
    working = bool(job and job.is_open)
    return JsonResponse({"picture": picture, "results": results, "working": working})


def _line(item: Item) -> dict[str, str]:
    return {"text": translated(item.text), "value": item.value, "keys": json.dumps(list(item.keys))}


def _job(request: HttpRequest, editor: Editor) -> HttpResponse:
    job = solving.last_job(editor)
    return JsonResponse({"working": bool(job and job.is_open)})


def _selection(editor: Editor, query: Any) -> Selection:
    key, _at, parent = query.get("node", "").partition("@")
    return editor.select(key, parent)


def _and_back(request: HttpRequest, address: str) -> str:
    """Saving a form of the admin returns to the selected node."""
    if not address.startswith(reverse("admin:index")):
        return address
    return f"{address}?{urlencode({'next': request.path + '#' + request.GET.get('node', '')})}"


def _panel(request: HttpRequest, editor: Editor) -> HttpResponse:
    try:
        selection = _selection(editor, request.GET)
    except guard.Conflict as error:
        return JsonResponse({"error": str(error)}, status=409)
    edits = selection.edits if rights(request)["can_edit"] else ()
    with_form = [edit for edit in edits if not edit.instant]
    asked = [edit for edit in with_form if edit.slug == request.GET.get("act")]
    opened = next(iter(asked or [edit for edit in with_form if not edit.removes]), None)
    html = _render(
        request,
        "_panel",
        selection=selection,
        warnings=cautions.in_words([selection.subject, *selection.records]),
        links=[(text, _and_back(request, address)) for text, address in selection.links],
        facts=[(label, value) for label, value in selection.facts if value not in (None, "")],
        edits=[(e.slug, e.title, e.shortcut, e.instant, e.removes) for e in edits],
        form=opened(editor, selection.subject) if opened else None,
        node=request.GET.get("node", ""),
    )
    return JsonResponse({"panel": html})


def _edit(request: HttpRequest, editor: Editor) -> HttpResponse:
    """A refusal sends the form back with its entries, or else leaves the page's own in place."""
    form: Edit | None = None
    try:
        with change(Message("Edit “%(name)s” on its diagram", name=str(editor.record))):
            selection = _selection(editor, request.POST)
            chosen = [edit for edit in selection.edits if edit.slug == request.POST.get("act")]
            if not chosen:
                raise guard.Conflict(_("Someone changed this part, and the edit no longer fits."))
            form = chosen[0](editor, selection.subject, request.POST)
            form.check_unchanged()
            if form.is_valid():
                reply = {"select": form.apply(), "repeats": form.repeats}
                return JsonResponse(reply | {"warnings": cautions.in_words(form.filled)})
        refusal, status = None, 422
    except (InputError, PermissionDenied) as error:
        refusal = ValidationError(str(error))
        status = 409 if isinstance(error, guard.Conflict) else 422
    except ValidationError as error:
        refusal, status = error, 422
    if form is None or form.instant:
        return JsonResponse({"error": " ".join(refusal.messages if refusal else ())}, status=status)
    if refusal:
        form.refuse(refusal)
    html = _render(request, "_form", form=form, node=request.POST.get("node", ""))
    return JsonResponse({"form": html}, status=status)
