"""Writes many records at once, through the guard and into the history.

These skip each record's own `clean`: the caller has validated the values, once, on reading them.
"""

import json
import secrets
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connections, models, router

from riskreg.projects.models import Project, Record
from riskreg.projects.models.base import FOREIGN_RECORD, check_size
from riskreg.projects.records import guard
from riskreg.projects.records.changes import change
from riskreg.projects.records.deletion import lock_versions
from riskreg.projects.records.history import ADDED, CHANGED, batches, write_history
from riskreg.projects.records.ids import reserve_ids

Values = Sequence[Any]


def create_rows(
    model: type[Record], project: Project, names: Sequence[str], rows: Sequence[Values]
) -> list[int]:
    """Add a record for each row of values, and return their ids in order.

    `names` are attribute names (`mode_id`, not `mode`); fields left out take their defaults.
    Several times quicker than building model objects.
    """
    if not rows:
        return []
    _check_sizes(model, names, rows)
    with change() as opened:
        guard.check_role(project.pk, model.write_role)
        ids = reserve_ids(model, len(rows))
        stamps: list[Values] = [(pk, project.pk) for pk in ids]
        stamped = ["id", "project_id"]
        if "uid" not in names:
            stamps = [(*stamp, secrets.token_hex(16)) for stamp in stamps]
            stamped.append("uid")
        joined = ((*stamp, *row) for stamp, row in zip(stamps, rows, strict=True))
        insert(model, [*stamped, *names], joined)
        _check_references(model, project.pk, names, pk__range=(ids[0], ids[-1]))
        write_history(opened, model, project.pk, ids, ADDED)
    return ids


def create_all(project: Project, records: Sequence[Record]) -> None:
    """Add unsaved records of one model, and give each its id."""
    if not records:
        return
    model = type(records[0])
    for record in records:
        record.project = project
        # Picks up the ids of related records that were saved after being assigned.
        record._prepare_related_fields_for_save("create_all")  # type: ignore[attr-defined]
    names = [f.attname for f in model._meta.concrete_fields if f.name not in ("id", "project")]
    rows = [[getattr(record, name) for name in names] for record in records]
    for record, pk in zip(records, create_rows(model, project, names, rows), strict=True):
        record.pk = pk
        record._state.adding = False
        record._state.db = router.db_for_write(model)


def update_all(project: Project, records: Sequence[Record], names: Sequence[str]) -> None:
    """Store the named attributes of records of one model, each at the version that it holds."""
    if not records:
        return
    model = type(records[0])
    if any(record.project_id != project.pk for record in records):
        raise ValidationError(FOREIGN_RECORD)
    connection = connections[router.db_for_write(model)]
    quote = connection.ops.quote_name
    fields = [_field(model, name) for name in names]
    assignments = ", ".join(f"{quote(field.column)} = %s" for field in fields)
    table = quote(model._meta.db_table)
    values = [
        [*(f.get_db_prep_save(getattr(r, f.attname), connection) for f in fields), r.pk]
        for r in records
    ]
    _check_sizes(model, names, values)
    ids = [record.pk for record in records]
    with change() as opened, connection.cursor() as cursor:
        guard.check_role(project.pk, model.write_role)
        lock_versions(list(records))
        statement = f"UPDATE {table} SET {assignments}, version = version + 1 WHERE id = %s"
        cursor.executemany(statement, values)
        for batch in batches(ids):
            _check_references(model, project.pk, [f.attname for f in fields], pk__in=batch)
        write_history(opened, model, project.pk, ids, CHANGED)
    for record in records:
        record.version += 1


def insert(model: type[models.Model], names: Sequence[str], rows: Iterable[Values]) -> None:
    """Plain rows with no guard and no history: for derived tables, and for restoring."""
    connection = connections[router.db_for_write(model)]
    given = [_field(model, name) for name in names]
    others = [f for f in model._meta.concrete_fields if f not in given and not f.primary_key]
    defaults = [field.get_db_prep_save(field.get_default(), connection) for field in others]
    adapters = [(i, adapt) for i, f in enumerate(given) if (adapt := _adapter(f, connection))]

    def prepared(row: Values) -> list[Any]:
        values = [*row, *defaults]
        for index, adapt in adapters:
            if values[index] is not None:
                values[index] = adapt(values[index])
        return values

    quote = connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in given + others)
    target = f"{quote(model._meta.db_table)} ({columns})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(prepared(row))
        else:
            marks = ", ".join(["%s"] * (len(given) + len(others)))
            stream: Any = map(prepared, rows)
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", stream)


def _field(model: type[models.Model], name: str) -> Any:
    return model._meta.get_field(name)


def _adapter(field: Any, connection: Any) -> Callable[[Any], Any] | None:
    """How to hand a value to the database; None where it takes the value as it is."""
    if isinstance(field, models.JSONField):
        return json.dumps
    if isinstance(field, models.UUIDField):
        return lambda value: str(value).replace("-", "")
    plain = (models.CharField, models.TextField, models.IntegerField, models.FloatField)
    if field.is_relation or isinstance(field, (*plain, models.BooleanField)):
        return None
    return lambda value: field.get_db_prep_save(value, connection)


def _check_sizes(model: type[Record], names: Sequence[str], rows: Sequence[Values]) -> None:
    """SQLite would keep a value that PostgreSQL refuses, at once or in a later restore."""
    for index, name in enumerate(names):
        field, values = _field(model, name), (row[index] for row in rows)
        if isinstance(field, models.CharField | models.IntegerField):
            size: Any = len if isinstance(field, models.CharField) else abs
            check_size(field, max(filter(None, values), key=size, default=None))


def _check_references(
    model: type[Record], project_id: int, names: Sequence[str], **rows: Any
) -> None:
    written = model.objects.filter(project_id=project_id, **rows)
    for field in model.references():
        if field.attname in names:
            linked = written.filter(**{f"{field.name}__isnull": False})
            if linked.exclude(**{f"{field.name}__project_id": project_id}).exists():
                raise ValidationError({field.name: FOREIGN_RECORD})
