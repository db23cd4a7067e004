"""Unchanged records are stored once, and what riskreg writes, it reads."""

import random
import zlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from riskreg import limits
from riskreg.audit.archive.reader import read_archive
from riskreg.audit.archive.writer import write_archive
from riskreg.audit.baselines import signing
from riskreg.audit.baselines.verifying import verify
from riskreg.errors import InputError, LimitError
from riskreg.projects import files
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component, Job, Project, StoredFile
from tests.audit import building as b
from tests.audit.test_archive import files_of, packed, restore


def noise(size):
    return random.Random(size).randbytes(size // 2).hex()


def test_a_further_baseline_costs_what_changed(project, tmp_path):
    Component.objects.create(project=project, name="Pump", description=noise(200_000))
    signing.freeze(project, "First")
    one = len(write_archive(project))
    for number in range(3):
        b.add_part(project, f"Valve {number}")
        signing.freeze(project, "Next")
    baselines = list(project.baselines.all())
    first, *later = (len(StoredFile.objects.get(pk=each.digest).packed) for each in baselines)
    assert first > 100_000 and max(later) < 2000
    archive = write_archive(project)
    assert len(archive) - one < 10_000
    assert restore(archive, tmp_path) == 0
    restored = Project.objects.get(key="restored")
    assert [each.canonical() for each in restored.baselines.all()] == [
        each.canonical() for each in baselines
    ]
    assert verify(restored).passed


def test_a_baseline_kept_in_its_own_row_stays_there_and_can_be_followed(project, tmp_path):
    first = signing.freeze(project, "One")
    with b.database_owner() as cursor:  # as release 0.1.0 stored it
        cursor.execute("UPDATE audit_baseline SET packed = %s", [zlib.compress(first.canonical())])
        cursor.execute("DELETE FROM projects_storedfile")
    signing.freeze(project, "Two")
    assert verify(project).passed
    assert restore(write_archive(project), tmp_path) == 0


@pytest.mark.parametrize(
    ("delta", "error"),
    [
        ([[0, 10**6]] * 600, LimitError),
        ([[0, 10**6]] * 600 + [[0, -(10**12)]], InputError),
        ([[0, 5], "x"], InputError),
        ({"0": 1}, InputError),
    ],
)
def test_a_wrong_delta_is_refused_by_name(project, delta, error):
    for name in ("One", "Two"):
        signing.freeze(project, name)
    written = files_of(write_archive(project))
    assert "baselines/2.delta.json" in written
    with pytest.raises(error, match=r"baselines/2\.delta\.json"):
        read_archive(packed(written | {"baselines/2.delta.json": delta}), "a.zip")


def test_an_archive_is_written_only_if_it_can_be_read(project, monkeypatch, tmp_path, admin_client):
    Component.objects.create(project=project, name="Pump", description=noise(1_200_000))
    for name in ("One", "Two", "Three"):
        signing.freeze(project, name)
    monkeypatch.setenv("RISKREG_MAX_FILE_MB", "1")
    monkeypatch.setenv("RISKREG_MAX_UNPACKED_MB", "3")
    archive = write_archive(project)
    assert len(archive) > limits.MB
    assert restore(archive, tmp_path) == 0
    upload = {"files": SimpleUploadedFile("a.zip", archive)}
    assert admin_client.post("/p/restored/import/", upload).status_code == 302
    monkeypatch.setenv("RISKREG_MAX_UNPACKED_MB", "1")
    with pytest.raises(LimitError, match=r"is not written.*RISKREG_MAX_UNPACKED_MB"):
        write_archive(project)


def test_files_that_records_name_or_once_named_travel_and_are_verified(
    project, monkeypatch, tmp_path
):
    field = Component._meta.get_field("description")  # stands for a `FileDigestField`
    monkeypatch.setattr(files, "file_fields", lambda: [field])
    old, new, unrelated = (files.put(data) for data in (b"old", b"new", b"another project's"))
    b.edit(Component.objects.create(project=project, name="Pump", description=old), description=new)
    archive = write_archive(project)
    written = files_of(archive)
    assert {name for name in written if "files/" in name} == {f"files/{old}", f"files/{new}"}
    del written[f"files/{old}"]
    assert restore(packed(written), tmp_path) == 2  # though this installation has the file
    with b.database_owner() as cursor:
        cursor.execute("DELETE FROM projects_storedfile WHERE digest <> %s", [unrelated])
    assert [v.check for v in verify(project).verdicts if v.state == "failed"] == ["files"]
    assert restore(archive, tmp_path) == 0
    assert (files.read(old), files.read(new)) == (b"old", b"new")


def test_an_import_keeps_what_was_typed_for_the_project(project):
    b.add_part(b.edit(project, description="Scrubber", organisation="Maker"), "Pump")
    target = Project.objects.create(key="new", name="Plant, as built", organisation="Owner")
    import_sources(target, [Source("a.zip", write_archive(project))], {})
    target.refresh_from_db()
    found = target.name, target.organisation, target.description
    assert found == ("Plant, as built", "Owner", "Scrubber")
    assert verify(target).passed


@pytest.mark.parametrize("extension", ["zip", "xml"])
def test_a_button_is_not_held_up_by_choices_that_are_not_for_it(
    plant, client_as, run_jobs, extension
):
    signing.freeze(plant.project, "One")
    chosen = {"baseline": "1", "paper": "A4", "extension": extension}
    client_as("viewer").post("/p/plant/download/", chosen)
    run_jobs()
    job = Job.objects.get()
    assert job.state == "done"
    assert job.file_name == {"zip": "plant.zip", "xml": "plant-baseline-1.xml"}[extension]
