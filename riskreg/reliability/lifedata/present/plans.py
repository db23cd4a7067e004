"""Test plans: an evaluated test, a sized one, and a sequential one."""

import math

from riskreg.documents.blocks import Block, Cell, Column, Facts, Table, Text
from riskreg.documents.cells import quantity
from riskreg.documents.numbers import format_number
from riskreg.engine.life.plans.evaluation import FIT, Evaluation
from riskreg.engine.life.plans.sequential import Verdict
from riskreg.engine.life.plans.sizing import Sizing
from riskreg.i18n import _
from riskreg.reliability.lifedata.present.formats import amount, notices, percent

H = "h"


def evaluation_summary(result: Evaluation) -> str:
    facts = {
        "confidence": percent(result.trial.confidence),
        "least": amount(result.at_least, H),
        "fit": amount(result.fit_at_most, "FIT"),
    }
    if not result.bounds:
        return (
            _(
                "With %(confidence)s confidence the MTBF is at least %(least)s, and the failure "
                "rate at most %(fit)s."
            )
            % facts
        )
    low, high = result.bounds
    facts |= {"mtbf": amount(result.mtbf, H), "low": amount(low, ""), "high": amount(high, H)}
    return _("The MTBF is %(mtbf)s (%(confidence)s bounds %(low)s to %(high)s).") % facts


def present_evaluation(result: Evaluation) -> list[Block]:
    from riskreg.reliability.lifedata.present.plan_charts import confidence_curve

    trial = result.trial
    low, high = result.bounds or (None, None)
    two = _("%(confidence)s two-sided") % {"confidence": percent(trial.confidence)}
    one = _("%(confidence)s one-sided") % {"confidence": percent(trial.confidence)}
    columns = [Column(_("Measure")), Column(_("Estimate"))]
    columns += [Column(end, group=g) for g in (two, one) for end in (_("Lower"), _("Upper"))]
    rows = [[_("MTBF (h)"), result.mtbf, low, high, result.at_least, None]]
    for title, per in ((_("Failure rate (1/h)"), 1.0), (_("Failure rate (FIT)"), FIT)):
        mtbfs = (result.mtbf, high, low, None, result.at_least)
        rows.append([title, *(1 / mtbf / per if mtbf else None for mtbf in mtbfs)])
    if not result.mtbf:
        columns, rows = [columns[0], *columns[4:]], [[row[0], *row[4:]] for row in rows]
    stop = _("At the last failure") if trial.duration is None else amount(trial.duration, H)
    facts = Facts(
        [
            (_("Units"), trial.units),
            (_("Failures"), len(trial.failure_times)),
            (_("Stopped"), stop),
            (_("Failed units replaced"), _("Yes") if trial.replaced else _("No")),
            (_("Acceleration factor"), trial.acceleration),
            (_("Total time in use (h)"), result.total_time),
        ]
    )
    method = _(
        "A constant failure rate is assumed. MTBF = total time / failures; its lower bounds are "
        "chi-square with %(freedom)d degrees of freedom."
    )
    return [
        Text(evaluation_summary(result), "lead"),
        *notices(result.warnings),
        facts,
        *_listed(trial.failure_times),
        Table(columns, [[*map(quantity, row)] for row in rows]),
        confidence_curve(result),
        Text(method % {"freedom": result.freedom}, "note"),
    ]


def _listed(times: tuple[float, ...]) -> list[Block]:
    listed = "; ".join(map(format_number, sorted(times)))
    return [Text(_("Failures at %(times)s h.") % {"times": listed})] if times else []


def _at_least(hours: float | None) -> str:
    """Rounded up, since a shorter test would not show the target."""
    if not hours:
        return amount(hours, H)
    step = min(1, 10 ** (math.floor(math.log10(hours)) - 3))
    return amount(math.ceil(round(hours / step, 6)) * step, H)


def sizing_summary(result: Sizing) -> str:
    size = result.size
    facts = {"time": _at_least(size.test_time), "failures": size.failures, "units": size.units}
    if not size.units:
        return _("Test for %(time)s in all. Failures allowed: %(failures)d.") % facts
    facts["each"] = _at_least(size.duration)
    return _("Test %(units)d units for %(each)s each. Failures allowed: %(failures)d.") % facts


def present_sizing(result: Sizing) -> list[Block]:
    from riskreg.reliability.lifedata.present.plan_charts import operating_characteristic

    target = result.target
    columns = [Column(_("Failures allowed")), Column(_("Least total time (h)")), Column(_("Units"))]
    columns += [
        Column(_("Duration (h)")),
        Column(_("Chance to pass at the design MTBF"), "percent"),
    ]
    rows = [
        (
            Cell(s.failures, bold=s == result.size),
            s.test_time,
            s.units,
            s.duration,
            s.chance_to_pass,
        )
        for s in result.options
    ]
    method = _(
        "A constant failure rate is assumed, and failed units are replaced. Total time = "
        "MTBF·χ²(confidence, 2r + 2)/2, divided by the acceleration factor."
    )
    facts: list[tuple[str, float | Cell | None]] = [
        (_("MTBF to show (h)"), target.mtbf),
        (_("Confidence"), Cell(target.confidence, "percent")),
        (_("Acceleration factor"), target.acceleration),
        (_("Design MTBF (h)"), target.design_mtbf),
    ]
    return [
        Text(sizing_summary(result), "lead"),
        Facts(facts),
        Table(columns, rows, _("Plans that show the same target")),
        operating_characteristic(result),
        Text(method, "note"),
    ]


def verdict_summary(result: Verdict) -> str:
    return {
        "accept": _("Accept: the line was reached at %(time)s. Failures: %(failures)d."),
        "reject": _("Reject: the line was reached at %(time)s. Failures: %(failures)d."),
        "continue": _("Continue: accept at %(time)s if the failures stay at %(failures)d."),
    }[result.decision] % {"time": amount(result.time, H), "failures": result.failures}


def present_verdict(result: Verdict) -> list[Block]:
    from riskreg.reliability.lifedata.present.plan_charts import sequential_chart

    test, most = result.test, max(result.failures + 3, int(result.reject) + 5)
    facts: list[tuple[str, float | Cell | None]] = [
        (_("MTBF to accept (h)"), test.good_mtbf),
        (_("MTBF to reject (h)"), test.poor_mtbf),
        (_("Producer's risk"), Cell(test.producer_risk, "percent")),
        (_("Consumer's risk"), Cell(test.consumer_risk, "percent")),
        (_("Running time so far (h)"), test.elapsed),
    ]
    columns = [_("Failures"), _("Reject if by (h)"), _("Accept on reaching (h)")]
    counts = range(max(0, most - 40), most + 1)
    rows = [(r, result.reject_time(r), result.accept_time(r)) for r in counts]
    method = _(
        "Wald's sequential test for a constant failure rate, not truncated. Times are summed over "
        "all units on test."
    )
    return [
        Text(verdict_summary(result), "lead"),
        *notices(result.warnings),
        Facts(facts),
        *_listed(test.failure_times),
        sequential_chart(result, most),
        Table([Column(title) for title in columns], rows, _("Decision table")),
        Text(method, "note"),
    ]
