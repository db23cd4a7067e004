"""Reads text with commas, semicolons, tabs or bars between its fields."""

import contextlib
import csv
import io
import itertools
import re
from collections import Counter

from riskreg import limits
from riskreg.documents.tables.decoding import decode
from riskreg.documents.tables.options import ReadOptions
from riskreg.documents.tables.sheets import Book, Cell, Note, Sheet, TidyTexts
from riskreg.errors import InputError
from riskreg.i18n import Message, _

_SEPARATORS = "\t;,|"  # the first wins a tie: a comma is often a decimal mark
_SAMPLE_ROWS = 300
_NUMBER_WITH_COMMA = re.compile(r"[-+]?[\d.]+(,\d+)?([eE][-+]?\d+)?\+?")


def read_delimited(data: bytes, name: str, options: ReadOptions) -> Book:
    text, encoding, notes = decode(data, name, options.encoding)
    separator = options.separator
    # Text copied from a chat or a wiki. The lines stay, so that rows keep their numbers.
    if text.lstrip().startswith("```"):
        text = re.sub(r"(?m)^```\w*(?=\r?$)", "", text)
    if declared := re.match(r'"?sep=(.)"?[,;\t]*(\r\n?|\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], separator or declared[1]
    separator = separator or _find_separator(text)
    if len(separator) != 1 or separator in '"\r\n':
        raise InputError(_("the separator must be one character, such as ; or a tab"), name)
    try:
        rows = _split(text, separator, name, strict=True)
    except csv.Error as error:
        rows = _split(text, separator, name, strict=False)
        message = Message("a quotation mark is out of place; check how this row was read")
        notes.append(Note(error.args[0], message))
    counts = tuple(map(len, rows))
    _square(rows, name)
    sheet = Sheet(name, "", rows, field_counts=counts[: len(rows)])
    return Book(name, "csv", (sheet,), tuple(notes), encoding, separator)


def _find_separator(text: str) -> str:
    sample = text[:200_000]
    separator = max(_SEPARATORS, key=lambda candidate: _regularity(sample, candidate))
    lines = sample.splitlines()[:_SAMPLE_ROWS]
    with_comma = [line.strip() for line in lines if "," in line]
    # One column of numbers with decimal commas, under a label that has none.
    numbers_only = all(_NUMBER_WITH_COMMA.fullmatch(line) for line in with_comma)
    if separator == "," and numbers_only and "," not in lines[0]:
        return ";"
    return separator


def _regularity(sample: str, separator: str) -> int:
    """Rows that this separator splits, counting twice those of the commonest length."""
    reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
    lengths: Counter[int] = Counter()
    with contextlib.suppress(csv.Error):
        read = 0
        for row in itertools.islice(reader, _SAMPLE_ROWS):
            # By lines, since a wrong separator misses the quotes and takes each line for a row.
            if len(row) > 1:
                lengths[len(row)] += reader.line_num - read
            read = reader.line_num
    return lengths.total() + max(lengths.values(), default=0)


def _split(text: str, separator: str, name: str, strict: bool) -> list[list[Cell]]:
    lines = io.StringIO(re.sub("\r\r+\n", "\n", text), newline="")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    texts, most_rows = TidyTexts(), limits.ROWS.value
    rows: list[list[Cell]] = []
    try:
        for fields in reader:
            if len(rows) < most_rows:
                rows.append([texts[field] for field in fields])
            elif any(fields):
                raise limits.ROWS.error(name)
    except csv.Error as error:
        where = Sheet(name, "", []).where(len(rows))
        if strict and "expected after" in str(error):
            raise csv.Error(where) from None
        message = _("a quotation mark is never closed, or the cell is too long to be read")
        raise InputError(message, where) from None
    return rows


def _square(rows: list[list[Cell]], name: str) -> None:
    """Drop empty cells at the right and the bottom, and make all rows as long as the longest."""
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    limits.COLUMNS.check(width, name)
    for row in rows:
        row.extend([None] * (width - len(row)))
