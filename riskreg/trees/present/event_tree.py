"""An event tree's result as blocks. `pictures` is off for the terminal."""

from collections.abc import Sequence

from riskreg.documents.blocks import (
    Block,
    Cell,
    Column,
    Facts,
    Figure,
    Heading,
    Notice,
    Table,
    Text,
)
from riskreg.documents.numbers import format_number, format_value
from riskreg.engine.trees.analysis.problem import total
from riskreg.engine.trees.analysis.results import (
    Analysis,
    Answer,
    EndStateTotal,
    EventTreeResult,
    Outcome,
    Settings,
)
from riskreg.engine.trees.model import Model
from riskreg.i18n import _
from riskreg.trees.present import wording
from riskreg.trees.present.wording import answer_cell


def summary(tree: EventTreeResult, settings: Settings) -> list[Block]:
    overall = total(outcome.answer for outcome in tree.sequences)
    facts: list[tuple[str, Cell | str]] = [
        (_("Initiating event"), tree.name),
        (_("Event tree"), tree.event_tree),
        (
            _("Frequency per year"),
            _("not given") if tree.rate is None else answer_cell(tree.frequency),
        ),
        (_("Method"), _("incomplete") if tree.missing else wording.method_name(overall)),
        (_("Mission time"), wording.hours(settings)),
    ]
    if tree.tested:
        facts.append((_("Tested events"), wording.basis_name(tree.averaged)))
    return [*wording.notices(settings, tree.missing, tree.warnings, tree.reasons), Facts(facts)]


def _titled(title: str, tree: EventTreeResult) -> str:
    return wording.on_basis(title, tree.averaged) if tree.tested else title


def _beside(tree: EventTreeResult, outcome: Outcome) -> Cell:
    """The figure on the basis that the tree does not have."""
    other = (outcome.instant if tree.averaged else outcome.average) or outcome
    answer = other.answer if tree.rate is None else other.frequency
    return answer_cell(answer, bold=outcome.name in tree.understated)


def sequences(tree: EventTreeResult) -> list[Block]:
    measures = [_("Probability"), _("Frequency per year")]
    titles = [_("Sequence"), _("Description"), _("End state")]
    titles += [_titled(measure, tree) for measure in measures]
    titles.append(wording.on_basis(measures[tree.rate is not None], not tree.averaged))
    cells: list[list[str | Cell]] = [
        [s.name, s.label, s.end_state, *map(answer_cell, (s.answer, s.frequency)), _beside(tree, s)]
        for s in tree.sequences
    ]
    used = [any(row[1] for row in cells), any(row[2] for row in cells), True, tree.rate is not None]
    kept = [0, *(index for index, wanted in enumerate([*used, tree.tested], start=1) if wanted)]
    columns = [Column(titles[i], "probability" if i > 2 else "auto") for i in kept]
    blocks: list[Block] = [
        Heading(_("Sequences"), 2),
        Table(columns, [[row[i] for i in kept] for row in cells], empty=_("No sequences yet.")),
    ]
    if tree.end_states and (blank := [s.name for s in tree.sequences if not s.end_state]):
        text = _("With no end state, these sequences count in no total: %(names)s.")
        blocks.append(Text(text % {"names": wording.listed(blank)}, "note"))
    if tree.tested:
        text = _(
            "The average over whole test cycles is taken of each path as a whole, so layers that "
            "are tested together are at their worst together. Events that are never tested keep "
            "their value at the end of the mission."
        )
        blocks.append(Text(text, "note"))
    if tree.by_intensity and tree.averaged and tree.tested:
        text = _(
            "The initiating event is the repaired fault tree %(gate)s. Frequencies count each of "
            "its failures: they are its failure intensity, averaged over the mission and the test "
            "cycles. Probabilities are those of being in that state."
        )
        blocks.append(Text(text % {"gate": tree.gate}, "note"))
    elif tree.by_intensity:
        text = _(
            "The initiating event is the repaired fault tree %(gate)s. Frequencies count each of "
            "its failures: they are its failure intensity, averaged over the mission. "
            "Probabilities are those of being in that state at the end of the mission."
        )
        blocks.append(Text(text % {"gate": tree.gate}, "note"))
    elif tree.gate:
        text = _(
            "The initiating event is the fault tree %(gate)s. A sequence's probability is that of "
            "the gate and the path together, so events that they share count once. Its frequency "
            "is that times %(rate)s demands or missions a year."
        )
        blocks.append(Text(text % {"gate": tree.gate, "rate": format_number(tree.rate)}, "note"))
    return blocks


def details(tree: EventTreeResult, settings: Settings, pictures: bool = True) -> list[Block]:
    return _uncertainty(tree, settings, pictures) + _cut_sets(tree)


def basis_note(tree: EventTreeResult) -> str:
    if not tree.tested:
        return ""
    if tree.averaged:
        return _("The figures are averages over whole test cycles.")
    return _("Tested events are taken at the end of the mission time, not at their average.")


def diagram_notes(model: Model, tree: EventTreeResult) -> list[Block]:
    notes = []
    if any(branch.formula for branch in tree.branches):
        text = _(
            "A branch shows its probability given the path before it. Where fault trees share "
            "events, that differs from the fault tree's own."
        )
        notes.append(text)
    if tree.tested:
        notes.append(basis_note(tree))
    return [Text(" ".join(notes), "note")] if notes else []


def _cut_sets(tree: EventTreeResult) -> list[Block]:
    rows = [
        [s.name, s.cut_sets.count, wording.cut_set_text(cut), cut.probability]
        for s in tree.sequences
        if s.cut_sets
        for cut in s.cut_sets.most_probable
    ]
    if not rows:
        return []
    columns = [Column(_("Sequence")), Column(_("Cut sets in all"), "integer")]
    columns += [Column(_("Events")), Column(_titled(_("Probability"), tree), "probability")]
    note = _(
        "A cut set lists the failures that lead to the sequence while everything else works. Its "
        "probability leaves the successes of fault trees out; the sequence's own takes them in."
    )
    table = Table(columns, rows, _("The most probable cut sets of each sequence"))
    return [Heading(_("Minimal cut sets"), 2), table, Text(note, "note")]


def _uncertainty(tree: EventTreeResult, settings: Settings, pictures: bool) -> list[Block]:
    rows = [(o.name, o.uncertainty) for o in (*tree.end_states, *tree.sequences) if o.uncertainty]
    if not rows:
        return []
    measure = _titled(_("Probability") if tree.rate is None else _("Frequency per year"), tree)
    table = wording.uncertainty_table(rows, f"{measure}; {wording.sampling(settings)}")
    blocks: list[Block] = [Heading(_("Uncertainty"), 2), table]
    name, found = rows[len(tree.end_states) - 1 if tree.end_states and not tree.missing else -1]
    if pictures and len(found.counts) > 1:
        blocks.append(wording.histogram(found, f"{name}: {measure}"))
    return blocks


def _basis_of(totals: Sequence[EndStateTotal]) -> str:
    """Of the frequencies that count, or "" if nothing is tested."""
    tested = [item for item in totals if item.average]
    if not tested:
        return ""
    if all(item.frequency == item.average for item in tested):
        return wording.basis_name(True)
    if all(item.frequency == item.instant for item in tested):
        return wording.basis_name(False)
    return _("each tree on its own basis")


def _with(text: str, basis: str) -> str:
    return f"{text} ({basis})" if basis else text


def _frequency_columns(totals: Sequence[EndStateTotal]) -> dict[str, list[Answer]]:
    """By title: the frequencies that count, then those on any other basis."""
    title, basis = _("Frequency per year"), _basis_of(totals)
    columns = {_with(title, basis): [item.frequency for item in totals]}
    if basis:
        columns[wording.on_basis(title, True)] = [t.average or t.frequency for t in totals]
        columns[wording.on_basis(title, False)] = [t.instant or t.frequency for t in totals]
    return columns


def uncounted(analyses: Sequence[Analysis]) -> list[Block]:
    """Why totals over several event trees are unknown, or leave a tree out."""
    trees = [tree for analysis in analyses for tree in analysis.event_trees]
    blocks: list[Block] = []
    if names := list(dict.fromkeys(tree.event_tree for tree in trees if tree.missing)):
        text = _("These event trees are incomplete, so totals are missing: %(names)s.")
        blocks.append(Notice(text % {"names": wording.listed(names)}, "error"))
    names = list(dict.fromkeys(tree.event_tree for tree in trees if not tree.end_states))
    if names and any(tree.end_states for tree in trees):
        text = _("These event trees have no end states, and count in no total: %(names)s.")
        blocks.append(Notice(text % {"names": wording.listed(names)}))
    return blocks


def end_states(totals: Sequence[EndStateTotal], pictures: bool = True) -> list[Block]:
    if not totals:
        return []
    columns = [Column(_("End state")), Column(_("Description")), Column(_("Severity"))]
    frequencies = _frequency_columns(totals)
    columns += [Column(_("Consequence")), *(Column(title, "probability") for title in frequencies)]
    rows: list[list[str | Cell]] = []
    by_unit: dict[str, list[EndStateTotal]] = {}
    for item, *answers in zip(totals, *frequencies.values(), strict=True):
        state = item.end_state
        size = f"{format_value(state.consequence)} {state.unit}".strip()
        rows.append([state.name, state.label, state.severity, size, *map(answer_cell, answers)])
        if state.consequence:
            by_unit.setdefault(state.unit, []).append(item)
    blocks: list[Block] = [Heading(_("End states"), 2), Table(columns, rows)]
    if unsized := [item.end_state.name for item in totals if item.end_state.consequence is None]:
        text = _("With no consequence given, these count in no total or chart: %(names)s.")
        blocks.append(Text(text % {"names": wording.listed(unsized)}, "note"))
    for unit, group in by_unit.items():
        blocks += _consequences(unit, group, pictures)
    return blocks


def exceedance(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """For each consequence N among (consequence, frequency), the frequency of N or more."""
    sizes = sorted({size for size, _frequency in points})
    return [(n, sum(frequency for size, frequency in points if size >= n)) for n in sizes]


def _consequences(unit: str, totals: list[EndStateTotal], pictures: bool) -> list[Block]:
    points = [
        (item.end_state.consequence, item.frequency.probability)
        for item in totals
        if item.end_state.consequence and item.frequency.probability is not None
    ]
    if len(points) < len(totals):
        return []
    expected = format_number(sum(size * frequency for size, frequency in points))
    text = _("Expected consequence per year: %(value)s")
    basis = _basis_of(totals)
    blocks: list[Block] = [Text(_with(text % {"value": f"{expected} {unit}".strip()}, basis))]
    means = [(item.average or item.frequency).probability for item in totals]
    if None not in means:
        mean = format_number(sum(p[0] * (x or 0) for p, x in zip(points, means, strict=True)))
        if mean != expected:
            value = wording.on_basis(f"{mean} {unit}".strip(), True)
            blocks.append(Text(text % {"value": value}))
    curve = [point for point in exceedance(points) if point[1] > 0]
    if pictures and curve:
        from riskreg.documents import charts

        # F(N) holds from the size before up to N itself.
        sizes = [curve[0][0] / 2, *(size for size, _frequency in curve)]
        levels = [*(frequency for _size, frequency in curve), curve[-1][1]]
        marks = [
            charts.Mark(t.end_state.consequence or 0, t.frequency.probability, t.end_state.name)
            for t in totals
            if t.frequency.probability
        ]
        title = _("Consequence N (%(unit)s)") % {"unit": unit} if unit else _("Consequence N")
        drawing = charts.xy_chart(
            [charts.Series(_("Frequency of N or more"), sizes, levels, "step")],
            charts.Axis(title, "log"),
            charts.Axis(_("Frequency per year"), "log"),
            marks=marks,
        )
        caption = _("Frequency against consequence. Each point is one end state by itself")
        blocks.append(Figure(drawing, _with(caption, basis)))
    return blocks
