"""Dates on the data entry forms and in the history."""

from datetime import date

import pytest
from django import forms
from django.utils import translation

from riskreg.fmea.models import Action
from riskreg.projects.admin.forms import RecordForm
from tests.audit import building as b

DueForm = forms.modelform_factory(Action, RecordForm, ["due_on"])


@pytest.fixture
def action(project):
    mode = b.add_mode(b.add_worksheet(project), b.add_part(project, "Pump"), "Stops")
    return Action.objects.create(cause=b.add_row(mode, "Seizure", 7, 5, 4), description="Test it")


@pytest.mark.parametrize("text", ["3/4/2027", "03/04/27", "3.4.2027"])
def test_a_date_with_two_readings_is_refused(action, text):
    [error] = DueForm({"due_on": text}, instance=action).errors["due_on"]
    assert "2027-04-03 or 2027-03-04" in error


@pytest.mark.parametrize("text", ["2027-03-31", "31/3/2027", "3/31/2027", " 31 Mar 2027 "])
def test_a_date_with_one_reading_is_stored(action, text):
    DueForm({"due_on": text}, instance=action).save()
    assert action.stored().due_on == date(2027, 3, 31)


def test_romanian_forms_take_the_day_first_with_points(action):
    with translation.override("ro"):
        assert DueForm({"due_on": "03.04.2027"}, instance=action).save().due_on == date(2027, 4, 3)


def test_a_refusal_shows_how_to_write_a_date(action):
    [error] = DueForm({"due_on": "20270"}, instance=action).errors["due_on"]
    assert error == "“20270” is not a date. Write a date as 2027-03-31."


def test_the_history_writes_dates_as_the_worksheet_does(action, client_as):
    b.edit(action, due_on=date(2027, 3, 1))
    page = client_as("viewer").get(f"/admin/fmea/action/{action.pk}/history/").text
    assert "2027-03-01" in page
    assert "March" not in page
