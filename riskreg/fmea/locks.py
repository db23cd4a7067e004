"""Keeps editors of one worksheet from crossing. Each lock lasts until its transaction ends.

A writer takes the worksheet's lock before it touches any row, so that no two can each hold what
the other waits for. SQLite has one writer at a time, and needs no locks.
"""

from collections.abc import Iterable
from typing import Any

from django.apps import apps
from django.db import connections, router

from riskreg.projects.records.history import batches

WORKSHEETS = 1  # the name space of these advisory locks


def lock_worksheet(worksheet_id: int, shared: bool = False) -> None:
    """Many can hold it shared, each with its causes locked; one alone holds it to change more."""
    if connection := _postgresql():
        # Unlike row locks, these queue fairly.
        function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s, %s)", [WORKSHEETS, worksheet_id % 2**31])


def lock_causes(ids: Iterable[int]) -> None:
    if _postgresql():
        causes = apps.get_model("fmea.Cause").objects.select_for_update().order_by("pk")
        for batch in batches(sorted(ids)):
            list(causes.filter(pk__in=batch).values_list("pk"))


def _postgresql() -> Any:
    connection = connections[router.db_for_write(apps.get_model("fmea.Worksheet"))]
    return connection if connection.vendor == "postgresql" else None
