"""A redundancy study's results."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Facts, Figure, Heading, Table, Text
from riskreg.documents.numbers import Value, format_number, format_value
from riskreg.engine.life.distributions import short
from riskreg.engine.systems.stages import RESOURCES, AllocationResult, Level, Plan
from riskreg.i18n import Message
from riskreg.reliability.systems.models import AllocationStudy
from riskreg.reliability.systems.present.curves import SIZE, line_figure
from riskreg.reliability.systems.present.notices import lacking, opening
from riskreg.reliability.systems.present.values import (
    INCOMPLETE,
    Headline,
    chance,
    known,
    reliability,
)


def _reliability(plan: Plan) -> Cell:
    return reliability(plan.reliability, plan.unreliability)


def _units(plan: Plan) -> str:
    return ", ".join(map(str, plan.units))


def headline(result: AllocationResult) -> Headline:
    if not (best := result.best):
        return INCOMPLETE
    label = Message("Reliability over the mission")
    if time := result.allocation.mission_time:
        label = Message("Reliability R(%(time)s h)", time=short(time))
    return known(
        (label.keyed("reliability"), _reliability(best)),
        (Message("Units that fit").keyed("units-that-fit"), result.added),
        (Message("Cost").keyed("cost"), best.cost),
        (Message("Units").keyed("units"), sum(best.units)),
        (Message("Weight").keyed("weight"), best.weight),
        (Message("Volume").keyed("volume"), best.volume),
    )


def present(record: AllocationStudy, result: AllocationResult) -> Iterator[Block]:
    best, study = result.best, result.allocation
    if not best:
        yield lacking(result.missing)
        return
    yield from opening(record, _answer(result, best), result.warnings)
    timed = record.stages.filter(reliability=None)
    first = result.curve[0].plan
    fewest = first.units == tuple(stage.fewest for stage in study.stages)
    yield Facts(
        known(
            (_("Aim"), record.get_aim_display()),
            (_("Target reliability"), chance(study.target)),
            (_("Budget"), study.max_cost),
            (_("Most units in all"), study.max_units),
            (_("Most weight"), study.max_weight),
            (_("Most volume"), study.max_volume),
            (_("Mission time, h"), record.mission_time if timed.exists() else None),
            (_("Reliability with the fewest units"), _reliability(first) if fewest else None),
        )
    )
    yield _stages(result, best)
    yield from _curve(result, best)
    if result.levels:
        yield Heading(_("Redundancy at element or at system level"))
        yield from _levels(result.levels)
    exact = _("The true optimum, by dynamic programming with bounds. Redundancy is active.")
    series = _("Each added unit is in series: R(n) = R(fixed stages) × R(added stages)ⁿ.")
    yield Text(exact if result.added is None else series, "note")


def _answer(result: AllocationResult, best: Plan) -> str:
    facts = {
        "r": format_value(_reliability(best).value, "probability"),
        "units": _units(best),
        "count": format_value(result.added or sum(best.units)),
        "cost": format_number(best.cost),
    }
    if result.added is not None:
        limits = {"target": _("target"), "cost": _("budget"), "units": _("number of units")}
        limits |= {"weight": _("weight limit"), "volume": _("volume limit")}
        text = _(
            "The most that fit is %(count)s, for a reliability of %(r)s. "
            "One more breaks the %(limit)s."
        )
        return text % (facts | {"limit": limits[result.limited_by]})
    if best.cost is None:
        return _("Give the stages %(units)s units: %(count)s in all, reliability %(r)s.") % facts
    return _("Give the stages %(units)s units: cost %(cost)s, reliability %(r)s.") % facts


def _stages(result: AllocationResult, best: Plan) -> Table:
    labels = {"cost": _("Cost"), "weight": _("Weight"), "volume": _("Volume")}
    shown = [name for name in RESOURCES if getattr(best, name) is not None]
    rows: list[list[Value | Cell]] = []
    for stage, units, own in zip(
        result.allocation.stages, best.units, best.stage_reliability, strict=True
    ):
        figures = [units * getattr(stage, name) for name in shown]
        needed = (
            units if result.added and stage.grows and stage.fewest == stage.needed else stage.needed
        )
        rows.append([stage.name, 1 - (stage.unreliability or 0), needed, units, own, *figures])
    totals: list[Value] = [_("System"), "", "", sum(best.units), _reliability(best).value]
    rows.append([Cell(v, bold=True) for v in (*totals, *(getattr(best, n) for n in shown))])
    columns = [
        Column(_("Stage"), width=24),
        Column(_("R of one unit"), "probability"),
        Column(_("Needed"), "integer"),
        Column(_("Units"), "integer"),
        Column(_("R of the stage"), "probability"),
    ]
    return Table([*columns, *(Column(labels[name]) for name in shown)], rows)


def curve_title(result: AllocationResult) -> str:
    if result.added is not None:
        return _("Units added")
    return _("Cost") if "cost" in result.allocation.aim else _("Units in all")


def _curve(result: AllocationResult, best: Plan) -> Iterator[Block]:
    from riskreg.documents.charts import Mark, Rule

    title, target = curve_title(result), result.allocation.target
    marks = [Mark(p.amount, best.reliability, _("Chosen")) for p in result.curve if p.plan == best]
    adding = _("Reliability falls with each unit added.")
    yield line_figure(
        _("The most reliability that each outlay can buy.") if result.added is None else adding,
        (title, [point.amount for point in result.curve]),
        (_("Reliability"), [point.plan.reliability for point in result.curve]),
        style="line_points",
        marks=marks,
        rules=[Rule("y", target, _("Target"))] if target else [],
    )
    rows = [
        (Cell(p.amount, bold=p.plan == best), _reliability(p.plan), _units(p.plan))
        for p in result.curve
    ]
    columns = [
        Column(title),
        Column(_("Reliability"), "probability"),
        Column(_("Units by stage"), width=40),
    ]
    yield Table(columns, rows, _("Points of the curve"))


def _levels(levels: tuple[Level, ...]) -> Iterator[Block]:
    from riskreg.documents.charts import Axis, Series, xy_chart

    titles = {
        "element_active": _("Each element, active"),
        "system_active": _("Whole system, active"),
        "element_cold": _("Each element, cold standby"),
        "system_cold": _("Whole system, cold standby"),
    }
    copies = [level.copies for level in levels]
    curves = {title: [getattr(level, name) for level in levels] for name, title in titles.items()}
    columns = [Column(_("Copies"), "integer"), *(Column(t, "probability") for t in curves)]
    yield Table(columns, list(zip(copies, *curves.values(), strict=True)))
    series = [Series(title, copies, values, "line_points") for title, values in curves.items()]
    chart = xy_chart(series, Axis(_("Copies"), format="integer"), Axis(_("Reliability")), **SIZE)
    caption = _(
        "The same hardware, as spares for each element or as copies of the whole series. "
        "Cold standby assumes constant rates and a perfect switch."
    )
    yield Figure(chart, caption)
