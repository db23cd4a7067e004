"""The one way to give an installation its tables."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.core.management.sql import emit_post_migrate_signal
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Migrations = Collection[tuple[str, str]]


@contextmanager
def new_schema(connection: Any, applied: Migrations | None = None) -> Iterator[None]:
    """The tables that these migrations give, or all of them. The block may fill the tables.

    They come straight from the models, since replaying the migrations takes many times longer.
    A test holds the two to the same tables, triggers and rows.
    """
    loader, recorder = MigrationLoader(None), MigrationRecorder(connection)
    current = applied is None or loader.graph.nodes.keys() <= set(applied)
    done = loader.disk_migrations if current or applied is None else applied
    known = [key for key in done if key in loader.graph.nodes]
    with connection.schema_editor() as editor:
        editor.create_model(recorder.Migration)
        for model in (apps if current else loader.project_state(known).apps).get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        recorder.migration_qs.bulk_create(
            recorder.Migration(app=app, name=name) for app, name in sorted(done)
        )
    try:
        yield
    finally:  # the apps add the rest, such as the triggers that protect baselines
        emit_post_migrate_signal(0, False, connection.alias)


def create_tables(connection: Any) -> None:
    with new_schema(connection):
        pass
