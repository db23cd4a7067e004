import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied, ValidationError

from riskreg.projects.models import Component, Membership, Project
from riskreg.projects.records import bulk
from riskreg.projects.records.changes import acting_as
from riskreg.projects.records.guard import Conflict

WRITES = {
    "add": lambda part: Component.objects.create(project=part.project, name="New"),
    "save": lambda part: part.save(),
    "delete": lambda part: part.delete(),
    "delete all": lambda part: Component.objects.all().delete(),
    "add many": lambda part: bulk.create_rows(Component, part.project, ["name"], [["New"]]),
    "save many": lambda part: bulk.update_all(part.project, [part], ["name"]),
}


@pytest.fixture
def fan(project):
    return Component.objects.create(project=project, name="Fan")


def names():
    return list(Component.objects.values_list("name", flat=True))


@pytest.mark.parametrize("write", WRITES)
@pytest.mark.parametrize("role", ["outsider", "viewer", "editor", "approver"])
def test_only_editors_and_approvers_write(fan, member, role, write):
    fan.name = "Blower"
    with acting_as(member(role)):
        if role in ("editor", "approver"):
            WRITES[write](fan)
            assert names() != ["Fan"]
        else:
            with pytest.raises(PermissionDenied):
                WRITES[write](fan)
            assert names() == ["Fan"]


@pytest.mark.parametrize("write", ["save", "delete", "save many"])
def test_a_write_from_an_old_version_is_refused(fan, write):
    theirs = Component.objects.get()
    theirs.name = "Theirs"
    theirs.save()
    fan.name = "Mine"
    with pytest.raises(Conflict):
        WRITES[write](fan)
    assert names() == ["Theirs"]


def test_writes_that_would_pass_by_the_guard_are_blocked(fan):
    with pytest.raises(TypeError):
        Component.objects.update(name="Quiet")
    with pytest.raises(TypeError):
        Component.objects.bulk_create([Component(project=fan.project, name="Quiet")])


def test_a_record_cannot_refer_to_or_move_to_another_project(fan, other_project):
    with pytest.raises(ValidationError, match="another project"):
        Component.objects.create(project=other_project, name="Blade", parent=fan)
    with pytest.raises(ValidationError, match="another project"):
        bulk.create_rows(Component, other_project, ["name", "parent_id"], [["Blade", fan.pk]])
    fan.project = other_project
    with pytest.raises(ValidationError, match="another project"):
        fan.save()
    assert names() == ["Fan"]


def test_members_see_their_projects_only(fan, member, other_project, admin_user):
    Component.objects.create(project=other_project, name="Secret")
    assert list(Component.objects.visible_to(member("viewer"))) == [fan]
    assert list(Project.objects.visible_to(member("viewer"))) == [fan.project]
    assert not Component.objects.visible_to(member("viewer"), "editor")
    assert not Component.objects.visible_to(member("outsider"))
    assert not Component.objects.visible_to(AnonymousUser())
    assert Component.objects.visible_to(admin_user).count() == 2


def test_an_editor_cannot_raise_their_own_role(member):
    membership = Membership.objects.get(user=member("editor"))
    membership.role = "approver"
    with acting_as(member("editor")), pytest.raises(PermissionDenied):
        membership.save()


def test_whoever_makes_a_project_is_its_approver(member):
    with acting_as(member("outsider")):
        made = Project.objects.create(key="mine", name="Mine")
    assert Membership.objects.get(project=made).role == "approver"
    assert made.change_sets.count() == 1


def test_a_component_cannot_be_part_of_itself(fan):
    fan.parent = Component.objects.create(name="Blade", parent=fan)
    with pytest.raises(ValidationError, match="part of itself"):
        fan.save()


@pytest.mark.parametrize(("name", "value"), [("reference", "x" * 201), ("quantity", 2**31)])
def test_a_value_that_postgresql_cannot_hold_is_refused_on_either_database(project, name, value):
    part = Component.objects.create(project=project, name="Fan")
    setattr(part, name, value)
    for write in (
        part.save,
        lambda: bulk.update_all(project, [part], [name]),
        lambda: bulk.create_rows(Component, project, ["name", name], [("Pump", value)]),
    ):
        with pytest.raises(ValidationError, match=name):
            write()
