"""Someone with SQL access alters the database, and `verify` catches it."""

import io
import json
import zlib

import pytest
from pypdf import PdfReader

from riskreg.audit.baselines import seals, signing
from riskreg.audit.baselines.content import sha256
from riskreg.audit.baselines.verifying import verify
from riskreg.audit.models import Baseline, SignOff
from riskreg.audit.snapshots.values import canonical
from riskreg.cli import main
from riskreg.errors import InputError
from riskreg.projects.exporting import Choices, export
from riskreg.projects.models import StoredResult
from tests.audit import building as b


def outcomes(project, state="failed", **options):
    return {(v.baseline, v.check) for v in verify(project, **options).verdicts if v.state == state}


@pytest.fixture
def signed(plant, member):
    return b.approved(plant.project, member)


def rewrite(cursor, baseline, alter, digests=False):
    """With `digests`, the forger also mends every digest. The seals are beyond them."""
    content = json.loads(baseline.canonical())
    alter(content)
    data = canonical(content)
    digest = sha256(data) if digests else baseline.digest
    update = "UPDATE audit_baseline SET packed = %s, digest = %s WHERE id = %s"
    cursor.execute(update, [zlib.compress(data), digest, baseline.pk])
    for step in baseline.steps.all() if digests else ():
        digest = seals.digest_of(step, digest)
        cursor.execute("UPDATE audit_signoff SET digest = %s WHERE id = %s", [digest, step.pk])


def lower_the_top(content):
    (top,) = (result for result in content["results"] if result["kind"] == "fault-tree")
    top["result"]["analysis"]["fault_trees"][0]["answer"]["probability"] *= 0.999


def test_an_untouched_project_verifies_whatever_was_edited_since(plant, signed, capsys):
    b.edit(plant.row, occurrence=2)
    b.add_part(plant.project, "Valve").delete()
    signing.freeze(plant.project, "Next")
    assert main(["verify", "plant", "--json", "--digest", signed.digest]) == 0
    assert {v["state"] for v in json.loads(capsys.readouterr().out)["verdicts"]} == {"passed"}
    assert outcomes(plant.project, digest=Baseline.objects.last().digest) == {
        (None, "printed-digest")
    }


def test_altered_content_is_caught_and_is_not_printed(plant, signed, capsys):
    with b.database_owner() as cursor:
        rewrite(cursor, signed, lower_the_top)
    assert main(["verify", "plant"]) == 1
    assert "does not match its digest" in " ".join(capsys.readouterr().out.split())
    with pytest.raises(InputError, match="digest"):
        export(plant.project, "pdf", Choices(baseline="1"))


def test_mending_the_digests_does_not_help(plant, signed):
    signing.freeze(plant.project, "Next")
    with b.database_owner() as cursor:
        rewrite(cursor, signed, lower_the_top, digests=True)
    assert outcomes(plant.project) == {(1, "sign-off"), (1, "results"), (2, "chain")}


@pytest.mark.parametrize(
    ("statement", "caught"),
    [
        ("UPDATE audit_signoff SET username = 'director' WHERE position = 2", (1, "sign-off")),
        ("DELETE FROM audit_signoff WHERE position = 2", (None, "history")),
        ("UPDATE audit_baseline SET name = 'Final'", (1, "chain")),
        ("UPDATE fmea_cause SET description = 'Nothing'", (None, "history")),
        ("UPDATE projects_membership SET role = 'approver'", (None, "history")),
        ("DELETE FROM fmea_wearmechanism", (None, "history")),
        ("UPDATE fmea_rowscore SET rpn = 1", (None, "results")),
    ],
)
def test_direct_writes_are_caught(plant, signed, statement, caught):
    with b.database_owner() as cursor:
        cursor.execute(statement)
    assert outcomes(plant.project) == {caught}


def test_records_that_make_no_sense_fail_without_a_traceback(plant, signed):
    with b.database_owner() as cursor:
        rewrite(cursor, signed, lambda content: content.pop("scores"), digests=True)
        cursor.execute("UPDATE fmea_riskmatrix SET cells = '7'")
    assert {(1, "digest"), (None, "history"), (None, "results")} <= outcomes(plant.project)


def test_a_removed_last_baseline_is_missed(plant, signed):
    with b.database_owner() as cursor:
        cursor.execute("DELETE FROM audit_signedreport")
        cursor.execute("DELETE FROM audit_signoff")
        cursor.execute("DELETE FROM audit_baseline")
    assert outcomes(plant.project) == {(None, "history")}


def test_a_doctored_result_is_caught_on_the_site_and_in_the_next_baseline(plant, signed):
    stored = StoredResult.objects.get(kind="fault-tree")
    stored.result = stored.result.replace("0.000999", "0.000111")
    stored.save()
    signing.freeze(plant.project, "Next")
    assert outcomes(plant.project) == {(None, "results"), (2, "results")}


def test_a_doctored_result_cannot_hide_behind_the_time_limit(plant, signed):
    stored = StoredResult.objects.get(kind="fault-tree")
    doctored = json.loads(stored.result.replace("0.000999", "0.000111"))
    stored.result = json.dumps(doctored | {"note": "past the time budget"})
    stored.save()
    assert outcomes(plant.project) == {(None, "results")}


def test_an_approval_that_claims_another_key_fails_and_prints_as_unconfirmed(plant, client_as):
    baseline = signing.freeze(plant.project, "One")
    submitted = signing.submit(baseline)
    forged = SignOff(baseline=baseline, position=2, act="approved", username="director")
    forged.when, forged.installation, forged.receipt = submitted.when, "0123456789ab", "0" * 64
    forged.digest = seals.digest_of(forged, submitted.digest)
    forged.save()
    assert (1, "sign-off") in outcomes(plant.project)
    assert "Seal not recognised" in client_as("viewer").get("/p/plant/baselines/").text
    printed = export(plant.project, "pdf", Choices(["summary"], baseline="1"))
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(printed)).pages]
    assert all("UNCONFIRMED" in page for page in pages) and "forged" in pages[0]


def test_a_changed_key_fails_until_the_old_one_is_given(plant, signed, settings):
    old, settings.SECRET_KEY = settings.SECRET_KEY, "another"
    assert outcomes(plant.project) == {(1, "sign-off")}
    settings.SECRET_KEY_FALLBACKS = [old]
    assert {v.state for v in verify(plant.project, digest=signed.digest).verdicts} == {"passed"}
