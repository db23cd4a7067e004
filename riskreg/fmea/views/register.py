"""A worksheet's ranked register, with its matrix and Pareto chart, and its rows as a file."""

from collections.abc import Iterable
from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from riskreg.documents.blocks import Cell, Column, Table
from riskreg.documents.cells import dotted
from riskreg.documents.numbers import Value
from riskreg.errors import InputError
from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.drawing import matrix_figures, pareto_blocks
from riskreg.fmea.filters import RowFilter
from riskreg.fmea.models import Action
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report import form_section
from riskreg.fmea.report.form import title_block
from riskreg.fmea.rows import (
    NO_SCORE,
    Row,
    causeless_rows,
    modes_without_cause,
    rows_by_id,
    rows_of,
)
from riskreg.fmea.tally import pareto, tally
from riskreg.fmea.views.base import legend_of, worksheet_page
from riskreg.fmea.workbook import worksheet_section
from riskreg.projects import exporting
from riskreg.projects.models import Project
from riskreg.projects.records import clock
from riskreg.projects.records.moment import one_moment
from riskreg.projects.views.base import project_view
from riskreg.web.views import download

PAGE_SIZE = 50


@project_view()
def register(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    legend = legend_of(project, pk)
    chosen = RowFilter(legend, request.GET)
    counted = tally(legend)
    ids = chosen.scores().values_list("pk", flat=True)
    # A search is run once, for the count and the page alike.
    pages = Paginator(list(ids) if "q" in chosen.chosen else ids, PAGE_SIZE)
    if not chosen.chosen:
        pages.count = counted.rows
    shown = pages.get_page(request.GET.get("page"))
    return worksheet_page(
        request,
        legend,
        "register",
        filter=chosen,
        orders=_orders(legend),
        counted=counted,
        causeless=modes_without_cause(legend.worksheet).count(),
        page=shown,
        table=[register_table(legend, rows_by_id(list(shown)), shown.start_index())],
        matrices=matrix_figures(legend, counted),
        pareto=pareto_blocks(legend, pareto(legend)),
        facts=[title_block(legend.worksheet)],
    )


def _orders(legend: Legend) -> list[tuple[str, str]]:
    orders = [("rank", _("By rank")), *[("-rpn", _("By RPN"))] * legend.has_detection]
    orders += ("-severity", _("By severity")), ("-occurrence", _("By occurrence"))
    return [*orders, ("item", _("By item")), ("form", _("As on the form"))]


def register_table(legend: Legend, rows: Iterable[Row], first: int = 1) -> Table:
    """Each cause opens its row in the grid."""
    worksheet = legend.worksheet
    grid = reverse("worksheet-grid", args=[worksheet.project.key, worksheet.pk])
    titles = [COLUMNS["item"].title(worksheet.kind)]
    titles += [COLUMNS[key].title() for key in ("failure_mode", "end", "cause")]
    later = legend.score_names[len(legend.scales) :]
    columns = [Column("#", centred=True), *map(Column, titles)]
    columns += [*map(legend.column, legend.score_names), Column(_("Action"))]
    columns += [legend.column(name, _("After actions")) for name in later]

    def cells(place: int, row: Row) -> list[Value | Cell]:
        after = legend.cells(row.after)[-len(later) :]
        return [
            place,
            legend.item(row) or row.function,
            row.failure_mode,
            "\n".join(e.end or e.next_level or e.local for e in row.effects),
            Cell(row.cause or _("(not described)"), link=f"{grid}?row={row.id}"),
            *legend.cells(row.before),
            _action_state(row),
            *([""] * len(later) if row.after == NO_SCORE else after),
        ]

    lines = [cells(place, row) for place, row in enumerate(rows, first)]
    return Table(columns, lines, empty=_("No row matches."))


def _action_state(row: Row) -> Value | Cell:
    if row.lacks_action:
        return Cell(pgettext("action", "Needed"), bold=True)
    if row.has_overdue_action(clock.today()):
        return Cell(_("Overdue"), bold=True)
    states = {action.status for action in row.actions}
    return next((str(label) for state, label in Action.Status.choices if state in states), "")


@project_view()
@one_moment()
def export(request: HttpRequest, project: Project, pk: int, extension: str) -> HttpResponse:
    """The rows that the filters leave, in the order shown."""
    from riskreg.documents.workbook import render_csv

    if extension not in ("xlsx", "csv", "pdf"):
        raise Http404
    legend = legend_of(project, pk)
    chosen = RowFilter(legend, request.GET, "form")
    if chosen.errors:
        raise InputError(_("this filter was not understood"), ", ".join(chosen.errors))
    rows = list(rows_of(chosen.scores()))
    if not chosen.chosen:
        rows += causeless_rows(modes_without_cause(legend.worksheet))
    subtitle = _("Filtered rows") if chosen.chosen else ""
    if extension == "pdf":
        subtitle = dotted(legend.worksheet.name, subtitle)
        section = form_section(legend, rows, subtitle)
    else:
        section = worksheet_section(legend.worksheet, rows)
    if extension == "csv":
        table: Any = next(block for block in section.blocks if isinstance(block, Table))
        data = render_csv(table)
    else:
        data = exporting.render([section], exporting.front(project, subtitle), extension)
    return download(data, f"{legend.worksheet.name}.{extension}")
