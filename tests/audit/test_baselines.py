import hashlib
import json
import math

import pytest
from django.contrib import admin
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, connection, transaction

from riskreg.audit.baselines import signing
from riskreg.audit.baselines.comparing import compare
from riskreg.audit.baselines.content import content_of
from riskreg.audit.models import AuditSettings, Baseline, SignOff
from riskreg.codec import canonical_json
from riskreg.errors import InputError
from riskreg.fmea.models import Action
from riskreg.projects.records.changes import acting_as
from riskreg.projects.records.guard import Conflict
from riskreg.release import RELEASE
from riskreg.trees.analyses import FAULT_TREE
from tests.audit import building as b


def test_a_baseline_is_canonical_json_chained_to_the_one_before(plant):
    first, second = (signing.freeze(plant.project, name) for name in ("One", "Two"))
    data = second.canonical()
    content = json.loads(data)
    assert hashlib.sha256(data).hexdigest() == second.digest
    assert canonical_json(content).encode() == data
    assert (content["previous"], content["release"]) == (first.digest, RELEASE)
    assert {"fmea.cause", "fmea.scalelevel", "trees.event"} <= content["records"]["tables"].keys()
    assert content["scores"][str(plant.row.uid)][:5] == [7, 5, 4, 140, "M"]
    (top,) = (r for r in content_of(second).results if r.kind == "fault-tree")
    assert top.headlines[0].value == pytest.approx(-math.expm1(-1e-3), rel=1e-12)


def test_freezing_leaves_its_results_current_on_the_site(plant):
    signing.freeze(plant.project, "One")
    assert FAULT_TREE.outcome(plant.tree).state == "current"


def test_the_way_from_draft_to_approved(project, member):
    editor, approver = member("editor"), member("approver")
    with acting_as(editor):
        baseline = signing.freeze(project, "One")
    assert baseline.state == "draft"
    with pytest.raises(Conflict):
        b.decide(baseline, approver)
    with acting_as(editor):
        signing.submit(baseline)
    with pytest.raises(PermissionDenied):
        b.decide(baseline, editor)
    with pytest.raises(ValidationError, match="not your password"):
        b.decide(baseline, approver, password="wrong")
    assert baseline.state == "in_review"
    b.decide(baseline, approver)
    assert baseline.state == "approved"
    with pytest.raises(Conflict):
        b.decide(baseline, approver, approve=False, comment="Second thoughts")
    with pytest.raises(Conflict):
        signing.submit(baseline)
    assert project.change_sets.first().reason == "Approve baseline 1"


def test_a_rejection_needs_a_reason_and_is_final(project, member):
    baseline = signing.freeze(project, "One")
    signing.submit(baseline)
    with pytest.raises(ValidationError, match="Say why"):
        b.decide(baseline, member("approver"), approve=False)
    b.decide(baseline, member("approver"), approve=False, comment="The pump is missing")
    assert baseline.state == "rejected"
    with pytest.raises(Conflict):
        b.decide(baseline, member("approver"))


def test_nobody_approves_their_own_submission_unless_the_project_allows_it(project, member):
    approver = member("approver")
    with acting_as(approver):
        baseline = signing.freeze(project, "One")
        signing.submit(baseline)
    approver.username = "renamed"
    approver.save()
    with pytest.raises(PermissionDenied, match="someone else"):
        b.decide(baseline, approver)
    AuditSettings.objects.create(project=project, self_approval=True)
    b.decide(baseline, approver)
    assert baseline.state == "approved"


def test_an_approver_with_no_password_is_told_what_to_do(project, member, client_as):
    signing.submit(baseline := signing.freeze(project, "One"))
    approver = member("approver")
    approver.password = ""  # as a log-in through a proxy leaves it
    approver.save()
    with pytest.raises(ValidationError, match="Ask an administrator"):
        b.decide(baseline, approver)
    assert "Ask an administrator" in client_as("approver").get("/p/plant/baselines/1/").text


def test_a_note_that_no_archive_could_hold_is_refused(project):
    with pytest.raises(InputError, match="cannot be stored"):
        signing.freeze(project, "One", "caf\udce9")


def test_a_viewer_cannot_freeze_and_a_command_cannot_approve(project, member):
    viewer = member("viewer")
    with acting_as(viewer), pytest.raises(PermissionDenied):
        signing.freeze(project, "One")
    baseline = signing.freeze(project, "One")
    signing.submit(baseline)
    with pytest.raises(PermissionDenied):
        b.decide(baseline, None)


def test_no_path_alters_a_baseline(project, member, api_as):
    baseline = b.approved(project, member)
    step = baseline.steps.last()
    for write in (
        baseline.save,
        baseline.delete,
        step.save,
        step.delete,
        Baseline.objects.all().delete,
        lambda: SignOff.objects.update(username="x"),
    ):
        with pytest.raises(PermissionDenied):
            write()
    for statement in (
        "UPDATE audit_baseline SET name = 'x'",
        "UPDATE audit_signoff SET act = 'rejected'",
        "DELETE FROM audit_signoff",
        "DELETE FROM audit_baseline",
    ):
        with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
            connection.cursor().execute(statement)
    api, url = api_as("approver"), f"/api/v1/baselines/{baseline.pk}/"
    assert {send(url, {}).status_code for send in (api.put, api.patch, api.delete)} == {405}
    assert not admin.site.is_registered(Baseline)
    assert not admin.site.is_registered(SignOff)


def test_a_comparison_says_what_changed_and_how_results_moved(plant):
    doomed = Action.objects.create(cause=plant.row, description="Paint it")
    signing.freeze(plant.project, "One")
    doomed.delete()
    b.edit(plant.row, occurrence=8)
    b.edit(plant.pump.failure_model, rate=2e-6)
    b.add_part(plant.project, "Valve")
    b.edit(b.edit(plant.sheet, team="Undone"), team="")

    (waiting,) = (r for r in compare(plant.project, "1", "today").results if r.kind == "fault-tree")
    assert waiting.waiting
    assert not waiting.differs

    signing.freeze(plant.project, "Two")
    found = compare(plant.project, "1", "2").as_json()
    assert [record["name"] for record in found["added"]] == ["Valve"]
    assert [record["name"] for record in found["removed"]] == ["Paint it"]
    assert {record["name"]: record["fields"] for record in found["changed"]} == {
        "Seizure": {"occurrence": {"before": 5, "after": 8}},
        "Pump": {"rate": {"before": 1e-6, "after": 2e-6}},
    }
    (rerated,) = found["rerated"]
    assert (rerated["before"]["rpn"], rerated["after"]["rpn"]) == (140, 224)
    (top,) = (result for result in found["results"] if result["kind"] == "fault-tree")
    assert top["ratio"] == pytest.approx(math.expm1(-2e-3) / math.expm1(-1e-3))
    assert not compare(plant.project, "2", "today").changes
    with pytest.raises(InputError, match="no baseline “7”"):
        compare(plant.project, "7", "today")
