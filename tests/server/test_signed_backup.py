import hashlib
import json

APPROVE = """
from django.contrib.auth.models import User
from django.test import RequestFactory
from riskreg.audit.baselines import signing
from riskreg.projects.records.changes import acting_as
from riskreg.projects.models import Project
project = Project.objects.create(key="plant", name="Plant")
signing.freeze(project, "One")
signing.submit(baseline := signing.freeze(project, "Two"))
with acting_as(User.objects.create_superuser("approver", password="secret")):
    signing.decide(RequestFactory().post("/"), baseline, True, "secret")
print(baseline.report.file)
"""


def test_a_backup_carries_the_signed_report_and_the_baselines(new_site, tmp_path):
    site, other, backup, pdf = new_site(), new_site(sqlite=True), tmp_path / "b", tmp_path / "r.pdf"
    digest = site.run(APPROVE)
    site.command("backup", backup)
    other.command("restore", backup)
    other.command("report", "plant", "--baseline", "approved", "-o", pdf)
    assert hashlib.sha256(pdf.read_bytes()).hexdigest() == digest
    verified = other.command("verify", "plant", "--json", "--reprint", "--digest", digest)
    assert {verdict["state"] for verdict in json.loads(verified.stdout)["verdicts"]} == {"passed"}
