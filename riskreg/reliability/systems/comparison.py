"""Two studies of one kind, side by side."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Column, Figure, Notice, Table
from riskreg.documents.cells import quantity
from riskreg.engine.systems.stages import AllocationResult
from riskreg.i18n import translated
from riskreg.projects.models import Record
from riskreg.projects.results.analysis import Analysis
from riskreg.reliability.systems.present import allocation, maintenance
from riskreg.reliability.systems.present.curves import Numbers


def compare(analysis: Analysis[Any, Any, Any], records: Sequence[Record]) -> Iterator[Block]:
    from riskreg.documents.charts import Axis, Series, xy_chart

    figures, series, axes = [], [], set()
    for record in records:
        outcome = analysis.current(record)
        if outcome.error:
            yield Notice(f"{record}: {outcome.error}", "error")
        for warning in outcome.result.warnings if outcome.result else ():
            yield Notice(f"{record}: {translated(warning)}")
        figures.append(dict(analysis.headline(outcome.result)) if outcome.result else {})
        if curve := outcome.result and _curve(outcome.result):
            axes.add(curve[0])
            series.append(Series(str(record), *curve[1:]))
    labels = dict.fromkeys(label for found in figures for label in found)
    columns = [Column(""), *(Column(str(record)) for record in records)]
    rows: list[Any] = [[label, *(quantity(f.get(label)) for f in figures)] for label in labels]
    yield Table(columns, rows)
    if len(axes) == 1:
        across, up = axes.pop()
        yield Figure(xy_chart(series, Axis(across), Axis(up)), _("Both on the same axes."))


def _curve(result: Any) -> tuple[tuple[str, str], Numbers, Numbers] | None:
    if isinstance(result, AllocationResult):
        titles = allocation.curve_title(result), _("Reliability")
        amounts, values = (
            [p.amount for p in result.curve],
            [p.plan.reliability for p in result.curve],
        )
        return (titles, amounts, values) if amounts else None
    if not hasattr(result, "indicators"):
        return maintenance.axes(result), result.curve.x, result.curve.y
    curves = result.indicators and result.indicators.curves
    return curves and ((_("Time, h"), _("Reliability R(t)")), curves.times, curves.reliability)
