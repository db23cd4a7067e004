"""Maintenance decisions: each is an answer in a sentence, its figures and its curve."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Facts, Table, Text
from riskreg.documents.numbers import Value, format_probability, format_value
from riskreg.documents.numbers import format_number as number
from riskreg.engine.life.distributions import short
from riskreg.engine.life.maintenance.burn_in import BurnInResult
from riskreg.engine.life.maintenance.replacement import ReplacementResult
from riskreg.engine.life.maintenance.spares import SparesResult
from riskreg.engine.life.maintenance.warranty import WarrantyResult
from riskreg.i18n import Message
from riskreg.reliability.systems.present.curves import line_figure
from riskreg.reliability.systems.present.notices import opening
from riskreg.reliability.systems.present.values import Headline, chance, known, percent

STRATEGIES = {
    "corrective": Message("Corrective: run to failure"),
    "preventive": Message("Preventive: replace at an age"),
    "predictive": Message("Predictive: replace on condition"),
}


def axes(result: Any) -> tuple[str, str]:
    """The titles of the result's `curve`."""
    return {
        ReplacementResult: (_("Replacement age, h"), _("Cost an hour")),
        SparesResult: (_("Spares"), _("Chance of having enough")),
        BurnInResult: (_("Burn-in, h"), _("Reliability in service")),
        WarrantyResult: (_("Warranty, h"), _("Cost a unit sold")),
    }[type(result)]


def _figure(result: Any, caption: str, **more: Any) -> Block:
    across, up = axes(result)
    return line_figure(caption, (across, result.curve.x), (up, result.curve.y), **more)


def _facts(record: Any, result: Any, *items: tuple[str, Value | Cell]) -> Facts:
    law = result.study.law.describe()
    return Facts(known((_("Component"), str(record.component)), (_("Failure model"), law), *items))


def _share(value: float | None) -> str:
    return format_value(value, "percent")


def replacement_headline(result: ReplacementResult) -> Headline:
    return known(
        (Message("Cheapest").keyed("cheapest"), STRATEGIES[result.strategy]),
        (
            Message("Best age, h").keyed("best-age-h"),
            result.age if result.strategy == "preventive" else None,
        ),
        (Message("Cost an hour").keyed("cost-an-hour"), getattr(result, f"{result.strategy}_cost")),
    )


def replacement(record: Any, result: ReplacementResult) -> Iterator[Block]:
    from riskreg.documents.charts import Mark, Rule

    study, failing = result.study, result.corrective_cost
    costs = {name: getattr(result, f"{name}_cost") for name in STRATEGIES}
    best = costs[result.strategy]
    saving = _share(1 - best / failing if failing else 0)
    answer = {
        "corrective": _("Run it to failure, at %(cost)s an hour: no planned replacement pays."),
        "preventive": _(
            "Replace it at %(age)s h. That costs %(cost)s an hour, "
            "%(saving)s less than running it to failure."
        ),
        "predictive": _(
            "Monitor it, and replace it on condition. That costs %(cost)s an hour, "
            "%(saving)s less than running it to failure."
        ),
    }[result.strategy] % {"age": number(result.age), "cost": number(best), "saving": saving}
    yield from opening(record, answer, result.warnings)
    yield _facts(
        record,
        result,
        (_("Cost of a planned replacement"), study.planned_cost),
        (_("Cost of a failure"), study.failure_cost),
        (_("Share that monitoring catches"), percent(study.detection)),
        (_("Cost of monitoring, an hour"), study.monitoring_cost),
        (_("Best replacement age, h"), result.age),
        (_("Units that fail before that age"), percent(result.failing_first)),
    )
    rows = [
        (Cell(STRATEGIES[name], bold=name == result.strategy), cost, 8760 * cost)
        for name, cost in costs.items()
        if cost is not None
    ]
    yield Table([*map(Column, (_("Strategy"), _("Cost an hour"), _("Cost in 8,760 h")))], rows)
    marks = (
        [Mark(result.age, result.preventive_cost, f"{number(result.age)} h")] if result.age else []
    )
    rules = [Rule("y", failing, _("Run to failure"))]
    rules += [Rule("y", costs["predictive"], _("On condition"))] if study.detection else []
    yield _figure(result, _("The long-run cost of each age."), marks=marks, rules=rules, low=0)
    yield Text(result.method, "note")
    if result.predictive_cost is not None:
        method = _(
            "On condition: cost per hour = (d·Cp + (1 − d)·Cf)/MTTF + monitoring, where d is the "
            "share caught. A unit that is caught has run its whole life."
        )
        yield Text(method, "note")


def spares_headline(result: SparesResult) -> Headline:
    return known(
        (
            Message("Spares for %(time)s h", time=short(result.study.period)).keyed("spares"),
            result.spares,
        ),
        (
            Message("Chance of having enough").keyed("chance-of-having-enough"),
            percent(result.achieved),
        ),
        (Message("Failures expected").keyed("failures-expected"), result.expected_failures),
        (Message("Cost of the stock").keyed("cost-of-the-stock"), result.cost),
    )


def spares(record: Any, result: SparesResult) -> Iterator[Block]:
    from riskreg.documents.charts import Mark, Rule

    study = result.study
    answer = _("Keep %(spares)s in stock: the chance that this lasts %(period)s h is %(chance)s.")
    facts = {"spares": format_value(result.spares), "period": number(study.period)}
    yield from opening(
        record, answer % (facts | {"chance": _share(result.achieved)}), result.warnings
    )
    yield _facts(
        record,
        result,
        (_("Units in service"), study.units),
        (_("Period, h"), study.period),
        (_("Wanted chance of having enough"), percent(study.confidence)),
        *spares_headline(result),
    )
    marks = [Mark(result.spares, result.achieved, facts["spares"])]
    rules = [Rule("y", study.confidence, _("Wanted"))]
    caption = _("The chance that each stock lasts the period.")
    yield _figure(result, caption, style="line_points", marks=marks, rules=rules, low=0, high=1)
    yield Text(result.method, "note")


def burn_in_headline(result: BurnInResult) -> Headline:
    in_service = Message("Reliability R(%(time)s h)", time=short(result.study.mission_time))
    return known(
        (Message("Burn-in, h").keyed("burn-in-h"), result.time),
        (in_service.keyed("reliability-in-service"), chance(result.reliability)),
        (Message("Lost in burn-in").keyed("lost-in-burn-in"), percent(result.lost)),
        (Message("Cost a unit shipped").keyed("cost-a-unit-shipped"), result.cost),
    )


def burn_in(record: Any, result: BurnInResult) -> Iterator[Block]:
    from riskreg.documents.charts import Mark, Rule

    study, hours = result.study, f"{number(result.time)} h"
    if result.time:
        answer = _(
            "Burn in for %(time)s. Reliability over %(mission)s h rises from %(before)s to "
            "%(after)s, and %(lost)s of the batch is lost."
        )
    elif study.target:
        answer = _("No burn-in is needed: the reliability is %(before)s already.")
    else:
        answer = _("Do not burn in: it would cost more than the failures that it prevents.")
    facts = {"time": hours, "mission": number(study.mission_time), "lost": _share(result.lost)}
    facts["before"], facts["after"] = map(
        format_probability, (result.reliability_without, result.reliability)
    )
    yield from opening(record, answer % facts, result.warnings)
    yield _facts(
        record,
        result,
        (_("Mission time, h"), study.mission_time),
        (_("Target reliability"), chance(study.target)),
        (_("Acceleration"), study.acceleration),
        (_("Cost of a unit in burn-in, an hour"), study.hourly_cost),
        (_("Cost of a failure in burn-in"), study.scrap_cost),
        (_("Cost of a failure in service"), study.failure_cost),
        *burn_in_headline(result),
        (_("Cost a unit shipped with no burn-in"), result.cost_without),
    )
    marks = [Mark(result.time, result.reliability, hours)]
    rules = [Rule("y", study.target, _("Target"))] if study.target else []
    yield _figure(result, _("The reliability of the units that pass."), marks=marks, rules=rules)
    if curve := result.cost_curve:
        yield line_figure(
            _("Burn-in, scrap and failures in service together."),
            (_("Burn-in, h"), curve.x),
            (_("Cost a unit shipped"), curve.y),
            marks=[Mark(result.time, result.cost, hours)],
        )
    yield Text(result.method, "note")


def warranty_headline(result: WarrantyResult) -> Headline:
    each = Message("Cost a unit sold, over %(time)s h", time=short(result.study.period))
    return known(
        (each.keyed("cost-a-unit-sold"), result.cost_per_unit),
        (Message("Cost in all").keyed("cost-in-all"), result.cost),
        (Message("Claims expected").keyed("claims-expected"), result.claims),
        (Message("Units with a claim").keyed("units-with-a-claim"), percent(result.failing)),
        (
            Message("Longest warranty within the budget, h").keyed(
                "longest-warranty-within-the-budget-h"
            ),
            result.longest_period,
        ),
    )


def warranty(record: Any, result: WarrantyResult) -> Iterator[Block]:
    from riskreg.documents.charts import Mark, Rule

    study = result.study
    facts = {"period": number(study.period), "each": number(result.cost_per_unit)}
    facts |= {"all": number(result.cost), "longest": number(result.longest_period)}
    answer = _("A warranty of %(period)s h costs %(each)s a unit sold, and %(all)s in all.")
    if study.budget:
        answer += " " + _("The budget pays for %(longest)s h.")
    yield from opening(record, answer % facts, result.warnings)
    yield _facts(
        record,
        result,
        (_("Warranty, operating h"), study.period),
        (_("Units sold"), study.units),
        (_("Cost of a claim"), study.claim_cost),
        (_("Budget a unit sold"), study.budget),
        *warranty_headline(result),
    )
    marks = [Mark(study.period, result.cost_per_unit, f"{facts['period']} h")]
    rules = [Rule("y", study.budget, _("Budget"))] if study.budget else []
    yield _figure(result, _("What each length of warranty costs."), marks=marks, rules=rules)
    yield Text(result.method, "note")
