"""Sets Django and the database up for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from riskreg import limits
from riskreg.errors import InputError

if TYPE_CHECKING:
    from riskreg.projects.models import Project


def set_up_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "riskreg.settings")
    limits.in_force()
    django.setup()


@contextmanager
def database(migrate: bool = True) -> Iterator[None]:
    """Migrates on first use, and reports a refused write or a database fault as bad input."""
    set_up_django()
    from django.core.exceptions import PermissionDenied, ValidationError
    from django.db import DatabaseError, InterfaceError

    from riskreg.projects.installation.upgrade import upgrade
    from riskreg.projects.records.refusals import describe

    try:
        if migrate:
            upgrade()
        yield
    except (ValidationError, PermissionDenied) as error:
        raise InputError(describe(error)) from None
    except (DatabaseError, InterfaceError) as error:
        raise InputError(str(error).strip(), "database") from None


def find_project(key: str) -> "Project":
    from riskreg.projects.models import Project

    if project := Project.objects.filter(key__iexact=key).first():
        return project
    keys = ", ".join(Project.objects.values_list("key", flat=True)) or "none"
    raise InputError(f"there is no project “{key}”; the projects are: {keys}")
