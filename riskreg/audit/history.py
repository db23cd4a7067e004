"""Searches a project's history."""

import datetime
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.db import models
from django.db.models import Q
from django.utils.text import capfirst

from riskreg.documents.numbers import format_value
from riskreg.projects.models import ChangeSet, Project
from riskreg.projects.records.naming import brief
from riskreg.projects.records.revisions import ACTS, Past, Revision, parts_of, revision, row_before
from riskreg.projects.registry import record_models

NOBODY = "-"  # stands for commands, which have no user


@dataclass(frozen=True)
class Search:
    """Each part that is given narrows the search."""

    person: str = ""
    kind: str = ""  # a model's label
    record: uuid.UUID | None = None
    words: str = ""  # in any text of the record
    since: datetime.date | None = None
    until: datetime.date | None = None
    change: int | None = None
    _scopes: dict[int, dict[Any, Q]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    def scope(self, project_id: int) -> dict[Any, Q]:
        """The models to search, each with a condition on its history rows."""
        if project_id not in self._scopes:
            self._scopes[project_id] = _scope(self, project_id)
        return self._scopes[project_id]

    @property
    def narrows_records(self) -> bool:
        return bool(self.kind or self.record or self.words)


@dataclass(frozen=True)
class Entry:
    """One record, as one change wrote it."""

    model: Any
    uid: uuid.UUID
    name: str
    revision: Revision

    @property
    def kind(self) -> str:
        return str(capfirst(self.model._meta.verbose_name))

    @property
    def label(self) -> str:
        return str(self.model._meta.label_lower)


def tracked_models() -> dict[str, Any]:
    tracked: list[Any] = [Project, *record_models()]
    return {model._meta.label_lower: model for model in tracked}


def _scope(search: Search, project_id: int) -> dict[Any, Q]:
    tracked = tracked_models()
    asked = [model for label, model in tracked.items() if search.kind in ("", label)]
    if not search.record:
        return {model: Q() for model in asked}
    for model in dict.fromkeys([*asked, *tracked.values()]):
        rows = model.history.filter(uid=search.record, change_set__project=project_id)
        if pk := rows.values_list("id", flat=True).first():
            parts = parts_of(model, pk)
            return {kind: rows for kind, rows in parts.items() if model in asked or kind in asked}
    return {}


def _entries(model: Any, rows: Q, search: Search) -> Any:
    found = model.history.filter(rows)
    if search.words:
        texts = [
            f for f in model._meta.fields if isinstance(f, models.CharField | models.TextField)
        ]
        matches = [Q(**{f"{text.name}__icontains": search.words}) for text in texts]
        found = found.filter(Q(*matches, _connector=Q.OR)) if matches else found.none()
    return found


def change_sets(project: Project, search: Search) -> Any:
    """Latest first. By time, since an archive's history is older than the project that holds it."""
    found = ChangeSet.objects.filter(project=project).order_by("-when", "-pk")
    person = "" if search.person == NOBODY else search.person
    for given, lookup, value in (
        (search.person, "username", person),
        (search.since, "when__date__gte", search.since),
        (search.until, "when__date__lte", search.until),
        (search.change, "pk", search.change),
    ):
        found = found.filter(**{lookup: value}) if given else found
    if not search.narrows_records:
        return found
    if not (scope := search.scope(project.pk)):
        return found.none()
    own = (_entries(*part, search).filter(change_set__project=project) for part in scope.items())
    return found.filter(Q(*(Q(pk__in=e.values("change_set_id")) for e in own), _connector=Q.OR))


class Written:
    """The entries of one change set that a search matches, to count and to slice."""

    def __init__(self, change_set: ChangeSet, search: Search) -> None:
        self.change_set = change_set
        self.parts = []
        self.past = Past()
        for model, wanted in search.scope(change_set.project_id).items():
            if acts := change_set.counts.get(model._meta.label_lower):
                rows = _entries(model, wanted, search).filter(change_set=change_set)
                rows = rows.order_by("history_id")
                count = rows.count() if search.narrows_records else sum(acts.values())
                self.parts.append((model, rows, count))

    def __len__(self) -> int:
        return sum(count for _model, _rows, count in self.parts)

    def __getitem__(self, part: slice) -> list[Entry]:
        start, stop = part.start or 0, part.stop
        entries = []
        for model, rows, count in self.parts:
            if start < count and stop > 0:
                entries += [self._entry(model, row) for row in rows[max(start, 0) : stop]]
            start, stop = start - count, stop - count
        return entries

    def _entry(self, model: Any, row: Any) -> Entry:
        row.change_set = self.change_set
        written = revision(row, row_before(row), self.past)
        return Entry(model, row.uid, brief(written.name, 100), written)


def counted(change_set: ChangeSet) -> Iterator[str]:
    """What a change set wrote, as phrases such as "Added: causes 60"."""
    known = {model._meta.label_lower: model._meta for model in apps.get_models()}
    for act, label in ACTS.items():
        parts = [
            f"{options.verbose_name_plural} {format_value(count)}"
            if count > 1
            else str(options.verbose_name)
            for name, options in known.items()
            if (count := change_set.counts.get(name, {}).get(act))
        ]
        if parts:
            yield f"{label}: {', '.join(parts)}"
