from typing import Any

from django.core.management.commands import migrate
from django.db import connections

from riskreg.projects.installation.schema import create_tables

PARTIAL = ("app_label", "fake", "plan", "check_unapplied", "prune")


class Command(migrate.Command):
    """Django's `migrate`, with a short cut for a database that has no tables yet."""

    def handle(self, *args: Any, **options: Any) -> None:
        connection = connections[options["database"]]
        if any(options[name] for name in PARTIAL) or connection.introspection.table_names():
            super().handle(*args, **options)
            return
        create_tables(connection)
