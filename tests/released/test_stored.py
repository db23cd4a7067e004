"""Files that release 0.1.0 wrote from its example project. They must never be written anew."""

import json
import zipfile
from pathlib import Path

BACKUP, WORKBOOK = (Path(__file__).with_name(f"0.1.0.{end}") for end in ("backup", "xlsx"))
COUNTS = """
import json
from django.apps import apps
print(json.dumps({m._meta.label_lower: m._base_manager.count() for m in apps.get_models(True)}))
"""


def test_a_backup_restores_whole_and_its_workbook_changes_nothing(new_site):
    site = new_site()
    site.command("restore", BACKUP)
    with zipfile.ZipFile(BACKUP) as file:
        written = json.loads(file.read("manifest.json"))["tables"]
    counts = json.loads(site.run(COUNTS))
    assert written["audit.signoff"]["rows"] and written["fmea.cause"]["rows"]
    assert [label for label, table in written.items() if counts[label] < table["rows"]] == []
    site.command("verify", "demo")

    site.command("import", WORKBOOK, "--project", "demo")
    assert json.loads(site.run(COUNTS))["projects.changeset"] == counts["projects.changeset"]
