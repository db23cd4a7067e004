"""Two people have one admin form open. No edit of either is lost."""

import random

import pytest
from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import User
from django.urls import reverse

from riskreg.audit.models import AuditSettings
from riskreg.fmea.models import Cause, CauseEffect, Effect
from riskreg.projects.models import ChangeSet, Component, FailureModel, Record
from riskreg.reliability.lifedata.models import LifeDataSet
from tests.examples import every_example
from tests.fmea.conftest import filled, mode, worksheet  # noqa: F401
from tests.fmea.forms import Entries

pytestmark = pytest.mark.usefixtures("db")


class Page:
    """An open form. A refused save leaves the page that came back."""

    def __init__(self, client, url):
        self.client, self.url = client, url
        self.text = client.get(url).text

    def save(self, **typed):
        shown = Entries(self.text).values
        sent = {name: [v.replace("\n", "\r\n") for v in values] for name, values in shown.items()}
        typed = {name.replace("__", "-"): value for name, value in typed.items()}
        reply = self.client.post(self.url, {**sent, **typed, "_save": "1"})
        assert reply.status_code in (200, 302), reply.text
        self.text = reply.text or self.text
        return reply.status_code == 302


@pytest.fixture
def opened(client_as):
    return lambda record: Page(client_as("editor"), record.admin_url())


@pytest.fixture
def cause(request):
    return request.getfixturevalue("filled")["Seal jams"]


def store(record, **values):
    fresh = record.stored()
    for name, value in values.items():
        setattr(fresh, name, value)
    fresh.save()


def test_a_colleagues_rating_outlives_saving_the_mode_twice(cause, opened):
    page = opened(cause.mode)
    store(cause, occurrence=9)
    assert page.save(name="No flow at all") and page.save(name="No flow at all")
    assert (cause.stored().occurrence, cause.mode.stored().name) == (9, "No flow at all")


def test_a_script_that_states_only_the_version_merges_too(cause, opened):
    page = opened(cause)
    store(cause, occurrence=9)
    assert page.save(detection=1, opened_values="")
    assert (cause.stored().occurrence, cause.stored().detection) == (9, 1)


def test_a_conflict_names_their_value_and_keeps_all_that_was_typed(cause, opened):
    page = opened(cause.mode)
    store(cause, occurrence=9, detection=3)
    assert not page.save(name="Dry", causes__0__occurrence=2, causes__1__description="Hot")
    assert "Occurrence: “9 " in page.text and cause.mode.stored().name == "No flow"
    assert 'role="alert">Seal jams: Someone changed' in page.text
    assert page.save()
    first, second = cause.mode.causes.all()
    assert (first.occurrence, first.detection, second.description) == (2, 3, "Hot")
    assert cause.mode.stored().name == "Dry"


def test_a_form_refused_for_another_cause_still_keeps_their_edit(cause, opened):
    page = opened(cause.mode)
    store(cause, occurrence=9)
    assert not page.save(ratio=7)
    store(cause, detection=1)
    assert page.save(ratio=0.5)
    assert (cause.stored().occurrence, cause.stored().detection) == (9, 1)


def test_fields_that_are_no_plain_column_merge(cause, opened):
    page = opened(cause)
    CauseEffect.objects.create(cause=cause, effect=Effect.objects.create(mode=cause.mode))
    store(cause, extra={"Line": "B"})
    assert page.save(description="Seal sticks")
    assert (cause.effect_links.count(), cause.stored().extra) == (1, {"Line": "B"})


def test_an_untouched_text_keeps_its_spaces_and_line_ends(cause, opened):
    store(cause, prevention_control=" two\nlines ", extra={"Note": "a\nb"})
    assert opened(cause).save(detection=1)
    assert cause.stored().prevention_control == " two\nlines "


def test_a_figure_is_not_stored_under_a_unit_that_its_typist_never_saw(project, opened):
    fan = Component.objects.create(project=project, name="Fan")
    model = FailureModel.objects.create(component=fan, kind="exponential", rate=2, rate_unit="fit")
    page = opened(model)
    store(model, rate_unit="per_hour")
    assert not page.save(rate=3)
    assert "Someone changed" in page.text and model.stored().rate == 2


def test_nor_is_a_time_in_a_row_of_a_study_whose_unit_changed(project, opened):
    study = LifeDataSet.objects.create(project=project, name="Seals", unit="hours")
    page = opened(study)
    store(study, unit="days")
    row = {"records__TOTAL_FORMS": 1, "records__0__time": 100, "records__0__count": 1}
    assert not page.save(**row, records__0__status="failed")
    assert "Someone changed" in page.text and page.save()
    assert (study.records.get().time, study.stored().unit) == (100, "days")


def test_a_row_that_they_deleted_stays_deleted_unless_it_was_edited(cause, opened):
    other = Cause.objects.get(description="Motor burns")
    idle, busy = opened(cause.mode), opened(cause.mode)
    cause.delete()
    assert idle.save(causes__1__detection=5)
    assert [(c.pk, c.detection) for c in other.mode.causes.all()] == [(other.pk, 5)]
    assert not busy.save(causes__0__description="Seal jams when cold")
    assert "Someone deleted a row" in busy.text and busy.save()
    rows = [(c.description, c.detection) for c in other.mode.causes.all()]
    assert rows == [("Motor burns", 5), ("Seal jams when cold", 7)]


def test_deleting_a_row_that_they_changed_asks_first(cause, opened):
    page = opened(cause.mode)
    store(cause, occurrence=9)
    assert not page.save(causes__0__DELETE="on") and cause.stored()
    assert page.save() and not cause.stored()


def test_any_mix_of_edits_is_stored_or_shown_as_a_conflict(cause, opened):
    chance, names = random.Random(12), ["description", "occurrence", "detection"]
    for _round in range(15):
        page, before = opened(cause.mode), {name: getattr(cause.stored(), name) for name in names}

        def edits(before=before):
            made = {name: chance.randint(1, 3) for name in chance.sample(names, 2)}
            made |= {name: str(made[name]) for name in made.keys() & {"description"}}
            return {name: value for name, value in made.items() if value != before[name]}

        theirs, mine = edits(), edits()
        store(cause, **theirs)
        clash = any(theirs.get(name, value) != value for name, value in mine.items())
        assert page.save(**{f"causes__0__{name}": value for name, value in mine.items()}) != clash
        assert not clash or page.save()
        assert {name: getattr(cause.stored(), name) for name in names} == before | theirs | mine


def test_no_form_of_the_example_takes_an_untouched_field_for_an_edit(admin_client):
    project = every_example()
    changes, tried = ChangeSet.objects.count(), 0
    for model in admin.site._registry:
        found = issubclass(model, Record) and model.objects.filter(project=project).last()
        if found and "opened_values" in (page := Page(admin_client, found.admin_url())).text:
            assert page.save(), model
            assert LogEntry.objects.latest("pk").change_message == "[]", model
            tried += 1
    assert tried > 20 and ChangeSet.objects.count() == changes


def test_an_old_page_does_not_reopen_a_closed_account(member, admin_client):
    page = Page(admin_client, f"/admin/auth/user/{member('editor').pk}/change/")
    User.objects.filter(username="editor").update(is_active=False)
    assert page.save(email="editor@example.org")
    assert (member("editor").is_active, member("editor").email) == (False, "editor@example.org")


def test_an_old_page_does_not_turn_self_approval_back_on(project, client_as):
    settings = AuditSettings.objects.create(project=project, self_approval=True)
    page = Page(client_as("approver"), reverse("report-settings", args=[project.key]))
    store(settings, self_approval=False)
    assert page.save(organisation="Works")
    assert (settings.stored().self_approval, project.stored().organisation) == (False, "Works")
