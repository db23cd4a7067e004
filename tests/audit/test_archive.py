import io
import json
import random
import zipfile

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from riskreg.audit.archive.reader import read_archive
from riskreg.audit.archive.writer import write_archive
from riskreg.audit.baselines import seals
from riskreg.audit.baselines.content import sha256
from riskreg.audit.baselines.verifying import verify
from riskreg.audit.checks.review import review, token, waive
from riskreg.audit.copying import copy_project
from riskreg.audit.models import Waiver
from riskreg.audit.snapshots.tables import read_records
from riskreg.audit.snapshots.values import canonical
from riskreg.cli import main
from riskreg.errors import InputError, LimitError
from riskreg.fmea.models import Action, Cause, RowScore
from riskreg.projects.exporting import Choices, export
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component, Membership, Project
from riskreg.projects.records.changes import acting_as
from riskreg.projects.records.revisions import revisions_of
from riskreg.trees.analyses import FAULT_TREE
from riskreg.trees.models import FaultTree
from tests.audit import building as b


@pytest.fixture
def archive(plant, member):
    editor = member("editor")
    with acting_as(editor):
        Action.objects.create(cause=plant.row, description="Ünit =1+1\n<b>", assignee=editor)
        b.edit(plant.row, occurrence=6)
        b.add_part(plant.project, "Deleted").delete()
    b.approved(plant.project, member)
    return write_archive(plant.project)


def files_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as opened:
        files = {name: opened.read(name) for name in opened.namelist()}
    return {name: json.loads(d) if name.endswith(".json") else d for name, d in files.items()}


def packed(files, mend=True):
    """With `mend`, the manifest's digests fit the altered files."""
    spelled = {
        name: value if isinstance(value, bytes) else canonical(value)
        for name, value in files.items()
        if name != "manifest.json"
    }
    digests = {"files": {name: sha256(data) for name, data in spelled.items()}} if mend else {}
    spelled["manifest.json"] = canonical(files["manifest.json"] | digests)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as opened:
        for name, data in spelled.items():
            opened.writestr(name, data)
    return file.getvalue()


def put(files, label, field, value, row=0):
    table = files["records.json"]["tables"][label]
    table["rows"][row][table["fields"].index(field)] = value


def uid(files, label):
    table = files["records.json"]["tables"][label]
    return table["rows"][0][table["fields"].index("uid")]


def restore(data, tmp_path, key="restored"):
    (tmp_path / "a.zip").write_bytes(data)
    return main(["import", str(tmp_path / "a.zip"), "--project", key])


def test_an_archive_restores_everything_elsewhere(plant, archive, tmp_path, settings):
    printed = export(plant.project, "pdf", Choices(baseline="1"))
    assert write_archive(plant.project) == archive
    settings.SECRET_KEY = "another installation"
    assert restore(archive, tmp_path) == 0
    project = Project.objects.get(key="restored")
    assert project.name == "Plant"
    assert read_records(project)["tables"] == read_records(plant.project)["tables"]
    assert RowScore.objects.get(worksheet__project=project).rpn == 168
    latest = revisions_of(Cause.objects.get(project=project))[0]
    assert (latest.differences[0].before, latest.differences[0].after) == (5, 6)
    assert latest.change_set.when == revisions_of(plant.row)[0].change_set.when
    assert verify(project).passed
    assert export(project, "pdf", Choices(baseline="1")) == printed

    added = b.add_part(project, "New")  # it must not take over the deleted record's id
    assert len(revisions_of(added)) == 1
    again = files_of(write_archive(project))
    assert again["baselines/1.sign-off.json"] == files_of(archive)["baselines/1.sign-off.json"]


def test_an_archive_gives_nobody_a_role_an_account_or_a_local_signature(
    archive, tmp_path, settings, django_user_model, capsys
):
    settings.SECRET_KEY = "another installation"
    usable = set(django_user_model.objects.filter(is_active=True))
    restore(archive, tmp_path)
    project = Project.objects.get(key="restored")
    assert not Membership.objects.filter(project=project).exists()
    assert set(django_user_model.objects.filter(is_active=True)) == usable
    assignee = Action.objects.get(project=project).assignee
    assert assignee.username == "editor (archive)"
    assert not assignee.has_usable_password()
    assert not project.change_sets.exclude(user=None).exists()
    assert not project.change_sets.filter(username="editor").exists()
    baseline = project.baselines.get()
    assert {seals.standing(step) for step in baseline.steps.all()} == {"foreign"}
    assert main(["verify", "restored"]) == 0
    assert "is NOT confirmed: 1" in capsys.readouterr().out
    assert main(["verify", "restored", "--digest", baseline.digest]) == 1


def test_a_second_import_adds_nothing_and_a_project_in_use_is_refused(archive, tmp_path, capsys):
    restore(archive, tmp_path)
    project = Project.objects.get(key="restored")
    changes = project.change_sets.count()
    assert restore(archive, tmp_path) == 0
    assert project.change_sets.count() == changes
    b.add_part(project, "Valve")
    assert restore(archive, tmp_path) == 2
    assert "is in use" in capsys.readouterr().err


def test_an_approver_restores_into_a_new_project_from_the_page(plant, archive, member, client_as):
    editor = member("editor")
    with acting_as(member("approver")):
        project = Project.objects.create(key="new", name="New")
        Membership.objects.create(project=project, user=editor, role="editor")
    with acting_as(editor), pytest.raises(PermissionDenied):
        import_sources(project, [Source("a.zip", archive)], {})
    client = client_as("approver")
    url = client.post("/p/new/import/", {"files": SimpleUploadedFile("a.zip", archive)}).url
    assert "gives nobody a role" in client.get(url).text
    assert client.post(url, {"store": "1"}).url == "/p/new/"
    assert read_records(project)["tables"] == read_records(plant.project)["tables"]
    assert Action.objects.get(project=project).assignee == editor
    assert {verdict.state for verdict in verify(project).verdicts} == {"passed"}
    assert client.get("/p/new/history/").status_code == 200


def forge_approver(files):
    files["baselines/1.sign-off.json"][2]["username"] = "director"


def add_table(label):
    return lambda f: f["records.json"]["tables"].update({label: {"fields": [], "rows": []}})


DAMAGE = {
    "newer release": lambda f: f["manifest.json"].update(format=99),
    "upgrade": lambda f: f["records.json"]["schema"].update(fmea="0099_later"),
    "missing": lambda f: f.pop("history.json"),
    "no place": lambda f: f.update({"baselines/3.json": {}}),
    "row 1, occurrence": lambda f: put(f, "fmea.cause", "occurrence", "5"),
    "not a level": lambda f: put(f, "fmea.cause", "occurrence", 77),
    "row 1, ratio": lambda f: put(f, "fmea.failuremode", "ratio", 7.0),
    "row 1, description": lambda f: put(f, "fmea.cause", "description", "a\0"),
    "missing record": lambda f: put(f, "fmea.cause", "mode", uid(f, "fmea.cause")),
    "loop": lambda f: put(f, "projects.component", "parent", uid(f, "projects.component")),
    "auth.user": add_table("auth.user"),
    "membership: this table has no place": add_table("projects.membership"),
    "does not match its digest": forge_approver,
    "sign-off.json": lambda f: f["baselines/1.json"].update(note="Altered"),
}


def test_a_damaged_or_newer_archive_is_refused_whole(archive, tmp_path, capsys):
    for said, damage in DAMAGE.items():
        files = files_of(archive)
        damage(files)
        assert restore(packed(files), tmp_path) == 2
        assert said in capsys.readouterr().err
    files = files_of(archive)
    put(files, "fmea.cause", "occurrence", 1)
    for data in (packed(files, mend=False), archive[:-200], archive[:900] + b"x" + archive[901:]):
        assert restore(data, tmp_path) == 2
    assert Project.objects.count() == 1


def test_limits_are_named(archive, monkeypatch):
    files = files_of(archive)
    files["members.json"] = [[]] * 400_000
    for setting in ("RISKREG_MAX_READER_MB", "RISKREG_MAX_UNPACKED_MB"):
        monkeypatch.setenv(setting, "1")
        with pytest.raises(LimitError, match=setting):
            read_archive(packed(files), "a.zip")


def test_mutated_archives_are_restored_or_refused(archive):
    chance, refused = random.Random(6), 0
    for _trial in range(25):
        files = files_of(archive)
        holder, key = files, chance.choice(["records.json", "history.json"])
        while isinstance(holder[key], dict | list) and holder[key] and chance.random() < 0.93:
            holder = holder[key]
            key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = chance.choice([None, -1, 2**70, 1.5, "", "x", [], {}, [[]], True])
        try:
            read_archive(packed(files), "a.zip")
        except InputError:
            refused += 1
    assert 15 < refused <= 25


def test_a_copy_has_the_records_and_none_of_the_decisions(plant, archive, member):
    b.add_part(plant.project, "Valve")
    waive(plant.project, [token(finding) for finding in review(plant.project)], "Bought in")
    maker = member("approver")
    with acting_as(maker):
        copy = copy_project(plant.project, "next", "Next plant")
    assert [(m.user, m.role) for m in Membership.objects.filter(project=copy)] == [
        (maker, "approver")
    ]
    assert not copy.baselines.exists()
    assert not Waiver.objects.filter(project=copy).exists()
    assert Action.objects.get(project=copy).assignee is None
    assert Component.objects.filter(uid=plant.pump.uid).count() == 1
    assert RowScore.objects.get(worksheet__project=copy).rpn == 168
    tree = FaultTree.objects.get(project=copy)
    assert FAULT_TREE.current(tree).digest == FAULT_TREE.current(plant.tree).digest
    assert copy.change_sets.count() == 1
    assert verify(copy).passed
