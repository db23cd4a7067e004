"""What a baseline holds, and its canonical JSON."""

import datetime
import json
import zlib
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from riskreg.audit.models import Baseline
from riskreg.audit.snapshots.tables import Records
from riskreg.audit.snapshots.values import canonical
from riskreg.codec import from_stored, to_stored
from riskreg.documents.numbers import Format
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.projects.files import DamagedFile
from riskreg.projects.files import sha256 as sha256
from riskreg.projects.results.checks import Finding, Subject, Waived
from riskreg.release import RELEASE

FORMAT = 2
_SCORE = ("severity", "occurrence", "detection", "rpn", "action_priority", "level")
SCORE_FIELDS = (*_SCORE, *(f"{name}_after" for name in _SCORE))  # their order is part of the format


class Headline(NamedTuple):
    label: str
    value: str | float | None
    format: Format
    key: str = ""  # stays when the label is reworded


class Result(NamedTuple):
    kind: str
    subject: str  # the analysed record's uid
    name: str
    state: str  # in a baseline, current or invalid
    input: str  # the digest of the analysis's input
    result: Any  # as `codec.to_stored` writes it
    error: str
    headlines: list[Headline]
    cut_short: bool = False  # by a time limit
    heading: str = ""  # release 0.1.0 stored the name alone


@dataclass(frozen=True)
class Content:
    records: Records
    scores: dict[str, list[Any]]  # a cause's uid → its `SCORE_FIELDS`
    results: list[Result]
    findings: list[Finding]
    date: datetime.date  # what "today" was, for overdue actions
    release: str = RELEASE
    number: int = 0  # 0 for work that is not frozen
    name: str = ""
    note: str = ""
    previous: str = ""  # the digest of the baseline before
    since: int = 0  # the baseline that the report lists changes from
    format: int = FORMAT
    zone: str = ""  # the time zone of `date`; format 1 has none

    @property
    def is_of_this_release(self) -> bool:
        return self.release == RELEASE

    def to_bytes(self) -> bytes:
        data = {f.name: getattr(self, f.name) for f in fields(self)}
        data["date"] = self.date.isoformat()
        data["results"] = [
            r._asdict() | {"headlines": [to_stored(h._asdict()) for h in r.headlines]}
            for r in self.results
        ]
        data["findings"] = [_spelled(finding) for finding in self.findings]
        return canonical(data)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Content":
        if data["format"] > FORMAT:
            raise InputError(_("it was written by a newer release of riskreg; upgrade to read it"))
        read: dict[str, Any] = {
            "date": datetime.date.fromisoformat(data["date"]),
            "results": [
                Result(**r | {"headlines": [_headline(**h) for h in r["headlines"]]})
                for r in data["results"]
            ],
            "findings": [_finding(**finding) for finding in data["findings"]],
        }
        return cls(**data | read)


def _spelled(finding: Finding) -> dict[str, Any]:
    return {
        "check": finding.check,
        "record": finding.subject[:3],
        "heading": finding.subject.heading,
        "message": {"$message": finding.message.template, "values": finding.message.values},
        "part": finding.part,
        "detail": finding.detail,
        "waiver": finding.waiver and finding.waiver._asdict(),
    }


def _text(stored: Any) -> Any:
    if isinstance(stored, dict) and not any(isinstance(v, dict) for v in stored["values"].values()):
        return Message(stored["$message"], **stored["values"])  # the usual case, done quickly
    return from_stored(stored, str)


def _finding(
    record: list[str], message: Any, waiver: Any, heading: str = "", **rest: str
) -> Finding:
    waived = waiver and Waived(**waiver)
    subject = Subject(record[0], record[1], record[2], heading=heading)
    return Finding(subject=subject, message=_text(message), waiver=waived, **rest)


def _headline(label: Any, value: Any, format: Format, key: str = "") -> Headline:
    shown = float(value) if value in ("inf", "-inf") else _text(value)
    return Headline(_text(label), shown, format, key)


def intact(baseline: Baseline) -> bytes:
    """The baseline's JSON. One that fails its digest is never shown, printed or signed."""
    try:
        data = baseline.canonical()
    except (zlib.error, DamagedFile):
        data = b""
    if sha256(data) != baseline.digest:
        raise InputError(_("its content does not match its digest"), str(baseline))
    return data


def content_of(baseline: Baseline) -> Content:
    try:
        return Content.from_json(json.loads(intact(baseline)))
    except (ValueError, TypeError, LookupError):
        raise InputError(_("its content is not that of a baseline"), str(baseline)) from None
