"""A component's failure model."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Facts, Heading, Notice, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.engine.life.distributions import short
from riskreg.engine.life.failure_model import FailureResult
from riskreg.engine.life.rates import unit_label
from riskreg.i18n import Message, grouped, translated
from riskreg.projects.models import FailureModel
from riskreg.reliability.systems.present.curves import indicator_facts, indicator_figures, survival
from riskreg.reliability.systems.present.values import (
    Headline,
    RateUnit,
    chance,
    known,
    reliability_label,
)


def headline(result: FailureResult) -> Headline:
    found = result.indicators
    return known(
        (Message("MTTF, h").keyed("mttf-h"), found.mttf),
        (reliability_label(found), chance(found.reliability)),
    )


def present(record: FailureModel, result: FailureResult) -> Iterator[Block]:
    unit, part = RateUnit(record.rate_unit), record.component
    yield Text(f"{translated(record.describe())}. {survival(result.indicators)}", "lead")
    yield from map(Notice, result.warnings)
    yield Facts(
        known(
            (_("Reference"), part.reference or None),
            (_("Quantity"), part.quantity),
            (_("Cost of one"), part.cost),
            (_("Weight of one"), part.weight),
            (_("Volume of one"), part.volume),
            (_("Mean time to repair, h"), record.repair_time),
            (_("Steady availability"), _availability(result)),
            (_("Source"), record.source or _("Not given")),
        )
    )
    if result.corrections:
        yield Heading(_("Stress corrections"))
        yield steps(record, result)
    yield Heading(_("Indicators of one unit"))
    yield indicator_facts(result.indicators, unit)
    yield from indicator_figures(result.indicators, unit)


def _availability(result: FailureResult) -> Cell:
    if result.availability is not None:
        return chance(result.availability)
    return Cell(_("Needs a repair time") if result.law.timed else _("None for a fixed probability"))


def steps(record: FailureModel, result: FailureResult, caption: str = "") -> Table:
    """From the figure as typed to the one that the analyses use."""
    unit, base = RateUnit(record.rate_unit), result.data.law
    typed = (
        base.describe()
        if record.rate is None
        else f"{grouped(short(record.rate))} {unit_label(record.rate_unit)}"
    )
    rows: list[tuple[str, str, str, Cell]] = []
    rows.append(("", _("Before corrections"), typed, Cell(unit(base.rate) or "", "number")))
    for found in result.corrections:
        rows += [
            (found.name, step.name, step.formula, Cell(step.value, "number"))
            for step in found.steps
        ]
    product = "·".join(format_number(found.factor) for found in result.corrections)
    rows.append(("", _("All factors"), f"ΠK = {product}", Cell(result.factor, "number")))
    if base.rate is not None:
        rate = Cell(unit(result.law.rate), "number", bold=True)
        rows.append(("", unit.title(_("Corrected rate")), "λ = λbase·ΠK", rate))
    else:
        rows.append(("", _("Ageing ΠK times as fast"), result.law.describe(), Cell("")))
    titles = _("Correction"), _("Step"), _("Working"), _("Value")
    return Table([*map(Column, titles)], rows, caption)
