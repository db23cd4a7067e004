"""Puts end states and top events on the risk matrices that the FMEA uses."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from riskreg.audit.models import TopEvent
from riskreg.documents.blocks import (
    Block,
    Cell,
    Column,
    Figure,
    Heading,
    Notice,
    Section,
    Table,
    Text,
)
from riskreg.documents.numbers import format_number
from riskreg.engine.trees.analysis.results import Answer
from riskreg.engine.trees.analysis.totals import totals_of
from riskreg.engine.trees.model import HOURS_A_YEAR
from riskreg.fmea.mode_rates import ModeRate
from riskreg.fmea.models import RiskMatrix, Scale, ScaleLevel, Worksheet
from riskreg.fmea.occurrence import suggest
from riskreg.fmea.present.legend import Legend
from riskreg.progress import Progress
from riskreg.projects.models import Project
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from riskreg.trees.models import EndState
from riskreg.trees.present.wording import answer_cell

MOST_IN_A_CELL = 3


class Hazard(NamedTuple):
    """An end state with its frequency a year, or a top event with its probability in `hours`."""

    record: Any
    mark: str
    severity: ScaleLevel | None
    answer: Answer | None  # None while a result is stale or not computed
    hours: float | None = None
    average: Answer | None = None  # over whole test cycles, where one instant gives too little

    def as_rate(self) -> ModeRate | None:
        """By the upper bound, where a result is known only between bounds."""
        answer = self.answer or Answer()
        value = answer.bounds[1] if answer.bounds else answer.probability
        if value is None:
            return None
        if self.hours is None:
            return ModeRate(1, value / HOURS_A_YEAR, "", HOURS_A_YEAR)
        hours = self.hours or 1
        return ModeRate(1, -math.log1p(-value) / hours if value < 1 else math.inf, "", hours)


def _solved(analysis: Any, tree: Any, progress: Progress | None) -> Any:
    outcome = analysis.current(tree, progress) if progress else analysis.outcome(tree)
    return outcome.result.analysis if outcome.state == "current" else None


def hazards(project: Project, progress: Progress | None = None) -> list[Hazard]:
    """With no `progress`, nothing slow is computed."""
    trees = EVENT_TREE.records(project).filter(initiating_events__isnull=False).distinct()
    solved = [_solved(EVENT_TREE, tree, progress) for tree in trees]
    analyses = [analysis for analysis in solved if analysis]
    totals = {item.end_state.name: item for item in totals_of(analyses)}
    results = (result for analysis in analyses for result in analysis.event_trees)
    low = {s.end_state for r in results for s in r.sequences if s.name in r.understated}
    found = []
    for n, state in enumerate(EndState.objects.filter(project=project), 1):
        item = totals.get(state.name)
        # A tree with no result may add to any end state, so no total is known without it.
        answer = None if None in solved else item.frequency if item else Answer()
        average = item.average if item and answer and state.name in low else None
        found.append(Hazard(state, f"E{n}", state.severity, answer, average=average))
    levels = {top.fault_tree_id: top.level() for top in TopEvent.objects.filter(project=project)}
    for n, tree in enumerate(FAULT_TREE.records(project), 1):
        level = levels.get(tree.pk)
        analysis = _solved(FAULT_TREE, tree, progress) if level else None
        top = analysis and analysis.fault_trees[0]
        average = top.average if top and top.understated else None
        found.append(Hazard(tree, f"T{n}", level, top and top.answer, tree.mission_time, average))
    return found


def _occurrence(scale: Scale, rate: ModeRate | None) -> int | None:
    suggestion = rate and suggest(list(scale.levels.all()), rate)
    return suggestion.occurrence if suggestion else None


def legend_for(severity: Scale) -> Legend | None:
    """That of the first worksheet on this scale, or else of the first scale and matrix to fit."""
    scales = Scale.objects.filter(project=severity.project_id, kind="occurrence")
    own = {"project_id": severity.project_id, "severity_scale": severity}
    made_up = (
        Worksheet(occurrence_scale=scale, matrix=matrix, **own)
        for scale in sorted(scales, key=lambda scale: scale.pk < severity.pk)
        for matrix in RiskMatrix.objects.filter(project=severity.project_id)
    )
    for worksheet in (*Worksheet.objects.filter(**own), *made_up):
        size = len(worksheet.occurrence_scale.values()), len(severity.values())
        has_limits = _occurrence(worksheet.occurrence_scale, ModeRate(1, 0, "", 1))
        if worksheet.matrix.size == size and has_limits:
            return Legend(worksheet)
    return None


def place(legend: Legend, hazard: Hazard) -> tuple[int | None, Cell | None]:
    """Its occurrence and its risk level."""
    occurrence = _occurrence(legend.worksheet.occurrence_scale, hazard.as_rate())
    cell = hazard.severity.value if hazard.severity else 0, occurrence or 0
    return occurrence, legend.levels.get(legend.rules.levels.get(cell, 0))


def needing_action(found: list[Hazard]) -> list[tuple[Hazard, Cell]]:
    """Each with its risk level, the highest first."""
    legends = {s: legend_for(s) for s in {h.severity.scale for h in found if h.severity}}
    placed = []
    for hazard in found:
        if hazard.severity and (legend := legends[hazard.severity.scale]):
            cell = hazard.severity.value, place(legend, hazard)[0] or 0
            if (rank := legend.rules.levels.get(cell, 0)) in legend.rules.levels_needing_action:
                placed.append(((rank, cell), hazard, legend.levels[rank]))
    placed.sort(key=lambda entry: entry[0], reverse=True)
    return [(hazard, level) for _order, hazard, level in placed]


def matrix_blocks(found: list[Hazard]) -> Iterator[Block]:
    by_scale = defaultdict(list)
    for hazard in found:
        if hazard.severity:
            by_scale[hazard.severity.scale].append(hazard)
    for scale, own in by_scale.items():
        yield Heading(scale.name)
        if legend := legend_for(scale):
            yield from _one_matrix(legend, own)
        else:
            text = _(
                "No matrix fits this scale and an occurrence scale that has limits: %(names)s."
            )
            yield Text(text % {"names": ", ".join(hazard.record.heading for hazard in own)})
    if by_scale:
        text = _(
            "Each is placed at the lowest occurrence level whose limit covers it. An end state is "
            "taken by its frequency f over all event trees, as the probability 1 − exp(−f) of "
            "occurring within a year. A top event is taken by its probability over its mission "
            "time. On a scale of rates, both are turned into rates per hour."
        )
        yield Text(text, "note")


def _one_matrix(legend: Legend, found: list[Hazard]) -> Iterator[Block]:
    worksheet, marks = legend.worksheet, legend.marks
    cells: dict[Any, list[str]] = defaultdict(list)
    rows = []
    for hazard in found:
        severity = hazard.severity.value if hazard.severity else 0
        occurrence, level = place(legend, hazard)
        cells[severity, occurrence].append(hazard.mark)
        figure = answer_cell(hazard.answer) if hazard.answer else Cell(_("no current result"))
        figure = replace(figure, limits=_limits(worksheet.occurrence_scale, hazard))
        ratings = marks["severity"][severity], marks["occurrence"].get(occurrence or 0)
        name = "\n".join(dict.fromkeys([hazard.record.heading, hazard.record.name]))
        rows.append([hazard.mark, name, figure, _basis(hazard), *ratings, level])
    caption = _("End states (E) and top events (T) on “%(matrix)s”, with “%(scale)s”.")
    names = {"matrix": worksheet.matrix.name, "scale": worksheet.occurrence_scale.name}
    yield Figure(_drawing(legend, cells), caption % names)
    titles = (
        _("Mark"),
        _("Name"),
        _("Value"),
        _("Basis"),
        _("Severity"),
        _("Occurrence"),
        _("Risk level"),
    )
    yield Table([Column(title) for title in titles], rows)
    means = [(h, h.average.probability) for h in found if h.average and h.average.probability]
    if means:
        text = _(
            "These are placed by their value at the end of the mission. Their average over whole "
            "test cycles is higher: %(names)s."
        )
        listed = "; ".join(
            f"{h.mark} {h.record.heading} ({format_number(mean)})" for h, mean in means
        )
        yield Notice(text % {"names": listed})


def _limits(scale: Scale, hazard: Hazard) -> list[float]:
    """Those of the occurrence levels, in the unit of the hazard's figure."""
    levels = scale.levels.all()
    rates = [level.rate for level in levels if level.rate]
    chances = [p for level in levels if (p := level.probability) and p < 1]
    if hazard.hours is None:
        return [rate * HOURS_A_YEAR for rate in rates] + [-math.log1p(-p) for p in chances]
    return [-math.expm1(-rate * hazard.hours) for rate in rates] + chances


def _basis(hazard: Hazard) -> str:
    if hazard.hours is None:
        return _("per year")
    return _("probability in %(time)s h") % {"time": format_number(hazard.hours)}


def _drawing(legend: Legend, cells: dict[Any, list[str]]) -> Any:
    from riskreg.documents import charts

    def cell(severity: int, occurrence: int) -> charts.GridCell:
        level = legend.levels.get(legend.rules.levels[severity, occurrence], Cell(""))
        marks = cells.get((severity, occurrence), [])
        shown = marks if len(marks) <= MOST_IN_A_CELL else [*marks[:2], f"+{len(marks) - 2}"]
        return charts.GridCell(" ".join(shown), level.colour, str(level.value))

    severities, occurrences = legend.marks["severity"], legend.marks["occurrence"]
    return charts.colour_grid(
        [str(occurrences[value]) for value in reversed(occurrences)],
        [str(mark) for mark in severities.values()],
        [[cell(s, o) for s in severities] for o in reversed(occurrences)],
        row_title=_("Occurrence"),
        column_title=_("Severity"),
    )


def matrix_sections(project: Project, progress: Progress) -> Iterator[Section]:
    found = hazards(project, progress)
    if blocks := list(matrix_blocks(found)):
        if unplaced := [hazard.record.heading for hazard in found if not hazard.severity]:
            text = _("These have no severity on a scale, and so no place: %(names)s.")
            blocks.append(Text(text % {"names": ", ".join(unplaced)}, "note"))
        yield Section(_("Outcomes on the risk matrix"), blocks)
