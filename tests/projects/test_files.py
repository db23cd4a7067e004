import hashlib
import json
import random

import pytest
from django.db import IntegrityError, connection, transaction

from riskreg.projects import files
from riskreg.projects.files import deltas
from riskreg.projects.models import StoredFile
from tests.audit.building import database_owner


def table(chance, count):
    return [[n, chance.randbytes(16).hex()] for n in range(count)]


def spelled(rows):
    return json.dumps(rows, separators=(",", ":")).encode()


@pytest.mark.parametrize("data", [b"", b"%PDF\0\xff"])
def test_a_file_is_stored_once_under_its_sha256(db, data):
    assert files.put(data) == files.put(data) == hashlib.sha256(data).hexdigest()
    assert files.read(StoredFile.objects.get().digest) == data


def test_a_delta_gives_back_any_bytes():
    chance, made = random.Random(1), 0
    for _trial in range(200):
        pieces = [chance.randbytes(chance.choice([0, 3, 40, 400])) for _piece in range(30)]
        base = b"],".join(pieces)
        for _edit in range(chance.randrange(5)):
            new = chance.choice([chance.randbytes(9), b'"\\],', chance.choice(pieces)])
            at = chance.randrange(len(pieces))
            pieces[at : at + chance.randrange(3)] = [new] * chance.randrange(3)
        data = b"],".join(pieces)
        if delta := deltas.between(base, data):
            made += 1
            assert deltas.applied(base, json.loads(delta)) == data
            assert deltas.size(json.loads(delta)) == len(data)
    assert made > 190
    assert deltas.between(b"[1],[2]", chance.randbytes(500)) is None


def test_versions_cost_what_changed_and_their_chain_is_bounded(db, monkeypatch):
    monkeypatch.setattr(files, "LONGEST_CHAIN", 4)
    chance, like, versions = random.Random(2), "", {}
    rows = table(chance, 2000)
    for _version in range(6):
        rows.insert(chance.randrange(2000), rows.pop(0))
        rows[chance.randrange(2000)][1] = "edited"
        like = files.put(spelled(rows), like)
        versions[like] = spelled(rows)
    sizes = [len(StoredFile.objects.get(pk=digest).packed) for digest in versions]
    assert [size < 300 for size in sizes] == [False, True, True, True, False, True]
    assert {digest: files.read(digest) for digest in versions} == versions


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE projects_storedfile SET packed = (SELECT packed FROM projects_storedfile "
        "WHERE base <> '') WHERE base = ''",
        "UPDATE projects_storedfile SET base = digest",
        "DELETE FROM projects_storedfile WHERE base = ''",
    ],
)
def test_damage_is_refused_by_the_database_and_else_never_served(db, statement):
    rows = table(random.Random(3), 50)
    second = files.put(spelled(rows[1:]), like=files.put(spelled(rows)))
    with pytest.raises(IntegrityError, match="cannot be changed"), transaction.atomic():
        connection.cursor().execute(statement)
    with database_owner() as cursor:
        cursor.execute(statement)
    for use in (lambda: files.read(second), lambda: files.put(spelled(rows[1:]))):
        with pytest.raises(files.DamagedFile):
            use()
    assert files.read(files.put(spelled(rows[2:]), like=second)) == spelled(rows[2:])
