"""Sets Django and the database up for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from riskreg.errors import InputError

if TYPE_CHECKING:
    from riskreg.projects.models import Project


def set_up_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "riskreg.settings")
    django.setup()


@contextmanager
def database() -> Iterator[None]:
    """Migrates on first use, and reports a refused write or a database fault as bad input."""
    set_up_django()
    from django.core.exceptions import PermissionDenied, ValidationError
    from django.db import OperationalError

    from riskreg.projects.refusals import describe

    try:
        migrate()
        yield
    except (ValidationError, PermissionDenied) as error:
        raise InputError(describe(error)) from None
    except OperationalError as error:
        raise InputError(str(error).strip(), "database") from None


def migrate() -> None:
    from django.core.management import call_command
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def find_project(key: str) -> "Project":
    from riskreg.projects.models import Project

    if project := Project.objects.filter(key__iexact=key).first():
        return project
    keys = ", ".join(Project.objects.values_list("key", flat=True)) or "none"
    raise InputError(f"there is no project “{key}”; the projects are: {keys}")
