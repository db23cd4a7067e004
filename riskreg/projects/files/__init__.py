"""The file store: each file once in the database, under its SHA-256, since workers share no disk.

It has no address of its own. A view finds a record that the user may see, and reads the digest that
the record holds. Files are never deleted, because history and baselines go on naming them.
"""

import hashlib
import json
import zlib
from typing import Any

from django.apps import apps
from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.projects.files import deltas
from riskreg.projects.models import FileDigestField, Project, Record, StoredFile

# Files in a chain of deltas. It bounds the time to read one, and what one damaged row can spoil.
LONGEST_CHAIN = 50


class DamagedFile(InputError):
    def __init__(self, digest: str) -> None:
        message = _("the stored file %(digest)s is missing, or does not match its digest")
        super().__init__(message % {"digest": digest[:12]})


def sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def put(data: bytes, like: str = "") -> str:
    """Store the bytes and return their digest.

    `like` is the digest of an earlier version of a JSON file. Only what differs is then stored.
    """
    digest = sha256(data)
    if StoredFile.objects.filter(pk=digest).exists():
        read(digest)  # so that no new record comes to rest on a damaged file
        return digest
    delta = _delta(like, data) if like else None
    packed = zlib.compress(delta or data, 3)
    file = StoredFile(digest=digest, size=len(data), base=like if delta else "", packed=packed)
    StoredFile.objects.bulk_create([file], ignore_conflicts=True)  # another may store it meanwhile
    return digest


def read(digest: str) -> bytes:
    """Exactly what was stored. Raises DamagedFile otherwise."""
    return _unpacked(digest, _chain(digest))


def _delta(like: str, data: bytes) -> bytes | None:
    try:
        chain = _chain(like)
        return deltas.between(_unpacked(like, chain), data) if len(chain) < LONGEST_CHAIN else None
    except DamagedFile:
        return None


def _chain(digest: str) -> list[Any]:
    """The packed whole file, and then each packed delta on the way to this one."""
    found: dict[str, Any] = {}
    step = digest
    while True:
        row = StoredFile.objects.filter(pk=step).values_list("base", "packed").first()
        if row is None or step in found:
            raise DamagedFile(digest)
        found[step], step = row[1], row[0]
        if not step:
            return list(reversed(found.values()))


def _unpacked(digest: str, chain: list[Any]) -> bytes:
    try:
        data = zlib.decompress(chain[0])
        for packed in chain[1:]:
            data = deltas.applied(data, json.loads(zlib.decompress(packed)))
    except (zlib.error, ValueError, TypeError, LookupError):
        raise DamagedFile(digest) from None
    if sha256(data) != digest:
        raise DamagedFile(digest)
    return data


def file_fields() -> list[Any]:
    records = (model for model in apps.get_models() if issubclass(model, Record))
    return [f for m in records for f in m._meta.concrete_fields if isinstance(f, FileDigestField)]


def named_by(project: Project, history: bool = True) -> set[str]:
    """The files that the project's records name, and with `history` those that they once named."""
    digests: set[str] = set()
    for field in file_fields():
        for rows in (field.model.objects, field.model.history)[: 1 + history]:
            own = rows.filter(project_id=project.pk).order_by()
            digests.update(filter(None, own.values_list(field.name, flat=True).distinct()))
    return digests
