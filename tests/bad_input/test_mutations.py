"""Seeded damage to every kind of file that is imported: a result or a clear error, nothing else."""

import io
import random
import zipfile

import pytest
from django.db import transaction

from riskreg.documents.html import render_html
from riskreg.progress import no_progress
from riskreg.projects import exporting
from riskreg.projects.demo import create_demo, demo_folder
from riskreg.projects.importing import Source, group_by_importer
from riskreg.projects.models import Project
from riskreg.projects.records.changes import change
from riskreg.projects.records.refusals import REFUSALS, describe

ODD = [
    b"",
    b"-1",
    b"1e999",
    b"nan",
    b'"',
    b",",
    b"\n",
    b"\0",
    b"\xff",
    b"<",
    b"null",
    b"[]",
    b"9" * 30,
]
TEXT_FILES = sorted(p.name for p in demo_folder().iterdir() if p.suffix in (".csv", ".xml"))


def mutated(data, chance):
    for _ in range(chance.randint(1, 3)):
        at, how = chance.randrange(len(data) + 1), chance.randrange(4)
        if how == 0:
            data = data[:at] + chance.choice(ODD) + data[at + chance.randrange(6) :]
        elif how == 1:  # a whole value, so that the file stays well-formed
            parts = data.split(mark := chance.choice([b'"', b","]))
            parts[chance.randrange(len(parts))] = chance.choice(ODD + parts[:50])
            data = mark.join(parts)
        else:
            lines = data.split(b"\n")
            line = chance.randrange(len(lines))
            lines[line : line + 1] = [lines[line]] * chance.choice((0, 2))
            data = b"\n".join(lines)
    return data


def mutated_zip(data, chance):
    if chance.random() < 0.25:
        return mutated(data, chance)
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        victim = chance.choice(old.namelist())
        for name in old.namelist():
            new.writestr(
                name, mutated(old.read(name), chance) if name == victim else old.read(name)
            )
    return file.getvalue()


def try_importing(name, data):
    """True when it was stored, False when it was refused with a reason."""
    with transaction.atomic():
        try:
            ((importer, files),) = group_by_importer([Source(name, data)], {})
            parsed = importer.read(files, {}, None)
            render_html(importer.preview(parsed))
            with change():
                project = Project(key="new", name="New")
                project.save(seed=not importer.makes_project)
                importer.store(project, parsed, no_progress)
        except REFUSALS as error:
            assert len(describe(error)) > 10
            return False
        finally:
            transaction.set_rollback(True)
    return True


@pytest.mark.parametrize("name", TEXT_FILES)
def test_damaged_tables_and_models(db, name):
    chance, data = random.Random(name), (demo_folder() / name).read_bytes()
    for _ in range(12):
        try_importing(name, mutated(data, chance))
    assert not Project.objects.exists()


@pytest.mark.parametrize("extension", ["xlsx", "zip"])
def test_damaged_workbooks_and_archives(db, extension):
    data = exporting.export(create_demo(), extension, exporting.Choices(["fmea"]))
    chance, name = random.Random(extension), f"demo.{extension}"
    assert try_importing(name, data)
    assert False in [try_importing(name, mutated_zip(data, chance)) for _ in range(20)]
