"""A worksheet row as plain values: the one form in which files and stored rows are compared."""

import datetime
import json
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from riskreg.fmea import parsing

RATE_UNIT = "per_million_hours"


class EffectLine(NamedTuple):
    """Named as the fields of `Effect` are."""

    local: str = ""
    next_level: str = ""
    end: str = ""
    severity: int | None = None
    probability: float | None = None


class ActionLine(NamedTuple):
    """Named as the fields of `Action` are. Dates are in ISO 8601."""

    description: str = ""
    owner: str = ""
    due_on: str | None = None
    status: str = "open"
    taken: str = ""
    completed_on: str | None = None
    severity_after: int | None = None
    occurrence_after: int | None = None
    detection_after: int | None = None


class Line(NamedTuple):
    item: str = ""
    function: str = ""
    requirement: str = ""
    failure_mode: str = ""
    symptoms: str = ""
    ratio: float | None = None
    item_rate: float | None = None  # in RATE_UNIT
    operating_time: float | None = None
    cause: str = ""
    prevention_control: str = ""
    occurrence: int | None = None
    detection_control: str = ""
    detection: int | None = None
    special_characteristic: str = ""
    effects: tuple[EffectLine, ...] = ()
    actions: tuple[ActionLine, ...] = ()
    extra: tuple[tuple[str, Any], ...] = ()  # sorted by label

    # The parts that the function, the mode and the cause each hold.
    @property
    def of_function(self) -> tuple[str, str, str]:
        return self[:3]

    @property
    def of_mode(self) -> tuple[Any, ...]:
        return self[3:8]

    @property
    def of_cause(self) -> tuple[Any, ...]:
        return self[8:14]

    @property
    def identity(self) -> tuple[str, ...]:
        return self.item, self.function, self.failure_mode, self.cause

    @property
    def severity(self) -> int | None:
        return max((effect.severity for effect in self.effects if effect.severity), default=None)


SCALARS = Line._fields[:14]
# The names that a line's parts have on their records.
MODE_FIELDS = ("name", "symptoms", "ratio", "item_rate", "operating_time")
CAUSE_FIELDS = ("description", *SCALARS[9:])
NO_EFFECT = EffectLine()


def iso(date: datetime.date | None) -> str | None:
    return date.isoformat() if date else None


def per_million_hours(rate: float | None) -> float | None:
    return None if rate is None else float(f"{rate * 1e6:.14g}")


def lines_of(worksheet: parsing.Worksheet) -> list[Line]:
    """Row IDs and remarks have no field of their own, and keep the file's labels."""
    labels = {c.role: c.label for layout in reversed(worksheet.layouts) for c in layout.columns}
    return [
        _line(row, labels.get("reference", ""), labels.get("remarks", "")) for row in worksheet.rows
    ]


def _line(row: parsing.Row, reference: str, remarks: str) -> Line:
    severity, occurrence, detection = row.ratings
    effect = EffectLine(
        row.local_effect, row.next_effect, row.effect, severity, row.effect_probability
    )
    extra = list(row.extra)
    if row.reference:
        extra.append((reference, row.reference))
    if row.remarks:
        extra.append((remarks, row.remarks))
    actions = [
        ActionLine(a.text, a.owner, iso(a.due), a.status, a.taken, iso(a.completed), *a.ratings)
        for a in row.actions
    ]
    return Line(
        row.item,
        row.function,
        row.requirement,
        row.failure_mode,
        row.symptom,
        row.mode_ratio,
        per_million_hours(row.failure_rate),
        row.operating_time,
        row.cause,
        row.prevention_control,
        occurrence,
        row.detection_control,
        detection,
        row.special,
        () if effect == NO_EFFECT else (effect,),
        tuple(actions),
        tuple(sorted(extra)),
    )


def dump(lines: Sequence[Line]) -> bytes:
    return json.dumps(lines, separators=(",", ":"), check_circular=False).encode("ascii")


def load(data: bytes) -> Iterable[Line]:
    return map(from_json, json.loads(data))


def from_json(values: list[Any]) -> Line:
    *scalars, effects, actions, extra = values
    lists = tuple(map(EffectLine._make, effects)), tuple(map(ActionLine._make, actions))
    return Line._make((*scalars, *lists, tuple(map(tuple, extra))))
