"""Deletes records with all that hangs on them, through the guard and into the history."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import router
from django.db.models import F, ProtectedError, QuerySet, RestrictedError
from django.db.models.deletion import Collector
from django.utils.translation import gettext as _

from riskreg.projects.records import guard
from riskreg.projects.records.changes import change
from riskreg.projects.records.history import CHANGED, DELETED, batches, write_history

Groups = dict[tuple[Any, int], list[int]]


def delete_records(records: list[Any]) -> tuple[int, dict[str, int]]:
    """Delete records of one model. Refuses when one is in use or has changed since it was read."""
    if not records:
        return 0, {}
    model = type(records[0])
    with change() as opened:
        for project_id in {record.project_id for record in records}:
            guard.check_role(project_id, model.write_role)
        lock_versions(records)
        collector = _collect(records)
        doomed = [record for group in collector.data.values() for record in group]
        deleted = _grouped(doomed)
        for record in doomed:
            if hasattr(record, "check_delete"):
                record.check_delete()
        gone = set(doomed)
        updates: Any = collector.field_updates.values()
        unlinked = _grouped({r for sets in updates for found in sets for r in found} - gone)
        for (kind, project_id), ids in deleted.items():
            write_history(opened, kind, project_id, ids, DELETED)
        counts = collector.delete()
        for (kind, project_id), ids in unlinked.items():
            for batch in batches(ids):
                QuerySet(kind).filter(pk__in=batch).update(version=F("version") + 1)
            write_history(opened, kind, project_id, ids, CHANGED)
    return counts


def lock_versions(records: list[Any]) -> None:
    """Hold the rows until the change ends, and refuse any that changed since it was read."""
    rows: Any = QuerySet(type(records[0])).select_for_update().order_by("pk")
    for batch in batches(records):
        stored = dict(rows.filter(pk__in=[r.pk for r in batch]).values_list("pk", "version"))
        for record in batch:
            guard.check_version(record, stored.get(record.pk))


def _collect(records: list[Any]) -> Collector:
    collector = Collector(using=router.db_for_write(type(records[0])), origin=records[0])
    try:
        collector.collect(records)
    except (ProtectedError, RestrictedError) as error:
        users = sorted(error.args[1], key=lambda user: (user._meta.label, user.pk))
        names = ", ".join(f"{user._meta.verbose_name} “{user}”" for user in users[:5])
        message = _("This cannot be deleted while it is used by: %(names)s.")
        more = " …" if len(users) > 5 else ""
        raise ValidationError(message % {"names": names + more}, code="in_use") from None
    return collector


def _grouped(records: Iterable[Any]) -> Groups:
    groups: Groups = defaultdict(list)
    for record in records:
        if hasattr(record, "history"):
            groups[type(record), record.project_id].append(record.pk)
    return groups
