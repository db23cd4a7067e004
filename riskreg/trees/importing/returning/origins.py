"""The marks that an export carries, by which later edits to the file and to the site are told.

Each definition is marked with its record's uid and with two digests of each field: as the site
held it, and as the file reads. They differ where the format cannot hold a thing as it stands.
Files outlive releases, so a digest must never change.
"""

import dataclasses
import datetime
import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from riskreg.engine.trees import model as frozen
from riskreg.trees.renaming import Definition, Key, reached, renamed

CONTENT = "content"  # the logic or value: every field that has no letter of its own
# Fields that are merged one by one. Each is also a field of the record, but for the symbol.
LETTERS = {
    "name": "n",
    "label": "l",
    "source": "s",
    "symbol": "y",
    "unit": "u",
    "consequence": "q",
    "mission_time": "t",
    "safety_function": "f",
    "averaged": "a",
    CONTENT: "c",
}
_FIELDS = {letter: name for name, letter in LETTERS.items()}
_ORIGIN = re.compile(r"([a-z-]+):([0-9a-f]{32})?((?::[a-z](?:[0-9a-f]{10})?(?:/[0-9a-f]*)?)*)")
_STAMP = re.compile(r"(whole|part) (\S*)")
KEPT_DIGITS = 15  # spreadsheet programs save no more
Digests = Mapping[str, str]  # by field; one that has its default value is left out


@dataclass(frozen=True)
class Origin:
    kind: str
    uid: str  # empty for a stand-in, which the format needs and no record holds
    written: Digests
    held: Digests

    def __str__(self) -> str:
        parts = [self.kind, self.uid]
        for name, letter in LETTERS.items():
            written, held = self.written.get(name, ""), self.held.get(name, "")
            if written or held:
                parts.append(letter + written + ("" if held == written else f"/{held}"))
        return ":".join(parts)


def parse_origins(text: str) -> list[Origin]:
    """A mark that has been damaged counts as none."""
    origins = []
    for found in filter(None, map(_ORIGIN.fullmatch, text.split())):
        pairs = {_FIELDS.get(p[0], ""): p[1:].split("/") for p in found[3].split(":")[1:]}
        written, held = ({name: pair[n] for name, pair in pairs.items()} for n in (0, -1))
        origins.append(Origin(found[1], found[2] or "", written, held))
    return origins


@dataclass(frozen=True)
class Stamp:
    as_of: datetime.datetime | None = None  # the project's last change before the export
    whole: bool = False  # false for one tree's file, which lacks the others

    def __str__(self) -> str:
        return f"{'whole' if self.whole else 'part'} {self.as_of.isoformat() if self.as_of else ''}"

    @classmethod
    def parse(cls, text: str) -> "Stamp":
        found = _STAMP.search(text)
        try:
            when = found and datetime.datetime.fromisoformat(found[2]).astimezone(datetime.UTC)
        except (ValueError, OverflowError):
            return cls()
        return cls(when, found[1] == "whole") if found else cls()


@dataclass(frozen=True)
class Marks:
    """What was found in a file beside its model."""

    stamp: Stamp = Stamp()
    # The text at each definition. One that the reader made up, such as a nested gate, has no entry.
    texts: Mapping[Key, str] = field(default_factory=dict)
    kinds: tuple[str, ...] = ()  # of which an export has every definition
    unstated: tuple[str, ...] = ()  # fields that the file has no place for


def _plain(value: Any, leaving_out: tuple[str, ...] = ()) -> Any:
    if isinstance(value, float):
        return f"{value:.{KEPT_DIGITS}g}"
    if isinstance(value, tuple):
        return [_plain(part) for part in value]
    if not dataclasses.is_dataclass(value):
        return value
    fields = (f for f in dataclasses.fields(value) if f.compare and f.name not in leaving_out)
    return {f.name: _plain(v) for f in fields if (v := getattr(value, f.name)) != f.default}


def _digest(value: Any) -> str:
    return hashlib.blake2s(json.dumps(value, sort_keys=True).encode(), digest_size=5).hexdigest()


def name_digest(name: str) -> str:
    return _digest(name)


class Fingerprints:
    """Digests of a model's definitions. References count by `ids`, so a rename alters no user.

    A definition with no id is a stand-in, and counts as a part of those that use it.
    """

    def __init__(self, defined: Mapping[Key, Definition], ids: Mapping[Key, str]) -> None:
        self.defined = defined
        self.ids = ids

    def _content(self, key: Key) -> Any:
        item, *sequences = renamed(self.defined[key], lambda *other: self.ids.get(other, other[1]))
        own = _plain(item, (*LETTERS, "nested"))
        if isinstance(item, frozen.HouseEvent):  # unlike a basic event with no value
            own = item.state
        return [own, *(_plain(sequence, ("tree",)) for sequence in sequences)]

    def of(self, key: Key) -> dict[str, str]:
        own = _plain(self.defined[key][0])
        found = {name: _digest(own[name]) for name in LETTERS if name in own}
        parts = reached([key], self.defined, lambda other: other not in self.ids)
        return found | {CONTENT: _digest([self._content(part) for part in parts])}


def origins_of(
    site: Mapping[Key, Definition],
    uids: Mapping[Key, str],
    read: Mapping[Key, Definition],
    sources: Mapping[Key, Key],
) -> dict[Key, str]:
    """The mark of each definition in the file as `read`. `sources` are their keys on the site."""
    on_site = Fingerprints(site, uids)
    in_file = Fingerprints(read, {key: uids[source] for key, source in sources.items()})
    marks = {}
    for key in read:
        written, source = in_file.of(key), sources.get(key)
        uid, before = (uids[source], on_site.of(source)) if source else ("", written)
        marks[key] = str(Origin(key[0], uid, written, before))
    return marks
