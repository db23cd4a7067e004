"""Builds small worksheets for the tests, from lines of cells separated by bars."""

import csv
import io

from riskreg.documents.tables import Book, Sheet, read_book
from riskreg.documents.tables.sheets import Merge, column_index, tidy
from riskreg.fmea.parsing import Overrides, read_worksheets
from riskreg.fmea.parsing.present import all_warnings

HEADER = "Item|Failure mode|Effect|S|Cause|O|D|RPN"


def _cell(text):
    if not isinstance(text, str):
        return text
    return float(text) if text.isdecimal() else tidy(text)


def _merge(text):
    first, last = text.split(":")
    return Merge(
        int(first[1:]) - 1, column_index(first[0]), int(last[1:]) - 1, column_index(last[0])
    )


def sheet(*lines, name="FMEA", merges="", **more):
    rows = [[_cell(c) for c in (x.split("|") if isinstance(x, str) else x)] for x in lines]
    width = max(map(len, rows))
    rows = [row + [None] * (width - len(row)) for row in rows]
    return Sheet("test.xlsx", name, rows, tuple(map(_merge, merges.split())), **more)


def read_sheets(*sheets, **overrides):
    return read_worksheets(Book("test.xlsx", "xlsx", sheets), Overrides(**overrides))


def read(*lines, merges="", **overrides):
    return read_sheets(sheet(*lines, merges=merges), **overrides)


def csv_bytes(*lines, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(line.split("|") for line in lines)
    return text.getvalue().encode(encoding)


def read_file(data):
    return read_worksheets(read_book(data, "test"), Overrides())


def rows(reading):
    return [row for worksheet in reading.worksheets for row in worksheet.rows]


def ratings(reading):
    return [tuple(row.ratings) for row in rows(reading)]


def roles(reading):
    return [column.role for column in reading.worksheets[0].layouts[0].columns]


def said(reading, where):
    """All that the warnings say about one place."""
    notes = all_warnings(reading)
    return " ".join(note.message for note in notes if note.where.removeprefix("FMEA!") == where)
