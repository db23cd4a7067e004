"""A private database in memory, where frozen records can be analysed and printed as usual."""

import functools
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps as installed
from django.db import connections
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.utils import ConnectionHandler
from django.utils.translation import gettext as _

from riskreg.audit.snapshots.loading import Loader, check_shape
from riskreg.audit.snapshots.people import accounts
from riskreg.audit.snapshots.tables import (
    PROJECTS,
    USERS,
    Records,
    Table,
    project_fields,
    read_records,
    schema,
)
from riskreg.errors import InputError
from riskreg.projects.models import Project
from riskreg.projects.records.changes import acting_as, settle
from riskreg.projects.registry import rebuild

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


def _create_tables(scratch: Any, apps: Any, history: bool) -> bytes:
    with scratch.schema_editor() as editor:
        for model in apps.get_models():
            options = model._meta
            ours = options.app_label in schema() or options.label_lower == USERS
            is_history = any(field.name == "history_id" for field in options.fields)
            if ours and options.managed and not options.proxy and (history or not is_history):
                editor.create_model(model)
    return bytes(scratch.connection.serialize())


@functools.cache
def _todays_tables(history: bool) -> tuple[bytes, Any]:
    with _empty_database() as scratch:
        return _create_tables(scratch, installed, history), installed


@functools.lru_cache(maxsize=4)
def _earlier_tables(state: tuple[tuple[str, str], ...]) -> tuple[bytes, Any]:
    """The tables and the models of an earlier release, with its migrations marked as applied."""
    loader = MigrationLoader(None)
    graph = loader.graph
    if not state or any(node not in graph.nodes for node in state):
        raise InputError(_("it was written by a newer release of riskreg; upgrade to read it"))
    targets = [*state, *(node for node in graph.leaf_nodes() if node[0] not in schema())]
    apps = loader.project_state(targets).apps
    with _empty_database() as scratch:
        recorder = MigrationRecorder(scratch)
        for node in {node for target in targets for node in graph.forwards_plan(target)}:
            recorder.record_applied(*node)
        return _create_tables(scratch, apps, True), apps


@contextmanager
def database_for(state: dict[str, str], history: bool = False) -> Iterator[Any]:
    """An empty database for records of this schema. Yields the models that fit it.

    Without `history` it holds a baseline: it is quicker to make, no record can be saved in it,
    and no migration adds content to it.
    """
    if state == schema():
        image, apps = _todays_tables(history)
    else:
        image, apps = _earlier_tables(tuple(sorted(state.items())))
    with _empty_database() as scratch:
        scratch.holds_baseline = not history
        scratch.ensure_connection()
        scratch.connection.deserialize(image)
        scratch.disable_constraint_checking()  # the loader resolves every reference
        yield apps


def load(records: Records, apps: Any, trusted: bool = False) -> Loader:
    """Put the records into the scratch database, as its one project."""
    model = apps.get_model(PROJECTS)
    loader = Loader(1, lambda names: accounts(names, apps.get_model(USERS)), apps, trusted)
    fields, given = project_fields(model), records["project"]
    own: Table = {"fields": sorted(given), "rows": [[given[name] for name in sorted(given)]]}
    check_shape(PROJECTS, own, fields)
    loader.add(model, own, fields, [loader.project_id])
    loader.add_records(records["tables"])
    return loader


def brought_forward(apps: Any) -> Project:
    """The loaded project, migrated to today's tables and with its derived data."""
    if apps is not installed:
        executor = MigrationExecutor(connections["default"])
        executor.migrate(executor.loader.graph.leaf_nodes())
    rebuild(project := Project.objects.get())
    return project


@contextmanager
def opened(records: Records) -> Iterator[Project]:
    """Inside the block, the database holds these records and nothing else."""
    with database_for(records["schema"]) as apps:
        load(records, apps, trusted=True)
        yield brought_forward(apps)


def upgraded(records: Records) -> Records:
    """The records as this release's migrations leave them."""
    if records["schema"] == schema():
        return records
    with opened(records) as project:
        return read_records(project)
