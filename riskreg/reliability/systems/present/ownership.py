"""Designs side by side, by their cost of ownership."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Facts, Figure, Table, Text
from riskreg.documents.cells import quantity
from riskreg.documents.numbers import format_number as number
from riskreg.engine.life.distributions import short
from riskreg.engine.life.maintenance.ownership import DesignCost, OwnershipResult
from riskreg.i18n import Message
from riskreg.reliability.systems.models import OwnershipStudy
from riskreg.reliability.systems.present.curves import SIZE
from riskreg.reliability.systems.present.notices import lacking, opening
from riskreg.reliability.systems.present.values import INCOMPLETE, Headline, percent


def headline(result: OwnershipResult) -> Headline:
    if result.missing:
        return INCOMPLETE
    least = min(cost.total for cost in result.costs)
    cost = Message("Cost of ownership to year %(years)s", years=short(result.study.years))
    return [
        (Message("Cheapest").keyed("cheapest"), result.cheapest),
        (cost.keyed("cost-of-ownership"), least),
    ]


def present(record: OwnershipStudy, result: OwnershipResult) -> Iterator[Block]:
    from riskreg.documents.charts import Axis, Series, xy_chart

    study = result.study
    if result.missing:
        yield lacking(result.missing)
    yield from opening(record, "" if result.missing else _answer(result), result.warnings)
    yield Facts(
        [
            (_("Years of use"), study.years),
            (_("Operating hours a year"), study.hours_per_year),
            (_("Cost of downtime, an hour"), study.downtime_cost),
            (_("Discount rate"), percent(study.discount_rate)),
        ]
    )
    if result.costs:
        yield _side_by_side(result.costs)
        series = [Series(cost.design.name, cost.curve.x, cost.curve.y) for cost in result.costs]
        chart = xy_chart(series, Axis(_("Years")), Axis(_("Cost so far"), low=0), **SIZE)
        yield Figure(chart, _("How the cost of each design mounts."))
    yield Text(result.method, "note")


def _answer(result: OwnershipResult) -> str:
    facts = {
        "name": result.cheapest,
        "total": number(min(cost.total for cost in result.costs)),
        "years": number(result.study.years),
        "saving": number(result.saving),
        "even": number(result.break_even, 2),
    }
    sentences = [_("“%(name)s” costs %(total)s to own until year %(years)s.")]
    if result.saving:
        sentences.append(_("That is %(saving)s less than the next design."))
    if result.break_even:
        sentences.append(_("It draws ahead at year %(even)s."))
    return " ".join(sentences) % facts


def _side_by_side(costs: tuple[DesignCost, ...]) -> Table:
    titles = [
        _("Failure model"),
        _("Cost of a repair"),
        _("Repair time, h"),
        _("Failures expected"),
        _("Downtime, h"),
        _("Purchase"),
        _("Upkeep"),
        _("Repairs"),
        _("Cost of downtime"),
        Cell(_("Cost of ownership"), bold=True),
    ]
    columns = [
        (
            c.design.law.describe() if c.design.law else None,
            c.design.repair_cost,
            c.design.repair_time,
        )
        + (c.failures, c.downtime, c.purchase, c.upkeep, c.repairs, c.lost_production)
        + (Cell(c.total, bold=True),)
        for c in costs
    ]
    heads = [Column(_("Design")), *(Column(cost.design.name, width=24) for cost in costs)]
    caption = _("Upkeep, repairs and the cost of downtime are present values.")
    return Table(
        heads, list(zip(titles, *(map(quantity, c) for c in columns), strict=True)), caption
    )
