"""A prediction: the total, the parts list and what weighs most."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Facts, Figure, Heading, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.engine.life.indicators import Indicators
from riskreg.engine.systems.prediction import PredictionResult, labels
from riskreg.i18n import Message
from riskreg.reliability.systems.models import Prediction
from riskreg.reliability.systems.present.curves import indicator_figures, survival
from riskreg.reliability.systems.present.notices import listed, no_data, opening
from riskreg.reliability.systems.present.values import (
    INCOMPLETE,
    Headline,
    RateUnit,
    chance,
    known,
    reliability,
    reliability_label,
)


def headline(result: PredictionResult) -> Headline:
    if not (found := result.indicators):
        return INCOMPLETE
    return known(
        (Message("MTBF, h").keyed("mtbf-h"), result.mtbf)
        if result.constant
        else (Message("MTTF, h").keyed("mttf-h"), found.mttf),
        (reliability_label(found), reliability(found.reliability, found.unreliability)),
        (Message("Mission time, h").keyed("mission-time-h"), result.prediction.mission_time),
        (Message("MTTR, h").keyed("mttr-h"), result.mttr),
        (Message("Cost").keyed("cost"), result.cost),
    )


def present(record: Prediction, result: PredictionResult) -> Iterator[Block]:
    unit, found = RateUnit(record.rate_unit), result.indicators
    if found:
        answer = _("The failure rate is %(rate)s, an MTBF of %(mtbf)s h.")
        if not result.constant:
            answer = _("Over this mission the failure rate averages %(rate)s.")
        answer %= {"rate": unit.text(result.rate), "mtbf": format_number(result.mtbf)}
        answer = f"{answer} {survival(found)}"
    else:
        yield no_data(result.missing)
        answer = _("The parts that have data come to %(rate)s, so the rate is at least that.")
        answer %= {"rate": unit.text(result.known_rate)}
    yield from opening(record, answer, result.warnings)
    if found:
        yield _facts(result, found, unit)
    yield _parts(result, unit)
    yield from _pareto(result, unit)
    if found and found.curves:
        yield Heading(_("Over time"))
        yield from indicator_figures(found, unit, brief=result.constant)
    method = _(
        "Parts count: every part is needed, so λ = Σ units × base rate × ΠK, and MTBF = 1/λ."
    )
    items = result.prediction.items
    if any(item.law and item.law.rate is None and item.factor != 1 for item in items):
        method += " " + _("A part with no constant rate ages ΠK times as fast instead.")
    yield Text(method, "note")


def _facts(result: PredictionResult, found: Indicators, unit: RateUnit) -> Facts:
    return Facts(
        known(
            (_("Product"), result.prediction.items[0].name),
            (_("Mission time, h"), result.prediction.mission_time),
            (unit.title(_("Failure rate")), unit(result.rate)),
            (_("MTBF, h") if result.constant else _("1/rate over this mission, h"), result.mtbf),
            (_("MTTF, h"), found.mttf if not result.constant else None),
            (reliability_label(found), reliability(found.reliability, found.unreliability)),
            (_("MTTR, h"), result.mttr),
            (_("Steady availability"), _availability(result)),
            (_("Cost"), result.cost),
            (_("Weight"), result.weight),
            (_("Volume"), result.volume),
        )
    )


def _availability(result: PredictionResult) -> Cell:
    if result.availability is not None:
        return chance(result.availability)
    items = result.prediction.items
    laws = [
        (at, item.law) for at, item in enumerate(items) if item.law and result.lines[at].counted
    ]
    names = labels(items)
    if lacking := [names[at] for at, law in laws if law.timed and items[at].repair_time is None]:
        return Cell(_("Needs a repair time for: %(names)s") % {"names": listed(lacking)})
    fixed = any(not law.timed for _at, law in laws)
    return Cell(_("None for a fixed probability") if fixed else None)


def _parts(result: PredictionResult, unit: RateUnit) -> Table:
    items = result.prediction.items
    holders, numbers, last = {item.parent for item in items}, [""], dict[int, int]()
    for item in items[1:]:
        parent = item.parent or 0
        last[parent] = last.get(parent, 0) + 1
        numbers.append(f"{numbers[parent]}.{last[parent]}".lstrip("."))
    rows = []
    for at, (item, line) in enumerate(zip(items, result.lines, strict=True)):
        summed = at in holders and not item.law
        source = item.source if item.law else "" if summed else _("No data")
        own = ("", "") if summed else (unit(line.base_rate), item.factor if item.law else None)
        rate = Cell(unit(line.rate), bold=summed)
        named = numbers[at], Cell(item.name, bold=summed), item.reference, line.units
        rows.append((*named, *own, rate, line.share, source if line.counted else _("Not added")))
    columns = [
        Column(_("No.")),
        Column(_("Part"), width=26),
        Column(_("Reference")),
        Column(_("Units"), "integer"),
        Column(unit.title(_("Base rate"))),
        Column("ΠK"),
        Column(unit.title(_("Total rate"))),
        Column(_("Share"), "percent"),
        Column(_("Source"), width=26),
    ]
    return Table(columns, rows, _("Parts list"))


def _pareto(result: PredictionResult, unit: RateUnit) -> Iterator[Figure]:
    from riskreg.documents.charts import Bar, pareto_chart

    items = result.prediction.items
    bars = [
        Bar(name, unit(line.rate))
        for name, item, line in zip(labels(items), items, result.lines, strict=True)
        if item.law and line.counted
    ]
    if len(bars) > 1:
        chart = pareto_chart(bars, unit.title(_("Total rate")))
        yield Figure(chart, _("The parts that fail most."))
