"""Files that each release wrote from its example project. They must never be written anew."""

import hashlib
import json
import zipfile
from pathlib import Path

import pytest

FOLDER = Path(__file__).parent
COUNTS = """
import json
from django.apps import apps
print(json.dumps({m._meta.label_lower: m._base_manager.count() for m in apps.get_models(True)}))
"""
SIGNED = {"0.2.0": "3b9a1fb9f22523a14355d6d292e8f9965b60ed4fbf6d5113ee69f5ab90b79e15"}


def signed_digest(site, key, folder):
    site.command("report", key, "--baseline", "1", "-o", folder / "signed.pdf")
    return hashlib.sha256((folder / "signed.pdf").read_bytes()).hexdigest()


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_a_backup_restores_whole_and_its_workbook_changes_nothing(new_site, release, tmp_path):
    site = new_site()
    site.command("restore", FOLDER / f"{release}.backup")
    with zipfile.ZipFile(FOLDER / f"{release}.backup") as file:
        written = json.loads(file.read("manifest.json"))["tables"]
    counts = json.loads(site.run(COUNTS))
    assert written["audit.signoff"]["rows"] and written["fmea.cause"]["rows"]
    assert [label for label, table in written.items() if counts[label] < table["rows"]] == []
    site.command("verify", "demo")

    site.command("import", FOLDER / f"{release}.xlsx", "--project", "demo")
    assert json.loads(site.run(COUNTS))["projects.changeset"] == counts["projects.changeset"]
    if release in SIGNED:
        assert signed_digest(site, "demo", tmp_path) == SIGNED[release]


@pytest.mark.parametrize("release", SIGNED)
def test_an_archive_gives_the_report_that_was_signed(new_site, release, tmp_path):
    site = new_site()
    site.command("import", FOLDER / f"{release}.zip", "--project", "old")
    assert signed_digest(site, "old", tmp_path) == SIGNED[release]
