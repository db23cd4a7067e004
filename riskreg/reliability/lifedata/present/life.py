"""A life-data analysis."""

from riskreg.documents.blocks import Block, Cell, Column, Facts, Heading, Notice, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.engine.life.empirical import thinned
from riskreg.engine.life.fitting.analysis import LifeAnalysis
from riskreg.engine.life.fitting.families import FAMILIES
from riskreg.engine.life.fitting.results import LifeFit
from riskreg.i18n import Message, _, translated
from riskreg.reliability.lifedata.present.formats import (
    Line,
    amount,
    estimates,
    notices,
    percent,
    titled,
)

MOST_STEPS = 20
METHODS = {
    "mle": Message("maximum likelihood"),
    "rank": Message("rank regression of time on median ranks"),
    "zero-failure": Message("exact bound for no failures"),
}


def present_life(
    result: LifeAnalysis, unit: str, *, repair: bool = False, figures: bool = True
) -> list[Block]:
    fit = result.fit or result.fallback
    blocks: list[Block] = [Notice(result.refusal, "error")] if result.refusal else []
    if fit:
        blocks += [Text(summary(fit, unit, repair), "lead")]
        blocks += (
            [Text(meaning)] if result.fit and not repair and (meaning := shape_means(fit)) else []
        )
        blocks += notices(result.warnings if result.fit else fit.warnings)
    plots: list[Block] = []
    if figures:
        from riskreg.reliability.lifedata.present.life_charts import life_figures

        plots = life_figures(result, unit, repair)
    blocks += [*plots[:1], *(fit_table(fit, unit, repair) if fit else [])]
    blocks += [_facts(result, unit, repair), *plots[1:]]
    if result.tally.failures:
        blocks += [Heading(_("Which distribution fits")), *_ranking(result)]
        blocks += [
            Heading(_("With no distribution assumed")),
            *_empirical(result, unit, repair, figures),
        ]
    return blocks


def summary(fit: LifeFit, unit: str, repair: bool = False) -> str:
    law = translated(FAMILIES[fit.distribution].title)
    if not fit.curve:
        life = next((b for b in fit.b_lives if b.at == 0.1), fit.b_lives[0])
        return _("%(law)s: with %(confidence)s confidence, %(name)s is at least %(life)s.") % {
            "law": law,
            "confidence": percent(fit.confidence),
            "name": f"B{100 * life.at:g}",
            "life": amount((life.estimate.bounds or (None,))[0], unit),
        }
    facts = {
        "law": law,
        "mean": amount(fit.curve.mean, unit),
        "life": amount(fit.curve.quantile(0.9 if repair else 0.1), unit),
    }
    if repair:
        return (
            _("%(law)s: a repair takes %(mean)s on average; nine in ten end by %(life)s.") % facts
        )
    return _("%(law)s: the mean life is %(mean)s, and one unit in ten fails by %(life)s.") % facts


def shape_means(fit: LifeFit) -> str:
    """Where on the bathtub curve the part is, as far as the bounds can tell."""
    if not fit.curve:
        return ""
    if fit.distribution == "exponential":
        return _(
            "This distribution assumes a constant failure rate: a used unit is as good as a "
            "new one."
        )
    if fit.distribution == "normal":
        return _("Under this distribution the failure rate rises with age, as in wear-out.")
    if fit.distribution == "lognormal":
        return _(
            "Under this distribution the failure rate rises to a peak and then falls, as in "
            "fatigue."
        )
    shape = fit.parameter("shape")
    facts = {"shape": format_number(shape.value)}
    if not shape.bounds:
        return (
            _(
                "The shape is %(shape)s, with no bounds. Below 1 means early failures, 1 random "
                "failures, and above 1 wear-out."
            )
            % facts
        )
    facts |= {"low": format_number(shape.bounds[0]), "high": format_number(shape.bounds[1])}
    if shape.bounds[0] > 1:
        return (
            _(
                "The shape is %(shape)s (%(low)s to %(high)s), above 1: wear-out. The failure "
                "rate rises with age, so replacing units in time can pay."
            )
            % facts
        )
    if shape.bounds[1] < 1:
        return (
            _(
                "The shape is %(shape)s (%(low)s to %(high)s), below 1: early failures. The "
                "failure rate falls with age, so burn-in helps."
            )
            % facts
        )
    return (
        _(
            "The shape is %(shape)s (%(low)s to %(high)s). Its bounds include 1, so the data "
            "cannot tell the failures from random ones at a constant rate."
        )
        % facts
    )


def fit_table(fit: LifeFit, unit: str, repair: bool = False) -> list[Block]:
    log = fit.distribution == "lognormal"
    names = {
        "shape": _("Shape β"),
        "scale": titled(_("Scale η"), unit),
        "location": titled(_("Location γ"), unit),
        "rate": titled(_("Rate λ"), f"1/{unit}" if unit else ""),
        "mu": _("Mean of ln t, μ") if log else titled(_("Mean μ"), unit),
        "sigma": _("Deviation of ln t, σ") if log else titled(_("Deviation σ"), unit),
    }
    lines: list[Line] = [(names[p.name], p.estimate, "number") for p in fit.parameters]
    if fit.distribution == "exponential":
        mean = fit.parameter("rate").mapped(lambda rate: 1 / rate if rate else float("inf"))
        lines.append((titled("MTTR" if repair else "MTTF", unit), mean, "number"))
    elif fit.curve and fit.distribution != "normal":
        lines.append((titled("MTTR" if repair else "MTTF", unit), fit.mean, "number"))
    for life in fit.b_lives:
        name = _("%(share)s repaired by") if repair else _("B%(number)g life")
        name = (
            _("Median")
            if life.at == 0.5
            else name % {"share": percent(life.at), "number": 100 * life.at}
        )
        lines.append((titled(name, unit), life.estimate, "number"))
    for r in fit.reliabilities:
        value = r.estimate.mapped(lambda v: 1 - v) if repair else r.estimate
        lines.append((f"{'M' if repair else 'R'}({amount(r.at, unit)})", value, "probability"))
    caption = f"{translated(FAMILIES[fit.distribution].title)}, {translated(METHODS[fit.method])}"
    table = estimates(lines, fit.confidence, caption, "" if fit.curve else _("one-sided"))
    if not any(estimate.likelihood_ratio for _title, estimate, _style in lines):
        return [table]
    note = _(
        "Bounds are two-sided. Quote the likelihood-ratio bounds: Fisher bounds are narrower than "
        "they claim unless failures are many."
    )
    if any(not estimate.likelihood_ratio for _title, estimate, _style in lines if estimate.fisher):
        note += " " + _("For the mean, only Fisher bounds are worked out.")
    return [table, Text(note, "note")]


def _facts(result: LifeAnalysis, unit: str, repair: bool) -> Facts:
    tally, fit = result.tally, result.fit
    items: list[tuple[str, float | None]] = [
        (_("Repairs") if repair else _("Units"), tally.units),
        (_("Finished") if repair else _("Failed"), tally.failures),
        (_("Unfinished") if repair else _("Suspended"), tally.suspended),
        (_("Before the first inspection"), tally.left_censored or None),
        (_("Between inspections"), tally.interval_censored or None),
        (titled(_("Longest time"), unit), result.longest),
        (_("Log-likelihood"), fit.log_likelihood if fit else None),
        (_("Correlation"), fit.correlation if fit else None),
    ]
    return Facts([item for item in items if item[1] is not None])


def _ranking(result: LifeAnalysis) -> list[Block]:
    best, chosen = result.ranking[0].aicc, result.fit.distribution if result.fit else ""
    tested = any(c.test for c in result.ranking)
    columns = [
        Column(_("Distribution")),
        Column(_("Log-likelihood")),
        Column("AICc"),
        Column("ΔAICc"),
    ]
    columns += [Column(name, group="Kolmogorov-Smirnov") for name in ("D", "p") if tested]
    rows: list[list[Cell | float | None]] = []
    refused: dict[str, list[str]] = {}
    for c in result.ranking:
        title = translated(FAMILIES[c.distribution].title)
        if c.refusal:
            refused.setdefault(translated(c.refusal), []).append(title)
            continue
        behind = None if c.aicc is None or best is None else round(c.aicc - best, 2)
        test = [c.test.distance, c.test.p_value] if c.test else [None, None]
        name = Cell(title, bold=c.distribution == chosen)
        rows.append([name, c.log_likelihood, c.aicc, behind, *(test if tested else ())])
    method = _("The lowest AICc fits best; distributions within 2 of it fit about as well.")
    test_note = _(
        "Kolmogorov-Smirnov p-values come from 999 simulated samples; below 0.05 rejects."
    )
    if not tested:
        test_note = _("The Kolmogorov-Smirnov test needs four or more exact times, none censored.")
    return [
        Table(columns, rows),
        Text(f"{method} {test_note}", "note"),
        *(Text(f"{'; '.join(laws)}: {why}", "note") for why, laws in refused.items()),
    ]


def _empirical(result: LifeAnalysis, unit: str, repair: bool, steps: bool) -> list[Block]:
    table, per = result.table, f"1/{unit}" if unit else ""
    columns = [
        Column(titled(_("From"), unit)),
        Column(titled(_("To"), unit)),
        Column(_("At the start")),
        Column(_("Finished") if repair else _("Failed")),
        Column(_("Unfinished") if repair else _("Suspended")),
        Column(_("R at the end")),
        Column(titled("f", per)),
        Column(titled("z", per)),
    ]
    rows = [
        (c.start, c.end, c.working, c.failures, c.suspended, c.reliability, c.density, c.hazard)
        for c in table.classes
    ]
    blocks: list[Block] = [Table(columns, rows, _("Empirical table"))]
    if result.tally.suspended:
        blocks.append(Text(_("R, f and z allow for the suspended units."), "note"))
    if table.mean is not None:
        mean, deviation = titled(_("Sample mean"), unit), titled(_("Sample deviation"), unit)
        blocks.append(Facts([(mean, table.mean), (deviation, table.deviation)]))
    return [*blocks, _steps(result, unit)] if steps else blocks


def _steps(result: LifeAnalysis, unit: str) -> Table:
    time = Column(titled(_("Time"), unit))
    shown = [result.steps[i] for i in thinned(len(result.steps), MOST_STEPS)]
    part = "" if len(shown) == len(result.steps) else " " + _("(a selection of its steps)")
    if result.estimator == "turnbull":
        rows = [(step.time, step.reliability) for step in shown]
        return Table([time, Column("R")], rows, _("Turnbull estimate") + part)
    group = _("%(confidence)s Greenwood") % {"confidence": percent(result.settings.confidence)}
    columns = [time, Column(_("At risk")), Column(_("Events")), Column("R")]
    return Table(
        [*columns, Column(_("Lower"), group=group), Column(_("Upper"), group=group)],
        [
            (s.time, s.at_risk, s.failures, s.reliability, *(s.bounds or (None, None)))
            for s in shown
        ],
        _("Kaplan-Meier estimate") + part,
    )
