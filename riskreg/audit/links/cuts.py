"""How far each action would cut the frequency of some end states. It reads no database.

Each action is taken alone: the hazard of every basic event that it bears on is multiplied by a
factor, and the event trees are solved again, exactly.
"""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass

from riskreg.engine.trees.analysis.bases import is_lower
from riskreg.engine.trees.analysis.results import Analysis, Answer, Settings
from riskreg.engine.trees.model import TIME, Expression, Model, call, number
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError, LimitError
from riskreg.i18n import _
from riskreg.progress import Progress

# The arguments of each law that are failure rates.
RATES = {"exponential": (0,), "GLM": (1,), "periodic-test": (0,)}
FULL_TEST = 11  # this form of periodic-test has a second rate, for the time under test


@dataclass(frozen=True)
class Tree:
    model: Model
    mission_time: float


@dataclass(frozen=True)
class Candidate:
    action: str
    mode: str
    cost: float | None
    remaining: float
    factors: tuple[tuple[str, float], ...]  # by basic event


@dataclass(frozen=True)
class Question:
    end_states: tuple[str, ...]
    trees: tuple[Tree, ...]
    candidates: tuple[Candidate, ...]
    unquantified: int  # pending actions that do not say what share of the rate remains
    others: tuple[Tree, ...] = ()  # they lead elsewhere, unless a path of theirs has no end state


@dataclass(frozen=True)
class Ranked:
    candidate: Candidate
    events: tuple[str, ...]  # those that it bears on, with their common-cause partners
    after: float
    cut: float
    per_cost: float | None


@dataclass(frozen=True)
class Ranking:
    end_states: tuple[str, ...]
    frequency: float  # a year, of those end states together
    actions: tuple[Ranked, ...]  # the best first
    unquantified: int
    averaged: tuple[str, ...] = ()  # the trees whose tested layers count with their average
    instant: tuple[str, ...] = ()  # those that take them at the end of the mission
    average: float | None = None  # the frequency with every tree averaged, if that is higher
    cut_short: bool = False


def scaled(value: Expression, factor: float) -> Expression:
    """The event with `factor` times its hazard; a fixed probability is multiplied."""
    if not factor:
        return number(0)
    if value.op in RATES:
        places = (0, 1) if len(value.args) == FULL_TEST else RATES[value.op]
        args = (
            call("mul", arg, factor) if i in places else arg for i, arg in enumerate(value.args)
        )
        return call(value.op, *args)
    if value.op == "Weibull":
        scale, shape, *rest = value.args
        stretch = call("pow", factor, call("div", -1, shape))
        return call("Weibull", call("mul", scale, stretch), shape, *rest)
    if TIME in value.walk():
        return call("sub", 1, call("pow", call("sub", 1, value), factor))
    return call("mul", value, factor)


def _with_partners(model: Model, factors: Mapping[str, float]) -> dict[str, float]:
    """Members of a common-cause group are alike by definition, so all of them gain."""
    names = {event.name for event in model.basic_events}
    own = {name: factor for name, factor in factors.items() if name in names}
    for group in model.common_cause_groups:
        if given := [own[name] for name in group.members if name in own]:
            own |= dict.fromkeys(group.members, min(given))
    return own


def _improved(model: Model, factors: Mapping[str, float]) -> Model:
    events = tuple(
        dataclasses.replace(event, expression=scaled(event.expression, factors[event.name]))
        if event.name in factors and event.expression
        else event
        for event in model.basic_events
    )
    groups = tuple(
        dataclasses.replace(group, probability=scaled(group.probability, factors[group.members[0]]))
        if group.probability and group.members[0] in factors
        else group
        for group in model.common_cause_groups
    )
    return dataclasses.replace(model, basic_events=events, common_cause_groups=groups)


def _solved(tree: Tree, factors: Mapping[str, float]) -> Analysis:
    from riskreg.engine.trees.analysis import analyse

    return analyse(_improved(tree.model, factors), Settings(tree.mission_time))


def _frequency(solved: Analysis, end_states: tuple[str, ...]) -> float:
    values = [t.frequency.probability for t in solved.end_states if t.end_state.name in end_states]
    if None in values or any(result.open_ends for result in solved.event_trees):
        cause = _("its frequencies are incomplete, or known only between bounds")
        error = LimitError if solved.cut_short else InputError
        raise error(cause, solved.event_trees[0].event_tree)
    return math.fsum(value or 0 for value in values)


def rank(question: Question, progress: Progress) -> Ranking:
    for tree in (*question.trees, *question.others):
        validate(tree.model, tree.mission_time)
    for tree in question.others:
        _frequency(_solved(tree, {}), question.end_states)
    usual = [_solved(tree, {}) for tree in question.trees]
    before = [_frequency(solved, question.end_states) for solved in usual]
    cut_short = any(solved.cut_short for solved in usual)
    ranked = []
    for index, candidate in enumerate(question.candidates):
        progress(index / len(question.candidates), candidate.action)
        factors = [_with_partners(tree.model, dict(candidate.factors)) for tree in question.trees]
        again = [
            _solved(tree, own) if own else was
            for tree, own, was in zip(question.trees, factors, usual, strict=True)
        ]
        after = [_frequency(solved, question.end_states) for solved in again]
        cut_short |= any(solved.cut_short for solved in again)
        cut = math.fsum(was - now for was, now in zip(before, after, strict=True))
        events = tuple(sorted({name for own in factors for name in own}))
        ranked.append(
            Ranked(candidate, events, math.fsum(after), cut, _per_cost(cut, candidate.cost))
        )
    ranked.sort(key=lambda r: (r.cut <= 0, r.per_cost is None, -(r.per_cost or 0), -r.cut))
    tested = [result for solved in usual for result in solved.event_trees if result.tested]
    totals = [t for s in usual for t in s.end_states if t.end_state.name in question.end_states]
    average = math.fsum((t.average or t.frequency).probability or 0 for t in totals)
    return Ranking(
        question.end_states,
        math.fsum(before),
        tuple(ranked),
        question.unquantified,
        averaged=tuple(dict.fromkeys(r.event_tree for r in tested if r.averaged)),
        instant=tuple(dict.fromkeys(r.event_tree for r in tested if not r.averaged)),
        average=average if is_lower(Answer(math.fsum(before)), Answer(average)) else None,
        cut_short=cut_short,
    )


def _per_cost(cut: float, cost: float | None) -> float | None:
    if cost is None:
        return None
    return cut / cost if cost else cut and math.copysign(math.inf, cut)
