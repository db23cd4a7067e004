"""Checks between the trees and the FMEA."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from riskreg.audit.links.forest import Forest
from riskreg.fmea.checks.register import CheckedRow, Register, read_register
from riskreg.i18n import Message
from riskreg.projects.records.naming import brief
from riskreg.projects.results.checks import Evidence, Found
from riskreg.trees.checks.rules import event_subject

MOST_TREES_NAMED = 3


def _forest(evidence: Evidence) -> Forest:
    return Forest(evidence.project)


def _single_points(evidence: Evidence) -> list[tuple[Any, str, list[CheckedRow]]]:
    """Each single point of failure, with the trees that it is one of, and its FMEA rows."""
    forest, register = evidence.once(_forest), evidence.once(read_register)
    trees = defaultdict(list)
    for tree, top in forest.tops.items():
        for event in forest.single_points(top):
            trees[event].append(tree.name)
    of_item = defaultdict(list)
    for row in register.rows.values():
        of_item[row.mode.component_id].append(row)
    found = []
    for event, names in trees.items():
        rows = [register.rows[cause] for cause in forest.causes.get(event.name, ())]
        rows += register.rows_of_mode.get(event.failure_mode_id, ())
        rows = rows or (of_item[event.component_id] if event.component_id else [])
        named = ", ".join([*names[:MOST_TREES_NAMED], *["…"] * (len(names) > MOST_TREES_NAMED)])
        found.append((event, named, rows))
    return found


def single_point_without_row(evidence: Evidence) -> Iterator[Found]:
    for event, trees, rows in evidence.once(_single_points):
        if not rows:
            text = Message("It alone brings about %(trees)s, and has no FMEA row.", trees=trees)
            yield Found(event_subject(event), text)


def single_point_rated_low(evidence: Evidence) -> Iterator[Found]:
    for event, trees, rows in evidence.once(_single_points):
        rated = [row for row in rows if row.score.severity is not None]
        if rated and all(map(_is_low, rated)):
            worst = max(rated, key=lambda row: (row.score.severity, row.score.rpn or 0))
            message = Message(
                "It alone brings about %(trees)s, but its worst FMEA row has only %(ratings)s.",
                trees=trees,
                ratings=worst.ratings,
            )
            yield Found(event_subject(event), message)


def _is_low(row: CheckedRow) -> bool:
    sheet, score = row.mode.sheet, row.score
    if score.severity in sheet.lower_half("severity"):
        return True
    if row.needs_action:
        return False
    if score.action_priority:
        return score.action_priority == "L"
    return score.level is not None and score.level == min(sheet.levels)


def severe_mode_in_no_tree(evidence: Evidence) -> Iterator[Found]:
    register = evidence.once(read_register)
    modes, items = _in_trees(evidence, register)
    for mode in register.modes.values():
        worst = register.worst.get(mode.pk)
        covered = mode.pk in modes or mode.component_id in items
        if worst and worst.severity >= mode.sheet.severe and not covered:
            message = Message(
                "It can lead to “%(effect)s”, with severity %(severity)s, and is in no tree.",
                effect=brief(worst.text) or "—",
                severity=mode.sheet.mark("severity", worst.severity),
            )
            yield Found(mode.subject, message)


def _in_trees(evidence: Evidence, register: Register) -> tuple[set[int], set[int]]:
    """Ids of the failure modes, and of the whole components, that some tree has as an event."""
    forest = evidence.once(_forest)
    causes, events = forest.causes, forest.below(forest.roots)
    modes = {event.failure_mode_id for event in events}
    modes |= {register.rows[pk].mode.pk for event in events for pk in causes.get(event.name, ())}
    return modes, {event.component_id for event in events} - {None}
