"""The PDF that was signed is the PDF that is served."""

import datetime
import hashlib
import json
import zlib
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, connection, transaction
from django.utils import timezone, translation

from riskreg.audit.archive.writer import write_archive
from riskreg.audit.baselines import seals, signing
from riskreg.audit.baselines.content import content_of
from riskreg.audit.baselines.verifying import verify
from riskreg.audit.baselines.zones import zone_of
from riskreg.audit.models import SignedReport
from riskreg.cli import main
from riskreg.errors import InputError
from riskreg.projects import exporting, files
from riskreg.projects.exporting import Choices, export
from riskreg.projects.models import Project
from tests.audit import building as b
from tests.audit.test_archive import files_of, packed, restore
from tests.audit.test_report import read
from tests.conftest import PASSWORD

FIRST = Choices(baseline="1")


@pytest.fixture
def baseline(project, member):
    return b.approved(project, member)


def states(project, **options):
    return {v.check: v.state for v in verify(project, **options).verdicts if v.baseline}


def print_otherwise(monkeypatch):
    """As other fonts would."""
    render = exporting.render
    monkeypatch.setattr(exporting, "render", lambda *given: render(*given) + b"\n")


def test_every_way_serves_the_file_stored_at_approval(
    baseline, monkeypatch, client_as, api_as, run_jobs, tmp_path, capsys
):
    report = SignedReport.objects.get()
    stored = files.read(report.file)
    assert report.at_approval and hashlib.sha256(stored).hexdigest() == report.file
    text = " ".join(read(stored)[1])
    assert "Approved by approver" in text and baseline.steps.last().digest in text
    assert "always gives" not in text and "not its signed report" not in text

    print_otherwise(monkeypatch)
    monkeypatch.setattr("riskreg.audit.report.printer.RELEASE", "9.9.9")
    client, api, url = client_as("viewer"), api_as("viewer"), f"/api/v1/baselines/{baseline.pk}/"
    everything = {"chapters": list(exporting.printer().sections()), "paper": "A4", "baseline": "1"}
    jobs = [
        client.post("/p/plant/baselines/1/report/").url,
        client.post("/p/plant/download/", everything | {"extension": "pdf"}).url,
    ]
    job = api.post(f"{url}report/").json()["job"]
    run_jobs()
    assert main(["report", "plant", "--baseline", "approved", "-o", str(tmp_path / "r.pdf")]) == 0
    served = {
        *(client.get(f"{job}file/").content for job in jobs),
        client.get("/p/plant/baselines/1.pdf").content,
        api.get(f"/api/v1/jobs/{job}/file/").content,
        api.get(f"{url}signed-report/").content,
        (tmp_path / "r.pdf").read_bytes(),
    }
    assert served == {stored}
    assert report.file in client.get("/p/plant/baselines/1/").text
    assert api.get(url).json()["report"]["sha256"] == report.file
    capsys.readouterr()
    main(["baseline", "plant", "--json"])
    assert json.loads(capsys.readouterr().out)["baselines"][0]["report"]["sha256"] == report.file
    assert client_as("outsider").get("/p/plant/baselines/1.pdf").status_code == 404
    assert api_as("outsider").get(f"{url}signed-report/").status_code == 404


def test_the_approver_chooses_the_paper_and_other_printings_say_what_they_are(
    project, client_as, run_jobs, tmp_path
):
    signing.submit(signing.freeze(project, "One"))
    client, url = client_as("approver"), "/p/plant/baselines/1/"
    client.post(url, {"act": "approve", "password": PASSWORD, "paper": "Letter"})
    digest = SignedReport.objects.get().file

    def printed(*flags):
        main(["report", "plant", "--baseline", "1", "-o", str(tmp_path / "r.pdf"), *flags])
        return (tmp_path / "r.pdf").read_bytes()

    assert printed() == printed("--paper", "Letter", "--language", "en") == files.read(digest)
    assert tuple(read(printed())[0].pages[0].mediabox)[2:] == (612, 792)
    job = client.post(f"{url}reprint/").url
    run_jobs()
    others = ["--paper", "A4"], ["--language", "ro"], ["--sections", "summary"], ["--reprint"]
    for data in (client.get(f"{job}file/").content, *(printed(*flags) for flags in others)):
        assert digest in read(data)[1][0]


def test_the_approver_and_the_command_are_told_of_characters_that_print_as_boxes(
    project, client_as, tmp_path, capsys
):
    signing.submit(signing.freeze(project, "One \U0010fffd"))
    given = {"act": "approve", "password": PASSWORD}
    assert (
        "U+10FFFD" in client_as("approver").post("/p/plant/baselines/1/", given, follow=True).text
    )
    main(["report", "plant", "--baseline", "1", "-o", str(tmp_path / "r.pdf"), "--json"])
    assert "U+10FFFD" in json.loads(capsys.readouterr().out)["warnings"][0]


def test_an_approval_whose_report_cannot_be_printed_is_not_given(project, member, monkeypatch):
    def fail(*given):
        raise InputError("no room")

    monkeypatch.setattr(exporting, "render", fail)
    with pytest.raises(InputError):
        b.approved(project, member)
    assert project.baselines.get().state == "in_review"


def test_printing_again_is_a_check_of_its_own(project, member, monkeypatch, settings):
    with translation.override("ro"):
        b.approved(project, member)
    settings.TIME_ZONE = "Pacific/Auckland"
    assert "reprint" not in states(project)
    assert set(states(project, reprint=True).values()) == {"passed"}
    print_otherwise(monkeypatch)
    assert states(project, reprint=True)["reprint"] == "differs"
    monkeypatch.setattr("riskreg.audit.baselines.verifying.RELEASE", "9.9.9")
    found = states(project, reprint=True)
    assert (found["report"], found["reprint"]) == ("passed", "warning")
    assert verify(project, digest=SignedReport.objects.get().file.upper()).passed
    assert not verify(project, digest=files.put(b"another file")).passed


@pytest.mark.parametrize("forgery", ["bytes", "digest", "digests", "key", "flag"])
def test_an_altered_report_fails_and_is_not_served(project, baseline, forgery):
    report = SignedReport.objects.get()
    with pytest.raises(PermissionDenied):
        report.save()
    with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
        connection.cursor().execute("DELETE FROM audit_signedreport")
    with b.database_owner() as cursor:
        if forgery == "bytes":
            update = "UPDATE projects_storedfile SET packed = %s WHERE digest = %s"
            cursor.execute(update, [zlib.compress(b"%PDF forged"), report.file])
        elif forgery == "flag":
            report.at_approval = False
        else:
            report.file = files.put(b"%PDF forged")
        if forgery == "key":
            report.installation, report.at_approval = "0123456789ab", False
        if forgery in ("digests", "key"):
            report.digest = seals.digest_of(report, baseline.steps.last().digest)
        names = "file", "at_approval", "installation", "digest"
        update = f"UPDATE audit_signedreport SET {' = %s, '.join(names)} = %s"
        cursor.execute(update, [getattr(report, name) for name in names])
    assert states(project)["report"] == "failed"
    with pytest.raises(InputError):
        export(project, "pdf", FIRST)


def test_a_removed_report_is_missed_even_once_it_is_printed_anew(project, baseline):
    with b.database_owner() as cursor:
        cursor.execute("DELETE FROM audit_signedreport")
    assert not verify(project).passed
    export(project, "pdf", FIRST)
    assert not verify(project).passed


def test_under_a_changed_key_nothing_is_served_as_signed(project, baseline, settings, client_as):
    settings.SECRET_KEY = "another"
    assert all("UNCONFIRMED" in page for page in read(export(project, "pdf", FIRST))[1])
    assert client_as("viewer").get("/p/plant/baselines/1.pdf").status_code == 400


def test_an_archive_carries_the_file_and_cannot_vouch_for_it(project, baseline, settings, tmp_path):
    digest, archive = baseline.report.file, write_archive(project)
    assert files_of(archive)[f"files/{digest}"] == files.read(digest)

    swapped = files_of(archive)  # under a true sign-off
    report = SignedReport.objects.get()
    report.file, report.installation = hashlib.sha256(b"forged").hexdigest(), "0123456789ab"
    report.digest = seals.digest_of(report, baseline.steps.last().digest)
    swapped["baselines/1.report.json"] |= seals.statement(report) | {"digest": report.digest}
    swapped[f"files/{report.file}"] = swapped.pop(f"files/{digest}") and b"forged"
    bare = {name: data for name, data in files_of(archive).items() if digest not in name}
    for damaged in (swapped, bare, bare | {f"files/{digest}": b"other bytes"}):
        assert restore(packed(damaged), tmp_path) == 2

    settings.SECRET_KEY = "another installation"
    assert restore(archive, tmp_path) == 0
    restored = Project.objects.get(key="restored")
    assert export(restored, "pdf", FIRST) == files.read(digest)
    assert states(restored)["report"] == "warning"


def test_a_baseline_of_the_first_release_keeps_its_first_print(db, monkeypatch, admin_client):
    released = Path(__file__).parents[1] / "released" / "0.1.0.zip"
    assert main(["import", str(released), "--project", "old"]) == 0
    project, written = Project.objects.get(), files_of(released.read_bytes())
    assert project.baselines.get().digest == written["manifest.json"]["files"]["baselines/1.json"]
    assert "No report was stored" in admin_client.get("/p/old/baselines/1/").text
    assert admin_client.get("/p/old/baselines/1.pdf").status_code == 409
    first = export(project, "pdf", FIRST)
    assert "its first print" in read(first)[1][0]
    print_otherwise(monkeypatch)
    assert export(project, "pdf", FIRST) == first
    assert not SignedReport.objects.get().at_approval
    assert "Not stored at approval" in admin_client.get("/p/old/baselines/1/").text
    assert files_of(write_archive(project))["baselines/1.json"] == written["baselines/1.json"]
    assert verify(project).passed


def test_a_rejected_baseline_says_so_on_every_page(project, member, client_as, api_as):
    signing.submit(baseline := signing.freeze(project, "One"))
    b.decide(baseline, member("approver"), approve=False, comment="The pump is missing")
    pages = read(export(project, "pdf", FIRST))[1]
    assert all("REJECTED" in page and "draft" not in page.lower() for page in pages)
    assert client_as("viewer").get("/p/plant/baselines/1.pdf").status_code == 409
    assert (
        api_as("viewer").get(f"/api/v1/baselines/{baseline.pk}/signed-report/").status_code == 409
    )


def test_a_baseline_and_its_signatures_share_one_named_zone(
    project, member, client_as, settings, monkeypatch
):
    settings.TIME_ZONE = "Europe/Bucharest"
    late = datetime.datetime(2026, 3, 9, 22, 40, tzinfo=datetime.UTC)
    with monkeypatch.context() as patch:
        patch.setattr(timezone, "now", lambda: late)
        baseline = b.approved(project, member)
    settings.TIME_ZONE = "America/Lima"
    report = " ".join(read(export(project, "pdf", FIRST))[1])
    for text in (report, client_as("viewer").get("/p/plant/baselines/1/").text):
        assert "2026-03-10 00:40" in text and "When (Europe/Bucharest)" in text
        assert "2026-03-09" not in text

    content, steps = content_of(baseline), list(baseline.steps.all())
    unnamed = type(content)(**vars(content) | {"zone": ""})  # as in format 1
    assert str(zone_of(unnamed, steps)) == "UTC+02:00"
    with timezone.override("Asia/Tokyo"):
        assert str(zone_of(unnamed, steps)) == "Asia/Tokyo"
