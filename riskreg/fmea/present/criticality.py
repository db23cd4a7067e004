"""Criticality as blocks."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Cell, Column, Figure, Heading, Notice, Table, Text
from riskreg.documents.cells import as_cell
from riskreg.documents.numbers import Value, format_number, format_value
from riskreg.engine.safety.criticality import Criticality, ModeCriticality
from riskreg.fmea.models import Worksheet
from riskreg.fmea.present.legend import PRIORITIES, Legend
from riskreg.i18n import Message

WARNINGS_SHOWN = 10
LINES_ON_PAGE = 500
BARS = 16
Marks = dict[int, str | int]


def headline(result: Criticality) -> list[tuple[str, Value | Cell]]:
    """Cm is compared within one severity only: a frequent nuisance must not hide a disaster."""
    largest: Value | Cell = Message("incomplete")
    if result.complete:
        largest = Cell(result.modes[0].criticality if result.modes else None, "number")
    found: list[tuple[str, Value | Cell]] = [
        (
            Message("Largest Cm of the worst severity").keyed("largest-cm-of-the-worst-severity"),
            largest,
        )
    ]
    if result.complete and result.threshold is not None:
        found.append(
            (
                Message("Lines at the threshold or above").keyed("lines-at-the-threshold-or-above"),
                sum(bool(line.critical) for line in result.modes),
            )
        )
    return found


def present(worksheet: Worksheet, result: Criticality) -> list[Block]:
    if not result.modes:
        return [Text(_("This worksheet has no failure modes yet."))]
    marks = Legend(worksheet).marks["severity"]
    changed = any(
        (line.criticality, line.severity) != (line.criticality_after, line.severity_after)
        for line in result.modes
    )
    return [
        *_verdict(result),
        *_chart(result, marks),
        *_matrix(result, marks, changed),
        Heading(_("Mode criticality"), 2),
        _modes(result, marks, changed),
        Heading(_("Item criticality"), 2),
        _items(result, marks, changed),
        Heading(_("Mode ratios"), 2),
        Table(
            [Column(_("Item")), Column(_("Sum of α"), "number")],
            [[line.item, _number(line.total)] for line in result.ratio_sums],
        ),
        *_missing(result),
        _method(),
    ]


def on_page(worksheet: Worksheet, result: Criticality) -> list[Block]:
    message = _("These are the first %(shown)s of %(lines)s lines. Excel and PDF have them all.")
    blocks: list[Block] = []
    for block in present(worksheet, result):
        if isinstance(block, Table) and len(block.rows) > LINES_ON_PAGE:
            counts = {"shown": LINES_ON_PAGE, "lines": format_value(len(block.rows))}
            blocks.append(Notice(message % counts, "info"))
            blocks.append(replace(block, rows=block.rows[:LINES_ON_PAGE]))
        else:
            blocks.append(block)
    return blocks


def _verdict(result: Criticality) -> Iterator[Block]:
    if not result.complete:
        count = format_value(sum(bool(line.missing) for line in result.modes))
        message = _(
            "Incomplete: figures are missing from %(count)s of %(lines)s lines, which are listed "
            "below. A sum that needs one of them is not given."
        )
        yield Notice(message % {"count": count, "lines": format_value(len(result.modes))})
    if result.threshold is not None:
        known = [line for line in result.modes if line.critical is not None]
        message = _(
            "Cm is %(threshold)s or more in %(before)s of %(lines)s computed lines, "
            "and in %(after)s after actions."
        )
        figures = {
            "threshold": format_number(result.threshold, limits=[result.threshold]),
            "before": sum(bool(line.critical) for line in known),
            "after": sum(bool(line.critical_after) for line in known),
            "lines": format_value(len(known)),
        }
        yield Text(message % figures, "lead")
    yield from map(Notice, result.warnings[:WARNINGS_SHOWN])
    if (more := len(result.warnings) - WARNINGS_SHOWN) > 0:
        yield Notice(_("Further warnings of this kind: %(count)s.") % {"count": more})


def _chart(result: Criticality, marks: Marks) -> Iterator[Block]:
    from riskreg.documents import charts

    known = (line for line in result.modes if line.criticality)
    classes = [list(lines) for _severity, lines in groupby(known, lambda line: line.severity)]
    largest = [line for lines in classes for line in lines[: max(2, BARS // len(classes))]]
    bars = [
        charts.Bar(
            f"{line.item} · {line.mode} ({_class(marks, line.severity)})",
            line.criticality,
            PRIORITIES["H"].colour if line.critical else "",
        )
        for line in largest
    ]
    rules = [charts.Rule("x", result.threshold, _("threshold"))] if result.threshold else []
    if bars:
        drawing = charts.bar_chart(bars, charts.Axis(_("Mode criticality Cm")), rules=rules)
        yield Figure(
            drawing, _("The largest mode criticalities of each severity, the worst first.")
        )


def _matrix(result: Criticality, marks: Marks, changed: bool) -> Iterator[Block]:
    """The criticality matrix of the standard: risk grows towards the upper right."""
    from riskreg.documents import charts

    states = {_("Before actions"): [(line.severity, line.criticality) for line in result.modes]}
    if changed:
        states[_("After actions")] = [(m.severity_after, m.criticality_after) for m in result.modes]
    series = []
    for shift, (label, pairs) in enumerate(states.items()):
        # Points that agree to two digits would be drawn on top of each other.
        distinct = {(rating, f"{cm:.1e}"): (rating, cm) for rating, cm in pairs if rating and cm}
        points = sorted(distinct.values())
        across = [severity + 0.24 * (shift - 0.5) * changed for severity, _value in points]
        series += [charts.Series(label, across, [p[1] for p in points], "points")] * bool(points)
    if series:
        ticks = [(value, str(mark)) for value, mark in marks.items()]
        drawing = charts.xy_chart(
            series,
            x=charts.Axis(_("Severity"), low=min(marks) - 0.5, high=max(marks) + 0.5, ticks=ticks),
            y=charts.Axis(_("Mode criticality Cm"), scale="log"),
            rules=[charts.Rule("y", result.threshold, _("threshold"))] if result.threshold else [],
        )
        caption = _(
            "Criticality matrix: each point is a line of the table of mode criticality. "
            "Risk grows towards the upper right."
        )
        yield Figure(drawing, caption)


def _class(marks: Marks, severity: int | None) -> Value:
    return _("unrated") if severity is None else marks.get(severity, severity)


def _number(value: float | None) -> Value:
    return _("incomplete") if value is None else value


def _modes(result: Criticality, marks: Marks, changed: bool) -> Table:
    sources = {"worksheet": _("worksheet"), "component": _("component")}
    sources["average"] = _("component, average over t")
    columns = [*map(Column, (_("Item"), _("Failure mode"), _("Effect"), _("Severity")))]
    columns += [Column("β", "number"), Column("α", "number"), Column(_("λ, /10⁶ h"), "number")]
    columns += [Column(_("λ from")), Column(_("t, h"), "number"), Column("Cm", "number")]
    marked = result.threshold is not None
    moved = any(line.severity != line.severity_after for line in result.modes)
    columns += [Column(_("At threshold"), centred=True)] * marked
    after = _("After actions")
    cut = any(line.rate_remaining != 1 for line in result.modes)
    averted = any(m.effect_probability != m.effect_probability_after for m in result.modes)
    columns += [Column(_("Severity"), group=after)] * moved
    columns += [Column("β", "number", group=after)] * averted
    columns += [Column(_("Share of λ"), "number", group=after)] * cut
    columns += [Column("Cm", "number", group=after)] * changed
    columns += [Column(_("At threshold"), centred=True, group=after)] * (marked and changed)
    yes = Cell(_("Yes"), colour=PRIORITIES["H"].colour, bold=True)
    verdicts: dict[bool | None, Value | Cell] = {True: yes, False: _("No"), None: None}

    def judged(cm: float | None) -> Cell:
        limits = [result.threshold] if result.threshold else []
        return replace(as_cell(_number(cm)), limits=limits)

    def cells(line: ModeCriticality) -> list[Value | Cell]:
        rate = None if line.rate is None else line.rate * 1e6
        return [
            *(line.item, line.mode, line.effect, _class(marks, line.severity)),
            *(line.effect_probability, line.ratio, rate, sources.get(line.rate_source), line.time),
            judged(line.criticality),
            *[verdicts[line.critical]] * marked,
            *[_class(marks, line.severity_after)] * moved,
            *[line.effect_probability_after] * averted,
            *[line.rate_remaining] * cut,
            *[judged(line.criticality_after)] * changed,
            *[verdicts[line.critical_after]] * (marked and changed),
        ]

    return Table(columns, [cells(line) for line in result.modes])


def _items(result: Criticality, marks: Marks, changed: bool) -> Table:
    columns = [Column(_("Item")), Column(_("Severity")), Column("Cr", "number")]
    columns += [Column(_("Cr after"), "number")] * changed
    rows = [
        [line.item, _class(marks, line.severity), _number(line.criticality)]
        + [_number(line.criticality_after)] * changed
        for line in result.items
    ]
    return Table(columns, rows)


def _missing(result: Criticality) -> Iterator[Block]:
    names = {
        "severity": _("severity"),
        "effect_probability": _("effect probability β"),
        "ratio": _("mode ratio α"),
        "rate": _("item failure rate λ"),
        "time": _("operating time t"),
    }
    rows = [
        [line.item, line.mode, line.effect, ", ".join(names[name] for name in line.missing)]
        for line in result.modes
        if line.missing
    ]
    if rows:
        yield Heading(_("Missing figures"), 2)
        titles = _("Item"), _("Failure mode"), _("Effect"), _("Missing")
        yield Table([*map(Column, titles)], rows)


def _method() -> Text:
    return Text(
        _(
            "Cm = β·α·λ·t is the expected number of times that an effect "
            "happens to one unit of the item in the time t. Cr is the sum of Cm for an item and a "
            "severity. A failure rate that varies with age is averaged over t. After actions, "
            "planned or done, a mode's rate is multiplied by the share that each action leaves, "
            "and an action's β replaces that of its row's worst effect."
        ),
        "note",
    )
