"""Line charts, and the indicators of a life with theirs."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Column, Facts, Figure, Table
from riskreg.documents.numbers import format_number, format_value
from riskreg.engine.life.indicators import Curves, Indicators
from riskreg.reliability.systems.present.values import RateUnit, at, chance, known, reliability

Numbers = Sequence[float | None]
SIZE: dict[str, Any] = {"width": 420, "height": 170}  # two charts fit across a screen


def line_figure(
    caption: str, x: tuple[str, Numbers], y: tuple[str, Numbers], **more: Any
) -> Figure:
    """One curve. `more` holds `marks`, `rules`, `style`, and the y axis's `low` and `high`."""
    from riskreg.documents.charts import Axis, Series, xy_chart

    up = Axis(y[0], **{key: more.pop(key) for key in ("low", "high") if key in more})
    series = Series("", x[1], y[1], more.pop("style", "line"))
    return Figure(xy_chart([series], Axis(x[0]), up, **SIZE, **more), caption)


def survival(found: Indicators) -> str:
    value = reliability(found.reliability, found.unreliability).value
    facts = {"r": format_value(value, "probability"), "t": format_number(found.time)}
    if found.curves is None:
        return _("The reliability is %(r)s.") % facts
    return _("The reliability over %(t)s h is %(r)s.") % facts


def indicator_facts(found: Indicators, unit: RateUnit) -> Facts:
    aged = _("R for the same time, having run %(age)s h") % {"age": format_number(found.age)}
    lives = [
        (_("B%(percent)s life, h") % {"percent": round(100 * life.fraction)}, life.time)
        for life in found.b_lives
    ]
    items = known(
        (
            f"{_('Reliability')} {at('R', found)}",
            reliability(found.reliability, found.unreliability),
        ),
        (f"{_('Unreliability')} {at('F', found)}", chance(found.unreliability)),
        (aged, chance(found.conditional_reliability)),
        (unit.title(f"{_('Density')} {at('f', found)}"), unit(found.density)),
        (unit.title(f"{_('Hazard rate')} {at('z', found)}"), unit(found.hazard)),
        (_("MTTF, h"), found.mttf),
        (_("Standard deviation, h"), found.deviation),
        (_("Variance, h²"), found.variance),
        *lives,
    )
    return Facts(items)


def indicator_figures(found: Indicators, unit: RateUnit, *, brief: bool = False) -> Iterator[Block]:
    from riskreg.documents.charts import Axis, Mark, Series, xy_chart

    if not (curves := found.curves):
        return
    time = _("Time, h"), curves.times
    both = [
        Series(_("Reliability R(t)"), curves.times, curves.reliability),
        Series(_("Unreliability F(t)"), curves.times, curves.unreliability),
    ]
    mark = Mark(found.time, found.reliability, f"{format_number(found.time)} h")
    chart = xy_chart(
        both, Axis(time[0]), Axis(_("Probability"), low=0, high=1), marks=[mark], **SIZE
    )
    yield Figure(chart, _("The chance of lasting, and of having failed, with no repair."))
    if brief:
        return
    hazard = unit.title(_("Hazard z(t)")), [*map(unit, curves.hazard)]
    yield line_figure(_("The failure rate of those that still work."), time, hazard, low=0)
    density = unit.title(_("Density f(t)")), [*map(unit, curves.density)]
    yield line_figure(_("When the failures fall."), time, density, low=0)
    yield _curve_table(curves, unit)


def _curve_table(curves: Curves, unit: RateUnit) -> Table:
    columns = [
        Column(_("Time, h")),
        Column("R(t)", "probability"),
        Column("F(t)", "probability"),
        Column(unit.title("f(t)")),
        Column(unit.title("z(t)")),
    ]
    rates_shown = map(unit, curves.density), map(unit, curves.hazard)
    rows = zip(curves.times, curves.reliability, curves.unreliability, *rates_shown, strict=True)
    return Table(columns, list(rows)[:: max(1, len(curves.times) // 12)], _("Values over time"))
