"""The hidden column that carries the origin of each row."""

from collections.abc import Sequence
from dataclasses import replace

from riskreg.documents.tables import Book, ReadOptions, Sheet, text_of
from riskreg.engine.trees.model import Model
from riskreg.engine.trees.model.elements import COMMON_CAUSE_MODELS
from riskreg.trees.importing.returning.origins import Marks, Stamp
from riskreg.trees.parsing.rows import HEADER_WITHIN_ROWS, rows_of
from riskreg.trees.parsing.table import kind_of, read_tables
from riskreg.trees.renaming import Key

ORIGIN = "riskreg origin"  # the title goes on with the export's stamp
KINDS = ("event", "parameter", "group", "fault-tree")


def _find(sheet: Sheet) -> tuple[int, str] | None:
    for row in sheet.rows[:HEADER_WITHIN_ROWS]:
        for column, cell in enumerate(row):
            if isinstance(cell, str) and cell.startswith(ORIGIN):
                return column, cell
    return None


def without_marks(book: Book) -> Book:
    def cleared(sheet: Sheet) -> Sheet:
        if not (found := _find(sheet)):
            return sheet
        at = found[0]
        return replace(sheet, rows=[[*row[:at], None, *row[at + 1 :]] for row in sheet.rows])

    return replace(book, sheets=tuple(map(cleared, book.sheets)))


def has_marks(book: Book) -> bool:
    return any(map(_find, book.sheets))


def read_marked(
    books: Sequence[Book], options: ReadOptions
) -> tuple[Model, tuple[str, ...], Marks]:
    """The model, not validated, with its warnings and marks."""
    bare = [without_marks(book) for book in books]
    model, notes = read_tables(bare, None, options, check=False)
    stamp, texts, columns = Stamp(), dict[Key, str](), set[str]()
    for book, cleared in zip(books, bare, strict=True):
        sheets = {sheet.name: (sheet, _find(sheet)) for sheet in book.sheets}
        stamp = next((Stamp.parse(found[1]) for _sheet, found in sheets.values() if found), stamp)
        for row in rows_of(cleared, options, []):
            sheet, found = sheets[row.sheet.name]
            text = text_of(sheet.rows[row.index][found[0]]) if found else ""
            texts[key_of(row.text("name"), kind_of(row))] = text
            columns.update(row.columns.by_key)
    texts |= {("fault-tree", tree.name): texts["event", tree.top] for tree in model.fault_trees}
    unstated = tuple(name for name in ("label", "source") if name not in columns)
    return model, notes, Marks(stamp, texts, KINDS, unstated)


def key_of(name: str, kind: str) -> Key:
    space = "group" if kind in COMMON_CAUSE_MODELS else kind if kind == "parameter" else "event"
    return space, name
