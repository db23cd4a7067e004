"""A design is rated on criteria for design, and a process on criteria for manufacturing."""

import pytest

from riskreg.fmea.models import RiskMatrix, Scale, Worksheet
from tests.fmea.forms import submit_form
from tests.fmea.importing.files import store
from tests.fmea.parsing.sheets import csv_bytes

DESIGN, PROCESS = "Design detection 1–10", "Detection 1–10"


def made(client, project, **values):
    url = f"/admin/fmea/worksheet/add/?project={project.pk}"
    assert submit_form(client, url, name="New", **values).status_code == 302
    return Worksheet.objects.get(name="New")


@pytest.mark.parametrize(("kind", "name"), [("design", DESIGN), ("process", PROCESS)])
def test_a_new_worksheet_gets_the_scale_of_its_kind(client_as, project, kind, name):
    Scale.objects.get(name=DESIGN).delete()  # as in a project from before that scale
    assert made(client_as("editor"), project, kind=kind).detection_scale.name == name


def test_the_scale_has_the_size_of_the_others(client_as, project):
    small = {
        f"{k.lower()}_scale": Scale.objects.get(name=f"{k} 1–5").pk
        for k in ("Severity", "Occurrence")
    }
    sheet = made(
        client_as("editor"), project, matrix=RiskMatrix.objects.get(name="5 × 5").pk, **small
    )
    assert sheet.detection_scale.name == "Design detection 1–5"


@pytest.mark.parametrize("name", [None, PROCESS])
def test_a_chosen_scale_or_none_is_kept(client_as, project, name):
    scale = Scale.objects.filter(name=name).first()
    chosen = scale.pk if scale else ""
    assert made(client_as("editor"), project, detection_scale=chosen).detection_scale == scale


def test_an_older_project_is_told_and_can_add_the_scale(client_as, worksheet, filled):
    editor, page, scales = (
        client_as("editor"),
        worksheet.get_absolute_url(),
        "/p/plant/fmea/scales/",
    )
    Scale.objects.get(name=DESIGN).delete()
    assert "for another kind of FMEA" in editor.get(page).text
    assert f"built-in scales: {DESIGN}." in editor.get(scales).text
    assert client_as("viewer").post(f"{scales}built-in/").status_code == 403
    for _twice in range(2):
        assert (
            "built-in scales"
            not in editor.post(f"{scales}built-in/", follow=True).text.split("<main")[1]
        )
    submit_form(editor, worksheet.admin_url(), detection_scale=Scale.objects.get(name=DESIGN).pk)
    assert "for another kind of FMEA" not in editor.get(page).text


@pytest.mark.parametrize(("item", "name"), [("Item", DESIGN), ("Process step", PROCESS)])
def test_an_imported_worksheet_gets_the_scale_of_its_kind(project, item, name):
    Scale.objects.get(name=DESIGN).delete()
    store(
        project, csv_bytes(f"{item}|Failure mode|Effect|S|Cause|O|D", "Pump|Leaks|Wet|8|Wear|3|7")
    )
    assert Worksheet.objects.get().detection_scale.name == name
