"""Entries that an event tree's result ignores, though a reader would expect them to count."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.documents.numbers import format_number
from riskreg.trees import models
from riskreg.trees.inputs.branches import takes_column_value
from riskreg.trees.models.base import given
from riskreg.trees.present.wording import listed


def passed_over(tree: models.EventTree) -> list[str]:
    branches, columns = list(tree.branches.all()), list(tree.functional_events.all())
    takers = takes_column_value(branches)
    taken = {branch.functional_event_id for branch in branches if branch.pk in takers}
    untaken = {branch.functional_event_id for branch in branches} - taken
    valued = [column for column in columns if given(column, "probability", "event_id", "formula")]
    notes = []
    if names := [column.name for column in valued if column.pk in untaken]:
        text = _(
            "No branch takes the value of these functional events, so it does not count: "
            "%(names)s. Change the branches, or give them the functional event's value."
        )
        notes.append(text % {"names": listed(names)})
    gates = {branch.event_id for branch in branches}
    gates |= {column.event_id for column in columns if column.pk in taken}
    gates |= set(tree.initiating_events.values_list("gate_id", flat=True))
    if names := list(_timed_otherwise(tree, gates)):
        text = _(
            "These have another mission time on their own pages, and are solved here for "
            "%(time)s h: %(names)s."
        )
        notes.append(text % {"time": format_number(tree.mission_time), "names": listed(names)})
    return notes


def _timed_otherwise(tree: models.EventTree, gates: set[int | None]) -> Iterator[str]:
    fault_trees = models.FaultTree.objects.filter(project_id=tree.project_id)
    linked = models.EventTree.objects.filter(linking_sequences__tree=tree).distinct()
    for other in (*(row for row in fault_trees if row.top_id in gates), *linked):
        if other.mission_time != tree.mission_time:
            yield f"{other.name} ({format_number(other.mission_time)} h)"
