"""What an admin form asks for, where it leads, and what it costs."""

import re
from collections import Counter
from datetime import date
from html import unescape

import pytest
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from riskreg.fmea.models import Action, Cause, Effect, Worksheet
from riskreg.projects.models import Component, Record
from riskreg.projects.registry import MENU
from riskreg.reliability.systems.models import Prediction
from tests.examples import every_example
from tests.fmea.forms import Entries
from tests.forms.admin import entries, send, type_into
from tests.forms.cases import add, mode_of, part

BETA = "effect_probability_after"
SITE = "http://testserver"


@pytest.fixture
def editor(client_as):
    return client_as("editor")


@pytest.fixture
def action(project):
    mode = mode_of(project, part(project, "Pump", rate=5))
    Effect.objects.create(mode=mode, end="Spill")
    cause = Cause.objects.create(mode=mode, description="Worn seal")
    made = Action.objects.create(cause=cause, description="Inspect")
    set_kind(made, "design")
    return made


def set_kind(record, kind):
    worksheet = record.find_worksheet().stored()
    worksheet.kind = kind
    worksheet.save()


def store(record, **values):
    fresh = record.stored()
    vars(fresh).update(values)
    fresh.save()


@pytest.mark.parametrize("kind", Worksheet.Kind.values)
def test_only_an_fmeca_asks_for_beta(action, editor, client_as, kind):
    set_kind(action, kind)
    for client in (editor, client_as("viewer")):
        for record in (action, action.cause, action.cause.mode, Effect.objects.get()):
            assert ("probability β" in client.get(record.admin_url()).text) == (kind == "fmeca")


def test_a_beta_outside_an_fmeca_stays_in_view_and_is_explained(action, editor):
    store(action, effect_probability_after=0.5)
    store(Effect.objects.get(), probability=0.25)
    assert entries(editor, action.cause.admin_url())[f"actions-0-{BETA}"] == ["0.5"]
    assert "not an FMECA" in type_into(editor, action, owner="Maintenance").warnings[0]
    assert action.effect_probability_after == 0.5
    assert "Outside an FMECA" in editor.get(action.cause.mode.admin_url()).text


def test_a_beta_outlives_a_change_of_kind_under_an_open_form(action, editor):
    without = entries(editor, action.admin_url())
    set_kind(action, "fmeca")
    asking = entries(editor, action.admin_url())
    store(action, effect_probability_after=0.5)
    assert not send(editor, action.admin_url(), without | {"owner": "Maintenance"}).refused
    assert action.stored().effect_probability_after == 0.5
    store(action, effect_probability_after=None)
    set_kind(action, "design")
    assert "not an FMECA" in send(editor, action.admin_url(), asking | {BETA: "0.1"}).warnings[0]
    assert action.stored().effect_probability_after == 0.1


class Form:
    """An admin form, opened by a link on the page `origin`."""

    def __init__(self, client, url, origin):
        self.client, reply = client, client.get(url, headers={"Referer": origin}, follow=True)
        self.url, self.text = reply.wsgi_request.get_full_path(), reply.text

    def link(self, name):
        return unescape(re.search(f'href="([^"]*)" class="{name}link"', self.text)[1])

    def save(self, button="_save", **typed):
        given = re.search(r'action="([^"]*)" method="post" id="\w+_form"', self.text)
        url = unescape(given[1]) if given else self.url
        url = self.url.partition("?")[0] + url if url.startswith("?") else url
        return self.client.post(url, {**Entries(self.text).values, **typed, button: "1"}).url

    def delete(self):
        asking = Form(self.client, self.link("delete"), SITE + self.url)
        return self.client.post(asking.url, {"post": "yes"}).url


@pytest.mark.parametrize("query", ["", "?_changelist_filters=status%3Dopen"])
def test_saving_cancelling_and_deleting_return_to_the_origin(action, editor, query):
    origin = "/p/plant/components/?page=2&q=a%26b"
    form = Form(editor, action.admin_url() + query, SITE + origin)
    assert form.link("close") == form.save() == origin
    form = Form(editor, form.save("_continue"), SITE + form.url)
    assert form.save() == form.delete() == origin
    assert not Action.objects.exists()


@pytest.mark.parametrize(
    "origin",
    ["https://example.org/p/plant/", f"{SITE}//example.org/", f"{SITE}/login/?next=//example.org/"],
)
def test_no_form_leads_to_another_site(action, editor, origin):
    for query in ("", "?next=https://example.org/"):
        form = Form(editor, action.admin_url() + query, origin)
        assert form.link("close") == form.save() == "/admin/fmea/action/"
    assert form.delete() == "/admin/fmea/action/"


def test_two_forms_do_not_return_to_each_other(action, editor):
    inner = Form(editor, action.admin_url(), SITE + action.cause.admin_url())
    outer = Form(editor, inner.save(), SITE + inner.url)
    assert outer.url == action.cause.admin_url()
    assert outer.save() == "/admin/fmea/cause/"


def test_a_new_study_opens_and_a_deleted_one_is_not_returned_to(project, editor):
    url = f"{reverse('admin:systems_prediction_add')}?project={project.pk}"
    form = Form(editor, url, f"{SITE}/p/plant/systems/")
    assert form.link("close") == "/p/plant/systems/"
    page = form.save(name="Count", component=part(project, "Pump", rate=5).pk)
    study = Prediction.objects.get()
    assert page == f"/p/plant/results/prediction/{study.pk}/"
    assert Form(editor, study.admin_url(), SITE + page).delete() == "/p/plant/systems/"


def test_the_way_back_follows_a_new_key(project, client_as):
    form = Form(client_as("approver"), project.admin_url(), f"{SITE}/p/plant/components/")
    assert form.save(key="works") == "/p/works/components/"


def test_deleting_lists_no_derived_row(action, editor):
    page = editor.get(reverse("admin:fmea_cause_delete", args=[action.cause_id])).text
    assert "Inspect" in page and "row score" not in page.lower()


def test_the_index_follows_the_menu(project, editor):
    groups = {g["name"]: g["models"] for g in editor.get("/admin/").context["app_list"]}
    assert list(groups) == [entry.title for entry in MENU]
    assert Action in [listed["model"] for listed in groups["Actions"]]


def test_an_absurd_year_is_refused_unless_it_was_there(action, editor):
    for typed in ("0227-03-01", "2270-03-01"):
        assert "1900 to 2100" in type_into(editor, action, due_on=typed).refused
    store(action, due_on=date(9999, 12, 31))
    assert not type_into(editor, action, owner="Maintenance").refused
    assert not type_into(editor, action, due_on="2027-03-01").refused


def test_entries_are_shown_back_when_the_record_was_deleted(action, editor, client_as):
    url = action.cause.admin_url()
    typed = entries(editor, url) | {"description": "<b>Grit</b>", "actions-0-status": "in_progress"}
    del typed["next"]  # of the language form
    action.cause.delete()
    reply = editor.post(url, typed)
    shown = dict(re.findall(r'<th scope="row">(.*?)</th><td>(.*?)</td>', reply.text))
    assert reply.status_code == 409
    assert shown == {
        "Cause": "&lt;b&gt;Grit&lt;/b&gt;",
        "Action 1: Action": "Inspect",
        "Action 1: Status": "In progress",
    }
    assert "Grit" not in client_as("outsider").post(url, typed).text


def test_entries_are_shown_back_when_the_parent_of_a_new_record_was_deleted(action, editor):
    url = f"{reverse('admin:fmea_action_add')}?project={action.project_id}&cause={action.cause_id}"
    typed = entries(editor, url) | {"occurrence_after": "3"}
    action.cause.delete()
    assert "Occurrence after</th><td>3" in editor.post(url, typed).text


def test_no_list_or_picker_asks_a_query_a_row(admin_client):
    project = every_example()
    for _twin in range(2):
        add(Component, project, "Fan")
    urls = []
    for model, page in admin.site._registry.items():
        if issubclass(model, Record):
            names = model._meta.app_label, model._meta.model_name
            urls.append(reverse("admin:{}_{}_changelist".format(*names)) + "?")
            query = "/admin/autocomplete/?app_label={}&model_name={}&field_name=".format(*names)
            urls += [query + name for name in page.autocomplete_fields]
    repeated = {}
    for url in urls:
        with CaptureQueriesContext(connection) as queries:
            assert admin_client.get(f"{url}&project={project.pk}").status_code == 200
        asked = Counter(re.sub(r"\d+|'[^']*'", "", query["sql"]) for query in queries)
        sql, count = asked.most_common(1)[0]
        repeated |= {url: (count, sql[:60])} if count > 4 else {}
    assert len(urls) > 50
    assert not repeated, str(repeated)
