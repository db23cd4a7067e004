"""Related managers and `update_fields` pass the guard and write history."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from riskreg.fmea.models import Action
from riskreg.projects.demo import create_demo
from riskreg.projects.models import Component
from riskreg.projects.records.changes import acting_as
from riskreg.projects.records.guard import Conflict
from riskreg.projects.registry import record_models
from tests.fmea.conftest import filled, mode, worksheet  # noqa: F401

CALLS = {
    "add": (lambda pump, seal, loose: pump.children.add(loose), {"Seal", "Loose"}),
    "named": (
        lambda pump, *both: pump.children(manager="objects").add(*both),
        {"Seal", "Loose"},
    ),
    "set": (lambda pump, seal, loose: pump.children.set([loose]), {"Loose"}),
    "reset": (lambda pump, *both: pump.children.set(both, clear=True), {"Seal", "Loose"}),
    "remove": (lambda pump, seal, loose: pump.children.remove(seal), set()),
    "clear": (lambda pump, seal, loose: pump.children.clear(), set()),
    "create": (lambda pump, seal, loose: pump.children.create(name="New"), {"Seal", "New"}),
}


@pytest.fixture
def parts(project):
    pump = Component.objects.create(project=project, name="Pump")
    seal = Component.objects.create(parent=pump, name="Seal")
    return pump, seal, Component.objects.create(project=project, name="Loose")


@pytest.mark.parametrize(("call", "children"), CALLS.values(), ids=CALLS)
def test_each_call_needs_an_editor_and_is_one_change(project, parts, member, call, children):
    viewer, editor, pump = member("viewer"), member("editor"), parts[0]
    changes = project.change_sets.count()
    with acting_as(viewer), pytest.raises(PermissionDenied):
        call(*(part.stored() for part in parts))
    assert [part.name for part in pump.children.all()] == ["Seal"]
    with acting_as(editor):
        call(*parts)
    assert {part.name for part in pump.children.all()} == children
    assert project.change_sets.count() == changes + 1
    for part in Component.objects.all():
        last = part.history.order_by("history_id").last()
        assert (last.parent_id, last.version) == (part.parent_id, part.version)


def test_moving_an_action_rescores_both_rows_and_writes_only_the_link(request, member):
    rows = request.getfixturevalue("filled")
    first, second = rows["Seal jams"], rows["Motor burns"]
    action = Action.objects.create(cause=first, description="Flush")
    with acting_as(member("viewer")), pytest.raises(PermissionDenied):
        second.actions.add(action)
    action.description = "Not saved"
    second.actions.add(action)
    assert [row.stored().score.has_action for row in (first, second)] == [False, True]
    assert action.stored().description == "Flush"


def test_a_link_obeys_the_records_rules(parts, other_project):
    pump, seal, loose = parts
    for child in (pump, Component.objects.create(project=other_project, name="Foreign")):
        with pytest.raises(ValidationError):
            seal.children.add(loose.stored(), child)
    assert not seal.children.exists()


def test_update_fields_writes_those_fields_at_the_version_read(parts):
    pump, stale = parts[0], parts[0].stored()
    pump.name, pump.quantity = "Blower", -1
    pump.save(update_fields=[])
    pump.save(update_fields=["name"])
    assert (pump.stored().name, pump.stored().quantity, pump.version) == ("Blower", 1, 2)
    assert pump.history.first().quantity == 1
    refused = [(pump, "quantity", ValidationError), (pump, "nam", ValueError)]
    for record, name, error in (*refused, (stale, "name", Conflict)):
        with pytest.raises(error):
            record.save(update_fields=[name])


def test_every_kind_of_record_heeds_update_fields(db):
    project = create_demo()
    records = [project, *filter(None, (model.objects.first() for model in record_models()))]
    for record in records:
        uid, record.uid = record.uid, "0" * 32
        record.save(update_fields=["version"])
        assert record.stored().uid == uid, type(record)
    assert len(records) > 20
