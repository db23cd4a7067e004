"""What differs between two baselines, or between one and today."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.apps import apps
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.audit.baselines.capture import as_it_stands
from riskreg.audit.baselines.content import SCORE_FIELDS, Content, content_of, sha256
from riskreg.audit.baselines.movement import Moved, top_results
from riskreg.audit.baselines.signing import find_baseline
from riskreg.audit.snapshots.names import Names
from riskreg.audit.snapshots.scratch import upgraded
from riskreg.audit.snapshots.tables import PROJECTS, USERS, target
from riskreg.codec import to_plain
from riskreg.projects.models import Project
from riskreg.projects.records.history import ADDED, CHANGED, DELETED
from riskreg.projects.records.naming import path
from riskreg.projects.records.revisions import Difference

TODAY = "today"
UNCOMPARED = {"version", "key"}  # an edit that was undone, or a restore under another key


class RecordChange(NamedTuple):
    act: str
    model: str
    uid: str
    fields: tuple[str, ...] = ()


class Comparison:
    """Names are worked out only for what is shown, since an import changes every record."""

    def __init__(self, old: Content, new: Content) -> None:
        self.contents = old, new
        self.sides = Names(upgraded(old.records)), Names(upgraded(new.records))
        self.changes = list(self._changes())
        self.reratings = [u for u, score in new.scores.items() if old.scores.get(u, score) != score]
        self.results = list(top_results(old, new))
        self.open_findings = [sum(f.is_open for f in side.findings) for side in (old, new)]

    def _changes(self) -> Iterator[RecordChange]:
        old, new = self.sides
        for label in (PROJECTS, *sorted(old.tables.keys() | new.tables.keys())):
            if label != PROJECTS and old.tables.get(label) == new.tables.get(label):
                continue
            before, after = old.rows(label), new.rows(label)
            for uid, row in after.items():
                if (was := before.get(uid)) is None:
                    yield RecordChange(ADDED, label, uid)
                elif was != row:
                    skipped = UNCOMPARED if label == PROJECTS else {"version"}
                    if names := tuple(n for n in row if row[n] != was[n] and n not in skipped):
                        yield RecordChange(CHANGED, label, uid, names)
            yield from (RecordChange(DELETED, label, uid) for uid in before if uid not in after)

    def of(self, act: str) -> list[RecordChange]:
        return [change for change in self.changes if change.act == act]

    def name(self, change: RecordChange) -> str:
        return self.sides[change.act != DELETED].name(change.model, change.uid)

    def differences(self, change: RecordChange) -> Iterator[Difference]:
        for name in change.fields:
            field = apps.get_model(change.model)._meta.get_field(name)
            values = (_shown(s, field, s.rows(change.model)[change.uid][name]) for s in self.sides)
            yield Difference(name, str(capfirst(field.verbose_name)), *values)

    def row_name(self, uid: str) -> str:
        cause = self.sides[1].record("fmea.cause", uid)
        return path(cause.mode.function.worksheet.name, str(cause.mode), cause.description)

    def shown_scores(self, uid: str) -> list[list[Any]]:
        """The row's scores on both sides, with each risk level by its name."""
        shown = []
        for names, content in zip(self.sides, self.contents, strict=True):
            matrix = names.record("fmea.cause", uid).mode.function.worksheet.matrix.uid
            levels = names.rows("fmea.risklevel").values()
            ranks = {level["rank"]: level["name"] for level in levels if level["matrix"] == matrix}
            pairs = zip(SCORE_FIELDS, content.scores[uid], strict=True)
            shown.append([ranks.get(v, v) if name.startswith("level") else v for name, v in pairs])
        return shown

    def as_json(self) -> dict[str, Any]:
        def record(change: RecordChange) -> dict[str, Any]:
            named = {"model": change.model, "uid": change.uid, "name": self.name(change)}
            pairs = {
                d.field: {"before": d.before, "after": d.after} for d in self.differences(change)
            }
            return named | ({"fields": pairs} if pairs else {})

        def rerating(uid: str) -> dict[str, Any]:
            old, new = (dict(zip(SCORE_FIELDS, c.scores[uid], strict=True)) for c in self.contents)
            return {"uid": uid, "name": self.row_name(uid), "before": old, "after": new}

        def result(moved: Moved) -> dict[str, Any]:
            return {
                "kind": moved.kind,
                "name": moved.name,
                "label": moved.label,
                "before": moved.before and moved.before.value,
                "after": moved.after and moved.after.value,
                "ratio": moved.ratio,
                "moved": moved.differs,
                "waiting": moved.waiting,
            }

        acts = {"added": ADDED, "removed": DELETED, "changed": CHANGED}
        found: dict[str, Any] = {key: list(map(record, self.of(act))) for key, act in acts.items()}
        found["rerated"] = list(map(rerating, self.reratings))
        found["results"] = list(map(result, self.results))
        found["releases"] = {"before": self.contents[0].release, "after": self.contents[1].release}
        return dict(to_plain(found))


def compare(project: Project, old: str, new: str) -> Comparison:
    """Each side is a baseline's number, `approved` or `today`."""
    sides = (
        as_it_stands(project) if side == TODAY else content_of(find_baseline(project, side))
        for side in (old, new)
    )
    return Comparison(*sides)


def _shown(names: Names, field: Any, value: Any) -> Any:
    if value is None or target(field) == USERS:
        return value
    if target(field):
        return names.name(target(field), value)
    if field.get_internal_type() == "BinaryField":
        return _("file %(digest)s") % {"digest": sha256(value.encode("ascii"))[:8]}
    return str(dict(field.flatchoices).get(value, value)) if field.choices else value
