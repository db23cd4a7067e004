"""Tells a file's format from its content, and hands it to the right reader."""

import dataclasses
import re
from pathlib import Path

from riskreg import limits
from riskreg.documents.tables.capped import read_workbook_capped
from riskreg.documents.tables.delimited import read_delimited
from riskreg.documents.tables.options import ReadOptions
from riskreg.documents.tables.sheets import Book
from riskreg.errors import InputError
from riskreg.i18n import _

_WORKBOOK_STARTS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_OTHER_FORMATS = {
    rb"%PDF-": "PDF",
    rb"\x89PNG": "PNG",
    rb"\xff\xd8\xff": "JPEG",
    rb"\x1f\x8b": "gzip",
    rb"\{\\rtf": "RTF",
    rb"(\xef\xbb\xbf)?\s*<(?i:!doctype html|html|table)": "HTML",
    rb"(\xef\xbb\xbf)?\s*<\?xml": "XML",
}


def read_path(path: str | Path, options: ReadOptions | None = None) -> Book:
    path = Path(path)
    limits.FILE_MB.check(path.stat().st_size / limits.MB, path.name)
    return read_book(path.read_bytes(), path.name, options)


def read_book(data: bytes, name: str, options: ReadOptions | None = None) -> Book:
    """Read xlsx, xlsm, xlsb, xls, ods, csv or tsv. `name` serves only to name the file."""
    options = options or ReadOptions()
    limits.FILE_MB.check(len(data) / limits.MB, name)
    if data.startswith(_WORKBOOK_STARTS):
        book = read_workbook_capped(data, name)
    else:
        _refuse_other_formats(data, name)
        book = read_delimited(data, name, options)
    if not any(sheet.rows for sheet in book.sheets):
        raise InputError(_("the file is empty"), name)
    return _only_sheet(book, options.sheet) if options.sheet and book.format != "csv" else book


def _refuse_other_formats(data: bytes, name: str) -> None:
    for start, kind in _OTHER_FORMATS.items():
        if re.match(start, data[:200]):
            message = _("the file holds %(kind)s, not a spreadsheet; save it as xlsx or csv")
            raise InputError(message % {"kind": kind}, name)


def _only_sheet(book: Book, wanted: str) -> Book:
    key = wanted.strip().casefold()
    sheets = [sheet for sheet in book.sheets if sheet.name.strip().casefold() == key]
    if not sheets:
        names = ", ".join(f"“{sheet.name}”" for sheet in book.sheets)
        message = _("there is no sheet “%(name)s”; the sheets are %(names)s")
        raise InputError(message % {"name": wanted, "names": names}, book.name)
    return dataclasses.replace(book, sheets=tuple(sheets))
