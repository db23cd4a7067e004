"""The trees in the project's report, workbook and Open-PSA file."""

import dataclasses
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Section, Text
from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.analysis.totals import totals_of
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects.models import Project
from riskreg.projects.registry import Chapter
from riskreg.trees.analyses import EVENT_TREE
from riskreg.trees.importing.returning.exports import marked_open_psa, marked_table
from riskreg.trees.inputs.model import whole_model
from riskreg.trees.parsing import SHEET
from riskreg.trees.present import event_tree

Sections = Callable[[Project, Progress], Iterable[Section]]


def risk_profile(project: Project, progress: Progress | None = None) -> list[Block]:
    """End states summed over the event trees that have an initiating event, if there are several.

    With no `progress` nothing is computed, and a tree that is behind holds the totals back.
    """
    trees = EVENT_TREE.records(project).filter(initiating_events__isnull=False).distinct()
    if len(trees) < 2:
        return []
    analyses = []
    for tree in trees:
        outcome = EVENT_TREE.current(tree, progress) if progress else EVENT_TREE.outcome(tree)
        if outcome.state != "current" or outcome.result is None:
            return [Text(_("The totals wait for a current result of “%(name)s”.") % {"name": tree})]
        analyses.append(outcome.result.analysis)
    return [*event_tree.end_states(totals_of(analyses))[1:], *event_tree.uncounted(analyses)]


def risk_sections(project: Project, progress: Progress) -> Iterator[Section]:
    if blocks := risk_profile(project, progress):
        yield Section(_("End states of all event trees"), blocks)


def table_sections(project: Project, progress: Progress) -> Iterator[Section]:
    """The sheet that an import reads back."""
    model = whole_model(project)
    if model.gates:
        yield Section(SHEET, [marked_table(project, model, whole=True)], landscape=True)


def open_psa(model: frozen.Model, mission_time: float) -> bytes:
    from riskreg.trees.openpsa.writer import write_model

    validate(model, mission_time)
    return write_model(model, mission_time)


def export_project(project: Project, progress: Progress) -> bytes:
    model = whole_model(project)
    if not model.gates and not model.event_trees:
        raise InputError(_("the project has no fault tree or event tree"), project.key)
    return marked_open_psa(project, model, model.common_mission_time(), whole=True)


def extended(chapter: Chapter, **more: Sections) -> Chapter:
    """The chapter with further sections at the end of its `report` or its `workbook`."""

    def joined(*parts: Sections) -> Sections:
        return lambda project, progress: (s for part in parts for s in part(project, progress))

    changes: dict[str, Any] = {
        key: joined(getattr(chapter, key), part) for key, part in more.items()
    }
    return dataclasses.replace(chapter, **changes)
