"""A block diagram's results."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Column, Facts, Figure, Heading, Notice, Table, Text
from riskreg.documents.numbers import format_number, format_value
from riskreg.engine.life.indicators import Indicators
from riskreg.engine.systems import structure
from riskreg.engine.systems.analysis import DiagramResult
from riskreg.i18n import Message, translated
from riskreg.reliability.systems.models import BlockDiagram
from riskreg.reliability.systems.present.curves import (
    indicator_facts,
    indicator_figures,
    line_figure,
    survival,
)
from riskreg.reliability.systems.present.notices import listed, no_data, no_repair_time, opening
from riskreg.reliability.systems.present.values import (
    INCOMPLETE,
    Headline,
    RateUnit,
    at,
    chance,
    known,
    reliability,
    reliability_label,
)


def headline(result: DiagramResult) -> Headline:
    found, available = result.indicators, result.availability
    if not found:
        return INCOMPLETE
    steady = reliability(available.steady, available.steady_unavailability) if available else None
    return known(
        (reliability_label(found), reliability(found.reliability, found.unreliability)),
        (Message("MTTF, h").keyed("mttf-h"), found.mttf),
        (Message("Mission time, h").keyed("mission-time-h"), found.time if found.curves else None),
        (Message("Steady availability").keyed("steady-availability"), steady),
        (
            Message("Downtime a year, h").keyed("downtime-a-year-h"),
            available.downtime_per_year if available else None,
        ),
    )


def present(record: BlockDiagram, result: DiagramResult) -> Iterator[Block]:
    from riskreg.reliability.systems.drawing import diagram_figures

    found, unit = result.indicators, RateUnit(record.rate_unit)
    if result.missing:
        yield no_data(result.missing)
    yield from opening(record, _answer(result, found) if found else "", result.warnings)
    yield from diagram_figures(result.diagram, result.blocks)
    if found and found.curves:
        text = _("The figures on the blocks are for %(time)s h with no repair.")
        yield Text(text % {"time": format_number(found.time)}, "note")
    if found:
        yield Heading(_("Reliability, with no repair"))
        yield indicator_facts(found, unit)
        yield from indicator_figures(found, unit)
        yield from _availability(result, found)
        yield from _importance(result, found)
    yield Heading(_("Inputs and method"))
    yield from _inputs(result.diagram, unit)
    if found:
        yield Text(_method(result), "note")


def _answer(result: DiagramResult, found: Indicators) -> str:
    sentences = [survival(found)]
    top = result.importance[0].criticality if result.importance else None
    if top and len(result.importance) > 1:
        worst = [row.name for row in result.importance if (row.criticality or 0) > top * 0.999999]
        if len(worst) <= 4:
            sentences.append(_("What limits it most: %(names)s.") % {"names": listed(worst)})
    if available := result.availability:
        text = _("With repair, the system is down for %(hours)s h a year.")
        sentences.append(text % {"hours": format_number(available.downtime_per_year)})
    elif any(part.repair_time is not None for part in result.diagram.parts):
        sentences += [no_repair_time(names)] if (names := result.without_repair_time) else []
    outages = sorted(result.importance, key=lambda row: -(row.outage_share or 0))
    if len(outages) > 1 and (outages[0].outage_share or 0) > 0.5:
        sentences.append(
            _("Most outages come from %(name)s.") % {"name": translated(outages[0].name)}
        )
    return " ".join(sentences)


def _availability(result: DiagramResult, life: Indicators) -> Iterator[Block]:
    found, repairs = result.availability, result.maintainability
    if not (found or repairs or result.without_repair_time):
        return
    yield Heading(_("Availability, with repair"))
    if result.without_repair_time:
        yield Notice(no_repair_time(result.without_repair_time), "info")
    items: Headline = []
    if found:
        items += known(
            (
                f"{_('Point availability')} {at('A', life)}",
                reliability(found.point, found.point_unavailability),
            ),
            (
                _("Steady availability"),
                reliability(found.steady, found.steady_unavailability),
            ),
            (_("Steady unavailability"), chance(found.steady_unavailability)),
            (_("Downtime a year, h"), found.downtime_per_year),
            (_("Outages a year"), found.failures_per_year),
            (_("MTBF (time up between outages), h"), found.mtbf),
            (_("Mean length of an outage, h"), found.mean_down_time),
        )
    if repairs:
        observed = _("MTTR (mean of %(count)s observed repairs), h") % {"count": repairs.observed}
        items.append((observed if repairs.observed else _("MTTR = Σnλτ/Σnλ, h"), repairs.mttr))
        items.append((_("Nine in ten repairs end within, h"), repairs.within_90))
    if items:
        yield Facts(items)
    if found:
        curve = _("Unavailability 1 − A(t)"), found.curve
        caption = _("The chance of being down, starting with everything new.")
        yield line_figure(caption, (_("Time, h"), found.times), curve, low=0)
    if repairs and repairs.mttr:
        caption = _("The chance that a repair is finished: M(t) = 1 − exp(−t/MTTR).")
        curve = _("Maintainability M(t)"), repairs.curve
        yield line_figure(caption, (_("Time, h"), repairs.times), curve, low=0, high=1)


def _importance(result: DiagramResult, life: Indicators) -> Iterator[Block]:
    from riskreg.documents.charts import Axis, Bar, bar_chart

    if len(result.importance) < 2:
        return
    each = _("%(name)s (each of %(count)s)")
    names = [
        each % {"name": row.name, "count": row.each_of} if row.each_of else translated(row.name)
        for row in result.importance
    ]
    pairs = list(zip(names, result.importance, strict=True))
    columns = [
        Column(_("Block"), width=28),
        Column(at("F", life), "probability"),
        Column(_("Birnbaum")),
        Column(_("Criticality"), "percent"),
        Column(_("RAW")),
        Column(_("RRW")),
        Column(_("System R if it never failed"), "probability"),
        Column(_("Share of outages"), "percent"),
    ][: 8 if result.availability else 7]
    rows = [
        (
            name,
            r.unreliability,
            r.birnbaum,
            r.criticality,
            r.raw,
            r.rrw,
            r.if_perfect,
            r.outage_share,
        )
        for name, r in pairs
    ]
    yield Heading(_("Block importance"))
    yield Table(columns, [row[: len(columns)] for row in rows])
    bars = [Bar(name, row.criticality) for name, row in pairs[:12]]
    caption = _("The share of the system's unreliability that would go if the block never failed.")
    yield Figure(bar_chart(bars, Axis(_("Criticality"), format="percent")), caption)


def _inputs(diagram: structure.Diagram, unit: RateUnit) -> Iterator[Table]:
    rows = []
    for part in diagram.parts:
        law = part.law.describe() if part.law else _("No data")
        if part.law and part.law.rate is not None:
            law = _("Exponential, rate %(rate)s") % {"rate": unit.text(part.law.rate)}
        rows.append((part.name, law, part.repair_time))
    titles = _("Component"), _("Failure model, with stress corrections"), _("Repair time, h")
    yield Table([*map(Column, titles)], rows)
    groups = [
        (b.name, b.needed or 1, unit(b.dormant_rate), b.switch_success, unit(b.switch_rate))
        for b in diagram.blocks
        if b.kind == "standby"
    ]
    waiting, switch = unit.title(_("Waiting spare")), unit.title(_("Switch"))
    if groups:
        heads = _("Standby group"), _("Running"), waiting, _("Change-over succeeds"), switch
        yield Table([*map(Column, heads)], groups)


def _method(result: DiagramResult) -> str:
    text = _("The structure is solved exactly by a binary decision diagram (nodes: %(nodes)s).")
    sentences = [text % {"nodes": format_value(result.nodes)}]
    standby = [block for block in result.diagram.blocks if block.kind == "standby"]
    if result.method == "convolution":
        sentences.append(_("Standby without constant rates is found by numerical convolution."))
    elif standby:
        sentences.append(_("A standby group is a Markov chain, and counts as one block."))
    sentences.append(_("Different units fail independently."))
    if result.availability:
        sentences.append(
            _("Each failure is seen at once, and has its own crew. A year is 8,760 h of running.")
        )
    if result.availability and any(group.switch_rate for group in standby):
        sentences.append(_("A failed switch is the exception: it is found when its group stops."))
    return " ".join(sentences)
