import pytest
from django.core.exceptions import ValidationError

from riskreg.projects.models import Component, FailureModel
from riskreg.projects.records import bulk
from riskreg.projects.records.changes import acting_as, change
from riskreg.projects.records.revisions import revisions_of


def test_history_has_who_when_before_and_after(project, member):
    fan = Component.objects.create(project=project, name="Fan")
    with acting_as(member("editor")), change("Rename"):
        fan.name = "Blower"
        fan.save()
    latest, first = revisions_of(fan)
    assert [(d.field, d.before, d.after) for d in latest.differences] == [("name", "Fan", "Blower")]
    assert (latest.change_set.username, latest.change_set.reason) == ("editor", "Rename")
    assert latest.change_set.when >= first.change_set.when
    assert (first.act, first.version, latest.version) == ("+", 1, 2)


def test_saving_nothing_new_leaves_no_history(project):
    fan = Component.objects.create(project=project, name="Fan")
    fan.save()
    assert (fan.version, fan.history.count()) == (1, 1)


def test_a_partly_loaded_record_leaves_true_history(project):
    Component.objects.create(project=project, name="Fan", reference="K-1")
    fan = Component.objects.only("name").get()
    fan.name = "Blower"
    fan.save()
    assert [d.field for d in revisions_of(fan)[0].differences] == ["name"]


def test_bulk_writes_share_one_change_set(project):
    with change("Import"):
        ids = bulk.create_rows(Component, project, ["name"], [["A"], ["B"], ["C"]])
        first, _second, third = Component.objects.all()
        first.name, third.name = "a", "c"
        bulk.update_all(project, [first, third], ["name"])
    assert project.change_sets.first().counts == {"projects.component": {"+": 3, "~": 2}}
    copies = Component.history.order_by("history_id").values_list("name", "version")
    assert sorted(copies) == [("A", 1), ("B", 1), ("C", 1), ("a", 2), ("c", 2)]
    assert Component.objects.create(project=project, name="D").pk > max(ids)


def test_what_is_deleted_with_a_record_is_in_the_history_too(project):
    fan = Component.objects.create(project=project, name="Fan")
    FailureModel.objects.create(component=fan, rate=3)
    fan.delete()
    assert FailureModel.history.get(history_type="-").rate == 3


def test_a_record_in_use_names_its_user_and_stays(project):
    fan = Component.objects.create(project=project, name="Fan")
    Component.objects.create(name="Blade", parent=fan)
    with pytest.raises(ValidationError, match="Blade"):
        fan.delete()
    assert Component.objects.count() == 2


def test_a_failed_change_leaves_nothing(project):
    before = project.change_sets.count()
    with pytest.raises(ValidationError), change():
        Component.objects.create(project=project, name="Fan")
        Component.objects.create(project=project, name="")
    assert (Component.history.count(), project.change_sets.count()) == (0, before)
