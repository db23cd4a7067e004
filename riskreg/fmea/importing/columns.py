"""Identifies the columns of an exported sheet, even if they were renamed, moved or added to."""

import datetime
import functools
import itertools
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Cell as Shown
from riskreg.documents.tables import Note, Sheet, text_of
from riskreg.documents.tables.sheets import column_letters
from riskreg.fmea.columns import COLUMNS, EXTRA, FURTHER
from riskreg.fmea.importing.stored import as_in_a_cell
from riskreg.fmea.importing.titles import READ_BACK
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing.exported import Found, written_keys
from riskreg.fmea.parsing.headers import header_at
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.report.sheet import fixed_keys, sheet_fields
from riskreg.fmea.rows import worksheet_rows
from riskreg.i18n import Message

# A title alone outweighs either other sign, since it is what the user sees; both outweigh it.
_TITLE, _CELLS, _KEY = 4, 3, 2
_SAMPLES, _AGREEING = 50, 0.6
_COMPARED = 15_000  # characters of a text, since a cell cannot hold the longest


def plain_text(value: Any) -> str:
    value = value.value if isinstance(value, Shown) else value
    value = value.date() if isinstance(value, datetime.datetime) else value
    return " ".join(text_of(as_in_a_cell(value)).split())[:_COMPARED]


class Columns:
    """By the hidden row of keys, the titles and the cells. Make it in the export's language.

    CSV files and the first release's workbooks have no keys, and a move may leave them behind.
    `labels` are those of the further fields that the rows had when exported.
    """

    def __init__(
        self, sheet: Sheet, found: Found, worksheet: Worksheet, labels: frozenset[str] = frozenset()
    ) -> None:
        self.sheet, self.found, self.legend = sheet, found, Legend(worksheet)
        self.rows = list(worksheet_rows(worksheet))
        self.fields = {_key(f.key): f for f in sheet_fields(self.legend, self.rows)}
        self.always = ["number", *fixed_keys(self.legend)]
        ours = (found.id_column, found.version_column)
        self.titles = {n: text_of(c) for n, c in enumerate(sheet.rows[found.row]) if n not in ours}
        self.written = {n: _key(key) for n, key in written_keys(sheet, found).items()}
        self.usual = self._usual_titles(labels)
        self.by_key: dict[str, int] = {}
        for _score, key, column in sorted(self._scores(), key=lambda scored: -scored[0]):
            if key not in self.by_key and column not in self.by_key.values():
                self.by_key[key] = column
        if not self.written:
            self._by_place()
        self.notes = list(self._retitled())
        places = [self.by_key.get(key, -1) for key in ("number", *self.fields)]
        self.rearranged = -1 in places or places != sorted(places)  # some are moved or deleted
        self._add_the_rest()

    def _usual_titles(self, labels: frozenset[str]) -> dict[str, list[str]]:
        """Of every column that the sheet may have. The earlier one wins a tie."""
        usual: dict[str, list[str]] = {key: [] for key in self.always}
        usual["number"].append(_("No."))
        for key in sorted({*(_key(EXTRA + label) for label in labels), *self.written.values()}):
            if key.startswith(EXTRA):
                usual[key] = [key.removeprefix(EXTRA)]
        for key, field in self.fields.items():
            usual.setdefault(key, []).append(as_in_a_cell(field.column.title))
        known = {title for key in usual if not key.startswith(EXTRA) for title in usual[key]}
        for key, column in COLUMNS.items():
            for title in column.titles():
                if key in READ_BACK:
                    usual.setdefault(key, []).append(title)
                elif title not in known:
                    usual[f"unread.{title}"] = [title]
        return usual

    def _scores(self) -> Iterator[tuple[int, str, int]]:
        sheet, found, further = self.sheet, self.found, _(FURTHER)
        bands = header_at(sheet, max(0, found.row - 1), found.row).labels
        stored = {str(row.uid): row for row in self.rows if row.uid}
        known = [
            (number, stored[key])
            for number in range(found.row + 1, len(sheet.rows))
            if (key := text_of(sheet.rows[number][found.id_column])) in stored
        ]
        text = functools.cache(lambda row, column: plain_text(sheet.rows[row][column]))
        for key, titles in self.usual.items():
            field = self.fields.get(key)
            filled = ((n, t) for n, row in known if field and (t := plain_text(field.read(row))))
            samples = list(itertools.islice(filled, _SAMPLES))
            for column, title in self.titles.items():
                banded = len(path := bands.get(column, ())) > 1 and path[0] == further
                named = title in titles and (key.startswith(EXTRA) or not banded)
                keyed = self.written.get(column) == key
                agreeing = sum(text(n, column) == value for n, value in samples)
                alike = bool(samples) and agreeing >= _AGREEING * len(samples)
                # Where columns have keys, one without is new, whatever it holds.
                if alike and not named and self.written and column not in self.written:
                    continue
                if score := _TITLE * named + _CELLS * alike + _KEY * keyed:
                    yield score, key, column

    def _by_place(self) -> None:
        """Unknown titles that stand exactly where as many of the form's columns are missing."""
        last = -1
        missing: list[str] = []
        for key in self.always:
            if key not in self.by_key:
                missing.append(key)
                continue
            between = range(last + 1, self.by_key[key])
            free = [n for n in between if self.titles.get(n) and n not in self.by_key.values()]
            if len(free) == len(missing):
                self.by_key.update(zip(missing, free, strict=True))
            last, missing = self.by_key[key], []

    def _retitled(self) -> Iterator[Note]:
        for key, column in self.by_key.items():
            if self.titles[column] not in self.usual[key]:
                message = Message(
                    "the column “%(title)s” was read as “%(known)s”; its new title is not stored",
                    title=self.titles[column][:60],
                    known=self.usual[key][0],
                )
                yield Note(self.sheet.address(self.found.row, column), message)

    def _add_the_rest(self) -> None:
        for column in sorted(self.titles.keys() - self.by_key.values()):
            key = EXTRA + (self.titles[column] or f"Column {column_letters(column)}")
            names = itertools.chain([key], (f"{key} ({n})" for n in itertools.count(2)))
            self.by_key[next(name for name in names if name not in self.by_key)] = column


def _key(key: str) -> str:
    """With a further field's label as a cell gives it back."""
    label = key.removeprefix(EXTRA)
    return key if label == key else EXTRA + as_in_a_cell(label)
