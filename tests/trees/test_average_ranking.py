"""A page with tested events leads with what drives the average."""

from riskreg.documents.blocks import Figure, Table
from riskreg.documents.svg import render_svg
from riskreg.engine.trees.analysis import Settings
from riskreg.trees.present import fault_tree
from tests.trees.test_tested_events import solved


def test_cut_sets_and_the_chart_rank_by_the_average():
    rows = "Valve;2e-6;4368", "Relay;1e-7;8760"
    top, _said = solved("Rate (/h);Test interval", *rows, cut_sets=1, importance=True)
    blocks = fault_tree.details(top, Settings())
    first = next(block for block in blocks if isinstance(block, Table))
    assert ("average" in first.caption, first.rows[0][1]) == (True, "Valve")
    chart = next(block for block in blocks if isinstance(block, Figure))
    drawn = render_svg(chart.drawing)
    assert "average" in chart.caption
    assert drawn.index("Valve") < drawn.index("Relay")
