"""Charts as reportlab drawings, for pages, PDFs and workbooks. None depends on colour alone."""

from riskreg.documents.charts.axes import Axis
from riskreg.documents.charts.bars import Bar, bar_chart, histogram, pareto_chart
from riskreg.documents.charts.grid import GridCell, colour_grid
from riskreg.documents.charts.plot import Mark, Rule
from riskreg.documents.charts.xy import Band, Series, xy_chart

__all__ = [
    "Axis",
    "Band",
    "Bar",
    "GridCell",
    "Mark",
    "Rule",
    "Series",
    "bar_chart",
    "colour_grid",
    "histogram",
    "pareto_chart",
    "xy_chart",
]
