"""Brings the database's tables up to this release."""

import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from riskreg import __version__
from riskreg.errors import InputError
from riskreg.projects import registry
from riskreg.projects.models import Installation, Project
from riskreg.release import RELEASE

LOCK_NUMBER = 0x7269736B  # any number, as long as every installation process uses the same
LOCK_SECONDS = 600


def upgrade(keep_copy: bool = True) -> None:
    if not _behind() and _derived_here():
        return
    with _one_process_at_a_time():
        if _behind():
            in_use = MigrationRecorder(connection).applied_migrations()
            if keep_copy and in_use and connection.vendor == "sqlite":
                print(f"Upgrading; the database as it was is in {_copy_sqlite()}", file=sys.stderr)
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        if not _derived_here():  # this release may score a row differently
            for project in Project.objects.all():
                with transaction.atomic():
                    registry.rebuild(project)
            Installation.objects.update_or_create(pk=1, defaults={"release": RELEASE})


def _derived_here() -> bool:
    return Installation.objects.filter(release=RELEASE).exists()


def _behind() -> bool:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    known = {
        *loader.disk_migrations,
        *(old for m in loader.disk_migrations.values() for old in m.replaces),
    }
    if any(
        key not in known and key[0] in loader.migrated_apps for key in loader.applied_migrations
    ):
        raise InputError(
            f"a later release has upgraded it; riskreg {RELEASE} cannot use it", "database"
        )
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))


def _copy_sqlite() -> Path:
    folder = settings.HOME / "backups"
    folder.mkdir(exist_ok=True)
    path = folder / f"before-{__version__}-{timezone.now():%Y%m%d-%H%M%S}.sqlite3"
    with closing(sqlite3.connect(path)) as copy:
        connection.connection.backup(copy)
    return Path(path)


@contextmanager
def _one_process_at_a_time() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [LOCK_NUMBER])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [LOCK_NUMBER])
        return
    # SQLite's own file lock works on every system, and ends with the process that holds it.
    with closing(sqlite3.connect(settings.HOME / "upgrade.lock", timeout=LOCK_SECONDS)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
