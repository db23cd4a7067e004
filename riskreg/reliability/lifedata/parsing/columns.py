"""Finds columns by exact label, then by a keyword, or as the user says."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from riskreg.documents.tables import Book, Cell, Field, Note, ReadOptions, Table, find_tables
from riskreg.documents.tables.labels import fold, squeeze
from riskreg.documents.tables.sheets import Sheet, column_index, text_of
from riskreg.errors import InputError
from riskreg.i18n import Message, _

_TOTALS = re.compile(r"(grand |sub)?totals?|sum|average|mean|summe|gesamt|suma")
_VAGUE_COUNTS = ("n", "units", "specimens", "cracks", "flaws")
_VAGUER_COUNTS = ("number", "numar", "nombre")
_COUNT_LIKE = re.compile(
    r"(number|no|num|nr|n|#) (of|in) .*|#|amount|wt|number|numar|nombre|n|units"
    r"|(n |num )?(devices|items|parts|pieces|pcs|samples|specimens)"
)


@dataclass(frozen=True)
class Wanted:
    """A column. `labels` are separated by commas and `words`, found within a label, by spaces."""

    key: str
    title: str
    labels: str
    words: str = ""


def chosen_columns(pairs: Iterable[str]) -> dict[str, str]:
    """From texts such as `time=Runtime`."""
    split = [pair.partition("=") for pair in pairs]
    if not all(label.strip() for _role, _equals, label in split):
        raise InputError(_("Name a column as ROLE=COLUMN, such as time=Runtime."))
    return {role.strip(): label.strip() for role, _equals, label in split}


def find(
    book: Book,
    wanted: Sequence[Wanted],
    needed: Sequence[str],
    chosen: Mapping[str, str],
    options: ReadOptions,
) -> tuple[Table, list[Note]] | None:
    """The table with most of these columns, and one at least of `needed`, as raw cells.

    `chosen` maps a key to the label or the letter that the user gave for it.
    """
    for key in chosen.keys() - {w.key for w in wanted}:
        facts = {"key": key, "keys": ", ".join(w.key for w in wanted)}
        raise InputError(_("“%(key)s” is no role of a column. Choose from %(keys)s.") % facts)
    labels = [label for sheet in book.sheets for label in _header(sheet) if label]
    chosen = {key: _label(book, column, labels) for key, column in chosen.items()}
    # A field's key also counts as a label, so a chosen column comes first to claim its own.
    fields = [Field(key, (label,), "cell") for key, label in chosen.items()]
    fields += [Field(w.key, w.labels.split(", "), "cell") for w in wanted if w.key not in chosen]
    for attempt in (fields, _widened(fields, wanted, labels)):
        if tables := [t for t in find_tables(book, attempt, options) if t.columns.keys() & needed]:
            break
    else:
        return None
    table = max(tables, key=lambda t: (not t.sheet.hidden, bool(t.records), len(t.columns)))
    own = [
        replace(f, labels=(table.labels[f.key],)) if f.key in table.labels else f for f in fields
    ]
    free = [w for w in wanted if w.key not in table.labels and w.key not in chosen]
    widened = _widened(own, free, list(table.other_columns.values()))
    if widened != own:
        table = find_tables(replace(book, sheets=(table.sheet,)), widened, options)[0]
    for key, label in chosen.items():
        if not squeeze(table.labels.get(key, "")).startswith(squeeze(label)):
            raise InputError(_("there is no column “%(label)s”") % {"label": label}, book.name)
    unread = Message(
        "this sheet has such a table too, and was not read; choose the sheet (--sheet)"
    )
    others = [t.sheet for t in tables if t.sheet is not table.sheet and t.records]
    notes = [*book.warnings, *table.warnings, *(Note(s.where(), unread) for s in others)]
    totals = {record.row for record in table.records if _is_total(table.sheet.rows[record.row])}
    notes += [
        Note(table.sheet.where(row), Message("a row of totals; skipped")) for row in sorted(totals)
    ]
    records = tuple(record for record in table.records if record.row not in totals)
    return replace(table, records=records), list(dict.fromkeys(notes))


def _is_total(row: list[Cell]) -> bool:
    first = next((cell for cell in row if cell is not None), None)
    return isinstance(first, str) and bool(_TOTALS.fullmatch(first.rstrip(": ").lower()))


def _header(sheet: Sheet) -> list[str]:
    """The last row of text above the first number."""
    above: list[str] = []
    for row in sheet.rows[:30]:
        if any(isinstance(c, int | float) or str(c)[:1].isdigit() for c in row):
            break
        above = list(map(text_of, row)) if any(row) else above
    return above


def _label(book: Book, column: str, labels: list[str]) -> str:
    """The label of a column that the user named by its letter, unless one is labelled so."""
    if not re.fullmatch("[A-Z]{1,2}", column) or squeeze(column) in map(squeeze, labels):
        return column
    index = column_index(column)
    found = (label for sheet in book.sheets for label in _header(sheet)[index : index + 1])
    return next(filter(None, found), column)


def lone_label(book: Book) -> str:
    """The label of a file's only column."""
    labels = [label for sheet in book.sheets for label in _header(sheet) if label]
    filled = {n for sheet in book.sheets for row in sheet.rows for n, c in enumerate(row) if c}
    return labels[0] if len(labels) == len(filled) == 1 else ""


def _widened(fields: list[Field], wanted: Sequence[Wanted], labels: list[str]) -> list[Field]:
    """Give each label to the first wanted column that has one of its words."""
    extra: dict[str, list[str]] = {}
    for label in labels:
        words = set(fold(label).split())
        if owner := next((w for w in wanted if words & set(w.words.split())), None):
            extra.setdefault(owner.key, []).append(label)
    # Two labels that fit equally would be a guess.
    sure = {key: found for key, found in extra.items() if len(found) == 1}
    return [replace(f, labels=(*f.labels, *sure[f.key])) if f.key in sure else f for f in fields]


def cells(table: Table, key: str) -> list[Cell]:
    return [record[key] for record in table.records]


def other_cells(table: Table, column: int) -> list[Cell]:
    return [table.sheet.rows[record.row][column] for record in table.records]


def without(table: Table, key: str) -> Table:
    """The table with this column among those not read."""
    kept = {k: column for k, column in table.columns.items() if k != key}
    return replace(
        table,
        columns=kept,
        labels={k: table.labels[k] for k in kept},
        other_columns={**table.other_columns, table.columns[key]: table.labels[key]},
        records=tuple(replace(r, values={**r.values, key: None}) for r in table.records),
    )


def numbers_rows(table: Table, key: str) -> bool:
    """Whether a column with a label such as "n" holds serial numbers, and not counts."""
    label = fold(table.labels.get(key, ""))
    if label not in _VAGUE_COUNTS + _VAGUER_COUNTS:
        return False
    texts = [text for text in map(text_of, cells(table, key)) if text]
    if not all(map(str.isdecimal, texts)):
        return True
    numbers = list(map(int, texts))
    if len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1)):
        return True
    if len(numbers) <= 4 or len(set(numbers)) < len(numbers):
        return False
    if max(numbers) - min(numbers) < 2 * len(numbers):
        return True
    return label in _VAGUER_COUNTS and (
        numbers == sorted(numbers) or max(numbers) < 2 * min(numbers)
    )


def may_count(table: Table, column: int) -> bool:
    """Whether a column that was not read may say how many units or trials a row stands for."""
    texts = [text for text in map(text_of, other_cells(table, column)) if text]
    in_order = len(texts) > 4 and texts == [str(n + 1) for n in range(len(texts))]
    named = _COUNT_LIKE.fullmatch(fold(table.other_columns[column]))
    return bool(named) and all(map(str.isdecimal, texts)) and not in_order


def described(table: Table, wanted: Sequence[Wanted], unused: Sequence[str] = ()) -> list[str]:
    """How each column was taken, for a preview."""
    titles = {w.key: w.title for w in wanted}
    said: list[str] = [
        Message("Column “%(label)s”: %(role)s.", label=table.labels[key], role=titles[key])
        for key in sorted(table.columns, key=table.columns.__getitem__)
        if key not in unused
    ]
    if left := [*(table.labels[key] for key in unused), *table.other_columns.values()]:
        said.append(Message("Not read: %(labels)s.", labels=", ".join(f"“{x}”" for x in left)))
    return said
