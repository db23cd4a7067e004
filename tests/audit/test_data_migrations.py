"""A migration that writes records leaves history whole and old baselines as they were."""

import uuid

import pytest
from django.db import connection, migrations
from django.db.migrations.loader import MigrationLoader

from riskreg.audit.archive.reader import read_archive
from riskreg.audit.baselines.content import content_of
from riskreg.audit.baselines.verifying import verify
from riskreg.audit.snapshots import scratch, tables
from riskreg.audit.snapshots.tables import column, read_records
from riskreg.fmea.models import Cause
from riskreg.i18n import Message
from riskreg.projects.exporting import Choices, export
from riskreg.projects.installation.data_migrations import ChangeRecords, derived_uid
from riskreg.projects.models import Component
from tests.audit import building as b


def add_change_and_delete(apps):
    components = apps.get_model("projects.Component")._base_manager
    for project in apps.get_model("projects.Project")._base_manager.all():
        pump = components.get(project=project, name="Pump")
        components.create(project=project, name="Added", uid=derived_uid(pump.uid, "added"))
    components.filter(name="Spare").delete()
    apps.get_model("fmea.Cause")._base_manager.update(description="Reworded")


def migrate(operation):
    state = MigrationLoader(None).project_state()
    operation.database_forwards("fmea", connection.schema_editor(), state, state)


@pytest.fixture
def later_release(monkeypatch):
    """Makes the operation a migration that came after all that is frozen so far."""

    def release(operation):
        build_graph, last = MigrationLoader.build_graph, ("fmea", tables.schema()["fmea"])

        def with_operation(loader):
            build_graph(loader)
            step = migrations.Migration("9999", "fmea")
            step.operations = [operation]
            loader.graph.add_node(("fmea", "9999"), step)
            loader.graph.add_dependency(step, ("fmea", "9999"), last)

        migrate(operation)
        monkeypatch.setattr(MigrationLoader, "build_graph", with_operation)
        tables.schema.cache_clear()

    yield release
    monkeypatch.undo()
    tables.schema.cache_clear()


@pytest.fixture
def approved(plant, member):
    b.add_part(plant.project, "Spare")
    b.approved(plant.project, member)
    return content_of(plant.project.baselines.get()).records


def test_what_it_writes_is_in_the_history(plant, approved, later_release):
    version = Cause.objects.get().version
    later_release(ChangeRecords(add_change_and_delete, Message("Upgrade"), same_meaning=False))
    change_set = plant.project.change_sets.first()
    assert change_set.reason == "Upgrade"
    assert change_set.counts == {"projects.component": {"+": 1, "-": 1}, "fmea.cause": {"~": 1}}
    assert Cause.objects.get().version == version + 1
    assert Component.history.get(history_type="-").name == "Spare"
    assert {verdict.state for verdict in verify(plant.project).verdicts} == {"passed"}


def test_a_plain_migration_would_fail_the_same_check(plant, approved):
    migrate(migrations.RunPython(lambda apps, editor: add_change_and_delete(apps)))
    assert not verify(plant.project).passed


def test_new_content_reaches_an_old_archive_but_no_baseline(plant, approved, later_release):
    archive = export(plant.project, "zip", Choices([]))
    later_release(ChangeRecords(add_change_and_delete, "Upgrade", same_meaning=False))
    assert scratch.upgraded(approved)["tables"] == approved["tables"]
    read = read_archive(archive, "plant.zip")
    assert column(read.records["tables"]["projects.component"], "name") == ["Pump", "Added"]
    assert column(read.history["change_sets"], "stored_reason")[-1] == "Upgrade"


def test_a_new_shape_is_the_same_in_a_baseline_and_today(plant, approved, later_release):
    later_release(ChangeRecords(add_change_and_delete, "Upgrade", same_meaning=True))
    assert scratch.upgraded(approved) == read_records(plant.project)


def test_a_new_shape_may_not_draw_a_uid(plant):
    def add(apps):
        components = apps.get_model("projects.Component")._base_manager
        components.create(project_id=plant.project.pk, name="Added", uid=uuid.uuid4())

    with pytest.raises(ValueError, match="derived_uid"):
        migrate(ChangeRecords(add, "Upgrade", same_meaning=True))
