"""What a cross-check is, what it is given, and what it finds."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from riskreg.codec import canonical_json
from riskreg.i18n import Message, translated
from riskreg.projects.models import Project
from riskreg.projects.records.naming import brief
from riskreg.projects.results.analysis import Analysis, Outcome

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise as Label

T = TypeVar("T")
Analysed = tuple[Analysis[Any, Any, Any], Any, Outcome[Any]]


class Subject(NamedTuple):
    """The record that a finding is about. `pk` serves only to link to it."""

    model: str
    uid: str
    name: str
    pk: int | None = None
    heading: str = ""  # where that says more than the name

    @property
    def shown(self) -> str:
        return f"{self.name} ({self.heading})" if self.heading else self.name


class Found(NamedTuple):
    """The values in `message` are plain, and are its facts: a waiver lapses when they change."""

    subject: Subject
    message: Message
    part: str = ""  # tells apart several findings of one check on one record
    detail: str = ""  # already translated, so it is not among the facts


class Waived(NamedTuple):
    reason: str
    by: str
    on: str
    lapsed: bool = False


class Finding(NamedTuple):
    check: str
    subject: Subject
    message: Message
    part: str = ""
    detail: str = ""
    waiver: Waived | None = None

    @property
    def key(self) -> str:
        return ":".join(filter(None, (self.check, self.subject.uid, self.part)))

    @property
    def fingerprint(self) -> str:
        facts = canonical_json(self.message.values)
        return hashlib.sha256(facts.encode("ascii")).hexdigest()[:16]

    @property
    def is_open(self) -> bool:
        return self.waiver is None or self.waiver.lapsed

    @property
    def text(self) -> str:
        return f"{translated(self.message)} {self.detail}".strip()


@dataclass
class Evidence:
    """What the checks of one run share, so that each table is read once."""

    project: Project
    analysed: Sequence[Analysed]
    _read: dict[Any, Any] = field(default_factory=dict)

    def once(self, read: Callable[["Evidence"], T]) -> T:
        if read not in self._read:
            self._read[read] = read(self)
        found: T = self._read[read]
        return found


@dataclass(frozen=True)
class Check:
    key: str  # promised for ever: waivers are stored under it
    title: "Label"
    rule: "Label"  # when it is raised, for the page and the report
    run: Callable[[Evidence], Iterable[Found]]
    order: int = 1000  # the gravest has the lowest


def subject_of(record: Any) -> Subject:
    name, heading = brief(str(record)), brief(getattr(record, "heading", ""))
    identity = record._meta.label_lower, str(record.uid), name, record.pk
    return Subject(*identity, "" if heading == name else heading)
