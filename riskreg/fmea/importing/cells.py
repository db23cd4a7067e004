"""Reads the cells of an exported row against what they held when they were written."""

import math
import re
from collections.abc import Set
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError

from riskreg.documents.tables import Broken, Cell, Note, Sheet, text_of
from riskreg.documents.tables.dates import date_order, parse_date
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.numbers import BadValue, is_blank, parse_number
from riskreg.fmea.columns import COLUMNS, EXTRA, SINGLE, columns_of, naming_keys
from riskreg.fmea.importing.columns import Columns
from riskreg.fmea.importing.entries import pair, wording
from riskreg.fmea.importing.lines import NO_EFFECT, SCALARS, ActionLine, EffectLine, Line, iso
from riskreg.fmea.importing.merging import LISTS, Numbers, numbers_of
from riskreg.fmea.importing.stored import as_in_a_cell
from riskreg.fmea.importing.titles import READ_BACK
from riskreg.fmea.models import Action, Worksheet
from riskreg.fmea.parsing.exported import Found, split_numbered, unquoted
from riskreg.fmea.parsing.ratings import number_in
from riskreg.fmea.parsing.statuses import status_of
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report.form import as_text, numbered
from riskreg.fmea.scoring import RATINGS_AFTER, Ratings, after_actions
from riskreg.i18n import Message

_NAMING = naming_keys(*SINGLE)
# For each part of an effect or action, the key of the column that lists it.
_EFFECT_COLUMNS, _ACTION_COLUMNS = (
    {c.name: c.key for c in columns_of(record) if not c.score} for record in ("effect", "action")
)
_UNUSED = 100  # above every number in a cell
_HIGHEST = {"fraction": 1, "amount": math.inf}


class CellReader:
    def __init__(
        self,
        sheet: Sheet,
        found: Found,
        worksheet: Worksheet,
        order: str,
        columns: Columns | None = None,
    ) -> None:
        self.sheet, self.found = sheet, found
        self.notes: list[Note] = []
        places = (columns or Columns(sheet, found, worksheet)).by_key
        self.columns = {key: n for key, n in places.items() if key in READ_BACK}
        self.extras = {k.removeprefix(EXTRA): n for k, n in places.items() if k.startswith(EXTRA)}
        self.statuses = {value: str(label) for value, label in Action.Status.choices}
        self.levels = {
            kind: {
                fold(text): level.value
                for level in scale.levels.all()
                for text in (level.label, str(level), level.mark)
            }
            for kind in Ratings._fields
            if (scale := worksheet.scale(kind))
        }
        self.shown: dict[str, dict[Any, Any]] = {
            "status": self.statuses,
            "severity": Legend(worksheet).marks["severity"],
        }
        dated = [n for key, n in self.columns.items() if COLUMNS[key].type == "date"]
        self.order = order or date_order(row[n] for row in sheet.rows for n in dated)

    def id_of(self, row: int) -> str:
        return text_of(self.sheet.rows[row][self.found.id_column]).replace("-", "")

    def is_filled(self, cells: list[Cell]) -> bool:
        return any(cells[n] is not None for n in (*self.columns.values(), *self.extras.values()))

    def has_version(self, row: int, version: int | None) -> bool:
        column = self.found.version_column
        return column is None or number_in(self.sheet.rows[row][column]) in (None, version)

    def identity(self, row: int, known: Line | None = None) -> tuple[str, ...]:
        """`known` stands in for columns that were deleted."""
        cells = self.sheet.rows[row]
        return tuple(
            text_of(cells[self.columns[key]]) if key in self.columns else getattr(known, key, "")
            for key in _NAMING
        )

    def distance(self, row: int, base: Line) -> int:
        said = len(self.notes)
        line = self.line(row, base)
        del self.notes[said:]
        return sum(a != b for a, b in zip(line, base, strict=True))

    def line(self, row: int, base: Line) -> Line:
        """The base, with each cell that reads differently put in."""
        return self.numbered(row, base)[0]

    def numbered(
        self, row: int, base: Line, last: Line | None = None, numbers: Numbers | None = None
    ) -> tuple[Line, Numbers]:
        """The line, and its entries' numbers in the export.

        A cell that is gone or cannot be read says what it did in the `last` import, if any.
        """
        last = last or base
        numbers = numbers or numbers_of(last)
        said = {n: dict(zip(numbers[n], getattr(last, n), strict=True)) for n in LISTS}
        scalars = {k: self._value(row, k, getattr(base, k), getattr(last, k)) for k in SCALARS}
        listed = {
            "effects": self._entries(
                row, base.effects, _EFFECT_COLUMNS, NO_EFFECT, said["effects"]
            ),
            "actions": self._entries(
                row, base.actions, _ACTION_COLUMNS, ActionLine(), said["actions"]
            ),
        }
        for n, action in listed["actions"].items():
            before = base.actions[n] if n < len(base.actions) else ActionLine()
            listed["actions"][n] = self._completed(row, action, before)
        effects, actions = (tuple(listed[name].values()) for name in LISTS)
        severity = self._value(row, "severity", base.severity, last.severity)
        if severity != base.severity or not any(effect.severity for effect in effects):
            effects = _with_severity(effects, severity)
        shown = _ratings_after(base)
        earlier = shown if last is base else _ratings_after(last)
        after = list(map(partial(self._value, row), RATINGS_AFTER, shown, earlier))
        actions = _with_ratings(actions, shown, after)
        extra = self._extra(row, dict(base.extra), dict(last.extra))
        line = Line(**scalars, effects=effects, actions=actions, extra=extra)
        return line, {name: _renumbered(listed[name], getattr(line, name)) for name in LISTS}

    def _completed(self, row: int, action: ActionLine, before: ActionLine) -> ActionLine:
        """With its status and completion date in agreement, as a form would leave them."""
        if (action.status, action.completed_on) == (before.status, before.completed_on):
            return action
        new, old = (
            Action(status=line.status, completed_on=parse_date(line.completed_on))
            for line in (action, before)
        )
        try:
            new.align_completion(old)
        except ValidationError:
            cause = Message("an action that is not done yet has no completion date")
            where = self.sheet.address(row, self.columns.get("completed_on"))
            self.notes.append(Note(where, not_taken(BadValue(cause))))
            return action._replace(completed_on=None)
        return action._replace(status=str(new.status), completed_on=iso(new.completed_on))

    def _value(self, row: int, name: str, old: Any, last: Any) -> Any:
        if name not in self.columns:
            return last
        cell = self.sheet.rows[row][self.columns[name]]
        if cell == old or self._is_as_written(cell, old):
            return old
        return self._parsed(row, self.columns[name], name, cell, old, last)

    def _is_as_written(self, cell: Cell, old: Any) -> bool:
        """A text file spells numbers out, and loses an apostrophe before a formula's sign."""
        return not self.sheet.name and cell is not None and cell == unquoted(str(old))

    def _parsed(self, row: int, column: int, key: str, cell: Cell, old: Any, last: Any) -> Any:
        try:
            return self._parse(key, cell, old)
        except BadValue as bad:
            self.notes.append(Note(self.sheet.address(row, column), not_taken(bad)))
            return last

    def _parse(self, key: str, cell: Cell, old: Any) -> Any:
        if isinstance(cell, Broken) and cell.code != old:
            raise BadValue(cell.cause)
        text = old if isinstance(cell, Broken) else text_of(cell)
        column = COLUMNS[key]
        if column.type == "rating":
            return self._rating(column.field.removesuffix("_after"), cell, text)
        if column.type in _HIGHEST:
            return _figure(cell, old, _HIGHEST[column.type])
        if column.type == "date":
            return iso(parse_date(cell, self.order))
        if column.type == "status":
            ours = (value for value, label in self.statuses.items() if fold(label) == fold(text))
            if status := next(ours, None) or status_of(text or "open"):
                return status
            raise BadValue(Message("the status “%(text)s” is not known", text=text[:60]))
        return old if _is_cut_short(text, old) else text

    def _rating(self, kind: str, cell: Cell, text: str) -> int | None:
        levels = self.levels.get(kind, {})
        if fold(text) and fold(text) in levels and not text.startswith("-"):
            return levels[fold(text)]
        if is_blank(cell):
            return None
        raise BadValue(Message("“%(text)s” is not on the worksheet's scale", text=text[:60]))

    def _entries(
        self,
        row: int,
        base: tuple[Any, ...],
        keys: dict[str, str],
        blank: Any,
        last: dict[int | None, Any],
    ) -> dict[int, Any]:
        """Effects or actions, which are numbered in step across their columns."""
        entries = dict(enumerate(base))
        columns = {name: self.columns[key] for name, key in keys.items() if key in self.columns}
        for name, column in columns.items():
            exported = [self._shown(name, getattr(entry, name)) for entry in base]
            whole = self.sheet.rows[row][column]
            if len(base) == 1 and self._is_as_written(whole, exported[0]):
                continue
            for n, cell in _edited(whole, exported).items():
                entry = entries.get(n, blank)
                values = getattr(entry, name), getattr(last.get(n, entry), name)
                value = self._parsed(row, column, keys[name], cell, *values)
                entries[n] = entry._replace(**{name: value})
        if gone := keys.keys() - columns.keys() - {"severity"}:
            for n in entries.keys() & last.keys():
                entries[n] = entries[n]._replace(**{key: getattr(last[n], key) for key in gone})

        def is_kept(n: int, entry: Any) -> bool:
            """An entry goes when its texts are cleared; a lone effect still holds the severity."""
            has_text = any(
                isinstance(v, str) and v for k, v in entry._asdict().items() if k != "status"
            )
            untouched = n < len(base) and entry.texts == base[n].texts
            return has_text or untouched or (blank is NO_EFFECT and len(entries) == 1)

        kept = {n: e for n, e in sorted(entries.items()) if is_kept(n, e) and e != NO_EFFECT}
        return _traced(kept, base, columns.keys())

    def _shown(self, name: str, value: Any) -> str:
        value = self.shown.get(name, {}).get(value, value)
        return as_text(value)

    def _extra(
        self, row: int, exported: dict[str, Any], last: dict[str, Any]
    ) -> tuple[tuple[str, Any], ...]:
        labels, extra = {as_in_a_cell(label): label for label in exported}, dict(last)
        for title, column in self.extras.items():
            cell, label = self.sheet.rows[row][column], labels.get(title, title)
            old = exported.get(label, "")
            same = text_of(cell) in (text_of(old), str(old)) or self._is_as_written(cell, old)
            if not isinstance(cell, Broken):
                extra[label] = old if same or _is_cut_short(text_of(cell), old) else text_of(cell)
        return tuple(sorted((label, value) for label, value in extra.items() if value != ""))


def _traced(entries: dict[int, Any], base: tuple[Any, ...], shown: Set[str]) -> dict[int, Any]:
    """An entry that was renumbered gets its number back, and its parts that have no column."""
    moved = [n for n, e in entries.items() if n >= len(base) or wording(e) != wording(base[n])]
    left = {wording(e): m for m, e in enumerate(base) if m in moved or m not in entries}
    left.pop("", None)
    origins = {n: left.pop(wording(entries[n])) for n in moved if wording(entries[n]) in left}
    traced = {}
    for n, entry in entries.items():
        if n in origins or n in origins.values():
            source = base[origins[n]] if n in origins else type(entry)()
            entry = source._replace(**{name: getattr(entry, name) for name in shown})
            n = origins.get(n, _UNUSED + n)
        traced[n] = entry
    return traced


def _renumbered(listed: dict[int, Any], rated: tuple[Any, ...]) -> list[int | None]:
    """Giving a row its ratings may have added an entry at the end, or dropped an empty one."""
    if len(rated) >= len(listed):
        return [*listed, *[max(listed, default=-1) + 1] * (len(rated) - len(listed))]
    places = {m: n for n, m in pair(list(listed.values()), rated).items()}
    return [list(listed)[places[m]] if m in places else None for m in range(len(rated))]


def not_taken(bad: BadValue) -> Message:
    return Message("%(cause)s; the cell was not taken", cause=bad.cause)


def _is_cut_short(text: str, old: Any) -> bool:
    """A cell holds 32,767 characters, so a longer text was exported without its end."""
    return (
        len(text) > 16_000
        and isinstance(old, str)
        and old.startswith(re.sub(r" ?\[[^\[]*\]$", "", text))
    )


def _edited(cell: Cell, exported: list[str]) -> dict[int, Cell]:
    """By number, the entries of a cell that no longer say what was exported."""
    text, whole = (
        cell.code if isinstance(cell, Broken) else text_of(cell),
        as_in_a_cell(numbered(exported)),
    )
    if (text == whole and cell != Broken()) or _is_cut_short(text, whole):
        return {}
    # Steps such as "1) … 2) …" that were already in a lone text are not further entries.
    has_steps = len(exported) == 1 and len(split_numbered(exported[0])) > 1
    found = {0: cell} if has_steps else split_numbered(cell)
    cells = dict.fromkeys(range(len(exported))) | found
    return {n: c for n, c in cells.items() if n >= len(exported) or c != (exported[n] or None)}


def _figure(cell: Cell, old: float | None, highest: float) -> float | None:
    number = parse_number(cell)
    if number is not None and not 0 <= number <= highest:
        raise BadValue(Message("%(text)s is out of range", text=text_of(cell)))
    # A spreadsheet keeps 15 digits.
    return old if number and old and math.isclose(number, old, rel_tol=1e-12) else number


def _with_severity(effects: tuple[EffectLine, ...], new: int | None) -> tuple[EffectLine, ...]:
    """The S column shows the worst severity. A new one replaces that, and caps the others."""
    worst = max((effect.severity or 0 for effect in effects), default=0) or None
    changed = (
        effect._replace(severity=new)
        if effect.severity == worst or (effect.severity or 0) > (new or 0)
        else effect
        for effect in effects or (NO_EFFECT,)
    )
    return tuple(effect for effect in changed if effect != NO_EFFECT)


def _ratings_after(line: Line) -> Ratings:
    counted = (Ratings(*action.ratings) for action in line.actions if action.status != "cancelled")
    return after_actions(Ratings(line.severity, line.occurrence, line.detection), counted)


def _with_ratings(
    actions: tuple[ActionLine, ...], old: Ratings, new: list[int | None]
) -> tuple[ActionLine, ...]:
    """The sheet shows the outcome of all actions. A new rating goes to the one that decides it."""
    changed = {name: b for name, a, b in zip(RATINGS_AFTER, old, new, strict=True) if a != b}
    cleared: dict[str, Any] = {name: None for name, value in changed.items() if value is None}
    given: dict[str, Any] = {name: value for name, value in changed.items() if value}
    result = [action._replace(**cleared) for action in actions]
    if given:
        if all(action.status == "cancelled" for action in result):
            result.append(ActionLine())
        live = [n for n, action in enumerate(result) if action.status != "cancelled"]
        for name, value in given.items():
            last = ([n for n in live if getattr(result[n], name) is not None] or live)[-1]
            result[last] = result[last]._replace(**{name: value})
    return tuple(result)
