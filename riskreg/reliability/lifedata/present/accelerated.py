"""An accelerated test."""

from riskreg.documents.blocks import Block, Cell, Column, Heading, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.engine.life.acceleration.laws import LAWS
from riskreg.engine.life.acceleration.results import AcceleratedFit
from riskreg.i18n import _, translated
from riskreg.reliability.lifedata.present.formats import (
    Line,
    amount,
    estimates,
    notices,
    percent,
    titled,
)
from riskreg.reliability.lifedata.present.life import fit_table, shape_means


def life_title(result: AcceleratedFit) -> str:
    return _("Median life") if result.at_use else _("Mean life")


def present_accelerated(
    result: AcceleratedFit, unit: str, stress: str, *, figures: bool = True
) -> list[Block]:
    stress, fit = stress or _("Stress"), result.at_use
    blocks: list[Block] = [Text(summary(result, unit, stress), "lead")]
    blocks += [Text(shape_means(fit))] if fit else []
    blocks += notices(result.warnings)
    if figures:
        from riskreg.reliability.lifedata.present.accelerated_charts import stress_figures

        blocks += stress_figures(result, unit, stress)
    if fit:
        blocks += [Heading(_("Life at the stress in use")), *fit_table(fit, unit)]
    blocks += [
        Heading(_("Life against stress")),
        *_law(result, unit),
        _levels(result, unit, stress),
    ]
    return [*blocks, Heading(_("How much the choice of law matters")), *_laws(result, unit)]


def summary(result: AcceleratedFit, unit: str, stress: str) -> str:
    facts = {
        "name": life_title(result),
        "stress": _("%(stress)s in use: %(level)s")
        % {"stress": stress, "level": format_number(result.settings.use)},
        "life": f"{format_number(result.life.value)} {unit}".strip(),
    }
    if not (bounds := result.life.bounds):
        return _("%(stress)s. %(name)s: %(life)s.") % facts
    facts |= {"low": amount(bounds[0], ""), "high": amount(bounds[1], unit)}
    facts["confidence"] = percent(result.confidence)
    return _("%(stress)s. %(name)s: %(life)s (%(confidence)s bounds %(low)s to %(high)s).") % facts


def _law(result: AcceleratedFit, unit: str) -> list[Block]:
    names = {"activation_energy": _("Activation energy (eV)")}
    lines: list[Line] = [
        (names.get(p.name, p.name), p.estimate, "number") for p in result.coefficients
    ]
    law, fit = translated(LAWS[result.settings.law]), result.at_use
    if not fit:
        lines.insert(0, (titled(_("Mean life in use"), unit), result.life, "number"))
        note = _("Least squares on ln L, where L is the mean life of a level.")
    elif fit.distribution == "lognormal":
        note = _("Maximum likelihood, with one σ at every stress. L is the median life.")
    else:
        note = _("Maximum likelihood, with one shape at every stress. L is the scale, or B63.2.")
    if result.settings.steps:
        note += " " + _("Exposure accumulates from step to step.")
    if result.settings.law == "arrhenius":
        note += " " + _("T is the temperature in °C plus 273.15.")
    return [estimates(lines, result.confidence, law, "" if fit else "Student"), Text(note, "note")]


def _levels(result: AcceleratedFit, unit: str, stress: str) -> Table:
    life, factor = titled(life_title(result), unit), _("Acceleration factor")
    weibull = result.at_use and result.at_use.distribution == "weibull"
    columns = [
        Column(stress),
        Column(_("Units")),
        Column(_("Failed")),
        Column(_("Own shape") if weibull else _("Own σ")),
        Column(_("Own data"), group=life),
        Column(_("By the law"), group=life),
        *(Column(title, group=factor) for title in (_("Estimate"), _("Lower"), _("Upper"))),
        Column(_("Remark")),
    ]
    rows = [
        (
            level.stress,
            level.units,
            level.failures,
            1 / level.own_sigma if weibull and level.own_sigma else level.own_sigma,
            level.own_life,
            level.fitted_life,
            level.factor.value,
            *(level.factor.bounds or (None, None)),
            _("Left out") if level.left_out else _("Mechanism changed?") if level.flag else "",
        )
        for level in result.levels
    ]
    used = [n for n in range(len(columns)) if any(row[n] not in (None, "") for row in rows)]
    return Table(
        [columns[n] for n in used],
        [[row[n] for n in used] for row in rows],
        _("Stress levels"),
        _("There are too many different stresses to list."),
    )


def _laws(result: AcceleratedFit, unit: str) -> list[Block]:
    measure = "AICc" if result.at_use else _("Scatter of ln L")
    life = titled(_("%(life)s in use") % {"life": life_title(result)}, unit)
    rows = [
        (
            Cell(translated(LAWS[other.law]), bold=other.law == result.settings.law),
            other.life,
            other.aicc if result.at_use else other.scatter,
        )
        for other in result.alternatives
        if not other.refusal
    ]
    shifted = _("The shifted law has a third constant, so it is the least sure far from the tests.")
    refusals = dict.fromkeys(other.refusal for other in result.alternatives if other.refusal)
    return [
        Table([Column(_("Life-stress law")), Column(life), Column(measure)], rows),
        *([Text(shifted, "note")] if len(rows) == len(LAWS) else []),
        *(Text(why, "note") for why in refusals),
    ]
