"""Stores a returned file's edits, and nothing else of it."""

import dataclasses
import hashlib
from collections import defaultdict
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.engine.trees import model
from riskreg.errors import InputError
from riskreg.projects.models import Project
from riskreg.projects.records import bulk
from riskreg.projects.records.changes import actor, change
from riskreg.projects.records.deletion import delete_records
from riskreg.trees import models
from riskreg.trees.importing import records
from riskreg.trees.importing.merging import Comparison
from riskreg.trees.importing.returning.merge import REMOVED, Choices, Merge, Returned
from riskreg.trees.importing.returning.origins import (
    CONTENT,
    LETTERS,
    Origin,
    name_digest,
    parse_origins,
)
from riskreg.trees.importing.storing import write_definitions
from riskreg.trees.models.returned_files import ReturnedFile
from riskreg.trees.renaming import Key, assembled


def is_own(project: Project, file: Returned) -> bool:
    marked = {o.uid for text in file.marks.texts.values() for o in parse_origins(text)} - {""}
    return bool(marked) and not (
        marked.isdisjoint(records.uids(project).values())
        and marked.isdisjoint(records.written_since(project, None))
    )


def _copy(file: Returned) -> str:
    user = actor().user
    parts = str(file.marks.stamp), str(user.pk if user else ""), file.name
    return hashlib.sha256("\n".join(parts).encode(errors="replace")).hexdigest()


def plan(project: Project, file: Returned, choices: Choices) -> Merge:
    last = ReturnedFile.objects.filter(project=project, copy=_copy(file)).first()
    merge = Merge(project, file, choices, parse_origins(" ".join(last.origins)) if last else ())
    merge.check()
    return merge


def store(project: Project, file: Returned, choices: Choices) -> Merge:
    """Merged again under the locks, since the site may have changed after the preview."""
    with change():
        for table in records.TABLES.values():
            list(table.objects.filter(project=project).select_for_update().values_list("pk"))
        merge = plan(project, file, choices)
        if merge.conflicts and not choices.side:
            message = _(
                "nothing was stored. Gates and events changed both in the file and on the site: "
                "%(count)s. Choose which to keep (--conflicts site, or --conflicts file)"
            )
            raise InputError(message % {"count": len(merge.conflicts)}, file.name)
        if merge.taken:
            try:
                _write(merge)
            except ValidationError as error:
                raise InputError(" ".join(error.messages), file.name) from None
        if merge.agreed or any(edit.key for edit in merge.edits):
            _remember(merge)
    return merge


def _rows(project: Project, kind: str) -> dict[str, Any]:
    return {row.name: row for row in records.TABLES[kind].objects.filter(project=project)}


def _write(merge: Merge) -> None:
    for (kind, old), name in merge.renames.items():
        record = records.TABLES[kind].objects.get(project=merge.project, name=old)
        record.name = name
        record.save()  # which takes the formulas that use the name along
    _write_fields(merge)
    _write_contents(merge)
    _delete(merge.project, [e.target for e in merge.taken if e.target and e.field == REMOVED])


def _write_fields(merge: Merge) -> None:
    edited: dict[tuple[str, str], list[Key]] = defaultdict(list)
    for edit in merge.taken:
        if edit.key and edit.field in LETTERS and edit.field not in ("name", CONTENT):
            edited[edit.key[0], edit.field].append(merge.final(edit.key))
    for (kind, field), keys in edited.items():
        rows, column = _rows(merge.project, kind), "kind" if field == "symbol" else field
        keys = [key for key in keys if hasattr(merge.result[key][0], field)]
        for key in keys:
            setattr(rows[key[1]], column, getattr(merge.result[key][0], field))
        bulk.update_all(merge.project, [rows[name] for _kind, name in keys], [column])


def _write_contents(merge: Merge) -> None:
    new = frozenset(map(merge.final, merge.added))
    changed = frozenset(merge.final(e.key) for e in merge.taken if e.key and e.field == CONTENT)
    result, rows = dict(merge.result), _rows(merge.project, "event")
    for key in changed:
        if isinstance(event := result[key][0], model.BasicEvent):
            # The model's source also describes the old value; the record has only what was typed.
            result[key] = (dataclasses.replace(event, source=rows[key[1]].source),)
    if new or changed:
        comparison = Comparison(new, frozenset(result) - new - changed, changed)
        write_definitions(merge.project, assembled(result.values()), comparison)


def _delete(project: Project, keys: list[Key]) -> None:
    for kind in records.TABLES:
        if names := [name for own, name in keys if own == kind]:
            rows = _rows(project, kind)
            doomed = [rows[name] for name in names]
            for gate in (row for row in doomed if kind == "event" and row.is_gate):
                models.GateInput.objects.filter(gate=gate).delete()
            delete_records(doomed)


def _remember(merge: Merge) -> None:
    """The fields that the file has edited start anew from what both sides have now."""
    uids, kept = records.uids(merge.project), {origin.uid: origin for origin in merge.remembered}
    added = {key: uids[merge.final(key)] for key in merge.added if key not in merge.stand_ins}
    added |= {
        key: uids[merge.final(key)]
        for key in merge.targets
        if not (key in merge.origins and merge.origins[key].uid)
    }
    for key, uid in added.items():
        kept[uid] = Origin(key[0], uid, {"name": name_digest(key[1])}, {})
    after = Merge(merge.project, merge.file, Choices(), list(kept.values()))
    edited: dict[Key, list[str]] = defaultdict(list, {key: list(LETTERS) for key in added})
    for edit in (*merge.edits, *merge.agreed):
        if edit.key in after.targets and edit.key in after.origins and edit.field in LETTERS:
            edited[edit.key].append(edit.field)
    for key, fields in edited.items():
        origin, now = after.origins[key], after.in_file.of(key)
        there = after.on_site.of(after.targets[key])
        written = {**origin.written, **{field: now.get(field, "") for field in fields}}
        # Where the site's value was kept, a further edit of the file is a conflict again.
        refused = {e.field for e in merge.conflicts if e.key == key and e not in merge.taken}
        held = {**origin.held, **{f: there.get(f, "") for f in fields if f not in refused}}
        kept[origin.uid] = Origin(key[0], origin.uid, written, held)
    ReturnedFile.objects.update_or_create(
        project=merge.project,
        copy=_copy(merge.file),
        defaults={"origins": [str(origin) for origin in kept.values()]},
    )
