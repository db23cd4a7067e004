"""Stores the cells of one request. A cell that cannot be stored is handed back with the reason."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.fmea.columns import COLUMNS, EXTRA
from riskreg.fmea.copying import copy_of
from riskreg.fmea.grid import actions, effects, structure, values
from riskreg.fmea.grid.columns import (
    ACTION_FIELDS,
    CAUSE_FIELDS,
    EFFECT_TEXTS,
    FACTS,
    LEVELS,
    PATH,
)
from riskreg.fmea.grid.draft import RowDraft, Wish, Writes, among
from riskreg.fmea.grid.entering import continue_row
from riskreg.fmea.grid.positions import positions_after
from riskreg.fmea.grid.request import Request, RowEdit
from riskreg.fmea.models import Action, Cause, FailureMode
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report.form import as_text
from riskreg.fmea.rows import Row
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.projects.records.deletion import delete_records

# Texts come first, since they decide how many effects and actions the row has.
ORDER = (*EFFECT_TEXTS, "severity", *ACTION_FIELDS, *RATINGS_AFTER)
_OF_EFFECT = [key for key, level in LEVELS.items() if level == LEVELS["severity"]]


@dataclass
class Outcome:
    refused: list[dict[str, Any]] = field(default_factory=list)  # cells, each with its reason
    conflicts: list[Any] = field(default_factory=list)  # rows that someone else changed
    keys: dict[str, int] = field(default_factory=dict)  # the ids that new rows were given
    notes: list[str] = field(default_factory=list)
    undo: str = ""


class Editing:
    def __init__(
        self, legend: Legend, request: Request, rows: dict[int, Row], outcome: Outcome
    ) -> None:
        """`rows` holds every row that the request names, as it stands."""
        self.legend, self.request, self.rows, self.outcome = legend, request, rows, outcome
        self.worksheet = legend.worksheet
        self.writes = Writes(self.worksheet.project)
        self.originals = dict(zip((e.key for e in request.rows), request.originals, strict=False))
        self.causes = {cause.pk: cause for cause in among(Cause.objects, "pk", rows)}
        mode_ids = (row.mode_id for row in rows.values())
        modes = among(FailureMode.objects.select_related("function"), "pk", mode_ids)
        self.modes = {mode.pk: mode for mode in modes}
        self.functions = {mode.function_id: mode.function for mode in modes}
        self.actions: dict[int | None, list[Action]] = defaultdict(list)
        for action in among(Action.objects, "cause_id", (r.id for r in rows.values() if r.actions)):
            self.actions[action.cause_id].append(action)

    def store(self, edits: Sequence[RowEdit]) -> None:
        lines = [self._line(edit) for edit in edits]
        above = self._line_above(lines)
        for line in lines:
            if line.is_entered:
                continue_row(line, above)
                above = line if self.request.pasted else above
            self._read_cells(line)
        left = self._store_causes(lines)
        shared = lines[0] if self.request.shared else None
        touched = [line for line in lines if _bears_on_effects(line)]
        found = effects.Effects(touched, left, self.writes)
        found.store(shared)
        if count := found.others_rerated:
            note = _("Other rows with this effect, re-rated with it: %(count)s.")
            self.outcome.notes.append(note % {"count": count})
        self._store_facts(lines, found.given)
        self._store_actions(lines)

    def _line_above(self, lines: Sequence[RowDraft]) -> RowDraft | None:
        """The row that new ones continue, as this request leaves it."""
        key = self.request.like or 0
        if key not in self.rows:
            return None
        edited = next((line for line in lines if line.key == key), None)
        return edited or self._line_like(self.rows[key], RowEdit(key, {}), len(PATH))

    def _read_cells(self, line: RowDraft) -> None:
        before = list(map(copy, line.actions))
        for column in sorted(line.cells, key=lambda c: ORDER.index(c) if c in ORDER else -1):
            with self._refusing(line, column):
                self._read(line, column, line.cells[column])
        line.effects = effects.tidied(line.effects)
        if line.cells.keys() & ACTION_FIELDS.keys():
            with self._refusing(line, "completed_on"):
                actions.align(line, before, self.writes)
            self.outcome.notes += actions.ratings_left_by_cancelling(line, before)

    def _line(self, edit: RowEdit) -> RowDraft:
        if isinstance(edit.key, UUID):
            return self._new_line(edit)
        row = self.rows[edit.key]
        line = self._line_like(row, edit, len(PATH))
        line.is_new, line.had = False, [effect.id for effect in row.effects]
        line.cause = self.causes[row.id] if row.id else self._first_cause(self.modes[row.mode_id])
        line.actions = list(self.actions[row.id])
        return line

    def _new_line(self, edit: RowEdit) -> RowDraft:
        if original := self.rows.get(self.originals.get(edit.key, 0)):
            line = self._line_like(original, edit, len(PATH))
            if original.id:
                line.cause = copy_of(self.causes[original.id])
                line.actions = [actions.duplicate(action) for action in self.actions[original.id]]
            return line
        share = 0 if edit.enters_row else self.request.share
        return self._line_like(self.rows.get(self.request.like or 0), edit, share)

    def _line_like(self, row: Row | None, edit: RowEdit, share: int) -> RowDraft:
        """A new row that has the first `share` of another's item, function and mode."""
        line = RowDraft(edit.key, dict(edit.cells), Cause(), True, path=dict.fromkeys(PATH, ""))
        if edit.enters_row and edit.key not in self.originals:
            line.typed = edit.typed or frozenset()
        if row and share:
            path = self.legend.item(row), row.function, row.failure_mode
            line.path |= zip(PATH[:share], path, strict=False)
            line.function = self.functions[row.function_id]
        if row and share == len(PATH):
            line.mode = self.modes[row.mode_id]
            line.effects = [Wish.to_keep(effect) for effect in row.effects]
        return line

    def _first_cause(self, mode: FailureMode) -> Cause:
        (position,) = positions_after(self.worksheet, None, 1, self.writes)
        cause: Cause = self.writes.add(Cause(mode_id=mode.pk, position=position))
        self.writes.flush()
        return cause

    @contextmanager
    def _refusing(self, line: RowDraft, column: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            cell = {"key": line.key, "column": column, "text": line.cells.pop(column)}
            self.outcome.refused.append(cell | {"message": error.message})

    def _read(self, line: RowDraft, column: str, text: str) -> None:
        if column in PATH:
            line.path[column] = text
        elif column in CAUSE_FIELDS:
            self.writes.set(line.cause, **{CAUSE_FIELDS[column]: values.read(column, text)})
        elif column in ("occurrence", "detection"):
            self.writes.set(line.cause, **{column: values.rating(self.legend, column, text)})
        elif column in EFFECT_TEXTS:
            line.effects = effects.reworded(line.effects, column, text)
        elif column == "severity":
            line.effects = effects.rerated(self.legend, line.effects, text)
        elif column in ACTION_FIELDS:
            actions.edit_actions(line, column, text, self.writes)
        elif column in RATINGS_AFTER:
            actions.edit_ratings(self.legend, line, column, text, self.writes)
        elif label := column.startswith(EXTRA) and column.removeprefix(EXTRA):
            extra = {name: value for name, value in line.cause.extra.items() if name != label}
            self.writes.set(line.cause, extra=extra | ({label: text} if text else {}))
        elif column not in FACTS:
            raise InputError(_("This column cannot be edited."))

    def _store_causes(self, lines: Sequence[RowDraft]) -> set[int]:
        """Returns the ids of the modes that rows left."""
        if self.request.shared:
            structure.rename_for_all(self.worksheet, lines[0], self.writes)
        elif not self.request.keeps_to_its_rows:
            structure.place(self.worksheet, lines, self.writes)
        left = {line.cause.mode_id for line in lines if line.moved and not line.is_new}
        for line in lines:
            self.writes.set(line.cause, mode_id=line.mode.pk)  # type: ignore[union-attr]
        self.writes.flush()
        if new := [line for line in lines if line.is_new]:
            places = positions_after(self.worksheet, self.request.after, len(new), self.writes)
            for line, position in zip(new, places, strict=True):
                line.cause.uid, line.cause.position = line.key, position
                self.writes.add(line.cause)
            self.writes.flush()
        for line in lines:
            if line.key != line.cause.pk:
                self.outcome.keys[str(line.key)] = line.cause.pk
        return left

    def _store_facts(self, lines: Sequence[RowDraft], effects_of: dict[int, list[Any]]) -> None:
        """Cells of a function, mode or effect that all its rows show, such as α."""
        said: dict[tuple[Any, str], Any] = {}
        for line in lines:
            for column in FACTS:
                text = line.cells.get(column)
                if text is None or (not text and (line.is_new or line.moved)):
                    continue
                owners: dict[str, Any] = {"function": [line.function], "mode": [line.mode]}
                found = owners.get(COLUMNS[column].record, effects_of.get(line.cause.pk))
                with self._refusing(line, column):
                    self._store_fact(line, found or [], column, said)

    def _store_fact(
        self, line: RowDraft, owners: list[Any], column: str, said: dict[Any, Any]
    ) -> None:
        text, field = line.cells[column], COLUMNS[column].field
        texts = values.in_step(text, [None] * len(owners)) if column in _OF_EFFECT else [text]
        if text and len(texts) != len(owners):
            raise InputError(_("Give the effect first, and then its β."))
        for owner, value in zip(
            owners, [values.read(column, each) for each in texts], strict=False
        ):
            if said.setdefault((owner, column), value) != value:
                raise InputError(_("A row above shares this cell, and gives it another value."))
            if line.is_entered and (held := getattr(owner, field)) not in (None, "", value):
                message = _(
                    "Other rows share this cell, and have %(value)s in it. "
                    "Type yours again to change it for all of them."
                )
                raise InputError(message % {"value": as_text(held)})
            self.writes.set(owner, **{field: value})

    def _store_actions(self, lines: Sequence[RowDraft]) -> None:
        emptied = []
        for line in lines:
            edited = any(
                column in ACTION_FIELDS or column in RATINGS_AFTER for column in line.cells
            )
            for action in line.actions:
                if edited and actions.is_empty(action, bool(line.cells.get("status"))):
                    emptied += [action] if action.pk else []
                elif action.pk is None:
                    action.cause_id = line.cause.pk
                    self.writes.add(action)
        self.writes.flush()
        delete_records(emptied)


def _bears_on_effects(line: RowDraft) -> bool:
    columns = LEVELS if line.is_entered else _OF_EFFECT
    return line.is_new or line.moved or any(column in line.cells for column in columns)
