"""Files that release 0.2.0 wrote from its example project. They must never be written anew."""

import hashlib
import json
import zipfile
from pathlib import Path

from tests.released.test_stored import COUNTS

BACKUP, WORKBOOK, ARCHIVE = (
    Path(__file__).with_name(f"0.2.0.{e}") for e in ("backup", "xlsx", "zip")
)
SIGNED = "3b9a1fb9f22523a14355d6d292e8f9965b60ed4fbf6d5113ee69f5ab90b79e15"


def signed_digest(site, key, folder):
    site.command("report", key, "--baseline", "1", "-o", folder / "signed.pdf")
    return hashlib.sha256((folder / "signed.pdf").read_bytes()).hexdigest()


def test_a_backup_restores_whole_and_its_workbook_changes_nothing(new_site, tmp_path):
    site = new_site()
    site.command("restore", BACKUP)
    with zipfile.ZipFile(BACKUP) as file:
        written = json.loads(file.read("manifest.json"))["tables"]
    counts = json.loads(site.run(COUNTS))
    assert [label for label, table in written.items() if counts[label] < table["rows"]] == []
    site.command("verify", "demo")
    assert signed_digest(site, "demo", tmp_path) == SIGNED

    site.command("import", WORKBOOK, "--project", "demo")
    assert json.loads(site.run(COUNTS))["projects.changeset"] == counts["projects.changeset"]


def test_an_archive_gives_the_report_that_was_signed(new_site, tmp_path):
    site = new_site()
    site.command("import", ARCHIVE, "--project", "old")
    assert signed_digest(site, "old", tmp_path) == SIGNED
