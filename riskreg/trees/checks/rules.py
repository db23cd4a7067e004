"""Checks within the trees."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.utils.text import capfirst

from riskreg.engine.trees.analysis import bases
from riskreg.engine.trees.model import notation
from riskreg.engine.trees.model.elements import SYMBOLS, flatten
from riskreg.i18n import Message, translated
from riskreg.projects.records.naming import brief, path
from riskreg.projects.results.checks import Evidence, Found, Subject, subject_of
from riskreg.trees import models
from riskreg.trees.checks.logic import OWN_VALUES, Logic
from riskreg.trees.inputs.branches import in_drawing_order, takes_column_value

TOLERANCE = 1e-6


def event_subject(event: Any) -> Subject:
    name = f"{event.name} ({brief(event.label)})" if event.label else event.name
    return Subject("trees.event", str(event.uid), name, event.pk)


def events_in_use(evidence: Evidence) -> list[Any]:
    logic = Logic(evidence.project)
    return sorted(logic.below(logic.roots), key=lambda event: event.pk)


def has_own_value(event: Any) -> bool:
    return any(getattr(event, name) not in (None, "") for name in OWN_VALUES)


def event_without_value(evidence: Evidence) -> Iterator[Found]:
    """By the records, and by the results for an event whose link leads to no figure."""
    groups = models.CommonCauseGroup.objects.filter(project=evidence.project).exclude(formula="")
    valued = set(groups.values_list("pk", flat=True))
    parts = [part for _tree, part in _tree_results(evidence)]
    missing = {name for part in parts for name in part.missing}
    reasons = dict(reason for part in parts for reason in part.reasons)
    for event in evidence.once(events_in_use):
        linked = (
            event.component_id or event.failure_mode_id or event.common_cause_group_id in valued
        )
        bare = event.kind in SYMBOLS and not linked and not has_own_value(event)
        if bare or event.name in missing:
            text = Message("It has no value, so every result that rests on it is incomplete.")
            reason = translated(reasons.get(event.name, ""))
            yield Found(event_subject(event), text, detail=reason and f"{capfirst(reason)}.")


def _tree_results(evidence: Evidence) -> Iterator[tuple[Any, Any]]:
    for _analysis, tree, outcome in evidence.analysed:
        if isinstance(tree, models.FaultTree | models.EventTree) and outcome.state == "current":
            solved = outcome.result.analysis  # type: ignore[union-attr]
            yield from ((tree, part) for part in (*solved.fault_trees, *solved.event_trees))


def instant_below_average(evidence: Evidence) -> Iterator[Found]:
    """A safety function is spared: its first figure is PFDavg."""
    sequences: dict[Any, dict[str, None]] = defaultdict(dict)
    for tree, part in _tree_results(evidence):
        if isinstance(tree, models.EventTree):
            sequences[tree] |= dict.fromkeys(part.understated)
        elif part.understated and not part.safety_function:
            text = bases.lower_top(part.answer, part.average, tree.mission_time)
            yield Found(subject_of(tree), text)
    for tree, names in sequences.items():
        if names:
            text = Message(
                "At the end of the mission, these sequences are lower than their average over "
                "whole test cycles: %(names)s.",
                names=bases.some(list(names)),
            )
            yield Found(subject_of(tree), text)


def path_without_end_state(evidence: Evidence) -> Iterator[Found]:
    """A project with no end states at all has its sequences as its outcomes."""
    project = evidence.project
    has_states = models.EndState.objects.filter(project=project).exists()
    forests = defaultdict(list)
    for branch in models.Branch.objects.filter(project=project).select_related(
        "tree", "sequence", "functional_event"
    ):
        forests[branch.tree].append(branch)
    names = {tree: dict.fromkeys(_unended(rows, has_states)) for tree, rows in forests.items()}
    for tree, part in _tree_results(evidence):  # the records do not show which path is a success
        if tree in names and not names[tree]:
            names[tree] = dict.fromkeys(part.unended)
    for tree, open_ends in (item for item in names.items() if item[1]):
        text = Message(
            "These have no end state, so they count in no total: %(names)s.",
            names=bases.some(list(open_ends)),
        )
        yield Found(subject_of(tree), text)


def _unended(branches: list[models.Branch], has_states: bool) -> Iterator[str]:
    """A tree that counts one outcome may leave its topmost path, where all works, blank."""
    forks = {branch.parent_id for branch in branches}
    ends = [b for b in in_drawing_order(branches) if b.pk not in forks and not b.continues_id]
    states = {b.sequence.end_state_id for b in ends if b.sequence} - {None}
    for branch in ends:
        end, exempt = branch.sequence, branch is ends[0] and len(states) == 1
        if end is None:
            yield str(branch)
        elif has_states and not (exempt or end.end_state_id or _may_link(end)):
            yield end.name


def _may_link(sequence: models.Sequence) -> bool:
    steps = flatten(notation.instructions_from_plain(sequence.instructions))
    return bool(sequence.linked_tree_id) or any(step.kind == "event-tree" for step in steps)


def branch_probabilities(evidence: Evidence) -> Iterator[Found]:
    faulty = set()
    for branch, column, total in _typed_forks(evidence):
        faulty.add(branch.tree_id)
        subject = subject_of(branch)._replace(name=path(branch.tree.name, str(branch)))
        yield Found(subject, _sum_message(column, total))
    for tree, part in _tree_results(evidence):  # forks of formulas and fault trees
        if isinstance(tree, models.EventTree) and tree.pk not in faulty:
            for column, total in _solved_forks(part.branches):
                faulty.add(tree.pk)
                yield Found(subject_of(tree), _sum_message(column, total))
                break


def _sum_message(column: str, total: float) -> Message:
    return Message(
        "The branches of “%(name)s” sum to %(total)s, not 1.", name=column, total=f"{total:.7g}"
    )


def _typed_forks(evidence: Evidence) -> Iterator[tuple[models.Branch, str, float]]:
    rows = models.Branch.objects.filter(project=evidence.project)
    branches = {b.pk: b for b in rows.select_related("functional_event", "tree")}
    takers, forks = takes_column_value(branches.values()), defaultdict(list)
    for branch in branches.values():
        if branch.parent_id:
            forks[branch.parent_id].append(branch)
    for parent, fork in forks.items():
        given = [b for b in fork if b.share == models.Branch.Share.GIVEN]
        values = [(b.functional_event if b.pk in takers else b).probability for b in given]
        if values and None not in values and not any(b.instructions for b in fork):
            excess = math.fsum(values) - 1
            if excess > TOLERANCE or (excess < -TOLERANCE and len(given) == len(fork)):
                yield branches[parent], str(fork[0].functional_event), excess + 1


def _solved_forks(branches: Any) -> Iterator[tuple[str, float]]:
    forks = defaultdict(list)
    for branch in branches:
        if branch.functional_event:
            forks[branch.parent, branch.functional_event].append(branch.conditional)
    for (_parent, column), values in forks.items():
        if None not in values and abs(math.fsum(values) - 1) > TOLERANCE:
            yield column, math.fsum(values)
