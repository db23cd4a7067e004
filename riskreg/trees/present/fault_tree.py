"""A fault tree's result as blocks. `pictures` is off for the terminal."""

from collections.abc import Container, Iterator
from typing import Any

from riskreg.documents.blocks import Block, Cell, Column, Facts, Figure, Heading, Table, Text
from riskreg.documents.numbers import format_number, format_probability, format_value
from riskreg.engine.trees.analysis.results import (
    MIN_CUT_BOUND,
    Answer,
    Curve,
    CutSet,
    CutSets,
    FaultTreeResult,
    Settings,
)
from riskreg.i18n import _, translated
from riskreg.trees.present import wording

MOST_BARS = 12


def summary(tree: FaultTreeResult, settings: Settings) -> list[Block]:
    cuts = tree.cut_sets
    blocks = wording.notices(settings, tree.missing, tree.warnings, tree.reasons)
    time = {"time": format_number(settings.mission_time)}
    title = _("Probability at %(time)s h") % time
    facts: list[tuple[str, Cell | str]] = [
        *[(_("Fault tree"), tree.name)] * (tree.name != tree.top),
        (_("Top event"), tree.top),
        (title, wording.answer_cell(tree.answer, bold=not tree.understated)),
        *_averages(tree),
        (_("Method"), wording.method_name(tree.answer)),
        (_("Mission time"), wording.hours(settings)),
    ]
    if cuts and not tree.missing:
        facts += [
            (_("Rare-event approximation"), Cell(cuts.rare_event, "probability")),
            (_("Min-cut upper bound"), Cell(cuts.upper_bound, "probability")),
        ]
    if tree.answer.bounds:
        text = _(
            "The exact value is past the node or time budget. It is proven to lie between the "
            "bounds."
        )
        blocks.append(Text(text, "note"))
    blocks.append(Facts(facts))
    if tree.average and not tree.missing:
        text = _(
            "The diagram, the cut sets and all other figures are for the end of the mission, "
            "unless they say otherwise. In the average over whole test cycles, events that are "
            "never tested keep their value at the end of the mission."
        )
        blocks.append(Text(text, "note"))
    if tree.safety_function and tree.curve:
        text = _(
            "PFDavg is the higher of the averages over the mission and over whole test cycles, "
            "with events that are never tested averaged too. The band is that of IEC 61508 for "
            "low demand. It is only one of the conditions for a SIL claim."
        )
        blocks.append(Text(text, "note"))
    return blocks


def _averages(tree: FaultTreeResult) -> Iterator[tuple[str, Cell | str]]:
    if tree.average:
        cell = wording.answer_cell(tree.average, bold=tree.understated)
        yield wording.on_basis(_("Probability"), True), cell
    if tree.safety_function and (curve := tree.curve):
        yield wording.pfd_label(curve), Cell(curve.pfd_avg, "probability", bold=True)
        yield _("SIL band"), f"SIL {curve.sil}" if curve.sil else _("none (average of 0.1 or more)")


def details(tree: FaultTreeResult, settings: Settings, pictures: bool = True) -> list[Block]:
    blocks = _cut_sets(tree, tree.cut_sets) if tree.cut_sets else []
    if tree.partial_cut_sets:
        caption = _("Some probable cut sets: a partial list")
        blocks += [
            Heading(_("Minimal cut sets"), 2),
            _cut_set_table(tree, tree.partial_cut_sets, caption, tree.answer),
        ]
    if tree.importance:
        blocks += _importance(tree, pictures)
    if tree.curve:
        blocks += _curve(tree.curve, pictures)
    if tree.uncertainty:
        spread, average = tree.uncertainty, tree.average_uncertainty
        blocks += wording.uncertainty_blocks(tree.top, spread, settings, pictures, average)
    return blocks


def _cut_sets(tree: FaultTreeResult, cuts: CutSets) -> list[Block]:
    orders = [
        _("%(count)s of order %(order)s") % {"count": format_value(count), "order": order}
        for order, count in cuts.by_order
    ]
    counted = _("%(count)s in all: %(orders)s.") if orders else _("None: the top cannot occur.")
    if orders:
        counted %= {"count": format_value(cuts.count), "orders": "; ".join(orders)}
    singles = _("Single points of failure: %(names)s.")
    blocks: list[Block] = [
        Heading(_("Minimal cut sets"), 2),
        Text(counted),
        Text(singles % {"names": wording.listed(cuts.single_points) or _("none")}),
    ]
    if not tree.coherent:
        text = _(
            "This tree has negation. A cut set is a least set of failures that causes the top "
            "event while every other event works; a further failure may remove it. The cut sets' "
            "probabilities and the two approximations leave the working events out, so they err "
            "high. The top probability takes them in."
        )
        blocks.append(Text(text, "note"))
    if not cuts.most_probable:
        return blocks
    caption = _("The shortest cut sets") if tree.missing else _("The most probable cut sets")
    if tree.average_cut_sets and tree.average:
        title = wording.on_basis(caption, True)
        blocks.append(_cut_set_table(tree, tree.average_cut_sets, title, tree.average))
    caption = wording.on_basis(caption, False) if tree.average and not tree.missing else caption
    return [*blocks, _cut_set_table(tree, cuts.most_probable, caption, tree.answer)]


def _cut_set_table(
    tree: FaultTreeResult, cut_sets: tuple[CutSet, ...], caption: str, top: Answer
) -> Table:
    labels = {event.name: event.label for event in tree.events}
    described = any(labels.values())
    columns = [Column(_("Rank"), "integer"), Column(_("Events")), Column(_("Order"), "integer")]
    columns += [Column(_("Probability"), "probability"), Column(_("Of the top"), "percent")]
    rows: list[list[Any]] = [
        [rank, wording.cut_set_text(cut), len(cut.events), cut.probability]
        + [wording.share(cut.probability, top.probability)]
        + ["; ".join(translated(labels.get(name) or name) for name in cut.events)] * described
        for rank, cut in enumerate(cut_sets, start=1)
    ]
    return Table(columns + [Column(_("Description"))] * described, rows, caption)


def _probability_column(tree: FaultTreeResult) -> Column:
    title = _("Probability")
    return Column(wording.on_basis(title, False) if tree.average else title, "probability")


def _importance(tree: FaultTreeResult, pictures: bool) -> list[Block]:
    chances = {event.name: event.probability for event in tree.events}
    titles = [_("Birnbaum"), _("Criticality"), _("Fussell-Vesely"), _("RAW"), _("RRW")]
    if tree.fussell_vesely_method == MIN_CUT_BOUND:
        titles[2] = _("Fussell-Vesely (approximate)")
    columns = [Column(_("Event")), _probability_column(tree)]
    rows = [
        [i.event, chances[i.event], i.birnbaum, i.criticality, i.fussell_vesely, i.raw, i.rrw]
        for i in tree.importance
    ]
    columns += [Column(title, "number") for title in titles]
    averaged = any(i.average_criticality is not None for i in tree.importance)
    if averaged:
        columns.append(Column(wording.on_basis(_("Criticality"), True), "number"))
        rows = [[*row, i.average_criticality] for row, i in zip(rows, tree.importance, strict=True)]
    note = _(
        "Birnbaum is P(top | event) − P(top | no event). Criticality is the share of the top "
        "probability that goes if the event cannot occur. Fussell-Vesely is the share carried by "
        "the cut sets that hold the event. RAW (risk achievement worth) multiplies the top "
        "probability if the event is certain; RRW (risk reduction worth) divides it if the event "
        "is impossible."
    )
    blocks: list[Block] = [Heading(_("Importance"), 2)]
    if pictures and len(rows) > 1:
        from riskreg.documents import charts

        # Just after its test an event is at its best, however much it adds to the average.
        shares = [
            (row.event, (row.average_criticality or 0.0) if averaged else row.criticality)
            for row in tree.importance
        ]
        if averaged:
            shares.sort(key=lambda share: -(share[1] or 0))
        bars = [charts.Bar(*share) for share in shares[:MOST_BARS]]
        drawing = charts.bar_chart(bars, charts.Axis(_("Criticality"), format="percent"))
        caption = _("The most critical events")
        blocks.append(
            Figure(drawing, wording.on_basis(caption, averaged) if tree.average else caption)
        )
    return [
        *blocks,
        Table(columns, rows, _("Importance measures")),
        Text(note, "note"),
    ]


def _curve(curve: Curve, pictures: bool) -> list[Block]:
    heading = Heading(_("Probability over time"), 2)
    time = {"time": format_number(curve.times[-1])}
    facts: list[tuple[str, Cell | str]] = [
        (_("Average over %(time)s h") % time, Cell(curve.average, "probability")),
        (_("Highest"), Cell(curve.peak, "probability")),
    ]
    if min(curve.probabilities) == curve.peak:
        return [heading, Text(_("The probability does not change with time."))]
    blocks: list[Block] = [heading, Facts(facts)]
    if pictures:
        from riskreg.documents import charts

        label = _("average %(value)s") % {"value": format_probability(curve.average)}
        drawing = charts.xy_chart(
            [charts.Series("", curve.times, curve.probabilities)],
            charts.Axis(_("Time (h)"), low=0, high=curve.times[-1]),
            charts.Axis(_("Probability"), low=0),
            rules=[charts.Rule("y", curve.average, label)],
        )
        blocks.append(Figure(drawing, _("Probability of the top event over the mission")))
    return blocks


def gate_table(tree: FaultTreeResult, left_out: Container[str] = ()) -> list[Block]:
    columns = [Column(_("Gate")), Column(_("Description")), _probability_column(tree)]
    rows = [[g.name, g.label, g.probability] for g in tree.gates if g.name not in left_out]
    return [Heading(_("Gates"), 2), Table(columns, rows)] if rows else []
