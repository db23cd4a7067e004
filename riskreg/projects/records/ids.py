"""The ids of a table's rows. A deleted record's id must not return, since its history has it."""

from typing import Any

from django.db import connection, models


def last_id(model: Any) -> int:
    """The highest id ever given."""
    if not isinstance(model._meta.pk, models.AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute(
                "SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table]
            )
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", _key(model)
            )
        return int(cursor.fetchone()[0] or 0)


def set_last_id(model: Any, last: int) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute(
                "INSERT INTO sqlite_sequence VALUES (%s, %s)", [model._meta.db_table, last]
            )
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*_key(model), last]
            )


def _key(model: Any) -> list[str]:
    return [connection.ops.quote_name(model._meta.db_table), model._meta.pk.column]


def reserve_ids(model: Any, count: int) -> list[int]:
    """Ids that no other row has had or will get. Call it in the transaction that uses them."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, %s)) FROM generate_series(1, %s)",
                [*_key(model), count],
            )
            return sorted(pk for (pk,) in cursor.fetchall())
    last = last_id(model)  # SQLite has one writer at a time, and this transaction is it
    if count:
        set_last_id(model, last + count)
    return list(range(last + 1, last + 1 + count))
