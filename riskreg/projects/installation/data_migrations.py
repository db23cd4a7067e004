"""The one way for a migration to write records. See docs/archive.md, "Later releases".

Released migrations call this module, so what it does to a database must never change.
"""

import uuid
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from django.db import migrations
from django.db.models import F

from riskreg.codec import to_stored
from riskreg.projects.records.bulk import insert
from riskreg.projects.records.history import ADDED, CHANGED, DELETED, batches

Rows = dict[int, dict[str, Any]]  # a table's rows by id
Entry = tuple[Any, str, dict[str, Any]]  # the model, what was done, and the row


class ChangeRecords(migrations.RunPython):
    """Runs `write(apps)`, then gives what it wrote a new version and an entry in the history.

    `same_meaning=True` is for a new shape of what the records already said. It also runs on the
    copy in which an old baseline is read, so new records take their `uid` from `derived_uid`.
    `same_meaning=False` is for new or corrected content, which no baseline may gain.
    """

    def __init__(self, write: Callable[[Any], None], reason: str, *, same_meaning: bool) -> None:
        super().__init__(self._run, migrations.RunPython.noop)
        self.write, self.reason, self.same_meaning = write, reason, same_meaning

    def _run(self, apps: Any, schema_editor: Any) -> None:
        connection = schema_editor.connection
        if getattr(connection, "holds_baseline", False) and not self.same_meaning:
            return
        before = {model: _rows(model) for model in apps.get_models() if _history(model)}
        self.write(apps)
        by_project: dict[int, list[Entry]] = defaultdict(list)
        for model, rows in before.items():
            for act, row in _written(model, rows):
                if act == ADDED and self.same_meaning and row["uid"].version != 5:
                    raise ValueError(f"a new {model.__name__} needs a uid from derived_uid")
                by_project[row.get("project_id", row["id"])].append((model, act, row))
        for project_id, entries in sorted(by_project.items()):
            _write_history(apps, project_id, self.reason, entries)
        if connection.vendor == "postgresql":  # it alters no table while checks are pending
            connection.check_constraints()


def derived_uid(origin: uuid.UUID, name: str) -> uuid.UUID:
    """The same on every run, so that a baseline and today's records agree on a new record."""
    return uuid.uuid5(origin, name)


def _history(model: Any) -> Any:
    options = model._meta
    return options.apps.all_models[options.app_label].get(f"historical{options.model_name}")


def _rows(model: Any) -> Rows:
    return {row["id"]: row for row in model._base_manager.order_by("pk").values()}


def _written(model: Any, before: Rows) -> list[tuple[str, dict[str, Any]]]:
    after = _rows(model)
    changed = [pk for pk, row in after.items() if before.get(pk, row) != row]
    for batch in batches(changed):  # so that a form opened before the upgrade cannot undo it
        model._base_manager.filter(pk__in=batch).update(version=F("version") + 1)
    return [
        *((ADDED, row) for pk, row in after.items() if pk not in before),
        *((CHANGED, after[pk] | {"version": after[pk]["version"] + 1}) for pk in changed),
        *((DELETED, row) for pk, row in before.items() if pk not in after),
    ]


def _write_history(apps: Any, project_id: int, reason: str, entries: list[Entry]) -> None:
    grouped: dict[tuple[Any, str], list[dict[str, Any]]] = defaultdict(list)
    for model, act, row in entries:
        grouped[model, act].append(row)
    counts: dict[str, dict[str, int]] = defaultdict(dict)
    for (model, act), rows in grouped.items():
        counts[model._meta.label_lower][act] = len(rows)
    change_set = apps.get_model("projects.ChangeSet")._base_manager.create(
        project_id=project_id, source="command", stored_reason=to_stored(reason), counts=counts
    )
    for (model, act), rows in grouped.items():
        names = [*rows[0], "history_type", "history_date", "change_set_id"]
        stamped = ([*row.values(), act, change_set.when, change_set.pk] for row in rows)
        insert(_history(model), names, stamped)
