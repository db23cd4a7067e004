"""Analyses every fault tree and initiating event of a model within one budget."""

import math

from riskreg.engine.logic import Budget
from riskreg.engine.trees.analysis.doubts import doubts
from riskreg.engine.trees.analysis.event_tree import EventTreeAnalyser
from riskreg.engine.trees.analysis.fault_tree import FaultTreeAnalyser
from riskreg.engine.trees.analysis.problem import Problem
from riskreg.engine.trees.analysis.results import Analysis, Settings
from riskreg.engine.trees.analysis.totals import end_state_totals
from riskreg.engine.trees.model import Model
from riskreg.errors import InputError
from riskreg.i18n import _, grouped
from riskreg.progress import Progress, no_progress

MOST_CUT_SETS = 100_000
MOST_TRIALS = 1_000_000
DETAILS_SHARE = 0.8  # of the time left; the rest is kept for the steps that follow
COUNTING_SHARE = 0.3
PARTIAL_SHARE = 0.4


def check_settings(settings: Settings) -> None:
    if not 0 <= settings.mission_time < math.inf:
        raise InputError(_("the mission time must be 0 hours or more"))
    for name, value, most in (
        (_("cut sets"), settings.cut_sets or 0, MOST_CUT_SETS),
        (_("trials"), settings.trials, MOST_TRIALS),
        (_("seed"), settings.seed, 2**63 - 1),
    ):
        if not 0 <= value <= most:
            raise InputError(_("must be from 0 to %(most)s") % {"most": grouped(f"{most:,}")}, name)
    states: dict[str, bool] = {}
    for item in settings.forced:
        if states.setdefault(item.name, item.state) != item.state:
            raise InputError(_("cannot be forced both true and false"), item.name)


def analyse(
    model: Model,
    settings: Settings | None = None,
    progress: Progress = no_progress,
    budget: Budget | None = None,
) -> Analysis:
    """The model must have passed `validate` at the settings' mission time."""
    settings = settings or Settings()
    check_settings(settings)
    budget = budget or Budget()
    problem = Problem(model, settings)
    fault_trees = [FaultTreeAnalyser(problem, tree) for tree in model.fault_trees]
    event_trees = [EventTreeAnalyser(problem, s) for s in model.initiating_events if s.event_tree]
    _work_out(problem, fault_trees, event_trees, budget, progress)
    outcomes = tuple(tree.result() for tree in event_trees)
    tops = tuple(tree.result() for tree in fault_trees)
    totals = end_state_totals(model.end_states, outcomes)
    warnings = doubts(model, settings.mission_time)
    return Analysis(settings, tops, outcomes, totals, warnings, problem.cut_short)


def _work_out(
    problem: Problem,
    fault_trees: list[FaultTreeAnalyser],
    event_trees: list[EventTreeAnalyser],
    budget: Budget,
    progress: Progress,
) -> None:
    settings = problem.settings
    trees: list[FaultTreeAnalyser | EventTreeAnalyser] = [*fault_trees, *event_trees]
    for event_tree in event_trees:
        event_tree.count_initiations(budget.share(COUNTING_SHARE), _within(progress, 0.0, 0.0))
    roots = [ref for tree in trees for ref in tree.roots()]
    if settings.cut_sets is None and not (settings.importance or settings.curve or settings.trials):
        tested = [tree for tree in trees if tree.tested]
        first = budget.share(DETAILS_SHARE) if tested else budget
        problem.estimate(roots, first, _within(progress, 0.0, 0.9))
        _average(event_trees, budget, _within(progress, 0.9, 0.9))
        for top in (tree for tree in fault_trees if tree.tested):  # only the average is asked for
            top.work_out_details(budget.share(DETAILS_SHARE), _within(progress, 0.9, 0.9))
    elif len(trees) == 1 and fault_trees:  # one diagram serves for everything
        trees[0].work_out_details(budget.share(DETAILS_SHARE), _within(progress, 0.0, 0.8))
        _list_some_cut_sets(fault_trees, budget, _within(progress, 0.8, 0.8))
        problem.estimate(roots, budget, _within(progress, 0.8, 0.9))
    else:  # the probabilities come first, so that details cannot use up their time
        problem.estimate(roots, budget.share(DETAILS_SHARE), _within(progress, 0.0, 0.3))
        _average(event_trees, budget, _within(progress, 0.3, 0.3))
        details = budget.share(DETAILS_SHARE)
        for index, tree in enumerate(trees):
            start, end = (0.3 + 0.6 * n / len(trees) for n in (index, index + 1))
            share = details.share(min(1.0, 2 / (len(trees) - index)))
            tree.work_out_details(share, _within(progress, start, end))
        _list_some_cut_sets(fault_trees, budget, _within(progress, 0.9, 0.9))
    if settings.gates:
        inner = [ref for tree in trees for ref in tree.inner_roots()]
        problem.estimate(inner, budget, _within(progress, 0.9, 1.0))


def _list_some_cut_sets(trees: list[FaultTreeAnalyser], budget: Budget, progress: Progress) -> None:
    lacking, budget = [tree for tree in trees if tree.lacks_cut_sets()], budget.share(PARTIAL_SHARE)
    for index, tree in enumerate(lacking):
        tree.list_some_cut_sets(budget.share(1 / (len(lacking) - index)), progress)


def _average(trees: list[EventTreeAnalyser], budget: Budget, progress: Progress) -> None:
    tested, budget = [tree for tree in trees if tree.tested], budget.share(DETAILS_SHARE)
    for index, tree in enumerate(tested):
        tree.average(budget.share(min(1.0, 2 / (len(tested) - index))), progress)


def _within(progress: Progress, start: float, end: float) -> Progress:
    return lambda fraction, stage: progress(start + fraction * (end - start), stage)
