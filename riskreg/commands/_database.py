"""Sets Django and the database up for a command."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING

from riskreg.errors import InputError

if TYPE_CHECKING:
    from riskreg.projects.models import Project

EXTRAS = (("DATABASE_URL", "psycopg", "postgres"), ("REDIS_URL", "django_tasks_rq", "rq"))


def set_up_django() -> None:
    import django

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "riskreg.settings")
    for setting, package, extra in EXTRAS:
        wanted = os.environ.get(setting, "sqlite:")
        if wanted and not wanted.startswith("sqlite:") and not find_spec(package):
            raise InputError(f'install riskreg with the extra "{extra}" to use this', setting)
    django.setup()


@contextmanager
def database(migrate: bool = True) -> Iterator[None]:
    """Migrates on first use, and reports a refused write or a database fault as bad input."""
    set_up_django()
    from django.core.exceptions import PermissionDenied, ValidationError
    from django.db import OperationalError

    from riskreg.projects.refusals import describe
    from riskreg.projects.upgrade import upgrade

    try:
        if migrate:
            upgrade()
        yield
    except (ValidationError, PermissionDenied) as error:
        raise InputError(describe(error)) from None
    except OperationalError as error:
        raise InputError(str(error).strip(), "database") from None


def find_project(key: str) -> "Project":
    from riskreg.projects.models import Project

    if project := Project.objects.filter(key__iexact=key).first():
        return project
    keys = ", ".join(Project.objects.values_list("key", flat=True)) or "none"
    raise InputError(f"there is no project “{key}”; the projects are: {keys}")
