"""Writes lines into a worksheet: new rows, changed rows and removed rows, in a few queries."""

import copy
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from riskreg.documents.tables.dates import parse_date
from riskreg.fmea.columns import COLUMNS, RATE_UNIT
from riskreg.fmea.importing import entries
from riskreg.fmea.importing.lines import (
    CAUSE_FIELDS,
    FUNCTION_FIELDS,
    MODE_FIELDS,
    ActionLine,
    EffectLine,
    Line,
)
from riskreg.fmea.importing.merging import Origins
from riskreg.fmea.importing.placing import Placer
from riskreg.fmea.importing.stored import Held, held_rows
from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Function, Worksheet
from riskreg.projects.records.bulk import create_rows, update_all
from riskreg.projects.records.history import batches

Edits = dict[int, dict[str, Any]]  # by record id, the new value of each changed field
_DATES = {column.field for column in COLUMNS.values() if column.type == "date"}


class NewRow(NamedTuple):
    key: str  # becomes the cause's uid
    line: Line
    position: float
    source_row: int | None
    component: int | None = None  # where several have the name of its item


def add_rows(placer: Placer, rows: Sequence[NewRow], sheet: str) -> list[tuple[int, int, Any]]:
    """Store causes and actions. Returns what `Placer.link_effects` needs for them."""
    modes = placer.mode_ids([placer.placed(row.line, row.component) for row in rows])
    names = ["uid", "mode_id", "position", "source_sheet", "source_row", "extra", *CAUSE_FIELDS]
    values = [
        (key, mode, position, sheet, source_row, dict(line.extra), *line.of_cause)
        for (key, line, position, source_row, _component), mode in zip(rows, modes, strict=True)
    ]
    causes = create_rows(Cause, placer.project, names, values)
    lines = list(zip(causes, modes, (row.line for row in rows), strict=True))
    actions = [(cause, *action) for cause, _mode, line in lines for action in line.actions]
    create_rows(Action, placer.project, ["cause_id", *ActionLine._fields], actions)
    return [(cause, mode, line.effects) for cause, mode, line in lines]


def fill(worksheet: Worksheet, rows: Sequence[NewRow], sheet: str) -> None:
    """Store the rows of a new worksheet."""
    placer = Placer(worksheet, ())
    placer.link_effects(add_rows(placer, rows, sheet))


def rewrite(
    worksheet: Worksheet,
    changed: dict[str, Line],
    added: Sequence[NewRow],
    removed: Iterable[str],
    sheet: str,
    components: Mapping[str, int] | None = None,
    origins: Mapping[tuple[str, str], Origins] | None = None,
) -> None:
    """Make the rows named in `changed` say what their lines say. No other row changes.

    `components` and `origins` are those of the `Merge`.
    """
    held = held_rows(worksheet)
    gone = [held.pop(key) for key in removed]
    _delete(Cause, [row.cause_id for row in gone if row.cause_id])
    _give_causes(worksheet, held, {*changed, *_joined_modes(held, added, changed)})
    placer = Placer(worksheet, held.values())
    pairs = []
    for key, row in held.items():
        line = changed.get(key, row.line)
        item = row.component_id if line.item == row.line.item else (components or {}).get(key)
        was = row._replace(line=placer.placed(row.line, row.component_id))
        pairs.append((was, placer.placed(line, item)))
    modes = _move(placer, pairs)
    _edit_effects_in_place(placer, pairs, modes)
    _edit_causes(placer, pairs, modes)
    _edit_actions(placer, pairs, [(origins or {}).get((key, "actions")) for key in held])
    new = add_rows(placer, added, sheet)
    moved = [
        (r, m)
        for (r, line), m in zip(pairs, modes, strict=True)
        if (r.mode_id, r.line.effects) != (m, line.effects)
    ]
    touched = {mode for _row, mode in moved} | {mode for _cause, mode, _effects in new}
    kept = [(row, mode, line) for (row, line), mode in zip(pairs, modes, strict=True)]
    linking = [(r.cause_id, m, line.effects) for r, m, line in kept if m in touched and r.cause_id]
    used = placer.link_effects([*linking, *new])
    used |= {pk for row, mode, _line in kept if mode not in touched for pk in row.effect_ids}
    _clear_away([*gone, *(row for row, _mode in moved)], used)


def _joined_modes(
    held: dict[str, Held], added: Sequence[NewRow], changed: dict[str, Line]
) -> list[str]:
    """Rows with no cause whose mode is about to get one; they would otherwise vanish."""
    coming = {
        (line.of_function, line.of_mode)
        for line in (*(row.line for row in added), *changed.values())
    }
    return [
        key
        for key, row in held.items()
        if not row.cause_id and (row.line.of_function, row.line.of_mode) in coming
    ]


def _give_causes(worksheet: Worksheet, held: dict[str, Held], keys: set[str]) -> None:
    bare = [key for key, row in held.items() if key in keys and row.cause_id is None]
    last = max((row.position or 0 for row in held.values()), default=0)
    rows = [(key, held[key].mode_id, last + n) for n, key in enumerate(bare, 1)]
    ids = create_rows(Cause, worksheet.project, ["uid", "mode_id", "position"], rows)
    held.update({key: held[key]._replace(cause_id=pk) for key, pk in zip(bare, ids, strict=True)})


def _agreed(votes: Iterable[tuple[int, Any, Any]]) -> dict[int, tuple[Any, Any]]:
    """Of (record id, old, new) for each row: the records that all their rows change alike."""
    wanted: dict[int, set[tuple[Hashable, Hashable]]] = defaultdict(set)
    for pk, old, new in votes:
        wanted[pk].add((old, new))
    alike = {pk: changes.pop() for pk, changes in wanted.items() if len(changes) == 1}
    return {pk: change for pk, change in alike.items() if change[0] != change[1]}


def _differences(names: Sequence[str], old: Sequence[Any], new: Sequence[Any]) -> dict[str, Any]:
    return {name: b for name, a, b in zip(names, old, new, strict=True) if a != b}


def _move(placer: Placer, pairs: list[tuple[Held, Line]]) -> list[int]:
    """Each row's mode. A function or mode is renamed only when all its rows say so.

    It then keeps its links from fault trees. Otherwise the rows that differ move to another.
    """
    edits: Edits = {}
    renames = _agreed((r.function_id, r.line.of_function, line.of_function) for r, line in pairs)
    items = placer.component_ids([new[0] for _old, new in renames.values()])
    for (pk, (old, new)), item in zip(renames.items(), items, strict=True):
        if _rename(placer.functions, pk, old, new):
            edits[pk] = _differences(FUNCTION_FIELDS, old[1:], new[1:])
            edits[pk] |= {"component_id": item} if old[0] != new[0] else {}
    _update(placer, Function, edits)
    stay = [
        row.function_id in edits or row.line.of_function == line.of_function for row, line in pairs
    ]
    functions = _place(pairs, stay, placer.function_ids, "function_id")
    keys = [
        (row.mode_id, (row.function_id, *row.line.of_mode), (function, *line.of_mode))
        for (row, line), function in zip(pairs, functions, strict=True)
    ]
    edits = {}
    for pk, (old, new) in _agreed(keys).items():
        if _rename(placer.modes, pk, old, new):
            edits[pk] = _differences(("function_id", *MODE_FIELDS), old, new)
            edits[pk] |= {"item_rate_unit": RATE_UNIT} if "item_rate" in edits[pk] else {}
    _update(placer, FailureMode, edits)
    return _place(
        pairs, [pk in edits or old == new for pk, old, new in keys], placer.mode_ids, "mode_id"
    )


def _rename(known: dict[Hashable, int], pk: int, old: Hashable, new: Hashable) -> bool:
    if new in known:
        return False
    if known.get(old) == pk:
        del known[old]
    known[new] = pk
    return True


def _place(
    pairs: list[tuple[Held, Line]],
    stay: list[bool],
    find: Callable[[list[Line]], list[int]],
    name: str,
) -> list[int]:
    found = iter(find([line for (_row, line), stays in zip(pairs, stay, strict=True) if not stays]))
    return [
        getattr(row, name) if stays else next(found)
        for (row, _line), stays in zip(pairs, stay, strict=True)
    ]


def _edit_effects_in_place(
    placer: Placer, pairs: list[tuple[Held, Line]], modes: list[int]
) -> None:
    votes = []
    for (row, line), mode in zip(pairs, modes, strict=True):
        in_step = len(line.effects) >= len(row.effect_ids)
        for n, pk in enumerate(row.effect_ids if mode == row.mode_id else ()):
            old = row.line.effects[n]
            votes.append((pk, old, line.effects[n] if in_step else old))
    edits = {pk: _differences(EffectLine._fields, *change) for pk, change in _agreed(votes).items()}
    _update(placer, Effect, edits)


def _edit_causes(placer: Placer, pairs: list[tuple[Held, Line]], modes: list[int]) -> None:
    edits: Edits = {}
    for (row, line), mode in zip(pairs, modes, strict=True):
        if row.cause_id and (row.line != line or row.mode_id != mode):
            old = (row.mode_id, dict(row.line.extra), *row.line.of_cause)
            new = (mode, dict(line.extra), *line.of_cause)
            edits[row.cause_id] = _differences(("mode_id", "extra", *CAUSE_FIELDS), old, new)
    _update(placer, Cause, edits)


def _edit_actions(
    placer: Placer, pairs: list[tuple[Held, Line]], origins: list[Origins | None]
) -> None:
    """An action that stays keeps its record, with its assignee and cost."""
    edits: Edits = {}
    added, removed = [], []
    for (row, line), places in zip(pairs, origins, strict=True):
        old, new = row.line.actions, line.actions
        if old == new:
            continue
        if places is None:
            found = entries.reworded(entries.pair(new, old), new, old)
            places = tuple(map(found.get, range(len(new))))
        removed += [pk for n, pk in enumerate(row.action_ids) if n not in places]
        for n, action in zip(places, new, strict=True):
            if n is None:
                added.append((row.cause_id, *action))
            else:
                edits[row.action_ids[n]] = _differences(ActionLine._fields, old[n], action)
    _delete(Action, removed)
    _update(placer, Action, edits)
    create_rows(Action, placer.project, ["cause_id", *ActionLine._fields], added)


def _update(placer: Placer, model: Any, edits: Edits) -> None:
    for batch in batches(pk for pk, values in edits.items() if values):
        records = list(model.objects.filter(pk__in=batch))
        names = {name for pk in batch for name in edits[pk]}
        for record in records:
            before = copy.copy(record)
            for name, value in edits[record.pk].items():
                setattr(record, name, parse_date(value) if name in _DATES else value)
            if model is Action:
                record.align_owner(before)
                record.align_completion(before)
                names |= {"assignee_id", "owner", "status", "completed_on"}
        update_all(placer.project, records, sorted(names))


def _delete(model: Any, ids: Iterable[int], **only: Any) -> None:
    for batch in batches(ids):
        model.objects.filter(pk__in=batch, **only).delete()


def _clear_away(left: list[Held], used_effects: set[int]) -> None:
    """Delete what only these rows used. A mode that another analysis refers to stays."""
    modes = {row.mode_id for row in left}
    referred: set[int] = set()
    for link in FailureMode._meta.get_fields(include_hidden=True):
        model: Any = link.related_model
        if link.auto_created and hasattr(model, "history") and model._meta.app_label != "fmea":
            referred.update(model.objects.values_list(link.field.attname, flat=True))  # type: ignore[union-attr]
    _delete(FailureMode, modes - referred, causes=None)
    unused = {pk for row in left for pk in row.effect_ids} - used_effects
    _delete(Effect, unused, mode__in=Cause.objects.values("mode_id"))
    _delete(Function, {row.function_id for row in left}, modes=None)
