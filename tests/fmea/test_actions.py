"""An action's owner, its completion and its ratings, by every way of editing it."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from riskreg.fmea.models import Action, Cause
from riskreg.fmea.parsing.actions import ActionReader
from riskreg.fmea.views.actions import mine
from riskreg.projects.records import clock
from riskreg.projects.records.bulk import create_rows
from tests.fmea.forms import submit_form
from tests.fmea.grid.client import Grid
from tests.fmea.importing.files import Export, store
from tests.fmea.parsing.sheets import csv_bytes


@pytest.fixture
def action(filled, member):
    member("approver")
    cause = filled["Seal jams"]
    return Action.objects.create(cause=cause, description="Flush", assignee=member("editor"))


@pytest.fixture
def grid(worksheet, client_as):
    return Grid(client_as("editor"), worksheet)


@pytest.fixture(params=["grid", "form", "api"])
def edit(request, action, grid, api_as):
    """Returns whether the edit was accepted."""

    def by(**values):
        if request.param == "grid":
            return not grid.type(0, **values)["refused"]
        if request.param == "form":
            return submit_form(grid.client, action.admin_url(), **values).status_code == 302
        body = {"version": action.stored().version, **values}
        return api_as("editor").patch(f"/api/v1/actions/{action.pk}/", body).status_code == 200

    return by


def lists(member):
    return [role for role in ("editor", "approver") if Action.objects.filter(mine(member(role)))]


def test_a_new_owner_takes_the_action_off_the_old_members_list(action, edit, member):
    assert (action.owner, lists(member)) == ("editor", ["editor"])
    assert edit(owner="Approver")
    assert lists(member) == ["approver"]
    assert edit(owner="Maintenance")
    assert lists(member) == []


def test_the_owner_follows_the_assigned_member(action, member):
    action.assignee = member("approver")
    action.save()
    assert (action.stored().owner, lists(member)) == ("approver", ["approver"])
    action.assignee = None
    action.save()
    assert (action.stored().owner, lists(member)) == ("", [])
    action.owner, action.assignee = "editor", member("approver")
    with pytest.raises(ValidationError, match="another member"):
        action.save()
    action.owner = "Maintenance"
    action.save()
    assert (action.stored().shown_owner, lists(member)) == ("Maintenance (approver)", ["approver"])


def test_a_member_stored_with_no_owner_shows_in_the_grid_and_can_be_cleared(grid, filled, member):
    row = filled["Seal jams"].pk, "Flush", member("editor").pk
    create_rows(
        Action, filled["Seal jams"].project, ["cause_id", "description", "assignee_id"], [row]
    )
    assert grid.table("owner")[0] == ("editor",)
    grid.type(0, owner="")
    assert lists(member) == []


def test_a_viewer_is_neither_offered_nor_accepted(action, grid, member, api_as):
    viewer = member("viewer")
    form = grid.client.get(action.admin_url()).context["adminform"].form
    assert [user.username for user in form.fields["assignee"].queryset] == ["approver", "editor"]
    body = {"version": action.version, "assignee": viewer.pk}
    assert api_as("editor").patch(f"/api/v1/actions/{action.pk}/", body).status_code == 400
    action.assignee = viewer
    with pytest.raises(ValidationError, match="editor or approver"):
        action.save()


def test_done_and_the_completion_date_agree(action, edit):
    def state():
        return action.stored().status, action.stored().completed_on

    assert edit(status="done")
    assert state() == ("done", clock.today())
    assert edit(status="open")
    assert state() == ("open", None)
    assert not edit(completed_on="2999-01-01")
    assert state() == ("open", None)
    assert not edit(status="in_progress", completed_on="2020-05-04")
    assert state()[1] is None
    assert edit(completed_on="2020-05-04")
    assert state() == ("done", date(2020, 5, 4))


def test_a_due_date_with_a_digit_too_many_is_refused(action, edit):
    assert not edit(due_on="20270")
    assert action.stored().due_on is None


def test_a_date_that_reads_two_ways_is_explained_without_a_flag(grid, filled):
    (refused,) = grid.type(0, due_on="01/02/2027")["refused"]
    assert refused["message"].endswith("2027-02-01 or 2027-01-02. Write a date as 2027-03-31.")


def test_each_action_of_a_row_is_given_its_own_ratings(grid, filled):
    grid.type(0, action="1) Guard\n2) Test", occurrence_after="2", detection_after="3")
    assert "still count" in grid.type(0, status="1) Cancelled\n2) Open")["notes"][0]
    assert grid.type(0, occurrence_after="3) 2")["refused"]
    grid.type(0, status="Open", occurrence_after="1) 2")
    grid.type(0, occurrence_after="1")
    assert grid.type(0, status="1) Cancelled\n2) Open")["notes"] == []
    score = filled["Seal jams"].stored().score
    assert (score.occurrence_after, score.detection_after) == (6, 3)


def test_an_edited_workbook_moves_the_owner_and_completes_the_action(action, project, member):
    edited = {"Owner": "approver", "Completion date": date(2020, 5, 4)}
    store(project, Export(project).set("Seal jams", edited).saved(), "back.xlsx")
    now = action.stored()
    assert (now.owner, now.assignee, now.status) == ("approver", None, "done")


TWO_ACTIONS = csv_bytes(
    "Failure mode|Effect|S|Cause|O|D|Prevention action|Detection action|Status|S|O|D",
    "Stalls|No flow|8|Winding burns|4|5|Derate it|Test it for longer|Open|8|2|3",
)


def after_cancelling(description):
    action = Action.objects.get(description=description)
    action.status = "cancelled"
    action.save()
    score = Cause.objects.get().score
    return score.occurrence_after, score.detection_after


@pytest.mark.parametrize(("text", "after"), [("Derate it", (4, 3)), ("Test it for longer", (2, 5))])
def test_a_cancelled_action_takes_its_own_rating_along(project, text, after):
    store(project, TWO_ACTIONS)
    assert after_cancelling(text) == after


def test_a_rating_edited_in_the_workbook_stays_with_its_action(project):
    store(project, TWO_ACTIONS)
    store(project, Export(project).set("Winding burns", {"O after": 1}).saved(), "back.xlsx")
    assert Cause.objects.get().score.occurrence_after == 1
    assert after_cancelling("Derate it") == (4, 3)


def test_importing_again_moves_ratings_that_were_all_given_to_the_last_action(project, monkeypatch):
    with monkeypatch.context() as patch:  # as release 0.1.0 read it
        no_columns = property(lambda _reader: set(), lambda _reader, _columns: None)
        patch.setattr(ActionReader, "detecting", no_columns, raising=False)
        store(project, TWO_ACTIONS)
    assert [action.occurrence_after for action in Action.objects.all()] == [None, 2]
    store(project, TWO_ACTIONS)
    assert after_cancelling("Derate it") == (4, 3)
