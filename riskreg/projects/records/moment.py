"""Reads the database as it stood at one moment, while others go on writing."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from weakref import WeakKeyDictionary

from django.db import connections, transaction
from django.utils import timezone

from riskreg.projects.models import StoredResult
from riskreg.projects.records.changes import settle

Fields = dict[str, Any]
# A snapshot cannot write once another connection has, so results computed in it wait for its end.
_waiting: WeakKeyDictionary[Any, dict[tuple[Any, ...], Fields]] = WeakKeyDictionary()


@contextmanager
def one_moment() -> Iterator[None]:
    """Queries inside the block all see the same data, and hold no writer up. Save nothing in it."""
    settle()
    connection = connections["default"]
    if connection.in_atomic_block:
        yield
        return
    began = timezone.now()
    _waiting[connection] = {}
    try:
        with _reading(connection):
            yield
    finally:
        results = _waiting.pop(connection)
    for pairs, values in results.items():
        key = dict(pairs)
        if not StoredResult.objects.filter(**key, computed_at__gt=began).exists():
            store_result(key, values)


@contextmanager
def _reading(connection: Any) -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
        return
    connection.ensure_connection()
    usual, connection.transaction_mode = connection.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        connection.transaction_mode = usual


def find_result(key: Fields) -> StoredResult | None:
    if values := _waiting.get(connections["default"], {}).get(tuple(key.items())):
        return StoredResult(**key, **values)
    return StoredResult.objects.filter(**key).first()


def store_result(key: Fields, values: Fields) -> StoredResult:
    waiting = _waiting.get(connections["default"])
    if waiting is None:
        return StoredResult.objects.update_or_create(**key, defaults=values)[0]
    waiting[tuple(key.items())] = values
    return StoredResult(**key, **values)
