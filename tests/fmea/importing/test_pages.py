"""Upload, preview, correct, import."""

import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from riskreg.fmea.importing.models import SavedMapping
from riskreg.fmea.models import Worksheet
from tests.fmea.importing.files import ROWS, SEAL, Export, ratings, store, table
from tests.fmea.importing.test_storing import edit
from tests.fmea.parsing.sheets import csv_bytes


@pytest.fixture
def editor(client_as):
    return client_as("editor")


def send(client, data, name="line.csv"):
    return client.post(
        reverse("import", args=["plant"]), {"files": SimpleUploadedFile(name, data)}
    ).url


def test_the_preview_shows_columns_and_warnings_as_text_and_stores_nothing(editor):
    page = editor.get(send(editor, table(SEAL.replace("|8|W", "|<b>x</b>|W")))).text
    assert "E2" in page and "&lt;b&gt;x" in page and "<b>x" not in page
    assert 'name="role:1:E"' in page and 'name="store"' in page
    assert not Worksheet.objects.exists()


def test_corrections_are_applied_and_saved(editor, project):
    url = send(editor, csv_bytes("Logo", "Vika|Syy|Vakavuus", "Vuoto|Tiiviste|4"))
    assert 'name="store"' not in editor.get(url).text
    posted = {"kind": "fmea"}
    assert "Vakavuus" in editor.post(url, posted).text
    posted |= {"corrects": "fmea", "header:": "2"}
    assert 'name="role:1:C"' in editor.post(url, posted).text
    posted |= {
        "layout:1": "",
        "role:1:A": "failure_mode",
        "role:1:B": "cause",
        "role:1:C": "severity",
    }
    assert (
        editor.post(url, posted | {"scale": 4, "save_mapping": "on", "store": ""}).status_code
        == 302
    )
    assert ratings(project) == {"Tiiviste": (4, None, None)}
    assert SavedMapping.objects.get().corrections["scale"] == 4
    again = editor.get(send(editor, csv_bytes("Vika|Syy|Vakavuus", "Ruoste|Sade|2"), "b.csv")).text
    assert "mapping saved from line.csv" in again


@pytest.mark.parametrize(
    "bad", [{"header:": "x"}, {"ratings": "High"}, {"role:1:A": "severity", "role:1:B": "severity"}]
)
def test_a_bad_correction_is_said_and_the_controls_stay(editor, bad):
    url = send(editor, table(*ROWS))
    page = editor.post(url, {"corrects": "fmea", "layout:1": "", "store": ""} | bad).text
    assert re.search("notice error|errorlist", page) and 'name="role:1:E"' in page
    assert not Worksheet.objects.exists()


def test_a_conflict_is_decided_on_the_page(editor, project):
    store(project, table(*ROWS))
    export = Export(project).set("Air", {"O": 5})
    edit("Air", occurrence=9)
    url = send(editor, export.saved(), "plant.xlsx")
    page = editor.post(url, {"corrects": "fmea", "store": ""}).text
    assert "nothing was stored" in page
    (name,) = set(re.findall(r'name="(conflict:\w+)"', page))
    editor.post(url, {"corrects": "fmea", "store": "", name: "file"})
    assert ratings(project)["Air"] == (3, 5, 2)


def test_a_large_file_is_stored_by_a_job(editor, project, run_jobs, monkeypatch):
    monkeypatch.setattr("riskreg.projects.views.imports.LARGE_BYTES", 1)
    editor.post(send(editor, table(*ROWS)), {"corrects": "fmea", "store": "", "scale": 20})
    assert not Worksheet.objects.exists()
    run_jobs()
    assert len(Worksheet.objects.get().severity_scale.values()) == 20


def test_only_the_uploader_sees_a_preview(editor, client_as):
    url = send(editor, table(*ROWS))
    assert [
        client_as(role).get(url).status_code for role in ("approver", "viewer", "outsider")
    ] == [404, 403, 404]


def test_a_legend_becomes_the_scale_and_the_preview_says_whose_criteria_apply(editor, project):
    legend = (
        "",
        "Severity|Effect|Criteria",
        "8-10|Major|Someone is hurt",
        "2-7|Minor|Repair",
        "1|None",
    )
    data = table(*ROWS, *legend)
    page = editor.get(send(editor, data)).text
    assert "legend: Severity (A7)." in page and "authors used: Occurrence, Detection." in page
    store(project, data)
    store(project, table(SEAL.replace("Leaks", "Drips"), *legend), "other.csv")
    first, second = (worksheet.severity_scale for worksheet in Worksheet.objects.all())
    assert first == second and first.source == "line.csv, A7"
    assert first.levels.get(value=9).criterion == "Someone is hurt"


def test_an_editor_can_delete_a_saved_mapping_and_a_viewer_cannot(editor, client_as, project):
    store(project, table(*ROWS), save_mapping=True)
    listing = reverse("admin:fmea_importing_savedmapping_changelist")
    assert listing in editor.get(send(editor, table(SEAL))).text
    assert "line.csv" in editor.get(listing, {"project": project.pk}).text
    key = [SavedMapping.objects.get().pk]
    assert (
        editor.get(reverse("admin:fmea_importing_savedmapping_change", args=key)).status_code == 200
    )
    url = reverse("admin:fmea_importing_savedmapping_delete", args=key)
    client_as("viewer").post(url, {"post": "yes"})
    assert SavedMapping.objects.exists()
    client_as("editor").post(url, {"post": "yes"})
    assert not SavedMapping.objects.exists()
