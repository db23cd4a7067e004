"""Creates the tables of a new installation in one step."""

from typing import Any

from django.apps import apps
from django.core.management.sql import emit_post_migrate_signal
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder


def create_tables(connection: Any) -> None:
    """Straight from the models, with every migration recorded as applied.

    Replaying migrations rebuilds all related models at each step, which takes many times longer
    and gives the same tables. So a migration may reshape data, but never be the only source of any.
    """
    recorder = MigrationRecorder(connection)
    migrations = MigrationLoader(None).disk_migrations
    with connection.schema_editor() as editor:
        editor.create_model(recorder.Migration)
        for model in apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        recorder.migration_qs.bulk_create(
            recorder.Migration(app=app, name=name) for app, name in sorted(migrations)
        )


def complete(connection: Any) -> None:
    """Add what the apps add after migrating, such as the triggers that protect baselines."""
    emit_post_migrate_signal(0, False, connection.alias)
