"""What the blank cells of a new row stand for, alike when it is typed and when it is pasted.

It is the rule of an imported form: a blank continues the row above, from the left, until the row
says something new. A row that is typed cell by cell is stored after each one, so the cells still
ahead are worked out afresh each time, and what it borrowed before is dropped.
"""

from riskreg.fmea.grid.columns import EFFECT_TEXTS, LEVELS
from riskreg.fmea.grid.draft import RowDraft

_CHAIN = ("item", "function", "requirement", "failure_mode", "symptoms")
_MARKS = ("requirement", "symptoms")


def continue_row(line: RowDraft, above: RowDraft | None) -> None:
    """Sets the line's path, marks and effects. Its own cells are read after this."""
    given = {column for column, text in line.cells.items() if text}
    if not (line.is_new or given & LEVELS.keys()):
        return
    # The cells to the left of a typed one are stored already.
    reached = [n for n, column in enumerate(_CHAIN) if column in given]
    first = 0 if line.is_new else min(reached, default=len(_CHAIN))
    for place, column in enumerate(_CHAIN):
        if above and column == "failure_mode" and _has_no_cause(above) and given <= {*_CHAIN[:3]}:
            above = None  # as its only row, this one would rename it with the next cell typed
        theirs = _said(above, column) if above else ""
        if place >= first:
            text = line.cells[column] if column in given else theirs
            (line.marks if column in _MARKS else line.path)[column] = text
            if column not in given:
                line.cells.pop(column, None)
        if column != "symptoms" and not _is_same(column, _said(line, column), theirs):
            above = None
        if above and line.is_new and column == "item":
            _share_item(line, above)
    _continue_effects(line, above, given)


def _said(line: RowDraft, column: str) -> str:
    if column not in _MARKS:
        return line.path[column]
    record = line.function if column == "requirement" else line.mode
    return line.marks.get(column, line.cells.get(column, getattr(record, column, "")))


def _is_same(column: str, own: str, theirs: str) -> bool:
    return own.lower() == theirs.lower() if column == "item" else own == theirs


def _has_no_cause(line: RowDraft) -> bool:
    return isinstance(line.key, int) and line.key < 0


def _share_item(line: RowDraft, above: RowDraft) -> None:
    """The very component above, which need not be the only one of its name."""
    line.function = above.function
    line.cells.pop("item", None)
    if "item" in above.cells:
        line.cells["item"] = above.cells["item"]


def _continue_effects(line: RowDraft, above: RowDraft | None, given: set[str]) -> None:
    if not (line.typed or frozenset()).isdisjoint((*EFFECT_TEXTS, "severity", "probability")):
        return
    names_effect = not given.isdisjoint(EFFECT_TEXTS)
    if line.is_new or names_effect or not given.isdisjoint(_CHAIN):
        # Only a blank that stood in for its effect was the row's own to delete.
        blank = (wish.old for wish in line.effects if wish.old and not any(wish.wording))
        line.had = [] if line.is_new else [effect.id for effect in blank]
        line.effects = list(above.effects) if above and not names_effect else []
    for column in {*EFFECT_TEXTS, "severity"} - given:
        line.cells.pop(column, None)
