"""Starts a new project from a copy of another."""

import uuid

from django.apps import apps

from riskreg.audit.models import AuditSettings, Waiver
from riskreg.audit.snapshots.loading import Loader
from riskreg.audit.snapshots.people import members_of
from riskreg.audit.snapshots.tables import USERS, Table, column, read_records, stored_fields, target
from riskreg.i18n import Message
from riskreg.projects.models import Project
from riskreg.projects.records import guard
from riskreg.projects.records.changes import change
from riskreg.projects.records.history import ADDED, write_history


def copy_project(source: Project, key: str, name: str) -> Project:
    """Every record, under a new id. What was decided about the original stays with it: its
    history, baselines, waivers and members, and permission to approve one's own submission.
    """
    guard.check_role(source.pk, guard.Role.EDITOR)
    records = read_records(source)
    tables = records["tables"]
    tables.pop(Waiver._meta.label_lower, None)
    _renew(tables)
    if settings := tables.get(AuditSettings._meta.label_lower):
        index = [field.name for field in stored_fields(AuditSettings)].index("self_approval")
        for row in settings["rows"]:
            row[index] = False
    with change(Message("Copy the project “%(name)s”", name=source.name)) as opened:
        project = Project(**records["project"] | {"key": key, "name": name})
        project.save(seed=False)
        members = members_of(project)
        loader = Loader(
            project.pk, lambda names: {name: members.get(name) for name in names}, trusted=True
        )
        loader.add_records(tables)
        for label, ids in loader.ids.items():
            write_history(opened, apps.get_model(label), project.pk, list(ids.values()), ADDED)
    return project


def _renew(tables: dict[str, Table]) -> None:
    fresh = {
        label: {uid: str(uuid.uuid4()) for uid in column(table, "uid")}
        for label, table in tables.items()
    }
    for label, table in tables.items():
        for index, field in enumerate(stored_fields(apps.get_model(label))):
            named = label if field.name == "uid" else target(field)
            if field.name == "version":
                for row in table["rows"]:
                    row[index] = 1
            elif named and named != USERS:
                for row in table["rows"]:
                    row[index] = row[index] and fresh[named][row[index]]
