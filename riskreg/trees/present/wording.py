"""Sentences and tables that fault trees and event trees share."""

from collections.abc import Sequence

from riskreg.documents.blocks import Block, Cell, Column, Figure, Heading, Notice, Table
from riskreg.documents.numbers import format_bounds, format_number, notation_of
from riskreg.engine.trees.analysis import bases
from riskreg.engine.trees.analysis.results import (
    BOUNDS,
    EXACT,
    Answer,
    Curve,
    CutSet,
    Settings,
    Uncertainty,
)
from riskreg.engine.trees.model import Model
from riskreg.i18n import Message, _, gettext_noop, translated

MOST_NAMED = 50


def answer_cell(answer: Answer, bold: bool = False) -> Cell:
    if answer.bounds:
        low, high = format_bounds(*answer.bounds)
        return Cell(_("%(low)s to %(high)s (bounds)") % {"low": low, "high": high}, bold=bold)
    return Cell(answer.probability, "probability", bold=bold)


def method_name(answer: Answer) -> str:
    names = {EXACT: _("exact (binary decision diagram)"), BOUNDS: _("proven bounds")}
    return names.get(answer.method, _("incomplete"))


def hours(settings: Settings) -> str:
    return _("%(time)s h") % {"time": format_number(settings.mission_time)}


def listed(names: Sequence[str], most: int = MOST_NAMED) -> str:
    text = ", ".join(map(translated, names[:most]))
    if len(names) > most:
        return _("%(names)s and %(count)s more") % {"names": text, "count": len(names) - most}
    return text


def basis_name(averaged: bool) -> str:
    return _("average over whole test cycles") if averaged else _("at the end of the mission")


def pfd_label(curve: Curve) -> Message:
    """Names the higher of the two averages, which is the one that counts."""
    if (curve.pfd_avg or 0) > curve.average * (1 + 1e-6):
        return Message("PFDavg over whole test cycles")
    return Message("PFDavg over %(time)s h", time=bases.hours(curve.times[-1]))


def on_basis(title: str, averaged: bool) -> str:
    """A column's title, where tested events make the basis matter."""
    return f"{title} ({basis_name(averaged)})"


def notices(
    settings: Settings,
    missing: Sequence[str],
    warnings: Sequence[str],
    reasons: Sequence[tuple[str, str]] = (),
) -> list[Block]:
    blocks: list[Block] = []
    if missing:
        why = dict(reasons)
        names = [f"{name} ({translated(why[name])})" if name in why else name for name in missing]
        text = _("Incomplete. Data is missing for: %(names)s.") % {"names": listed(names)}
        blocks.append(Notice(text, "error"))
    if settings.forced:
        states = [f"{f.name} = {_('true') if f.state else _('false')}" for f in settings.forced]
        blocks.append(Notice(_("What-if: %(states)s.") % {"states": listed(states)}, "info"))
    return blocks + [Notice(warning) for warning in warnings]


def xor_warnings(model: Model) -> list[str]:
    """Handbooks define XOR as "exactly one", and Open-PSA as "an odd number"."""
    names = [gate.name for gate in model.gates if gate.kind == "xor" and len(gate.inputs) > 2]
    text = gettext_noop(
        "These XOR gates are true for any odd number of inputs, not for exactly one: %(names)s."
    )
    return [Message(text, names=", ".join(names[:MOST_NAMED]))] if names else []


def cut_set_text(cut: CutSet) -> str:
    return " · ".join(cut.events) or _("(no failure is needed)")


def share(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole else None


def sampling(settings: Settings) -> str:
    text = _("%(trials)s Monte Carlo trials, seed %(seed)s")
    return text % {"trials": format_number(settings.trials), "seed": settings.seed}


def uncertainty_table(rows: Sequence[tuple[str, Uncertainty]], caption: str) -> Table:
    titles = [_("Mean"), _("Standard deviation"), *(f"{n}%" for n, _p in rows[0][1].percentiles)]
    values = [(n, (u.mean, u.deviation, *dict(u.percentiles).values())) for n, u in rows]
    notation = notation_of(value for _name, row in values for value in row)
    return Table(
        [Column(_("Outcome")), *(Column(title, "number") for title in titles)],
        [[name, *(Cell(v, notation=notation) for v in row)] for name, row in values],
        caption,
    )


def uncertainty_blocks(
    top: str,
    found: Uncertainty,
    settings: Settings,
    pictures: bool,
    average: Uncertainty | None = None,
) -> list[Block]:
    rows = [(top, found)]
    if average:
        rows = [(on_basis(top, False), found), (on_basis(top, True), average)]
    table = uncertainty_table(rows, sampling(settings))
    blocks: list[Block] = [Heading(_("Uncertainty"), 2), table]
    if pictures and len(found.counts) > 1:
        blocks.append(histogram(found, _("Probability of the top event")))
    return blocks


def histogram(found: Uncertainty, title: str) -> Figure:
    from riskreg.documents import charts

    axis = charts.Axis(title, "log" if found.edges[-1] > 10 * found.edges[0] > 0 else "linear")
    rules = [charts.Rule("x", v, f"{n}%") for n, v in found.percentiles if n in (5, 50, 95)]
    drawing = charts.histogram(found.edges, found.counts, axis, _("Trials"), rules=rules)
    return Figure(drawing, _("Spread over the trials"))
