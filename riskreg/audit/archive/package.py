"""Opens an archive's zip file, within the limits, and hands out its files once they are checked."""

import io
import json
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.utils.translation import gettext as _

from riskreg.audit.archive.allowance import Allowance
from riskreg.audit.archive.writer import FORMAT, KIND, MANIFEST
from riskreg.audit.baselines.content import sha256
from riskreg.errors import Cancelled, InputError, LimitError

# A placeholder of a stored sentence. A width could ask for gigabytes of padding.
PLACEHOLDER = re.compile(r"%%|%\(\w+\)(\.\d)?[sdfg]")


@contextmanager
def refusing(where: str) -> Iterator[None]:
    """Whatever a file's content makes go wrong is a fault of that file."""
    try:
        yield
    except InputError as error:
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(error.message, ", ".join(filter(None, (where, error.where)))) from None
    except (Cancelled, MemoryError):
        raise
    except Exception as error:
        raise InputError(_("it is damaged, so nothing was imported"), where) from error


def looks_like_archive(data: bytes) -> bool:
    """Also true of one whose end is cut off, so that it is refused as damaged."""
    return data[:4] == b"PK\3\4" and (
        data[30:42] == b"records.json" or b"manifest.json" in data[-65536:]
    )


class Package:
    def __init__(self, data: bytes) -> None:
        self.zip = zipfile.ZipFile(io.BytesIO(data))
        entries = [entry for entry in self.zip.infolist() if not entry.is_dir()]
        self.allowance = Allowance()
        for entry in entries:
            self.allowance.spend(entry.file_size, entry.filename)
        # Other methods unpack without regard to the size that an entry declares.
        if any(e.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for e in entries):
            raise InputError(_("it is compressed by a method other than deflate"))
        names = sorted(entry.filename for entry in entries)
        manifest = parse(self._unpack(MANIFEST)) if MANIFEST in names else None
        if not isinstance(manifest, dict) or manifest.get("kind") != KIND:
            raise InputError(_("this is not a riskreg archive"))
        if manifest["format"] > FORMAT:
            raise InputError(_("it was written by a newer release of riskreg; upgrade to read it"))
        self.release, self.digests = str(manifest["release"])[:30], dict(manifest["files"])
        if manifest["format"] not in range(1, FORMAT + 1) or names != sorted(
            [*self.digests, MANIFEST]
        ):
            raise InputError(_("its files are not those that its manifest lists"))
        self.unread = set(self.digests)

    def _unpack(self, name: str) -> bytes:
        with self.zip.open(name) as file:
            return file.read(self.zip.getinfo(name).file_size + 1)

    def read(self, name: str) -> bytes:
        if name not in self.digests:
            raise InputError(_("the file is missing"))
        data = self._unpack(name)
        if sha256(data) != self.digests[name]:
            raise InputError(_("its content does not match its digest"))
        self.unread.discard(name)
        return data


def parse(data: bytes) -> Any:
    Allowance.check_json(data)
    return json.loads(data, object_hook=_plain_sentence, parse_constant=_no_constant)


def _no_constant(name: str) -> None:
    raise ValueError(name)


def _plain_sentence(item: dict[str, Any]) -> dict[str, Any]:
    template = item.get("$message")
    if isinstance(template, str) and item.get("values") and "%" in PLACEHOLDER.sub("", template):
        raise ValueError(template)
    return item
