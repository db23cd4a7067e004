"""The action ranking as an analysis: what it reads, and how it is shown."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.audit.links.cuts import Candidate, Question, Ranked, Ranking, Tree, rank
from riskreg.audit.models import ActionRanking, EventRow
from riskreg.documents.blocks import Block, Cell, Column, Figure, Notice, Table, Text
from riskreg.documents.numbers import format_number
from riskreg.errors import InputError
from riskreg.fmea.models import Action
from riskreg.i18n import Message
from riskreg.projects.models import Project, Record
from riskreg.projects.records.naming import brief
from riskreg.projects.results.analysis import Analysis, Gathered
from riskreg.trees import models
from riskreg.trees.inputs.model import freeze, with_settings
from riskreg.trees.present.wording import basis_name, listed

MOST_BARS = 15


def worst_end_states(project: Project) -> list[models.EndState]:
    """Scales differ in length, so a severity counts by how far up its own scale it stands."""
    states = list(
        models.EndState.objects.filter(project=project, sequences__isnull=False).distinct()
    )
    weights = {s: _height(s.severity) for s in states if s.severity}
    if not weights:
        weights = {s: s.consequence for s in states if s.consequence is not None}
        if not weights or len({state.unit for state in weights}) > 1:
            raise InputError(
                _("give the end states a severity, or consequences in one unit, or choose one here")
            )
    return [state for state, weight in weights.items() if weight == max(weights.values())]


def _height(level: Any) -> float:
    values = level.scale.values()
    return float((values.index(level.value) + 1) / len(values))


def gather(ranking: ActionRanking) -> Gathered[Question]:
    project = ranking.project
    states = [ranking.end_state] if ranking.end_state else worst_end_states(project)
    names = tuple(state.name for state in states)
    trees, others, sources = [], [], list[Record](states)
    started = models.EventTree.objects.filter(project=project, initiating_events__isnull=False)
    for tree in started.distinct():
        model, read = freeze(project, event_trees=[tree])
        if any(state.name in names for state in model.end_states):
            trees.append(Tree(with_settings(project, model), tree.mission_time))
            sources += read
        elif model.end_states and any(not (s.end_state or s.instructions) for s in model.sequences):
            others.append(Tree(model, tree.mission_time))
            sources += read
    if not trees:
        raise InputError(_("no event tree with an initiating event leads there"), ", ".join(names))
    pending = Action.objects.filter(project=project, status__in=Action.PENDING)
    actions = list(
        pending.exclude(rate_remaining=None).select_related("cause__mode__function__component")
    )
    sources += [*actions, *(action.cause.mode for action in actions)]
    candidates = tuple(_candidates(project, actions))
    unquantified = pending.count() - len(actions)
    return Gathered(Question(names, tuple(trees), candidates, unquantified, tuple(others)), sources)


def _candidates(project: Project, actions: Sequence[Action]) -> Iterator[Candidate]:
    of_mode, of_item = defaultdict(list), defaultdict(list)
    events = models.Event.objects.filter(project=project)
    for name, mode_id, item_id in events.values_list("name", "failure_mode", "component"):
        of_mode[mode_id].append(name)
        of_item[item_id].append(name)
    for name, mode_id in EventRow.objects.filter(project=project).values_list(
        "event__name", "cause__mode"
    ):
        of_mode[mode_id].append(name)
    for action in actions:
        mode, remaining = action.cause.mode, action.rate_remaining
        factors = dict.fromkeys(of_mode[mode.pk], remaining)
        if (item := mode.function.component_id) and mode.ratio is not None:
            # The event is the whole item, of whose hazard this mode has the share α.
            factors |= dict.fromkeys(of_item[item], 1 - mode.ratio * (1 - remaining))
        where = ": ".join(str(part) for part in (mode.function.component, mode.name) if part)
        yield Candidate(
            action.description, where, action.cost, remaining, tuple(sorted(factors.items()))
        )


def headline(ranking: Ranking) -> Sequence[tuple[str, Cell]]:
    best = [ranked for ranked in ranking.actions[:1] if ranked.cut > 0]
    return [
        *(
            (Message("Best action").keyed("best-action"), Cell(brief(ranked.candidate.action, 45)))
            for ranked in best
        ),
        (
            Message("Frequency before actions, per year").keyed(
                "frequency-before-actions-per-year"
            ),
            Cell(ranking.frequency, "probability"),
        ),
    ]


def present(record: ActionRanking, ranking: Ranking) -> list[Block]:
    lead = _("%(names)s: %(frequency)s per year before any pending action.")
    facts = {"names": " + ".join(ranking.end_states), "frequency": format_number(ranking.frequency)}
    blocks: list[Block] = [Text(lead % facts, "lead"), *_bases(ranking)]
    bearing = [ranked for ranked in ranking.actions if ranked.events]
    blocks += [*_chart(bearing), _table(bearing, ranking.frequency)]
    if idle := [brief(r.candidate.action) for r in ranking.actions if not r.events]:
        text = _("These bear on no event of those trees, or their mode has no ratio α: %(names)s.")
        blocks.append(Notice(text % {"names": "; ".join(idle)}, "info"))
    if ranking.unquantified:
        text = _(
            "Pending actions that are not ranked, since they do not say what share of the failure "
            "rate remains: %(count)s."
        )
        blocks.append(Notice(text % {"count": format_number(ranking.unquantified)}, "info"))
    method = _(
        "Each action is taken alone, so the cuts do not add up. It multiplies its failure mode’s "
        "hazard by the share r that remains, and that of an event for the whole component by "
        "1 − α·(1 − r). Every member of a common-cause group gains alike, at the cost given. The "
        "event trees are then solved again, exactly. Actions with no cost come after the others."
    )
    return [*blocks, Text(method, "note")]


def _bases(ranking: Ranking) -> Iterator[Block]:
    if ranking.average is not None:
        text = _(
            "Averaged over whole test cycles the frequency is higher: %(frequency)s per year. "
            "Average the event trees to rank the actions by that."
        )
        yield Notice(text % {"frequency": format_number(ranking.average)})
    for averaged, names in ((True, ranking.averaged), (False, ranking.instant)):
        if names:
            text = _("Tested events in %(names)s: %(basis)s.")
            yield Text(text % {"names": listed(names), "basis": basis_name(averaged)}, "note")


def _table(actions: Sequence[Ranked], frequency: float) -> Table:
    columns = [
        Column(_("Rank"), "integer"),
        Column(_("Action"), width=34),
        Column(_("Failure mode"), width=20),
        Column(_("Events"), width=14),
        Column(_("Rate remaining"), "percent"),
        Column(_("Cut per year"), "number"),
        Column(_("Share cut"), "percent"),
        Column(_("Cost"), "number"),
        Column(_("Cut per unit of cost"), "number"),
    ]
    rows = [
        [
            *(place, r.candidate.action, r.candidate.mode, ", ".join(r.events)),
            *(r.candidate.remaining, r.cut, r.cut / frequency if frequency else None),
            *(r.candidate.cost, r.per_cost),
        ]
        for place, r in enumerate(actions, 1)
    ]
    return Table(columns, rows, empty=_("No pending action bears on these end states."))


def _chart(actions: Sequence[Ranked]) -> Iterator[Figure]:
    from riskreg.documents import charts

    bars = [
        charts.Bar(r.candidate.action, r.per_cost)
        for r in actions[:MOST_BARS]
        if r.per_cost and 0 < r.per_cost < float("inf")
    ]
    if len(bars) > 1:
        drawing = charts.bar_chart(bars, charts.Axis(_("Cut in frequency per unit of cost")))
        yield Figure(drawing, _("What each action buys."))


RANKING = Analysis(
    kind="action-ranking",
    model=ActionRanking,
    result_type=Ranking,
    gather=gather,
    compute=rank,
    present=present,
    headline=headline,
    tab="rankings",
    about=gettext_lazy(
        "A ranking shows which pending action cuts the frequency of the worst end states most, "
        "for its cost."
    ),
    background=True,
)
