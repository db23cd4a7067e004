import io
import math

import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from pypdf import PdfReader

from riskreg.documents.blocks import Table
from riskreg.documents.text import render_text
from riskreg.engine.trees.analysis import analyse
from riskreg.projects import exporting
from riskreg.projects.demo import create_demo
from riskreg.projects.models import Job
from riskreg.trees import models, report
from riskreg.trees.analyses import EVENT_TREE, FAULT_TREE
from riskreg.trees.importing.storing import store_model
from riskreg.trees.openpsa import read_files
from riskreg.trees.parsing.files import read_any
from tests.trees.build import DEMO, needs_scram, numbers, scram


@pytest.fixture
def crossroads(project):
    store_model(project, read_files([DEMO / "crossroads.xml", DEMO / "fire.xml"]))
    return models.FaultTree.objects.get()


def text(response):
    assert response.status_code == 200
    return response.content.decode()


def test_a_page_shows_the_tree_at_once_and_the_result_after_its_job(
    crossroads, client_as, run_jobs
):
    client, url = client_as("viewer"), crossroads.get_absolute_url()
    waiting = text(client.get(url))
    assert "Too-fast" in waiting
    assert "0.001277" not in waiting
    assert Job.objects.count() == 1
    run_jobs()
    page = text(client.get(url))
    for wanted in ("0.001277", "Rare-event approximation", "0.001311", "<svg", "∞"):
        assert wanted in page
    assert "0.001277" in text(client.get(reverse("trees", args=["plant"])))


def test_a_page_cuts_a_long_table_short_and_a_file_does_not(crossroads, monkeypatch):
    monkeypatch.setattr("riskreg.trees.analyses.ROWS_ON_A_PAGE", 2)
    study = FAULT_TREE.current(crossroads).result
    assert "first 2 of 7 rows" in render_text(FAULT_TREE.on_page(crossroads, study))
    assert "first 2" not in render_text(FAULT_TREE.present(crossroads, study))


def test_a_user_s_text_stays_text(crossroads, client_as):
    event = models.Event.objects.get(name="Too-fast")
    event.name = event.label = "<script>x</script>"
    event.save()
    FAULT_TREE.current(crossroads)
    what_if = reverse("what-if", args=["plant", "fault-tree", crossroads.pk])
    for url in (crossroads.get_absolute_url(), f"{what_if}?true={event.name}"):
        assert "<script>x" not in text(client_as("viewer").get(url))


def test_what_if(crossroads, client_as, api_as):
    client, url = (
        client_as("viewer"),
        reverse("what-if", args=["plant", "fault-tree", crossroads.pk]),
    )
    assert "0.1277" in text(client.get(url, {"name": "Main-road-car", "to": "true"}, follow=True))
    assert "no event or gate" in text(client.get(url, {"true": "Nothing"}))
    address = f"/api/v1/fault-trees/{crossroads.pk}/what-if/"
    found = api_as("viewer").get(address, {"true": "Driver-fails"}).json()
    assert found["fault_trees"]["Crash"]["probability"] == pytest.approx(0.01)
    assert api_as("viewer").get(address, {"true": "Nothing"}).status_code == 400


@pytest.mark.parametrize("limit", ["MOST_NODES_AT_ONCE", "SECONDS_AT_ONCE"])
def test_a_slow_what_if_is_a_job(crossroads, client_as, api_as, run_jobs, monkeypatch, limit):
    monkeypatch.setattr(f"riskreg.projects.editor.solving.{limit}", -1)
    url = reverse("what-if", args=["plant", "fault-tree", crossroads.pk]) + "?true=Main-road-car"
    address = f"/api/v1/fault-trees/{crossroads.pk}/what-if/?true=Main-road-car"
    client, api = client_as("viewer"), api_as("viewer")
    assert "<progress" in text(client.get(url))
    assert api.get(address).json() == {"job": Job.objects.get().pk}
    run_jobs()
    assert "0.1277" in text(client.get(url))
    found = api.get(address).json()["fault_trees"]["Crash"]
    assert found["probability"] == pytest.approx(0.127691, rel=1e-5)
    event = models.Event.objects.get(name="Too-fast")
    event.probability = 1
    event.save()
    assert api.get(address).status_code == 202


def test_what_if_lists_an_end_state_and_a_sequence_of_one_name(crossroads, client_as):
    state = models.EndState.objects.create(project=crossroads.project, name="Any")
    for number, sequence in enumerate(models.Sequence.objects.all()):
        sequence.end_state, sequence.name = state, sequence.name if number else "Any"
        sequence.save()
    url = reverse("what-if", args=["plant", "event-tree", sequence.tree_id])
    page = " ".join(strip_tags(text(client_as("viewer").get(url)).replace("<", " <")).split())
    assert "Any (end state), per year 1 1 1" in page
    assert "Any (sequence), per year 0.9 0.9 1" in page


@pytest.mark.parametrize("route", ["one", "selected"])
def test_deleting_a_fault_tree_names_and_takes_what_only_it_used(crossroads, client_as, route):
    shared = models.Event.objects.get(name="Driver-fails")
    models.FaultTree.objects.create(project=crossroads.project, name="Driver", top=shared)
    kept = {shared.name, *(row.event.name for row in shared.inputs.all())}
    client = client_as("editor")
    if route == "one":
        url, form = reverse("admin:trees_faulttree_delete", args=[crossroads.pk]), {}
        asked = client.get(url)
    else:
        url = reverse("admin:trees_faulttree_changelist")
        form = {"action": "delete_selected", "_selected_action": crossroads.pk}
        asked = client.post(url, form)
    assert "Main-road-car" in text(asked)
    assert "Too-fast" not in text(asked)
    assert client.post(url, form | {"post": "yes"}).status_code == 302
    assert set(models.Event.objects.values_list("name", flat=True)) == kept


@pytest.mark.parametrize("extension", ["xml", "csv", "xlsx"])
def test_a_downloaded_model_reads_back(crossroads, client_as, extension):
    url = reverse("tree-file", args=["plant", "fault-tree", crossroads.pk, extension])
    model = read_any([(f"a.{extension}", client_as("viewer").get(url).content)])[0]
    assert numbers(analyse(model)) == {"Crash": pytest.approx(0.00127691, rel=1e-5)}


def test_outsiders_see_nothing_that_viewers_see(crossroads, client_as):
    fire = models.EventTree.objects.get()
    for url in (
        reverse("what-if", args=["plant", "event-tree", fire.pk]),
        reverse("tree-file", args=["plant", "event-tree", fire.pk, "xml"]),
        reverse("event-tree-editor", args=["plant", fire.pk]),
        reverse("end-states", args=["plant"]),
    ):
        assert client_as("outsider").get(url).status_code == 404
        assert client_as("viewer").get(url).status_code == 200


def test_the_admin_adds_inputs_by_name(crossroads, client_as):
    gate = models.Event.objects.create(project=crossroads.project, name="G", kind="or")
    form = {"name": "G", "kind": "and", "rate_unit": "per_hour", "new_events": "Too-fast\nIce"}
    form |= {"new_gates": "H", "inputs-TOTAL_FORMS": 0, "inputs-INITIAL_FORMS": 0}
    assert client_as("editor").post(gate.admin_url(), form).status_code == 302
    found = [(row.event.name, row.event.kind, row.event.probability) for row in gate.inputs.all()]
    assert found == [("Too-fast", "basic", 0.1), ("Ice", "basic", None), ("H", "or", None)]


def test_the_admin_sets_a_group_s_members(crossroads, client_as):
    members = models.Event.objects.filter(name__in=["Driver-ill", "View-blocked"])
    form = {"name": "G", "model": "beta-factor", "factors": "1", "members": [e.pk for e in members]}
    client_as("editor").post(reverse("admin:trees_commoncausegroup_add"), form)
    result = FAULT_TREE.current(crossroads).result.analysis.fault_trees[0]
    assert result.answer.probability == pytest.approx(0.01 * (1 - 0.9 * 0.99**2 * 0.999 * 0.9999))


def test_a_tree_built_through_the_api(project, api_as, run_jobs):
    api = api_as("editor")

    def post(route, **fields):
        response = api.post(f"/api/v1/{route}/", fields, format="json")
        assert response.status_code in (201, 202), response.content
        return response.json()

    tree = post("fault-trees", project="plant", name="Top")
    for name in "ab":
        event = post("events", project="plant", name=name, probability=0.1)
        post("gate-inputs", gate=tree["top"], event=event["id"])
    post(f"fault-trees/{tree['id']}/compute")
    run_jobs()
    found = api.get(f"/api/v1/fault-trees/{tree['id']}/quantified/").json()
    assert found["state"] == "current"
    assert found["fault_trees"]["Top"]["probability"] == pytest.approx(0.19)


def test_the_example_project_is_complete_and_prints(db):
    project = create_demo()
    for tree in FAULT_TREE.records(project):
        assert FAULT_TREE.current(tree).result.analysis.fault_trees[0].answer.method == "exact"
    assert "wait for a current result" in report.risk_profile(project)[0].text
    data = exporting.export(project, "pdf", exporting.Choices(["fault-trees", "event-trees"]))
    printed = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(data)).pages)
    for wanted in ("SIL 2", "End states of all event trees", "Public-harmed"):
        assert wanted in printed


def test_an_event_tree_prints_the_probability_of_each_event_below_it(db):
    tree = models.EventTree.objects.get(project=create_demo(), name="Release")
    blocks = EVENT_TREE.present(tree, EVENT_TREE.current(tree).result)
    rows = (row for block in blocks if isinstance(block, Table) for row in block.rows)
    valve = next(row for row in rows if row[0] == "Valve-sticks")
    assert valve[2] == pytest.approx(-math.expm1(-2e-6 * 2190), rel=1e-5)


@needs_scram
def test_scram_gets_our_numbers_from_the_example_s_export(db, tmp_path):
    tree = models.EventTree.objects.get(project=create_demo(), name="Release")
    study = EVENT_TREE.current(tree).result
    theirs = scram(report.open_psa(study.model, tree.mission_time), tmp_path, tree.mission_time)
    ours = numbers(study.analysis)
    assert {key: theirs[key] for key in ours} == pytest.approx(ours, rel=1e-5)


def test_an_event_tree_built_in_the_admin(project, client_as):
    tree = models.EventTree.objects.create(project=project, name="Leak")
    alarm, valve = (
        models.FunctionalEvent.objects.create(tree=tree, name=name, probability=value)
        for name, value in (("Alarm", 0.1), ("Valve", 0.2))
    )
    client, parent = client_as("editor"), tree.branches.get()
    url = f"{reverse('admin:trees_branch_add')}?project={project.pk}&tree={tree.pk}"
    for column in (alarm, valve):
        form = {"tree": tree.pk, "parent": parent.pk, "functional_event": column.pk, "order": 0}
        for state, share in (("works", "rest"), ("fails", "given")):
            assert client.post(url, form | {"state": state, "share": share}).status_code == 302
        parent = tree.branches.last()
    found = numbers(EVENT_TREE.current(tree).result.analysis)
    assert {name: p for (_start, name), p in found.items()} == pytest.approx(
        {"S1": 0.9, "S2": 0.08, "S3": 0.02}
    )
    for address in (url, tree.admin_url()):
        assert "Start → Alarm: fails → Valve: works" in text(client.get(address))


def test_a_report_gives_the_law_behind_each_figure(crossroads):
    event = models.Event.objects.get(name="Too-fast")
    event.probability, event.rate, event.test_interval, event.source = None, 12.5, 720, "Survey"
    event.save()
    blocks = FAULT_TREE.present(crossroads, FAULT_TREE.current(crossroads).result)
    rows = [row for block in blocks for row in getattr(block, "rows", ()) if "Survey" in row]
    assert rows[0][-2] == "periodic_test(1.25e-05, 720, 720, time)"
