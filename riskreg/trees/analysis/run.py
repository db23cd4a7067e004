"""Analyses every fault tree and initiating event of a model within one budget."""

import math
from collections.abc import Sequence

from riskreg.engine.logic import Budget
from riskreg.errors import InputError
from riskreg.i18n import Message, _, grouped
from riskreg.progress import Progress, no_progress
from riskreg.trees.analysis.event_tree import EventTreeJob
from riskreg.trees.analysis.fault_tree import FaultTreeJob
from riskreg.trees.analysis.problem import Problem, total
from riskreg.trees.analysis.results import Analysis, EndStateTotal, EventTreeResult, Settings
from riskreg.trees.frozen import Model

MOST_CUT_SETS = 100_000
MOST_TRIALS = 1_000_000
DETAILS_SHARE = 0.8  # of the time left; the rest is kept for the steps that follow
COUNTING_SHARE = 0.3
UNCONVERTED_UNITS = ("years", "years-1", "fit")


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
    fault_trees = [FaultTreeJob(problem, tree) for tree in model.fault_trees]
    event_trees = [EventTreeJob(problem, s) for s in model.initiating_events if s.event_tree]
    jobs: list[FaultTreeJob | EventTreeJob] = [*fault_trees, *event_trees]
    for start_job in event_trees:
        start_job.count_initiations(budget.share(COUNTING_SHARE), _within(progress, 0.0, 0.0))
    roots = [ref for job in jobs for ref in job.roots()]
    detailed = settings.cut_sets is not None or settings.importance or settings.curve
    if not (detailed or settings.trials):
        problem.estimate(roots, budget, _within(progress, 0.0, 0.9))
    elif len(jobs) == 1 and fault_trees:  # one diagram serves for everything
        jobs[0].work_out_details(budget.share(DETAILS_SHARE), _within(progress, 0.0, 0.8))
        problem.estimate(roots, budget, _within(progress, 0.8, 0.9))
    else:  # the probabilities come first, so that no detail can crowd one out
        problem.estimate(roots, budget.share(DETAILS_SHARE), _within(progress, 0.0, 0.3))
        details = budget.share(DETAILS_SHARE if settings.gates else 1.0)
        for index, job in enumerate(jobs):
            start, end = (0.3 + 0.6 * n / len(jobs) for n in (index, index + 1))
            share = details.share(min(1.0, 2 / (len(jobs) - index)))
            job.work_out_details(share, _within(progress, start, end))
    if settings.gates:
        inner = [ref for job in jobs for ref in job.inner_roots()]
        problem.estimate(inner, budget, _within(progress, 0.9, 1.0))
    outcomes = tuple(job.result() for job in event_trees)
    tops = tuple(job.result() for job in fault_trees)
    return Analysis(settings, tops, outcomes, end_state_totals(model, outcomes), _warnings(model))


def end_state_totals(model: Model, results: Sequence[EventTreeResult]) -> tuple[EndStateTotal, ...]:
    reached = [outcome for result in results for outcome in result.end_states]
    return tuple(
        EndStateTotal(state, total(parts))
        for state in model.end_states
        if (parts := [outcome.frequency for outcome in reached if outcome.name == state.name])
    )


def _within(progress: Progress, start: float, end: float) -> Progress:
    return lambda fraction, stage: progress(start + fraction * (end - start), stage)


def _warnings(model: Model) -> tuple[str, ...]:
    found = [
        Message(
            "Parameter %(name)s is in %(unit)s. Units are not converted, and time is in hours.",
            name=parameter.name,
            unit=parameter.unit,
        )
        for parameter in model.parameters
        if parameter.unit in UNCONVERTED_UNITS
    ]
    found += [
        Message("Initiating event %(name)s has no event tree.", name=start.name)
        for start in model.initiating_events
        if not start.event_tree
    ]
    used = {start.event_tree for start in model.initiating_events}
    used |= {i.name for _kind, _owner, i in model.instructions() if i.kind == "event-tree"}
    found += [
        Message("Event tree %(name)s has no initiating event, so it is not solved.", name=tree.name)
        for tree in model.event_trees
        if tree.name not in used
    ]
    return tuple(found)
