"""Keeps editors of one worksheet from crossing. Each lock lasts until its transaction ends."""

from collections.abc import Iterable
from typing import Any

from django.db import connections, router

from riskreg.fmea.models import Worksheet
from riskreg.projects.history import batches

WORKSHEETS = 1  # the name space of these advisory locks


def lock_worksheet(worksheet_id: int, shared: bool = False) -> None:
    """Many can hold it shared, to change single rows; one alone holds it to change more."""
    connection = connections[router.db_for_write(Worksheet)]
    # SQLite has one writer at a time anyway. Unlike row locks, these queue fairly.
    if connection.vendor == "postgresql":
        function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s, %s)", [WORKSHEETS, worksheet_id % 2**31])


def lock_rows(model: Any, ids: Iterable[int]) -> None:
    rows = model.objects.select_for_update(no_key=True).order_by("pk").values_list("pk")
    for batch in batches(sorted(ids)):
        list(rows.filter(pk__in=batch))
