"""The analyses of stored trees: what each reads, computes and shows."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Cell, Heading, Notice, Table, Text
from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.analysis.bases import hours
from riskreg.engine.trees.analysis.results import INCOMPLETE, Analysis, Answer, Settings
from riskreg.engine.trees.model.validation import validate
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects.models import Record
from riskreg.projects.results import analysis as analyses
from riskreg.trees import models
from riskreg.trees.inputs.model import freeze, with_settings
from riskreg.trees.inputs.pitfalls import passed_over
from riskreg.trees.present import event_tree, fault_tree, inputs
from riskreg.trees.present.wording import answer_cell, pfd_label, xor_warnings

Tree = models.FaultTree | models.EventTree
MOST_HEADLINES = 4
SHEETS_IN_A_FILE = 500
SHEETS_ON_A_PAGE = 8
ROWS_ON_A_PAGE = 200


@dataclass(frozen=True)
class Question:
    model: frozen.Model
    settings: Settings


@dataclass(frozen=True)
class Study:
    """The model is kept with its result, so that an old result is drawn on the old tree."""

    model: frozen.Model
    analysis: Analysis
    cut_short: bool = False  # the analysis's own flag, where a baseline looks for it


def frozen_tree(tree: Tree) -> tuple[frozen.Model, list[Record]]:
    if isinstance(tree, models.FaultTree):
        model, sources = freeze(tree.project, fault_trees=[tree])
    else:
        model, sources = freeze(tree.project, event_trees=[tree])
    return with_settings(tree.project, model), sources


def gather(tree: Tree) -> analyses.Gathered[Question]:
    model, sources = frozen_tree(tree)
    is_fault_tree = isinstance(tree, models.FaultTree)
    if not is_fault_tree and not model.initiating_events:
        start = frozen.InitiatingEvent(tree.name, tree.name)
        model = dataclasses.replace(model, initiating_events=(start,))
    settings = Settings(
        mission_time=tree.mission_time,
        cut_sets=tree.cut_sets,
        importance=is_fault_tree,
        gates=True,
        curve=is_fault_tree,
        trials=tree.trials,
        seed=tree.seed,
    )
    return analyses.Gathered(Question(model, settings), sources)


def compute(question: Question, progress: Progress) -> Study:
    from riskreg.engine.trees.analysis import analyse

    validate(question.model, question.settings.mission_time)
    analysis = analyse(question.model, question.settings, progress)
    return Study(question.model, analysis, analysis.cut_short)


def event_links(tree: Tree, model: frozen.Model) -> dict[str, str]:
    """Where a click on each of the model's events leads: to its form, and then back."""
    names = set(model.event_names())
    before, after = reverse("admin:trees_event_change", args=[0]).rsplit("0", 1)
    back = tree.get_absolute_url()
    rows = models.Event.objects.filter(project_id=tree.project_id).values_list("name", "pk")
    return {name: f"{before}{pk}{after}?next={back}" for name, pk in rows if name in names}


def _opening(tree: Tree, study: Study) -> list[Block]:
    # The title holds the first sentence.
    rest = tree.label.strip().removeprefix(tree.heading).removeprefix(".").strip()
    described: list[Block] = [Text(rest)] if rest else []
    return described + [
        Notice(text) for text in (*study.analysis.warnings, *xor_warnings(study.model))
    ]


def present_fault_tree(
    tree: models.FaultTree, study: Study, sheets: int = SHEETS_IN_A_FILE
) -> list[Block]:
    from riskreg.trees import drawing
    from riskreg.trees.present.pictures import fault_nodes

    result, settings = study.analysis.fault_trees[0], study.analysis.settings
    nodes = fault_nodes(study.model, result, event_links(tree, study.model))
    return [
        *_opening(tree, study),
        *fault_tree.summary(result, settings),
        *drawing.fault_tree_figures(nodes, result.top, tree.heading, most_sheets=sheets),
        *fault_tree.details(result, settings),
        *fault_tree.gate_table(result, {event.name for event in study.model.basic_events}),
        *inputs.tables(study.model, result.events),
    ]


def present_event_tree(
    tree: models.EventTree, study: Study, sheets: int = SHEETS_IN_A_FILE
) -> list[Block]:
    from riskreg.trees import drawing
    from riskreg.trees.present.pictures import event_diagram

    analysis = study.analysis
    blocks, several = _opening(tree, study), len(analysis.event_trees) > 1
    blocks += [Notice(note) for note in passed_over(tree)]
    end_states = event_tree.end_states(analysis.end_states)
    for result in analysis.event_trees:
        if several:
            blocks.append(Heading(_("Initiating event %(name)s") % {"name": result.name}))
        blocks += event_tree.summary(result, analysis.settings)
        diagram = event_diagram(study.model, result)
        title = result.name if several else tree.heading
        blocks += drawing.event_tree_figures(diagram, title, most_sheets=sheets)
        blocks += event_tree.diagram_notes(study.model, result)
        blocks += event_tree.sequences(result) + ([] if several else end_states)
        blocks += event_tree.details(result, analysis.settings)
    if tree.source:
        blocks.append(
            Text(_("Source of the figures: %(source)s") % {"source": tree.source}, "note")
        )
    if several and end_states:
        blocks += [Heading(_("All initiating events")), *end_states]
    events = {event.name: event for result in analysis.event_trees for event in result.events}
    return blocks + inputs.tables(study.model, list(events.values()))


def shortened(present: Callable[[Any, Study, int], list[Block]]) -> Callable[..., list[Block]]:
    """For a page: the first sheets of a diagram, and the first rows of each table."""

    def on_page(tree: Tree, study: Study) -> list[Block]:
        blocks: list[Block] = []
        for block in present(tree, study, SHEETS_ON_A_PAGE):
            if not isinstance(block, Table) or len(block.rows) <= ROWS_ON_A_PAGE:
                blocks.append(block)
                continue
            text = _("The first %(shown)s of %(count)s rows. Excel and PDF have them all.")
            blocks.append(dataclasses.replace(block, rows=block.rows[:ROWS_ON_A_PAGE]))
            blocks.append(Text(text % {"shown": ROWS_ON_A_PAGE, "count": len(block.rows)}, "note"))
        return blocks

    return on_page


def _headline(answer: Answer) -> Cell:
    return Cell(Message("incomplete")) if answer.method == INCOMPLETE else answer_cell(answer)


def fault_tree_headline(study: Study) -> Sequence[tuple[str, Cell]]:
    tree = study.analysis.fault_trees[0]
    time = hours(study.analysis.settings.mission_time)
    title = Message("Top probability at %(time)s h", time=time)
    lines = [(title.keyed("top-probability"), _headline(tree.answer))]
    if tree.safety_function and tree.curve:
        return [
            (pfd_label(tree.curve).keyed("pfd-avg"), Cell(tree.curve.pfd_avg, "probability")),
            *lines,
        ]
    if tree.average and tree.understated:
        title = Message("Average over whole test cycles").keyed("average")
        lines.append((title, _headline(tree.average)))
    return lines


def event_tree_headline(study: Study) -> Sequence[tuple[str, Cell]]:
    """The end states with the largest consequence, or else the sequences from the bottom up.

    Where the tree's basis puts one below its average, the average follows it.
    """
    results = study.analysis.event_trees
    rows: list[tuple[Message, str, Answer, Answer | None]] = []
    if study.analysis.end_states and all(result.rate is not None for result in results):
        low = {s.end_state for r in results for s in r.sequences if s.name in r.understated}
        totals = sorted(study.analysis.end_states, key=lambda t: t.end_state.consequence or 0)
        for t in reversed(totals):
            name = t.end_state.name
            title = Message("%(name)s, per year", name=name)
            rows.append(
                (title, f"per-year:{name}", t.frequency, t.average if name in low else None)
            )
    else:
        for s in reversed(results[0].sequences):
            title = Message("Probability of %(name)s", name=s.name)
            mean = s.average.answer if s.average and s.name in results[0].understated else None
            rows.append((title, f"probability-of:{s.name}", s.answer, mean))
    averaged = any(result.averaged and result.tested for result in results)
    lines = []
    for title, key, answer, mean in rows[:MOST_HEADLINES]:
        as_average = Message("%(title)s (average over whole test cycles)", title=title)
        lines.append(((as_average if averaged else title).keyed(key), answer))
        if mean:
            lines.append((as_average.keyed(f"average:{key}"), mean))
    if not lines or any(result.unended and not result.open_ends for result in results):
        lines.insert(0, (Message("Sequences").keyed("sequences"), Answer()))
    return [(title, _headline(answer)) for title, answer in lines]


def basis_note(study: Study | None) -> str:
    """For the editor: how an event tree's figures take tested events, or "" if it has none."""
    results = study.analysis.event_trees if study else ()
    return next(filter(None, map(event_tree.basis_note, results)), "")


def _fault_tree_page(tree: models.FaultTree) -> dict[str, Any]:
    def as_it_stands() -> list[Block]:  # the template calls this only when the result is behind
        from riskreg.trees import drawing
        from riskreg.trees.present.pictures import fault_nodes

        model = frozen_tree(tree)[0]
        nodes = fault_nodes(model, links=event_links(tree, model))
        return drawing.fault_tree_figures(
            nodes, tree.top.name, tree.heading, most_sheets=SHEETS_ON_A_PAGE
        )

    return {"as_it_stands": as_it_stands}


FAULT_TREE = analyses.Analysis(
    kind="fault-tree",
    model=models.FaultTree,
    result_type=Study,
    gather=gather,
    compute=compute,
    present=present_fault_tree,
    on_page=shortened(present_fault_tree),
    headline=fault_tree_headline,
    tab="trees",
    about=gettext_lazy("A fault tree works back from an unwanted event to the failures behind it."),
    background=True,
    template="trees/fault_tree.html",
    context=_fault_tree_page,
)
EVENT_TREE = analyses.Analysis(
    kind="event-tree",
    model=models.EventTree,
    result_type=Study,
    gather=gather,
    compute=compute,
    present=present_event_tree,
    on_page=shortened(present_event_tree),
    headline=event_tree_headline,
    tab="trees",
    about=gettext_lazy("An event tree follows an initiating event forward to each outcome."),
    background=True,
    template="trees/event_tree.html",
)
BY_KIND: dict[str, analyses.Analysis[Any, Question, Study]] = {
    analysis.kind: analysis for analysis in (FAULT_TREE, EVENT_TREE)
}


def analysis_of(tree: Tree) -> analyses.Analysis[Any, Question, Study]:
    return FAULT_TREE if isinstance(tree, models.FaultTree) else EVENT_TREE
