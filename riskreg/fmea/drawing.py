"""The risk matrix and the Pareto chart, for pages and reports alike."""

from collections.abc import Callable, Mapping
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from riskreg.documents.blocks import Block, Cell, Figure, Notice
from riskreg.documents.numbers import format_value
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.tally import Pareto, Spread, Tally

NO_LEVEL = Cell("")


def matrix_blocks(legend: Legend, counted: Tally) -> list[Block]:
    return [*misfit_notices(legend), *matrix_figures(legend, counted)]


def matrix_figures(legend: Legend, counted: Tally) -> list[Figure]:
    """The matrix before actions, and after them once an action re-rates a row."""
    figures = [matrix_figure(legend, counted.before)]
    if counted.rerated:
        figures.append(matrix_figure(legend, counted.after, after=True))
    return figures


def misfit_notices(legend: Legend) -> list[Notice]:
    if legend.rules.levels:
        return []
    matrix = legend.worksheet.matrix
    message = _(
        "No row has a risk level: the scales have %(occurrences)s occurrences by %(severities)s "
        "severities, but the matrix “%(name)s” has %(rows)s by %(columns)s. Choose a matrix that "
        "fits in the worksheet's settings."
    )
    sizes = {"rows": matrix.size[0], "columns": matrix.size[1], "name": matrix.name}
    sizes["occurrences"] = len(legend.marks["occurrence"])
    sizes["severities"] = len(legend.marks["severity"])
    return [Notice(message % sizes)]


def matrix_figure(legend: Legend, spread: Spread, after: bool = False) -> Figure:
    """On a page, each cell with rows opens them in the register."""
    from riskreg.documents import charts

    counts = {(cell.severity, cell.occurrence): cell.rows for cell in spread.cells}
    link = _register_link(legend)

    def cell(severity: int, occurrence: int) -> charts.GridCell:
        level = legend.levels.get(legend.rules.levels.get((severity, occurrence), 0), NO_LEVEL)
        rows = counts.get((severity, occurrence))
        place = {"cell_after" if after else "cell": f"{severity}-{occurrence}"}
        text, url = (format_value(rows), link(place)) if rows else ("", "")
        return charts.GridCell(text, level.colour, str(level.value), url)

    severities, occurrences = legend.marks["severity"], legend.marks["occurrence"]
    drawing = charts.colour_grid(
        [str(occurrences[value]) for value in reversed(occurrences)],
        [str(mark) for mark in severities.values()],
        [[cell(s, o) for s in severities] for o in reversed(occurrences)],
        row_title=_("Occurrence"),
        column_title=_("Severity"),
        legend=[
            (f"{level.name}: {format_value(level.rows)}", legend.levels[level.rank].colour)
            for level in spread.levels
            if legend.rules.levels
        ],
    )
    caption = _("Rows after actions, planned and done.") if after else _("Rows before actions.")
    if count := spread.off_matrix:
        apart = ngettext(
            "%(count)s unrated row is not on the matrix.",
            "%(count)s unrated rows are not on the matrix.",
            count,
        )
        caption += " " + apart % {"count": format_value(count)}
    return Figure(drawing, caption)


def pareto_blocks(legend: Legend, pareto: Pareto) -> list[Block]:
    """Nothing while no row is rated, or where ratings are classes such as IV and B: no product."""
    from riskreg.documents import charts

    if not pareto.rows or (legend.has_codes and not legend.has_detection):
        return []
    link = _register_link(legend)
    bars = [
        charts.Bar(
            row.label,
            row.value,
            legend.levels.get(row.level or 0, NO_LEVEL).colour,
            link({"rows": row.cause_id}),
        )
        for row in pareto.rows
    ]
    measure = _("RPN") if legend.has_detection else _("S·O")
    share = format_value(round(sum(row.value for row in pareto.rows) / pareto.total, 3), "percent")
    caption = _("The rows with the largest %(measure)s. They hold %(share)s of its sum.")
    drawing = charts.pareto_chart(bars, measure, most=len(bars), total=pareto.total)
    return [Figure(drawing, caption % {"measure": measure, "share": share})]


def _register_link(legend: Legend) -> Callable[[Mapping[str, object]], str]:
    url = reverse("worksheet", args=[legend.worksheet.project.key, legend.worksheet.pk])
    return lambda query: f"{url}?{urlencode(query)}#register"
