"""Reads a project's records into tables of plain values.

Rows keep the order in which they were added. A reference is the other record's uid, and a person
is a user name, so the tables are the same on any database and after any restore.
"""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypedDict

from django.apps import apps
from django.conf import settings
from django.contrib.auth import get_user_model
from django.db.migrations.loader import MigrationLoader
from django.db.models import UUIDField
from django.utils.translation import gettext as _

from riskreg.audit.snapshots.people import name_in_files
from riskreg.audit.snapshots.values import encoder
from riskreg.errors import InputError
from riskreg.projects.models import Membership, Project, Record
from riskreg.projects.records.moment import one_moment as one_moment
from riskreg.projects.records.uids import as_text, dashed
from riskreg.projects.registry import record_models

USERS = settings.AUTH_USER_MODEL.lower()
PROJECTS = "projects.project"

# What stands for each database id, by model label.
Spellings = Mapping[str, Mapping[int, Any]]


class Table(TypedDict):
    fields: list[str]
    rows: list[list[Any]]


class Records(TypedDict):
    schema: dict[str, str]  # each app's last migration
    project: dict[str, Any]
    tables: dict[str, Table]  # by model label; empty ones are left out


def content_models() -> list[type[Record]]:
    """Who may see a project is no part of what it says."""
    return [model for model in record_models() if model is not Membership]


def stored_fields(model: Any) -> list[Any]:
    fields = (f for f in model._meta.concrete_fields if f.name not in ("id", "project"))
    return sorted(fields, key=lambda field: field.name)


def project_fields(model: Any = Project) -> list[Any]:
    return [field for field in stored_fields(model) if field.name not in ("uid", "version")]


def target(field: Any) -> str:
    """The label of the model that a field refers to; empty for a plain field."""
    return str(field.related_model._meta.label_lower) if field.is_relation else ""


@functools.cache
def schema() -> dict[str, str]:
    ours = {config.label for config in apps.get_app_configs() if config.name.startswith("riskreg.")}
    return {app: name for app, name in MigrationLoader(None).graph.leaf_nodes() if app in ours}


def read_records(project: Project) -> Records:
    with one_moment():
        spellings = {model._meta.label_lower: _uids(model, project) for model in content_models()}
        spellings[USERS] = user_names()
        tables = {
            label: read_table(
                model.objects.filter(project=project), stored_fields(model), spellings
            )
            for model in content_models()
            if spellings[label := model._meta.label_lower]
        }
        own = read_table(Project.objects.filter(pk=project.pk), project_fields(), spellings)
    return {"schema": schema(), "project": next(rows_of(own)), "tables": tables}


def user_names() -> dict[int, str]:
    users = get_user_model().objects.values_list("pk", "username")
    return {pk: name_in_files(name) for pk, name in users}


def _uids(model: type[Record], project: Project) -> dict[int, str]:
    found = model.objects.filter(project=project).order_by().values_list("pk", as_text("uid"))
    uids = {pk: dashed(uid) for pk, uid in found}
    if len(set(uids.values())) < len(uids):
        raise InputError(_("two records have the same id"), str(model._meta.verbose_name_plural))
    return uids


def read_table(query: Any, fields: Sequence[Any], spellings: Spellings) -> Table:
    names = [as_text(f.name) if isinstance(f, UUIDField) else f.attname for f in fields]
    rows = list(map(list, query.order_by("pk").values_list(*names)))
    for index, field in enumerate(fields):
        spell = spellings.get(target(field), {}).__getitem__ if target(field) else encoder(field)
        try:
            for row in rows if spell else ():
                if row[index] is not None:
                    row[index] = spell(row[index])  # type: ignore[misc]
        except KeyError:
            where = str(field.model._meta.verbose_name_plural)
            raise InputError(_("a record refers to one outside the project"), where) from None
    return {"fields": [field.name for field in fields], "rows": rows}


def rows_of(table: Table | None) -> Iterator[dict[str, Any]]:
    return (
        (dict(zip(table["fields"], row, strict=True)) for row in table["rows"])
        if table
        else iter(())
    )


def column(table: Table | None, name: str) -> list[Any]:
    if table is None:
        return []
    index = table["fields"].index(name)
    return [row[index] for row in table["rows"]]
