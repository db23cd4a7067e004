"""Edits that take several records, each made as one change."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.translation import gettext as _

from riskreg.projects.records import bulk
from riskreg.projects.records.changes import change
from riskreg.projects.records.history import batches
from riskreg.trees import models
from riskreg.trees.inputs.branches import in_drawing_order
from riskreg.trees.inputs.wiring import Wiring

MOST_COLUMNS_DRAWN = 6
_NUMBERED = re.compile(r"S\d+")


def add_input(gate: models.Event, event: models.Event) -> None:
    order = gate.inputs.aggregate(last=Max("order"))["last"] or 0
    models.GateInput.objects.create(gate=gate, event=event, order=order)


def add_inputs(gate: models.Event, names: Iterable[str], kind: str = "basic") -> None:
    """A name that the project lacks becomes a new event of this `kind`."""
    with change():
        for name in dict.fromkeys(names):
            key = {"project_id": gate.project_id, "name": name}
            event = models.Event.objects.filter(**key).first()
            event = event or models.Event.objects.create(kind=kind, **key)
            if not gate.inputs.filter(event=event).exists():
                add_input(gate, event)


def delete_events(ids: Collection[int]) -> None:
    """Delete gates and events that feed nothing but each other."""
    with change():
        for batch in batches(ids):
            models.GateInput.objects.filter(gate__in=batch).delete()
        for batch in batches(ids):
            models.Event.objects.filter(pk__in=batch).delete()


def events_only_in(trees: Collection[models.FaultTree]) -> set[int]:
    """Ids of the gates and events that nothing but these fault trees uses."""
    projects = {tree.project for tree in trees}
    return {pk for p in projects for pk in Wiring(p).only_in([t for t in trees if t.project == p])}


def delete_fault_trees(trees: Collection[models.FaultTree]) -> None:
    """With the gates and events that nothing else uses."""
    with change():
        unused = events_only_in(trees)
        for tree in trees:
            tree.delete()
        delete_events(unused)


def forks_open_to(
    branch: models.Branch, columns: Sequence[models.FunctionalEvent]
) -> Sequence[models.FunctionalEvent]:
    """Of the tree's columns, those to the right of the branch, and left of any fork that it has."""
    ids: list[int | None] = [column.pk for column in columns]
    first = ids.index(branch.functional_event_id) + 1 if branch.parent_id else 0
    following = (branch.continues or branch).children.first()
    return columns[first : ids.index(following.functional_event_id) if following else None]


def split(
    branch: models.Branch, column: models.FunctionalEvent, states: Sequence[str] = ()
) -> list[models.Branch]:
    """Fork an end. The first state takes what the others leave.

    The end's outcome goes to the last state, the failure: a new barrier changes only what follows
    its success. A sequence with no outcome yet stays on top, where its number belongs.
    """
    if branch.children.exists():
        raise ValidationError(_("This branch splits already."))
    with change():
        sequence, continues = branch.sequence, branch.continues
        states = states or _usual_states()
        heir = len(states) - 1 if outcome_of(branch) else 0
        branch.sequence = branch.continues = None
        branch.save()
        return [
            models.Branch.objects.create(
                tree=branch.tree,
                parent=branch,
                functional_event=column,
                state=state,
                share="given" if index else "rest",
                continues=continues,
                sequence=None
                if continues
                else (index == heir and sequence) or _sequence(branch.tree),
            )
            for index, state in enumerate(states)
        ]


def insert_fork(
    branch: models.Branch, column: models.FunctionalEvent, states: Sequence[str], going_on: int
) -> models.Branch:
    """Fork a branch before the fork that it has. State number `going_on` leads to that one.

    The first state takes what the others leave. Each of the others ends in a new sequence.
    """
    tree, following = branch.tree, list(branch.children.all())
    rows = [
        models.Branch(tree=tree, functional_event=column, state=state, share="given")
        for state in states or _usual_states()
    ]
    rows[0].share = "rest"
    with change():
        for row in rows:
            row.sequence = None if row is rows[going_on] else _sequence(tree)
            row.clean_fields(exclude=["project", "tree", "functional_event", "sequence"])
        # A fork has each state once at every step, so the new rows get their parent last.
        bulk.create_all(tree.project, rows)
        for row in following:
            row.parent = rows[going_on]
        bulk.update_all(tree.project, following, ["parent_id"])
        for row in rows:
            row.parent = branch
            row.save()
    return rows[going_on]


def _usual_states() -> tuple[str, str]:
    return _("works"), _("fails")


def outcome_of(branch: models.Branch) -> Any:
    """What a path comes to at this branch, or None where that is not given."""
    if end := branch.sequence:
        # Many imported trees have no end states, and name their sequences for the outcome.
        meant = end.instructions or end.label or not _NUMBERED.fullmatch(end.name)
        return end.end_state or end.linked_tree or (end if meant else None)
    return branch.continues


def outcomes_after(branch: models.Branch) -> list[models.Branch]:
    """One end for each outcome that follows the branch, the gravest first.

    That is the one with the largest consequence, or else the lowest in the drawing.
    """
    below = {branch.pk}
    ends: dict[Any, models.Branch] = {}
    related = "sequence__end_state", "sequence__linked_tree", "continues"
    for row in in_drawing_order(branch.tree.branches.select_related(*related)):
        if row.parent_id in below:
            below.add(row.pk)
            if outcome := outcome_of(row):
                ends.pop(outcome, None)
                ends[outcome] = row
    ranked = sorted(ends, key=lambda outcome: getattr(outcome, "consequence", None) or 0)
    return [ends[outcome] for outcome in reversed(ranked)]


def merge(branch: models.Branch, like: models.Branch | None = None) -> None:
    """Remove all that follows the branch, with the sequences that only it reached.

    The branch then ends as `like` did, or else in the gravest outcome that followed it.
    """
    with change():
        like = like or next(iter(outcomes_after(branch)), None)
        sequences = branch.tree.sequences
        reached = set(sequences.filter(branches__isnull=False).values_list("pk", flat=True))
        branch.children.all().delete()
        if like:
            branch.sequence, branch.continues = like.sequence, like.continues
            branch.save()
        sequences.filter(pk__in=reached, branches__isnull=True).delete()
        if not branch.continues:
            end_in_sequence(branch)


def remove_branch(branch: models.Branch) -> None:
    """Remove one state of a fork and all that follows it, with the sequences only it reached."""
    with change():
        if branch.children.exists():
            merge(branch)
        sequence = branch.sequence
        branch.delete()
        if sequence and not sequence.branches.exists():
            sequence.delete()


def end_in_sequence(branch: models.Branch) -> models.Sequence:
    if branch.sequence is None:
        branch.sequence = _sequence(branch.tree)
        branch.save()
    return branch.sequence


def draw_all(tree: models.EventTree) -> None:
    """Fork a tree that has only its start on every functional event, in every combination."""
    columns = list(tree.functional_events.all())
    if len(columns) > MOST_COLUMNS_DRAWN or tree.branches.filter(parent__isnull=False).exists():
        message = _("This is for a tree with no forks yet and %(count)s functional events at most.")
        raise ValidationError(message % {"count": MOST_COLUMNS_DRAWN})

    def grow(branch: models.Branch, left: list[models.FunctionalEvent]) -> None:
        for child in split(branch, left[0]) if left else ():
            grow(child, left[1:])

    with change():
        grow(tree.branches.filter(parent=None, name="").first() or tree.branches.create(), columns)
        renumber(tree)


def renumber(tree: models.EventTree) -> None:
    """Sequences that are called S and a number are numbered again from the top down."""
    ends = dict.fromkeys(b.sequence_id for b in in_drawing_order(tree.branches.all()))
    rows = {row.pk: row for row in tree.sequences.all() if _NUMBERED.fullmatch(row.name)}
    ordered = [rows.pop(pk) for pk in ends if pk in rows] + list(rows.values())
    moves = [(row, f"S{n}") for n, row in enumerate(ordered, 1) if row.name != f"S{n}"]
    with change():
        for suffix in ("′", ""):  # names are unique at every step
            for row, name in moves:
                row.name = name + suffix
            bulk.update_all(tree.project, [row for row, _name in moves], ["name"])


def free_sequence_name(tree: models.EventTree) -> str:
    taken = set(tree.sequences.values_list("name", flat=True))
    return next(name for n in range(1, len(taken) + 2) if (name := f"S{n}") not in taken)


def _sequence(tree: models.EventTree) -> models.Sequence:
    return models.Sequence.objects.create(tree=tree, name=free_sequence_name(tree))
