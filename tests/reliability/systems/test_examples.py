"""The example project, end to end. Oracle: the textbooks' worked values."""

import io

import openpyxl
import pypdf
import pytest
from django.contrib import admin

from riskreg.projects import exporting, registry
from riskreg.projects.results.analysis import subjects
from riskreg.projects.results.recompute import result_url
from riskreg.reliability.systems import api
from riskreg.reliability.systems.analyses import COMPARABLE
from riskreg.reliability.systems.module import module

ANSWERS = {
    "Gas scrubber at 0.9 a unit": "0.7145",
    "Three units in series": "0.96948",
    "Two units doubled as a pair": "0.98925",
    "Bridge network": "0.97848",
    "Warm standby": "0.7013",
    "Parts count": "0.7540",
    "Derated tantalum capacitor": "9.766 FIT",
    "Four stages for a budget of 30": "3, 3, 3, 2 units",
    "How many terminals": "The most that fit is 2, for a reliability of 0.8125",
    "Replacement age": "Replace it at 493.0 h",
}


def test_every_example_has_its_page_its_form_and_its_api_result(examples, client_as, api_as):
    viewer, editor, rest = client_as("viewer"), client_as("editor"), api_as("viewer")
    routes = {v.serializer_class.Meta.model: prefix for prefix, v in api.routes.items()}
    pages = {}
    for analysis, record in subjects(examples):
        if analysis.kind == "failure-model" and str(record) not in ("Filter", "Positioner board"):
            continue
        page = viewer.get(result_url(analysis, record, "plant"))
        pages[str(record)] = page.text
        assert "<svg" in page.text, record
        prefix = routes.get(analysis.model, "failure-models")
        assert rest.get(f"/api/v1/{prefix}/{record.pk}/result/").data["state"] == "current"
    for name, answer in ANSWERS.items():
        assert answer in pages[name]
    assert "Tj = Ta + Rth·P = 35 + 40·0.5" in pages["Positioner board"]
    for model in filter(admin.site.is_registered, routes):
        assert editor.get(model.objects.first().admin_url()).status_code == 200
    for kind, analysis in COMPARABLE.items():
        first, last = analysis.records(examples).first(), analysis.records(examples).last()
        page = viewer.get(f"/p/plant/compare/{kind}/?first={first.pk}&second={last.pk}")
        assert "<table" in page.text
    for path in ("systems/", "maintenance/", "systems/rate-library/", "maintenance/wear/"):
        assert viewer.get(f"/p/plant/{path}").status_code == 200
        assert client_as("outsider").get(f"/p/plant/{path}").status_code == 404


@pytest.mark.parametrize("extension", ["pdf", "xlsx"])
def test_the_documents_hold_every_answer(examples, extension):
    keys = [chapter.key for chapter in module.chapters]
    assert set(keys) <= {chapter.key for chapter in registry.chapters()}
    data = io.BytesIO(exporting.export(examples, extension, exporting.Choices(keys)))
    if extension == "pdf":
        words = (page.extract_text() for page in pypdf.PdfReader(data).pages)
    else:
        sheets = openpyxl.load_workbook(data, read_only=True)
        words = (str(cell) for sheet in sheets for row in sheet.values for cell in row)
    text = " ".join(" ".join(words).split())
    assert [answer for answer in ANSWERS.values() if answer not in text] == []
    assert "Stress corrections: Tantalum capacitor" in text
