"""A private database in memory, where frozen records can be analysed and printed as usual."""

import functools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps as installed
from django.db import connections
from django.db.migrations.executor import MigrationExecutor
from django.db.utils import ConnectionHandler
from django.utils.translation import gettext as _

from riskreg.audit.frozen.loading import Loader, check_shape
from riskreg.audit.frozen.people import accounts
from riskreg.audit.frozen.tables import (
    PROJECTS,
    USERS,
    Records,
    Table,
    project_fields,
    read_records,
    schema,
)
from riskreg.errors import InputError
from riskreg.projects.changes import acting_as, settle
from riskreg.projects.models import Project
from riskreg.projects.models.base import Revision
from riskreg.projects.registry import modules

IN_MEMORY = {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}


@contextmanager
def _empty_database() -> Iterator[Any]:
    """Stands in for the real database, in this thread alone, so no query can reach the real one."""
    settle()
    real = connections["default"]
    scratch: Any = ConnectionHandler({"default": dict(IN_MEMORY)})["default"]
    connections["default"] = scratch
    try:
        with acting_as(None, "command"):
            yield scratch
    finally:
        connections["default"] = real
        if scratch.connection:
            scratch.connection.close()  # Django's own close() keeps a database in memory open


@functools.cache
def _blank_image(history: bool) -> bytes:
    with _empty_database() as scratch:
        with scratch.schema_editor() as editor:
            for model in installed.get_models():
                ours = model.__module__.startswith("riskreg.") or model._meta.label_lower == USERS
                wanted = ours and (history or not issubclass(model, Revision))
                if wanted and model._meta.managed and not model._meta.proxy:
                    editor.create_model(model)
        return bytes(scratch.connection.serialize())


@contextmanager
def scratch_database(history: bool = False) -> Iterator[None]:
    """Today's tables, empty. Without those of the history, no record can be saved in it."""
    image = _blank_image(history)
    with _empty_database() as scratch:
        scratch.ensure_connection()
        scratch.connection.deserialize(image)
        scratch.disable_constraint_checking()  # the loader has resolved every reference
        yield


def load(records: Records, apps: Any = installed) -> Loader:
    """Put the records into the scratch database, as its one project."""
    model = apps.get_model(PROJECTS)
    loader = Loader(1, lambda names: accounts(names, apps.get_model(USERS)), apps)
    fields, given = project_fields(model), records["project"]
    own: Table = {"fields": sorted(given), "rows": [[given[name] for name in sorted(given)]]}
    check_shape(PROJECTS, own, fields)
    loader.add(model, own, fields, [loader.project_id])
    loader.add_records(records["tables"])
    return loader


def rebuild(project: Project) -> Project:
    for module in modules():
        if module.rebuild:
            module.rebuild(project)
    return project


@contextmanager
def database_for(state: dict[str, str], history: bool = False) -> Iterator[Any]:
    """An empty database for records of this schema. Yields the models that fit it."""
    if state == schema():
        with scratch_database(history):
            yield installed
    else:
        with _earlier_database(state) as apps:
            yield apps


def brought_forward(apps: Any) -> Project:
    """The loaded project, migrated to today's tables and with its derived data."""
    if apps is not installed:
        executor = MigrationExecutor(connections["default"])
        executor.migrate(executor.loader.graph.leaf_nodes())
    return rebuild(Project.objects.get())


@contextmanager
def opened(records: Records) -> Iterator[Project]:
    """Inside the block, the database holds these records and nothing else."""
    with database_for(records["schema"]) as apps:
        load(records, apps)
        yield brought_forward(apps)


def upgraded(records: Records) -> Records:
    """The records as this release's migrations leave them."""
    if records["schema"] == schema():
        return records
    with opened(records) as project:
        return read_records(project)


@contextmanager
def _earlier_database(state: dict[str, str]) -> Iterator[Any]:
    """The tables as an earlier release had them. Yields that release's models."""
    with _empty_database() as scratch:
        executor = MigrationExecutor(scratch)
        graph = executor.loader.graph
        targets = sorted(state.items())
        if not targets or any(node not in graph.nodes for node in targets):
            raise InputError(_("it was written by a newer release of riskreg; upgrade to read it"))
        targets += graph.leaf_nodes("auth")
        executor.migrate(targets)
        scratch.disable_constraint_checking()
        yield executor.loader.project_state(targets).apps
