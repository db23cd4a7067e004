import datetime
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader

from riskreg.audit.baselines import signing
from riskreg.audit.checks.review import review, token, waive
from riskreg.audit.models import AuditSettings
from riskreg.cli import main
from riskreg.errors import InputError
from riskreg.fmea.models import Action
from riskreg.projects.exporting import Choices, export
from riskreg.projects.models import Project
from riskreg.projects.records import clock
from riskreg.trees.models import EndState
from tests.audit import building as b


def read(data):
    reader = PdfReader(io.BytesIO(data))
    return reader, [" ".join(page.extract_text().split()) for page in reader.pages]


def chapters(reader):
    return [mark.title for mark in reader.outline if not isinstance(mark, list)]


def test_an_approved_baseline_prints_the_same_bytes_whatever_happens_later(plant, member, settings):
    Action.objects.create(cause=plant.row, due_on=clock.today() + datetime.timedelta(1))
    first = signing.freeze(plant.project, "Concept")
    b.edit(plant.row, occurrence=6)
    baseline = b.approved(plant.project, member)
    before = export(plant.project, "pdf", Choices(baseline="approved"))

    signing.submit(first)
    b.decide(first, member("approver"))
    b.edit(plant.row, occurrence=9, description="Reworded")
    b.edit(plant.pump.failure_model, rate=5e-4)
    b.edit(plant.project, name="Renamed", organisation="Another firm")
    plant.events.delete()
    approver = member("approver")
    approver.first_name = "Changed"
    approver.save()
    signing.freeze(plant.project, "Later")
    settings.TIME_ZONE = "Pacific/Auckland"
    with clock.as_of(datetime.date(2040, 1, 1)):
        assert export(plant.project, "pdf", Choices(baseline="2")) == before

    reader, pages = read(before)
    assert all(baseline.digest in page and "DRAFT" not in page for page in pages)
    assert "Approved by approver" in pages[0]
    assert "5 → 6" in " ".join(pages)
    assert chapters(reader)[0] == "Summary"
    assert {"Fault trees", "Event trees", "Data sources", "Approvals"} <= set(chapters(reader))


def test_unapproved_work_is_a_draft_with_its_findings_and_waivers(plant, tmp_path):
    b.add_part(plant.project, "Valve")
    waive(plant.project, map(token, review(plant.project)), "Covered by the supplier")
    b.add_part(plant.project, "Hose")
    signing.submit(signing.freeze(plant.project, "One"))
    for extra in ([], ["--baseline", "1"]):
        assert main(["report", "plant", "-o", str(tmp_path / "r.pdf"), *extra]) == 0
        _reader, pages = read((tmp_path / "r.pdf").read_bytes())
        assert all("DRAFT" in page and "SHA-256" in page for page in pages)
        assert "Covered by the supplier" in " ".join(pages)
        assert "Findings: 1 open, 1 waived" in " ".join(pages)


def test_chosen_sections_on_letter_paper(plant):
    reader, pages = read(
        export(plant.project, "pdf", Choices(["fault-trees", "findings"], "Letter"))
    )
    assert chapters(reader) == ["Fault trees", "Findings and waivers"]
    assert tuple(reader.pages[0].mediabox)[2:] == (612, 792)
    assert "Extract" in pages[0]
    with pytest.raises(InputError, match="no section “nope”"):
        export(plant.project, "pdf", Choices(["nope"]))


def test_the_summary_of_a_wordy_project_fits_one_page(plant):
    words = "A rather long description of it " * 6
    signing.freeze(plant.project, "One")
    b.edit(plant.project, description=words * 9)
    b.edit(plant.sheet, name=words)
    for n in range(9):
        mode = b.add_mode(plant.sheet, b.add_part(plant.project, words), words)
        Action.objects.create(
            cause=b.add_row(mode, words, 9, 9, 2, control=""), due_on="2020-01-01"
        )
        b.add_tree(plant.project, f"{words}{n}", "or", b.add_event(plant.project, f"e{n}"))
        harm = EndState.objects.create(name=f"{words}{n}", severity=plant.harm.severity)
        b.add_event_tree(plant.project, f"Storm {n}", 0.1 * (n + 1), 0.5, harm)
    reader, pages = read(export(plant.project, "pdf", Choices(["summary"], "Letter")))
    assert "calls for action" in pages[1] and "(High), and 7 more" in pages[1]
    assert len(reader.pages) == 2  # with the cover


def test_the_logo_and_organisation_are_printed(project, client_as):
    picture = io.BytesIO()
    Image.new("RGB", (300, 100), "navy").save(picture, "JPEG")
    client, url = client_as("approver"), "/p/plant/baselines/settings/"
    refused = client.post(url, {"picture": SimpleUploadedFile("a.png", b"<svg/>")})
    assert "readable PNG or JPEG" in refused.text
    client.post(
        url, {"organisation": "Acme", "picture": SimpleUploadedFile("a.jpg", picture.getvalue())}
    )
    reader, pages = read(export(Project.objects.get(), "pdf"))
    assert len(reader.pages[0].images) == 1
    assert "Acme" in pages[0]
    assert client.get("/p/plant/logo.png")["Content-Type"] == "image/png"
    client.post(url, {"remove_logo": "on"})
    assert AuditSettings.of(project).logo is None


def test_a_baseline_as_a_workbook(plant):
    b.add_part(plant.project, "Valve")
    signing.freeze(plant.project, "One")
    b.edit(plant.row, description="Reworded")
    book = load_workbook(
        io.BytesIO(export(plant.project, "xlsx", Choices(["fmea", "findings"], baseline="1")))
    )
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert {"Seizure", "Component with no failure mode"} <= cells
    assert "Reworded" not in cells
