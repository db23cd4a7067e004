"""What-if, the model as a file, and the end states of all event trees."""

from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Notice, Section
from riskreg.engine.trees.analysis.results import Forced
from riskreg.errors import InputError
from riskreg.projects import exporting
from riskreg.projects.models import Job, Project
from riskreg.projects.records.moment import one_moment
from riskreg.projects.views.base import page, project_view
from riskreg.trees import analyses, report, what_if
from riskreg.trees.importing.merging import with_mission_time
from riskreg.trees.importing.returning.exports import marked_open_psa, marked_table
from riskreg.trees.parsing import SHEET
from riskreg.web.views import download


def _tree(project: Project, kind: str, pk: int) -> Any:
    if kind not in analyses.BY_KIND:
        raise Http404
    return get_object_or_404(analyses.BY_KIND[kind].records(project), pk=pk)


def _address(request: HttpRequest, forced: list[Forced]) -> str:
    return f"{request.path}?{urlencode([(str(f.state).lower(), f.name) for f in forced])}"


@project_view()
def what_if_page(request: HttpRequest, project: Project, kind: str, pk: int) -> HttpResponse:
    from riskreg.trees.present.what_if import comparison

    tree, forced = _tree(project, kind, pk), list(what_if.forced_in(request.GET))
    if name := request.GET.get("name", "").strip():
        others = [item for item in forced if item.name != name]
        return redirect(_address(request, [*others, Forced(name, request.GET.get("to") == "true")]))
    question, job = what_if.question_for(tree, forced), None
    model = question.model
    content: list[Block] = []
    try:
        if isinstance(found := what_if.answer(tree, question), Job):
            job = found
        else:
            content = comparison(model, found.usual, found.changed, analyses.SHEETS_ON_A_PAGE)
    except InputError as error:
        content = [Notice(str(error), "error")]
    return page(
        request,
        "trees/what_if.html",
        title=_("What if: %(name)s") % {"name": tree.heading},
        tab="trees",
        record=tree,
        forced=[(f, _address(request, [other for other in forced if other != f])) for f in forced],
        choices=[*model.basic_events, *model.house_events, *model.gates],
        job=job,
        content=content,
    )


@project_view()
@one_moment()
def model_file(
    request: HttpRequest, project: Project, kind: str, pk: int, extension: str
) -> HttpResponse:
    from riskreg.documents.workbook import render_csv

    tree = _tree(project, kind, pk)
    model = with_mission_time(analyses.frozen_tree(tree)[0], tree.mission_time)
    if extension == "xml":
        data = marked_open_psa(project, model, tree.mission_time, whole=False)
    elif extension == "csv":
        data = render_csv(marked_table(project, model, whole=False))
    elif extension == "xlsx":
        sheet = Section(SHEET, [marked_table(project, model, whole=False)])
        data = exporting.render([sheet], exporting.front(project), "xlsx")
    else:
        raise Http404
    return download(data, f"{tree}.{extension}")


@project_view()
def end_states(request: HttpRequest, project: Project) -> HttpResponse:
    return page(request, "trees/_end_states.html", content=report.risk_profile(project))
