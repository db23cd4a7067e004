"""Writes history: a copy of each record as it stands after a change, or before its deletion."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db import connections, router
from simple_history.models import HistoricalRecords

from riskreg.projects.records.changes import Change

ADDED, CHANGED, DELETED = "+", "~", "-"


class History(HistoricalRecords):
    """simple-history's tables and queries, filled by `write_history` in place of its signals.

    The signals miss bulk writes, cost a query a row, and copy the object rather than the row.
    """

    def post_save(self, *args: Any, **kwargs: Any) -> None:
        pass

    post_delete = pre_delete = post_save

    def copy_fields(self, model: Any) -> dict[str, Any]:
        fields: dict[str, Any] = super().copy_fields(model)
        for name, copied in fields.items():
            # History is looked up by record or by change set; other indexes only slow imports.
            copied.db_index = name == "id"
        return fields


def batches(values: Iterable[Any], size: int = 900) -> Iterator[Sequence[Any]]:
    """Lists short enough to be one query's parameters on any database."""
    listed = list(values)
    return (listed[start : start + size] for start in range(0, len(listed), size))


def write_history(
    opened: Change, model: Any, project_id: int, ids: Sequence[int], kind: str
) -> None:
    if not ids:
        return
    change_set = opened.change_set(project_id)
    connection = connections[router.db_for_write(model)]
    quote = connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in model._meta.concrete_fields)
    copy = (
        f"INSERT INTO {quote(model.history.model._meta.db_table)} "
        f"({columns}, history_date, history_type, history_user_id, change_set_id) "
        f"SELECT {columns}, %s, %s, %s, %s FROM {quote(model._meta.db_table)} WHERE id "
    )
    when = connection.ops.adapt_datetimefield_value(change_set.when)
    stamp = [when, kind, change_set.user_id, change_set.pk]
    with connection.cursor() as cursor:
        if max(ids) - min(ids) + 1 == len(set(ids)):
            cursor.execute(f"{copy} BETWEEN %s AND %s", [*stamp, min(ids), max(ids)])
        else:
            for batch in batches(ids):
                cursor.execute(f"{copy} IN ({', '.join(['%s'] * len(batch))})", [*stamp, *batch])
    opened.count(project_id, model, kind, len(ids))
