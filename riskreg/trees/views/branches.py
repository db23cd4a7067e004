"""Builds an event tree a fork at a time."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from riskreg.documents.blocks import Block
from riskreg.documents.numbers import format_probability
from riskreg.projects import guard
from riskreg.projects.changes import change
from riskreg.projects.models import Project
from riskreg.projects.refusals import describe
from riskreg.projects.views.base import page, project_view
from riskreg.trees import models, services
from riskreg.trees.stored.branches import in_drawing_order, takes_column_value

PAGE_SIZE = 200
DEEPEST_INDENT = 6


@dataclass(frozen=True)
class Line:
    branch: models.Branch
    depth: int
    value: str
    forks: int | None  # the id of the functional event that it forks on
    columns: Any  # that it may still fork on


def _own_value(row: Any) -> str:
    if row.event:
        return f"¬{row.event}" if getattr(row, "negated", False) else str(row.event)
    return row.formula or ("" if row.probability is None else format_probability(row.probability))


def _lines(tree: models.EventTree, columns: list[models.FunctionalEvent]) -> list[Line]:
    related = "event", "functional_event__event", "continues"
    outcomes = "sequence__end_state", "sequence__linked_tree"
    rows = in_drawing_order(tree.branches.select_related(*related, *outcomes))
    forks, takers = (
        {row.parent_id: row.functional_event_id for row in rows},
        takes_column_value(rows),
    )
    depths: dict[int | None, int] = {None: -1}
    lines = []
    for row in rows:
        depths[row.pk] = depths[row.parent_id] + 1
        value = _own_value(row.functional_event if row.pk in takers else row)
        if row.parent_id and not value:
            value = {"rest": _("the rest"), "all": _("certain")}.get(row.share, _("no value yet"))
        open_to = services.forks_open_to(row, columns)
        lines.append(
            Line(row, min(depths[row.pk], DEEPEST_INDENT), value, forks.get(row.pk), open_to)
        )
    return lines


def _picture(tree: models.EventTree, lines: list[Line], columns: list[Any]) -> list[Block]:
    """The start and what follows it, as entered."""
    from riskreg.trees import diagrams
    from riskreg.trees.present.pictures import columns_of

    roots = [index for index, line in enumerate(lines) if line.branch.parent_id is None]
    lines = lines[: roots[1]] if len(roots) > 1 else lines
    places: dict[int | None, int] = {line.branch.pk: index for index, line in enumerate(lines)}
    headings = [(column.name, column.label) for column in columns]
    named: dict[int | None, tuple[str, str]] = {
        column.pk: heading for column, heading in zip(columns, headings, strict=True)
    }
    rows = [line.branch for line in lines]
    steps = [(places.get(b.parent_id), named.get(b.functional_event_id, ("", ""))) for b in rows]
    back, paths = reverse("branches", args=[tree.project.key, tree.pk]), []
    for line, (parent, _heading), column in zip(
        lines, steps, columns_of(headings, steps), strict=True
    ):
        row, end = line.branch, line.branch.sequence
        outcome = (end.name, str(end.end_state or end.linked_tree or "")) if end else ()
        more = {"continues": str(row.continues or ""), "link": f"{row.admin_url()}?next={back}"}
        paths.append(diagrams.EventPath(parent, column, row.state, line.value, outcome, **more))
    titles = tuple(label or name for name, label in headings)
    diagram = diagrams.EventTreeDiagram(
        tree.name, titles, tuple(paths), (_("Sequence"), _("Outcome"))
    )
    return diagrams.event_tree_figures(diagram, tree.name) if paths else []


@project_view()
def editor(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    tree = get_object_or_404(models.EventTree.objects.filter(project=project), pk=pk)
    columns = list(tree.functional_events.all())
    lines = _lines(tree, columns)
    return page(
        request,
        "trees/branches.html",
        title=_("Branches of %(name)s") % {"name": tree},
        tab="trees",
        record=tree,
        columns=columns,
        has_start=bool(lines) and not lines[0].branch.name,
        lines=Paginator(lines, PAGE_SIZE).get_page(request.GET.get("page")),
        can_draw_all=len(lines) == 1 and 1 < len(columns) <= services.MOST_COLUMNS_DRAWN,
        picture=_picture(tree, lines, columns),
        end_states=models.EndState.objects.filter(project=project),
        other_trees=models.EventTree.objects.filter(project=project).exclude(pk=pk),
    )


@project_view(guard.Role.EDITOR)
@require_POST
def edit(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    branch = get_object_or_404(models.Branch.objects.filter(project=project), pk=pk)
    try:
        with change():
            _apply(branch, request.POST)
    except (ValidationError, guard.Conflict) as error:
        messages.error(request, describe(error))
    number = request.POST.get("page", "")
    address = reverse("branches", args=[project.key, branch.tree_id])
    return redirect(f"{address}?page={number if number.isdecimal() else 1}#branch-{pk}")


def _number(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 18 else 0


def _apply(branch: models.Branch, form: Any) -> None:
    act, _colon, target = form.get("act", "").partition(":")
    tree, seen = branch.tree, _number(form.get("version", ""))
    own = branch.sequence if act in ("end", "link") and branch.sequence else branch
    held, own.version = own.version, seen
    guard.check_version(own, held)
    if act == "split":
        services.split(branch, get_object_or_404(tree.functional_events, pk=_number(target)))
    elif act == "merge":
        services.merge(branch)
    elif act == "all":
        services.draw_all(tree)
    elif act in ("end", "link"):
        sequence = services.end_in_sequence(branch)
        table: Any = models.EndState if act == "end" else models.EventTree
        chosen = table.objects.filter(project_id=tree.project_id, pk=_number(target)).first()
        sequence.end_state, sequence.linked_tree = (
            (chosen, None) if act == "end" else (None, chosen)
        )
        sequence.save()
