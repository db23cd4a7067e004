"""The worksheet grid: its page, and what its scripts ask for."""

import itertools
import json
import re
from dataclasses import asdict
from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from riskreg.errors import InputError
from riskreg.fmea.filters import RowFilter
from riskreg.fmea.grid.cells import read_rows, shown_rows
from riskreg.fmea.grid.columns import grid_columns
from riskreg.fmea.grid.request import MOST_BYTES, MOST_ROWS, read_request
from riskreg.fmea.grid.saving import save
from riskreg.fmea.grid.suggestions import suggestions
from riskreg.fmea.models import Cause, FailureMode
from riskreg.fmea.occurrence import advice
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import Row, modes_without_cause
from riskreg.fmea.views.base import legend_of, worksheet_page
from riskreg.projects.models import Project
from riskreg.projects.records.guard import Conflict, Role
from riskreg.projects.records.refusals import describe
from riskreg.projects.views.base import project_view

FIRST_ROWS = 80
RETURNED_ROWS = 300  # the grid asks for any others when they come into view


@project_view()
def grid(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    legend = legend_of(project, pk)
    chosen = RowFilter(legend, request.GET, "form")
    columns = grid_columns(legend)
    bands = itertools.groupby(columns, lambda column: column.band)
    following = {chosen.order: f"-{chosen.order}", chosen.order[1:]: None}  # up, down, unsorted
    return worksheet_page(
        request,
        legend,
        "grid",
        filter=chosen,
        heads=[(column, following.get(column.key, column.key)) for column in columns],
        bands=[(band, len(list(own))) for band, own in bands],
        columns=json.dumps([column.plain() for column in columns]),
        most_rows=MOST_ROWS,
    )


@project_view()
def keys(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    """Every chosen row's key, in order. The grid keeps this list, so edits never reshuffle it."""
    legend = legend_of(project, pk)
    chosen = RowFilter(legend, request.GET, "form")
    found = list(chosen.scores().values_list("pk", flat=True))
    if not chosen.chosen:
        found += [-pk for pk in modes_without_cause(legend.worksheet).values_list("pk", flat=True)]
    return JsonResponse({"keys": found, "rows": shown_rows(legend, found[:FIRST_ROWS])})


@project_view()
@require_POST
def rows(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    """Reads only; it is a POST because a list of keys can outgrow an address."""
    wanted = read_request(request.read(MOST_BYTES + 1)).watch
    return JsonResponse({"rows": shown_rows(legend_of(project, pk), wanted)})


@project_view(Role.EDITOR)
@require_POST
def edit(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    legend = legend_of(project, pk)
    try:
        asked = read_request(request.read(MOST_BYTES + 1))
        outcome = save(legend, asked)
    except (InputError, ValidationError) as error:
        status = 409 if isinstance(error, Conflict) else 400
        return JsonResponse({"message": describe(error)}, status=status)
    edited: list[Any] = [outcome.keys.get(str(row.key), row.key) for row in asked.rows]
    edited = [key for key in edited if isinstance(key, int)][:RETURNED_ROWS]
    others_kept = asked.fresh and asked.keeps_to_its_rows and len(asked.rows) <= RETURNED_ROWS
    # The page has the counts of rows that it has seen, and such an edit leaves them as they were.
    counted = not (others_kept and all(row.seen for row in asked.rows)) or bool(outcome.conflicts)
    wanted = [*outcome.conflicts, *edited, *(() if others_kept else asked.watch)]
    returned = shown_rows(legend, wanted, counted)
    return JsonResponse(asdict(outcome) | {"rows": returned, "others_kept": others_kept})


@project_view()
def suggest(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    legend = legend_of(project, pk)
    column, typed = request.GET.get("column", ""), request.GET.get("q", "").replace("\0", "")
    row = _named_row(request, legend)
    note = advice(legend.worksheet, row.mode_id) if row and column == "occurrence" else ""
    found = suggestions(project.pk, column, typed.strip()[:200], row)
    return JsonResponse({"choices": found, "note": note})


@project_view()
def details(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    """A row's full form: its cause's, or with `?of=mode` its failure mode's."""
    legend = legend_of(project, pk)
    row = _named_row(request, legend)
    if row is None:
        return redirect("worksheet-grid", project.key, pk)
    record = Cause(pk=row.id) if row.id and "of" not in request.GET else FailureMode(pk=row.mode_id)
    query = urlencode({name: value for name, value in request.GET.items() if name != "of"})
    back = f"{reverse('worksheet-grid', args=[project.key, pk])}?{query}"
    return redirect(f"{record.admin_url()}?{urlencode({'next': back})}")


def _named_row(request: HttpRequest, legend: Legend) -> Row | None:
    key = request.GET.get("row", "")
    return (
        read_rows(legend, [int(key)]).get(int(key)) if re.fullmatch("-?[0-9]{1,18}", key) else None
    )
