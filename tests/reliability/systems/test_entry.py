"""Typing and importing data."""

import io

import openpyxl
import pytest

from riskreg.errors import InputError
from riskreg.projects.importing import Source, import_sources, recognise
from riskreg.projects.models import ChangeSet, Component
from riskreg.reliability.systems import analyses, models
from riskreg.reliability.systems.models.base import number_list

STAGES = "Stage;Reliability;Cost\nA;0,8;1,2\nB;0,7;2,3\nC;0,75;3,4\nD;0,85;4,5"
PROFILE = "x (mm),z (nm)\n" + "\n".join(
    f"{n / 10},{1000 * z}" for n, z in enumerate([1, -1, -1, 1] * 5)
)


def load(project, text, name="Mixer.csv", **options):
    return import_sources(project, [Source(name, text.encode())], options)[0]


def result(analysis):
    return analysis.outcome(analysis.model.objects.get()).result


def test_a_parts_list_becomes_a_prediction(project):
    text = "Part,Qty,Failure rate,Library\nMotor,2,500,\nSeal,4,,O-ring"
    with pytest.raises(InputError, match="has no unit"):
        load(project, text)
    assert "3 new" in load(project, text, rate_unit="FIT").summary
    assert result(analyses.PREDICTION).rate == pytest.approx(1.08e-6)
    assert (
        Component.objects.get(name="Seal").failure_model.source == "O-ring: Generic textbook value"
    )


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("parts-list", "Component,Quantity,MTBF\nFan,2,50000"),
        ("rate-library", "Type of part,Failure rate (FIT),Source\nCam,7,Own data\nRelay,30,"),
        ("rate-library", "Type of part,MTBF\nRelay,50000"),
        ("redundancy-stages", STAGES),
        ("surface-profile", PROFILE),
    ],
)
def test_each_table_is_recognised_and_stored_once(project, kind, text):
    source = Source("table.csv", text.encode())
    importer = recognise(source, {})
    assert (importer.key, bool(importer.preview(importer.read([source], {}, None)))) == (kind, True)
    counts = [ChangeSet.objects.count()]
    for _again in range(2):
        load(project, text)
        counts.append(ChangeSet.objects.count())
    assert counts == [counts[0], counts[0] + 1, counts[0] + 1]


def test_imported_stages_and_profiles_are_analysed(project):
    load(project, STAGES)
    assert result(analyses.ALLOCATION).best.units == (5, 5, 4, 3)
    load(project, PROFILE)
    found = result(analyses.SURFACE)
    assert (found.roughness.ra, found.contact.length) == pytest.approx((1, 1.9))
    with pytest.raises(InputError, match="B3.*less than or equal to 1"):
        load(project, STAGES.replace("0,7;", "70;"))


def test_stages_in_percent_with_a_total_and_a_column_of_their_own():
    source = Source("s.csv", b"Stage,Reliability (%),Quantity\nA,95,4\nB,90,1\nTotal,85.5,5")
    rows = recognise(source, {}).read([source], {}, None)
    assert [stage["reliability"] for stage in rows.values] == [0.95, 0.9]
    assert [note.where for note in rows.notes] == ["s.csv, 4:4", "s.csv, C1"]


@pytest.mark.parametrize("labels", ["x/mm,z/nm", '"Position, mm","Height, nm"', "x,z_nm"])
def test_a_profiles_unit_needs_no_brackets(project, labels):
    load(project, PROFILE.replace("x (mm),z (nm)", labels))
    assert result(analyses.SURFACE).roughness.ra == pytest.approx(1)


def test_a_library_rate_never_loses_a_factor(project):
    with pytest.raises(InputError, match="holds no factor"):
        load(project, "Type of part,Failure rate (FIT),Factor\nRelay,5,3")


def test_the_blank_template_reads_back_once_filled(project, client_as):
    reply = client_as("viewer").get("/p/plant/import/templates/parts-list.xlsx")
    book, filled = openpyxl.load_workbook(io.BytesIO(reply.getvalue())), io.BytesIO()
    sheet = book["Parts list"]
    row = next(row[0].row for row in sheet if row[0].value == "Component") + 1
    for column, value in enumerate(["Fan", "K1", None, 3, 2, "%/1000 h"], 1):
        sheet.cell(row, column, value)
    book.save(filled)
    import_sources(project, [Source("Rack.xlsx", filled.getvalue())], {})
    assert result(analyses.PREDICTION).rate == pytest.approx(6e-5)


def test_a_parts_list_is_typed_on_one_form(project, client_as):
    data = {"name": "Rack", "quantity": 1, "_project": project.pk, "_save": 1}
    data |= {"failure_model-TOTAL_FORMS": 0, "failure_model-INITIAL_FORMS": 0}
    data |= {"children-TOTAL_FORMS": 1, "children-INITIAL_FORMS": 0}
    data |= {
        f"children-0-{k}": v for k, v in {"name": "Fan", "quantity": 2, "rate_unit": "fit"}.items()
    }
    client, address = client_as("editor"), "/admin/projects/component/add/"
    assert "cannot be negative" in client.post(address, data | {"children-0-rate": -5}).text
    assert client.post(address, data | {"children-0-rate": 50}).status_code == 302
    rack = Component.objects.get(name="Rack")
    assert rack.children.get().failure_model.describe() == "Exponential, 50 FIT"
    assert client_as("viewer").get(rack.admin_url()).status_code == 200


@pytest.mark.parametrize(
    "model", ["block", "link", "sparesstudy", "burninstudy", "ownershipstudy", "contactsurface"]
)
def test_an_empty_form_is_refused_politely(project, client_as, model):
    data = {"_project": project.pk, "designs-TOTAL_FORMS": 0, "designs-INITIAL_FORMS": 0}
    assert "errorlist" in client_as("editor").post(f"/admin/systems/{model}/add/", data).text


def test_a_library_rate_replaces_a_law(project, part, client_as, api_as):
    fan, entry = part("Fan", 0.9), models.LibraryRate.objects.get(name="Ball bearing, fast")
    data = {"entry": entry.pk, "component": fan.pk}
    assert client_as("viewer").post("/p/plant/systems/rate-library/", data).status_code == 403
    use, body = f"/api/v1/library-rates/{entry.pk}/use/", {"component": fan.pk}
    assert api_as("viewer").post(use, body).status_code == 403
    page = client_as("editor").post("/p/plant/systems/rate-library/", data, follow=True)
    assert "Exponential, 1.8 /10⁶ h" in page.text
    assert api_as("editor").post(use, body).data == {"failure_model": fan.failure_model.pk}
    assert models.LibraryRate.objects.count() == 12


def test_the_calculator_stores_only_when_asked(project, client_as):
    data, address = {"force": 1000, "real_area": 8, "name": "Seat"}, "/p/plant/maintenance/wear/"
    assert ">125<" in client_as("viewer").post(address, data).text
    assert client_as("viewer").post(address, data | {"keep": ""}).status_code == 403
    assert not models.ContactSurface.objects.exists()
    assert client_as("editor").post(address, data | {"keep": ""}).status_code == 302
    assert result(analyses.SURFACE).real_pressure == 125


def test_a_decision_on_an_assembly_lists_what_is_missing(project, part):
    skid = part("Skid")
    part("Pump", parent=skid, rate=1e-4)
    seal = part("Seal", parent=skid)
    study = models.SparesStudy.objects.create(name="Stock", component=skid, units=20, period=2000)
    assert "no failure data for: Seal" in analyses.DECISIONS[1].outcome(study).error
    seal.delete()
    assert analyses.DECISIONS[1].outcome(study).result.spares == 8


@pytest.mark.parametrize("text", ["1.5 2 3", "1,5;2;3", "1.5, 2, 3", "1.5,2,3", "1,5\n2\n\n3\n"])
def test_lists_of_numbers(text):
    assert number_list(text, "heights") == (1.5, 2, 3)


@pytest.mark.parametrize("text", ["1 two", "1,234.5 980", "1.234,5\n980", "0 1.5\n1 2.5\n2 3.5"])
def test_lists_that_are_not_one_column_of_numbers(text):
    with pytest.raises(InputError, match="heights"):
        number_list(text, "heights")


def test_a_parts_list_s_preview_shows_repair_times_in_hours(db):
    source = Source("parts.csv", b"Part,Failure rate (FIT),MTTR (days)\nFan,5,2\nRelay,5,30 min")
    importer = recognise(source, {})
    table = importer.preview(importer.read([source], {}, None))[-1]
    assert [row[-2] for row in table.rows[1:]] == ["48", "0.5"]
