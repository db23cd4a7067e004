"""Importing, entering, showing and exporting, as a user does them."""

import io

import openpyxl
import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from riskreg.projects import exporting, registry
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.results.analysis import subjects
from riskreg.reliability.lifedata import models
from tests.examples import every_example

NO_INLINE = {"records-TOTAL_FORMS": 0, "records-INITIAL_FORMS": 0}


def rows(study):
    return list(study.records.values_list("time", "status", "last_seen_working", "count"))


def test_the_preview_says_how_statuses_and_dates_were_read_and_takes_corrections(client_as, pump):
    client = client_as("editor")
    text = b"Installed,Removed,State\n13/01/2024,15/01/2024,F\n01/02/2024,,S\n"
    url = client.post("/p/plant/import/", {"files": SimpleUploadedFile("pumps.csv", text)}).url
    assert "has no end date" in client.get(url).text
    told = {"corrects": "life-data", "as_of": "2024-02-11", "component": pump.uid}
    preview = client.post(url, told).text
    assert "Status “S” was read as suspended" in preview
    assert "day, month, year" in preview
    client.post(url, told | {"store": "", "origin": "laboratory"})
    stored = models.LifeDataSet.objects.get()
    assert (stored.name, stored.component, stored.origin) == ("pumps", pump, "laboratory")
    assert rows(stored) == [(48, "failed", None, 1), (240, "suspended", None, 1)]


def test_the_preview_says_what_it_had_to_assume(client_as):
    client, file = client_as("editor"), SimpleUploadedFile("oil.csv", b"time,voltage\n5,10\n3,20\n")
    page = client.post("/p/plant/import/", {"files": file}, follow=True).text
    for said in ("hours are assumed", "law is assumed: Inverse power", "until the stress in use"):
        assert said in page
    assert "(--" not in page


def test_a_newer_file_changes_only_the_records_that_differ(load):
    first = load(models.LifeDataSet, "time,status|10,F|10,F|20,S")
    ids = list(first.records.values_list("pk", flat=True))
    load(models.LifeDataSet, "time,status|10,F|10,F|20,S")
    assert list(first.records.values_list("pk", flat=True)) == ids
    load(models.LifeDataSet, "time,status|10,F|10,F|25,F")
    assert list(first.records.values_list("pk", flat=True))[:2] == ids[:2]
    assert rows(models.LifeDataSet.objects.get())[2:] == [(25, "failed", None, 1)]


@pytest.mark.parametrize(
    ("key", "row", "model"),
    [
        ("life-data", (120, "failed", 2, 100), models.LifeRecord),
        ("inspections", (1.5, "hit"), models.InspectionRecord),
    ],
)
def test_a_filled_template_is_recognised(project, client_as, key, row, model):
    blank = client_as("viewer").get(f"/p/plant/import/templates/{key}.xlsx").getvalue()
    book, filled = openpyxl.load_workbook(io.BytesIO(blank)), io.BytesIO()
    book.worksheets[-1].append(row)
    book.save(filled)
    import_sources(project, [Source("filled.xlsx", filled.getvalue())], {})
    assert getattr(model.objects.get(), model.DATA_FIELDS[0]) == row[0]


def test_a_table_of_words_is_not_taken_for_life_data():
    source = Source("scale.csv", b"Level,Loss of life\n1,None\n2,Several\n")
    assert registry.importers()["life-data"].confidence(source, {}) == 0


def test_rows_can_be_pasted_in_the_admin(project, client_as):
    url = f"/admin/lifedata/lifedataset/add/?project={project.pk}"
    form = {"name": "Seals", "measures": "failure", "origin": "field", "unit": "hours"}
    form |= {"distribution": "weibull", "method": "mle", "confidence": 0.95} | NO_INLINE
    client = client_as("editor")
    assert "cannot be negative" in client.post(url, form | {"paste": "time\n-4"}).text
    assert "not the unit given" in client.post(url, form | {"paste": "days\n4"}).text
    page = client.post(url, form | {"paste": "time\tstatus\n4\tF\n9\tS"}, follow=True).text
    assert rows(models.LifeDataSet.objects.get()) == [
        (4, "failed", None, 1),
        (9, "suspended", None, 1),
    ]
    assert "One failure cannot show" in page


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"failure_times": "120; 340, 560 900"}, "The MTBF is 1,980 h"),
        ({"failure_times": "120,340,560"}, "Put semicolons"),
        ({"failure_times": "1,200"}, "no thousands separator"),
        ({"failure_times": "1200"}, "after the end of the test"),
        ({"units": ""}, "This field is required"),
        ({"activation_energy": 0.7}, "needs all three"),
    ],
)
def test_a_reliability_test_is_checked_as_it_is_entered(project, client_as, typed, said):
    form = {"name": "Valves", "units": 10, "duration": 1000, "confidence": 0.9, "factor": 1}
    url = f"/admin/lifedata/reliabilitytest/add/?project={project.pk}"
    assert said in client_as("editor").post(url, form | typed, follow=True).text


def test_the_api_stores_a_test_and_serves_its_result(api_as):
    api, url = api_as("editor"), "/api/v1/reliability-tests/"
    test = {"project": "plant", "name": "Valves", "units": 10}
    assert api.post(url, test | {"failure_times": ["x"]}, format="json").status_code == 400
    made = api.post(url, test | {"failure_times": [120, 340, 560, 900]}, format="json").json()
    assert api.get(f"{url}{made['id']}/result/").json()["result"]["mtbf"] == 1830


@pytest.mark.parametrize(
    ("model", "text", "said"),
    [
        (models.LifeDataSet, "time,status|100,S|200,S", "B10 is at least"),
        (models.LifeDataSet, "time|5|5|5", "same time"),
        (models.LifeDataSet, "time|0|0", "Every time is 0"),
        (models.LifeDataSet, "from,to,count|0,5,3|5,9,4|9,,2", "Turnbull"),
        (models.AcceleratedTest, "time,volts|5,10|3,20", "Enter the stress in use"),
        (models.InspectionStudy, "size,hit|1,0|2,1", "perfectly separated"),
        (models.InspectionStudy, "size,signal|1,2|2,3", "decision threshold"),
    ],
)
def test_thin_data_give_a_page_with_a_message(load, client_as, model, text, said):
    study = load(model, text)
    kind = next(a.kind for a in registry.analyses().values() if a.model is model)
    assert said in client_as("editor").get(f"/p/plant/results/{kind}/{study.pk}/").text


def test_the_examples_show_the_worked_values_on_pages_and_in_files(admin_client):
    project, client, pages = every_example(), admin_client, ""
    for analysis, study in subjects(project):
        if study._meta.app_label == "lifedata":
            assert client.get(study.admin_url()).status_code == 200
            pages += client.get(f"/p/demo/results/{analysis.kind}/{study.pk}/").text
    assert "Event-tree branch" in pages
    assert "Liner cracks at the inlet" in pages
    choices = exporting.Choices(["life-data", "tests", "inspections"])
    pdf, xlsx = (io.BytesIO(exporting.export(project, kind, choices)) for kind in ("pdf", "xlsx"))
    printed = " ".join(page.extract_text() for page in pypdf.PdfReader(pdf).pages)
    for value in ("19,580", "9,794", "0.995485", "865.2", "153.2", "simulated, not observed"):
        assert value in pages
        assert value in printed
    cells = [c.value for sheet in openpyxl.load_workbook(xlsx) for row in sheet for c in row]
    assert any(isinstance(value, float) and round(value) == 19_584 for value in cells)
    assert cells.count("Inspector A") > 35
