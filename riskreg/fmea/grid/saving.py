"""One request of the grid as one change: checked for conflicts, stored, and ready to be undone."""

from dataclasses import replace
from uuid import UUID

from django.utils.translation import gettext as _

from riskreg.fmea.grid import removal, undoing
from riskreg.fmea.grid.cells import CellTexts, read_rows
from riskreg.fmea.grid.columns import FACTS, PATH
from riskreg.fmea.grid.draft import among
from riskreg.fmea.grid.editing import Editing, Outcome
from riskreg.fmea.grid.request import Request, RowEdit
from riskreg.fmea.locks import lock_causes, lock_worksheet
from riskreg.fmea.models import Cause
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import Row
from riskreg.fmea.scoring import RATINGS_AFTER
from riskreg.i18n import Message
from riskreg.projects.records.changes import change

_PLACING = (*PATH, "requirement", "symptoms")  # the cells that can move a row


def save(legend: Legend, request: Request) -> Outcome:
    worksheet, outcome = legend.worksheet, Outcome()
    reason = Message("Edit “%(name)s” in the grid", name=worksheet.name)
    undone = Message("Undo or redo an edit of “%(name)s”", name=worksheet.name)
    with change(undone if request.undo else reason) as opened:
        # So that what was compared is what gets changed.
        lock_worksheet(worksheet.pk, shared=request.keeps_to_its_rows)
        if request.keeps_to_its_rows:
            lock_causes(row.key for row in request.rows if isinstance(row.key, int))
        if request.undo:
            undoing.undo(legend, request.undo)
        else:
            _edit(legend, request, outcome, reason)
        if change_set := opened.change_sets.get(worksheet.project_id):
            outcome.undo = undoing.token(worksheet, change_set)
    return outcome


def _edit(legend: Legend, request: Request, outcome: Outcome, reason: str) -> None:
    edits = request.rows
    if request.repeated:
        own = Cause.objects.filter(score__worksheet=legend.worksheet).values_list("uid", "pk")
        stored = among(own, "uid", (edit.key for edit in edits if isinstance(edit.key, UUID)))
        outcome.keys |= {str(uid): pk for uid, pk in stored}
        edits = tuple(edit for edit in edits if str(edit.key) not in outcome.keys)
    named = [*(edit.key for edit in edits), *request.originals, request.like]
    rows = read_rows(legend, (key for key in named if isinstance(key, int)))
    texts = CellTexts(legend)
    accepted = [left for edit in edits if (left := _unsettled(edit, request, rows, texts, outcome))]
    old = [rows[edit.key] for edit in accepted if isinstance(edit.key, int)]
    if request.delete:
        removal.delete_rows(old)
    elif accepted:
        Editing(legend, request, rows, outcome).store(accepted)
    if request.delete or any(name in edit.cells for edit in accepted for name in _PLACING):
        _clear_away(old, outcome, reason)


def _unsettled(
    edit: RowEdit, request: Request, rows: dict[int, Row], texts: CellTexts, outcome: Outcome
) -> RowEdit | None:
    """What is left to do of an edit; nothing if the row already says so, or is in conflict."""
    if isinstance(edit.key, UUID):
        return edit
    row = rows.get(edit.key)
    if row is None:
        outcome.conflicts += [] if request.delete else [edit.key]
        return None
    now = texts.editable(row)
    differing = {column for column, text in edit.cells.items() if text != now.get(column, "")}
    # A new row may be given the very text that it had only borrowed so far.
    if not (differing or request.delete or (edit.enters_row and not request.repeated)):
        return None
    if edit.seen not in (None, now):
        outcome.conflicts.append(edit.key)
        return None
    if edit.enters_row:
        return edit
    # These may read the same now, and yet be altered by the row's other changes.
    kept = differing | {*FACTS, "severity", *RATINGS_AFTER}
    return replace(edit, cells={column: t for column, t in edit.cells.items() if column in kept})


def _clear_away(old: list[Row], outcome: Outcome, reason: str) -> None:
    for mode in removal.drop_left_modes({row.mode_id for row in old}):
        note = _(
            "“%(mode)s” has no cause now. It is kept for its own data, at the worksheet's end."
        )
        outcome.notes.append(note % {"mode": mode})
    removal.drop_left_functions({row.function_id for row in old})
    removal.drop_typed_items({row.component_id for row in old if row.component_id}, reason)
