"""A worksheet row as plain values: the one form in which files and stored rows are compared."""

import datetime
import hashlib
import json
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from riskreg.fmea import parsing
from riskreg.fmea.columns import LISTS, SINGLE, columns_of, naming_keys, per_million_hours
from riskreg.fmea.parsing.results import FIGURE_ROLES, TEXT_ROLES
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.fmea.shapes import RELEASED, Shape, shaped

_ORDER = {key: n for n, key in enumerate(RELEASED["Line"].split())}
_HELD = [sorted(columns_of(r), key=lambda c: _ORDER.get(c.key, len(_ORDER))) for r in SINGLE[1:]]
# The keys of the values that each record holds, and in step with them the record's fields.
FUNCTION_KEYS, MODE_KEYS, CAUSE_KEYS = (tuple(column.key for column in own) for own in _HELD)
FUNCTION_FIELDS, MODE_FIELDS, CAUSE_FIELDS = (tuple(c.field for c in own) for own in _HELD)
CONTEXT = ("item", *FUNCTION_KEYS, *MODE_KEYS)  # what the rows of one mode share


@shaped(columns_of("effect"))
class EffectLine(Shape):
    """Named as the fields of `Effect` are."""

    texts = property(attrgetter(*naming_keys("effect")))


@shaped(columns_of("action"))
class ActionLine(Shape):
    """Named as the fields of `Action` are. Dates are in ISO 8601."""

    texts = property(attrgetter("description", "owner", "due_on"))
    ratings = property(attrgetter(*RATINGS_AFTER))


@shaped(columns_of(*SINGLE))
class Line(Shape):
    """`item_rate` is per million hours."""

    effects: tuple[EffectLine, ...] = ()
    actions: tuple[ActionLine, ...] = ()
    extra: tuple[tuple[str, Any], ...] = ()  # sorted by label

    of_function = property(attrgetter("item", *FUNCTION_KEYS))
    of_mode = property(attrgetter(*MODE_KEYS))
    of_cause = property(attrgetter(*CAUSE_KEYS))
    context = property(attrgetter(*CONTEXT))
    identity = property(attrgetter(*naming_keys(*SINGLE)))
    mode_name = property(attrgetter("item", *FUNCTION_KEYS, "failure_mode"))

    @property
    def severity(self) -> int | None:
        return max((effect.severity for effect in self.effects if effect.severity), default=None)


SCALARS = tuple(key for key in Line._fields if key not in (*LISTS.values(), "extra"))
NO_EFFECT = EffectLine()
_BLANK: dict[type, Shape] = {shape: shape() for shape in (Line, EffectLine, ActionLine)}
_RELEASED = {shape: RELEASED[shape.__name__].split() for shape in _BLANK}
# For a row, its effect and its last action: the values that a parsed row has under their roles.
_OF_ROW, _OF_EFFECT, _OF_ACTION = (
    {c.name: c.role for c in columns_of(*records) if c.role in (*TEXT_ROLES, *FIGURE_ROLES)}
    for records in (SINGLE, ["effect"], ["action"])
)


def iso(date: datetime.date | None) -> str | None:
    return date.isoformat() if date else None


def lines_of(worksheet: parsing.Worksheet) -> list[Line]:
    """Row IDs and remarks have no field of their own, and keep the file's labels."""
    labels = {c.role: c.label for layout in reversed(worksheet.layouts) for c in layout.columns}
    return [_line(row, labels) for row in worksheet.rows]


def _line(row: parsing.ParsedRow, labels: dict[str, str]) -> Line:
    def parts(roles: dict[str, str]) -> dict[str, Any]:
        return {name: getattr(row, role) for name, role in roles.items()}

    effect = EffectLine(**parts(_OF_EFFECT), severity=row.ratings.severity)
    kept = (("reference", row.reference), ("remarks", row.remarks))
    actions = [_action_line(action) for action in row.actions]
    if any((texts := parts(_OF_ACTION)).values()):
        actions.append((actions.pop() if actions else ActionLine())._replace(**texts))
    return Line(
        **parts(_OF_ROW) | {"item_rate": per_million_hours(row.failure_rate)},
        occurrence=row.ratings.occurrence,
        detection=row.ratings.detection,
        effects=() if effect == NO_EFFECT else (effect,),
        actions=tuple(actions),
        extra=tuple(sorted([*row.extra, *((labels.get(k, ""), t) for k, t in kept if t)])),
    )


def _action_line(action: parsing.Action) -> ActionLine:
    return ActionLine(
        description=action.text,
        owner=action.owner,
        due_on=iso(action.due),
        status=action.status,
        taken=action.taken,
        completed_on=iso(action.completed),
        **dict(zip(RATINGS_AFTER, action.ratings, strict=True)),
    )


def _filled(entry: Shape) -> dict[str, Any]:
    cells = zip(entry._fields, entry, _BLANK[type(entry)], strict=True)
    return {key: value for key, value, blank in cells if value != blank}


def to_json(line: Line) -> dict[str, Any]:
    """By key and without blanks, so that it still reads when columns are added."""
    found = _filled(line)
    return found | {key: list(map(_filled, found[key])) for key in LISTS.values() if key in found}


def from_json(stored: Any) -> Line:
    def read(shape: Any, values: Any) -> Any:
        if isinstance(values, list):  # as 0.1.0 stored it
            values = dict(zip(_RELEASED[shape], values, strict=True))
        return shape(**values)

    line: Line = read(Line, stored)
    return line._replace(
        effects=tuple(read(EffectLine, effect) for effect in line.effects),
        actions=tuple(read(ActionLine, action) for action in line.actions),
        extra=tuple(map(tuple, line.extra)),
    )


def _encoded(content: Any) -> bytes:
    return json.dumps(content, separators=(",", ":"), check_circular=False).encode("ascii")


def dump(lines: Sequence[Line]) -> bytes:
    return _encoded(list(map(to_json, lines)))


def load(data: bytes) -> Iterable[Line]:
    return map(from_json, json.loads(data))


def digest(lines: Sequence[Line]) -> str:
    """Recognises content that was imported before, by this release or by an earlier one.

    So it hashes what 0.1.0 did, and a later column counts only where it is filled.
    """

    def hashed(entry: Shape) -> tuple[Any, ...]:
        keys = _RELEASED[type(entry)]
        later = len(entry) > len(keys) and [p for p in _filled(entry).items() if p[0] not in keys]
        return (*entry[: len(keys)], *sorted(later or ()))

    def whole(line: Line) -> tuple[Any, ...]:
        effects, actions = (tuple(map(hashed, own)) for own in (line.effects, line.actions))
        return hashed(line._replace(effects=effects, actions=actions))

    return hashlib.sha256(_encoded(list(map(whole, lines)))).hexdigest()
