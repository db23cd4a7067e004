"""What the admin's pages and the history say to someone who reads them."""

import re

import pytest
from django.contrib import admin
from django.urls import reverse
from django.utils.html import strip_tags

from riskreg.fmea.models import Action, Cause, Worksheet
from riskreg.projects.models import Membership, Record
from riskreg.projects.records.revisions import revisions_of
from riskreg.trees.models import Event, FaultTree
from tests.examples import every_example
from tests.forms.admin import entries, send
from tests.forms.cases import mode_of, part


@pytest.fixture
def cause(project):
    mode = mode_of(project, part(project, "Pump", rate=5))
    return Cause.objects.create(mode=mode, description="Corrosion")


def offered(client, project, app, model, field, term):
    asked = {"app_label": app, "model_name": model, "field_name": field, "term": term}
    reply = client.get(reverse("admin:autocomplete"), asked | {"project": project.pk})
    return [choice["text"] for choice in reply.json()["results"]]


def test_a_picker_tells_causes_of_one_wording_apart(project, cause, client_as):
    editor, sheet = client_as("editor"), cause.find_worksheet()
    other = type(cause.mode).objects.create(function=cause.mode.function, name="Seizes")
    Cause.objects.create(mode=other, description="Corrosion")
    label = f"Pump: Seizes › Corrosion ({sheet.name})"
    both = offered(editor, project, "fmea", "action", "cause", "corros")
    assert both == [f"{cause.mode} › Corrosion ({sheet.name})", label]
    assert offered(editor, project, "fmea", "action", "cause", "pump seizes") == [label]


def test_a_chosen_mode_names_its_worksheet(project, cause, client_as):
    editor, label = client_as("editor"), f"{cause.mode} ({cause.find_worksheet().name})"
    event = Event.objects.create(project=project, name="P", kind="basic", failure_mode=cause.mode)
    assert offered(editor, project, "trees", "event", "failure_mode", "") == [label]
    assert f"selected>{label}<" in editor.get(event.admin_url()).text


def test_the_tree_editor_names_a_modes_worksheet(project, cause, client_as):
    mode = cause.mode.stored()
    mode.ratio = 0.5
    mode.save()
    top = Event.objects.create(project=project, name="Top", kind="or")
    tree = FaultTree.objects.create(project=project, name="Top", top=top)
    url = f"/p/{project.key}/trees/fault-tree/{tree.pk}/editor/"
    page = client_as("editor").get(url, {"part": "panel", "node": top.pk, "act": "add"}).json()
    assert f"Pump · {mode.name} · {mode.find_worksheet().name}" in page["panel"]


def test_a_form_that_reopens_after_saving_says_why(project, cause, client_as):
    editor, url = client_as("editor"), f"{reverse('admin:fmea_action_add')}?project={project.pk}"
    typed = entries(editor, url) | {"cause": cause.pk, "description": "Plate it", "_save": "1"}
    assert "depend on its worksheet" in editor.post(url, typed, follow=True).text
    assert Action.objects.get().cause == cause


def fields_shown(client, record):
    return set(re.findall(r"field-(\w+)", client.get(record.admin_url()).text))


def test_a_viewer_sees_the_fields_of_the_records_kind(project, client_as):
    viewer = client_as("viewer")
    event = Event.objects.create(project=project, name="Valve", kind="basic", probability=0.1)
    gate = Event.objects.create(project=project, name="Top", kind="or")
    of_event, of_gate = fields_shown(viewer, event), fields_shown(viewer, gate)
    assert "probability" in of_event
    assert not of_event & {"minimum", "state"}
    assert "kind" in of_gate
    assert not of_gate & {"probability", "rate_unit", "minimum", "state", "source"}


def test_a_viewer_sees_a_value_that_does_not_count(cause, client_as):
    viewer, sheet = client_as("viewer"), cause.find_worksheet().stored()
    sheet.kind = Worksheet.Kind.DESIGN
    sheet.save()
    assert "criticality_threshold" not in fields_shown(viewer, sheet)
    sheet.criticality_threshold = 0.5
    sheet.save()
    assert "criticality_threshold" in fields_shown(viewer, sheet)


def test_a_viewer_can_open_every_kind_of_record(client, django_user_model):
    project, user = every_example(), django_user_model.objects.create_user("reader")
    Membership.objects.create(project=project, user=user, role="viewer")
    client.force_login(user)
    kinds = [model for model in admin.site._registry if issubclass(model, Record)]
    records = [r for model in kinds if (r := model.objects.filter(project=project).first())]
    assert len(records) > 20
    for record in records:
        assert 'class="readonly"' in client.get(record.admin_url()).text, type(record)


def test_only_an_editor_is_offered_to_add(cause, client_as):
    for role in ("viewer", "editor"):
        page = client_as(role).get(cause.mode.admin_url()).text
        assert "List all 1" in page
        assert ("Add one" in page) == (role == "editor")


def test_breadcrumbs_follow_the_menu(project, cause, client_as):
    editor = client_as("editor")

    def trail(url):
        found = re.search(r'class="breadcrumbs">(.*?)</div>', editor.get(url).text, re.DOTALL)
        return " ".join(strip_tags(found[1]).split())

    start = "Data entry › Worksheets › Causes"
    assert trail(reverse("admin:fmea_cause_changelist")) == start
    for page in ("change", "history", "delete"):
        assert trail(reverse(f"admin:fmea_cause_{page}", args=[cause.pk])) == f"{start} › Corrosion"
    add_url = f"{reverse('admin:fmea_action_add')}?project={project.pk}"
    assert trail(add_url) == "Data entry › Actions › Add action"


def test_a_bad_project_key_is_refused_in_plain_words(client_as):
    url = reverse("admin:projects_project_add")
    refused = send(client_as("editor"), url, {"name": "Brake", "key": "my brake"}).refused
    assert "no spaces" in refused
    assert "slug" not in refused


def test_the_history_of_a_new_record_lists_what_was_entered(project):
    def read(record):
        return {d.field: str(d.after) for d in revisions_of(record)[0].readable}

    gate = Event.objects.create(project=project, name="Top", kind="or")
    assert read(gate) == {"name": "Top", "kind": "OR gate"}
    assert revisions_of(gate)[0].as_json()["changes"]["state"] == {"before": None, "after": False}
    event = Event.objects.create(project=project, name="V", kind="basic", rate=2.0)
    assert (read(event)["rate"], read(event)["rate_unit"]) == ("2", "/10⁶ h")
    house = Event.objects.create(project=project, name="H", kind="house", state=True)
    house.state = False
    house.save()
    assert read(house) == {"state": "No"}


def test_an_editor_can_add_an_action_from_the_list_of_actions(project, client_as):
    link = f'href="{reverse("admin:fmea_action_add")}?project={project.pk}'
    for role in ("viewer", "editor"):
        page = client_as(role).get(reverse("fmea-actions", args=[project.key])).text
        assert (link in page) == (role == "editor")


def test_the_summarys_title_names_the_project_once(project, client_as):
    page = client_as("viewer").get(project.get_absolute_url()).text
    assert f"<title>{project.name} · riskreg</title>" in page
