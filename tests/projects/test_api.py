import io
import json

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from riskreg.errors import Cancelled
from riskreg.fmea.models import Worksheet
from riskreg.progress import no_progress
from riskreg.projects.importing import uploads
from riskreg.projects.models import Component, Job
from riskreg.projects.records.changes import acting_as

URL = "/api/v1/components/"


@pytest.fixture
def fan(project):
    return Component.objects.create(project=project, name="Fan")


def test_create_read_update_delete(project, api_as):
    api = api_as("editor")
    made = api.post(URL, {"project": "plant", "name": "Fan"}).json()
    url = f"{URL}{made['id']}/"
    assert api.patch(url, {"name": "Blower", "version": 1}).json()["version"] == 2
    latest = api.get(f"{url}history/").json()[0]
    assert (latest["act"], latest["username"]) == ("changed", "editor")
    assert latest["changes"] == {"name": {"before": "Fan", "after": "Blower"}}
    assert api.delete(url, headers={"If-Match": api.get(url)["ETag"]}).status_code == 204
    assert [(c.username, c.source) for c in project.change_sets.all()[:3]] == [
        ("editor", "api")
    ] * 3


def test_a_lost_update_is_refused(fan, api_as):
    api, url = api_as("editor"), f"{URL}{fan.pk}/"
    assert api.patch(url, {"name": "A"}).status_code == 428
    api.patch(url, {"name": "A", "version": 1})
    response = api.patch(url, {"name": "B", "version": 1})
    assert (response.status_code, response.json()["error"]["code"]) == (409, "conflict")
    assert Component.objects.get().name == "A"


def test_roles_hold(fan, api_as):
    url = f"{URL}{fan.pk}/"
    assert api_as("outsider").get(URL).json()["results"] == []
    assert api_as("outsider").get(url).status_code == 404
    assert api_as("outsider").post(URL, {"name": "X", "parent": fan.pk}).status_code == 400
    assert api_as("viewer").post(URL, {"name": "X", "parent": fan.pk}).status_code == 403
    assert api_as("viewer").delete(f"{url}?version=1").status_code == 403


def test_the_models_rules_answer_in_the_one_error_shape(fan, api_as):
    response = api_as("editor").post("/api/v1/failure-models/", {"component": fan.pk, "rate": -1})
    assert response.json()["error"]["fields"] == {"rate": ["A failure rate cannot be negative."]}


def test_lists_filter_and_search(fan, api_as):
    Component.objects.create(name="Blade", parent=fan)

    def found(query):
        return [item["name"] for item in api_as("viewer").get(f"{URL}?{query}").json()["results"]]

    assert found(f"parent={fan.pk}") == found("search=bla") == ["Blade"]
    assert found("project=plant") == ["Fan", "Blade"]
    assert found("project=other") == []


def test_a_misspelt_name_is_refused_and_a_record_can_be_sent_back_whole(fan, api_as):
    api, url = api_as("editor"), f"{URL}{fan.pk}/"
    for response, name in (
        (api.patch(url, {"quantiy": 2, "version": 1}), "quantiy"),
        (api.get(f"{URL}?projet=other"), "projet"),
    ):
        assert response.status_code == 400 and list(response.json()["error"]["fields"]) == [name]
    assert api.put(url, {**api.get(url).json(), "quantity": 2}).json()["quantity"] == 2


def test_the_history_spells_values_as_the_record_does(fan, api_as):
    api = api_as("editor")
    made = api.post("/api/v1/failure-models/", {"component": fan.pk, "rate": 3}).json()
    (added,) = api.get(f"/api/v1/failure-models/{made['id']}/history/").json()
    assert {"kind", "component"} < added["changes"].keys()
    assert all(change["after"] == made[name] for name, change in added["changes"].items())
    counts = api.get(f"/api/v1/change-sets/{added['change_set']}/").json()["counts"]
    assert counts == {"projects.failuremodel": {"added": 1}}


def start_import(api, **options):
    sheet = b"Item,Failure mode,Effect,S,Cause,O,D\nFan,Stops,No draught,8,Belt breaks,4,33\n"
    body = {"files": [SimpleUploadedFile("fan.csv", sheet)], **options}
    return api.post("/api/v1/projects/plant/import/", body, format="multipart").json()["job"]


def test_a_file_goes_in_with_its_warnings_and_comes_out(project, api_as, run_jobs):
    api = api_as("editor")
    for dry_run, stored in ((True, 0), (False, 1)):
        job = start_import(api, dry_run=dry_run)
        run_jobs()
        (imported,) = json.loads(api.get(f"/api/v1/jobs/{job}/file/").content)["imports"]
        assert any("33" in warning["message"] for warning in imported["warnings"])
        assert api.get("/api/v1/causes/").json()["count"] == stored

    viewer, url = api_as("viewer"), "/api/v1/projects/plant/export/"
    assert viewer.post(url, {"extension": "docx"}).status_code == 400
    job = viewer.post(url, {"extension": "xlsx", "sections": ["fmea"]}).json()["job"]
    run_jobs()
    book = openpyxl.load_workbook(io.BytesIO(viewer.get(f"/api/v1/jobs/{job}/file/").content))
    assert any("Belt breaks" in row for sheet in book for row in sheet.values)


def test_an_import_and_its_jobs_end_commit_together(project, api_as, member):
    """A worker that dies just after storing leaves nothing for a second run to store again."""
    job = Job.objects.get(pk=start_import(api_as("editor")))
    with acting_as(member("editor")):
        uploads.run_import(job, no_progress)
        assert Job.objects.get().state == "done"
        Worksheet.objects.all().delete()  # so that a second run has something to store
        with pytest.raises(Cancelled):
            uploads.run_import(job, no_progress)
    assert not Worksheet.objects.exists()
