"""Remembers what an edited export said when it was imported, for the next time it comes."""

import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from riskreg.fmea.importing import lines
from riskreg.fmea.importing.lines import SCALARS, Line
from riskreg.fmea.importing.merging import Incoming, Numbers
from riskreg.fmea.importing.models import ReturnedFile
from riskreg.fmea.importing.stored import Held
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing.exported import Stamp
from riskreg.projects.records.changes import actor


@dataclass
class Earlier:
    """How a file differed from the export that it was made from."""

    rows: dict[str, Line] = field(default_factory=dict)  # edited or added, by key
    numbers: dict[str, Numbers] = field(default_factory=dict)
    absent: set[str] = field(default_factory=set)
    title_block: dict[str, str] = field(default_factory=dict)
    own: bool = True  # false if it had another name or user, and may be another copy

    def keep(self, key: str, line: Line, numbers: Numbers) -> None:
        self.rows[key], self.numbers[key] = line, numbers

    def is_followed_by(self, rows: Iterable[Incoming]) -> bool:
        """Whether these rows are surely the same file, edited further.

        One with new edits and none of the earlier ones may be a second copy of the download.
        """
        kept, new = False, False
        for row in rows:
            if not row.exported:
                kept, new = kept or row.key in self.rows, new or row.key not in self.rows
            elif row.line != (was := row.exported.line):
                cells = _cells(row.line, was)
                before = _cells(self.rows.get(row.key, was), was)
                kept, new = kept or bool(cells & before), new or bool(cells - before)
        return self.own and (kept or not new)


def _cells(line: Line, exported: Line) -> set[str]:
    return {key for key in Line._fields if getattr(line, key) != getattr(exported, key)}


def _files(worksheet: Worksheet, stamp: Stamp) -> dict[str, object]:
    download = stamp.download or stamp.as_of
    return {"project_id": worksheet.project_id, "worksheet": worksheet.uid, "download": download}


def _sender(file_name: str) -> dict[str, str]:
    user = actor().user
    return {"file_name": file_name, "username": user.get_username() if user else ""}


def recall(worksheet: Worksheet, stamp: Stamp, file_name: str, base: Mapping[str, Held]) -> Earlier:
    """This file's last import; failing that, those of all other files from the same download."""
    files = ReturnedFile.objects.filter(**_files(worksheet, stamp)).order_by("pk")
    own = list(files.filter(**_sender(file_name)))
    found = Earlier(own=bool(own))
    for file in own or files:
        content = json.loads(zlib.decompress(file.content))
        read = map(lines.from_json, content["lines"])
        for key, line, numbers in zip(content["keys"], read, content["numbers"], strict=True):
            if key in found.rows and key in base:
                unedited = [n for n in SCALARS if getattr(line, n) == getattr(base[key].line, n)]
                line = line._replace(**{n: getattr(found.rows[key], n) for n in unedited})
            found.keep(key, line, numbers)
        found.absent.update(content["absent"])
        found.title_block |= content["title_block"]
    return found


def remember(worksheet: Worksheet, stamp: Stamp, file_name: str, said: Earlier) -> None:
    key = _files(worksheet, stamp) | _sender(file_name)
    known, _counts = ReturnedFile.objects.filter(**key).delete()
    if known or said.rows or said.absent or said.title_block:
        content = {
            "keys": list(said.rows),
            "lines": list(map(lines.to_json, said.rows.values())),
            "numbers": [said.numbers[key] for key in said.rows],
            "absent": sorted(said.absent),
            "title_block": said.title_block,
        }
        ReturnedFile.objects.create(**key, content=zlib.compress(json.dumps(content).encode(), 1))
