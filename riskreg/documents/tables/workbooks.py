"""Reads xlsx, xlsb, xls and ods. This module is the child process that `capped` starts."""

import contextlib
import dataclasses
import datetime
import gc
import io
import pickle
import sys
import zipfile
from typing import Any

import python_calamine as calamine

from riskreg import limits
from riskreg.documents.tables import markup
from riskreg.documents.tables.sheets import Book, Cell, Merge, Note, Sheet, TidyTexts
from riskreg.errors import InputError
from riskreg.i18n import Message

_PASSWORD = Message("the file is protected by a password; save a copy without one")


def read_workbook(data: bytes, name: str) -> Book:
    kind, marks = _survey(data, name)
    workbook = _open(data)
    texts = TidyTexts()
    sheets = [
        _read_sheet(workbook, about, name, (marks or {}).get(about.name, markup.Marks()), texts)
        for about in workbook.sheets_metadata
        if about.typ == calamine.SheetTypeEnum.WorkSheet
    ]
    if marks is None:
        sheets = [dataclasses.replace(sheet, formats_known=False) for sheet in sheets]
    unmarked = Message("in this file, errors such as #REF! read as empty cells; save it as xlsx")
    return Book(name, kind, tuple(sheets), (Note(name, unmarked),) if marks is None else ())


def _open(data: bytes) -> calamine.CalamineWorkbook:
    try:
        return calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    except calamine.CalamineError:
        if not data.startswith(b"PK"):
            raise
    # The native reader refuses a zip whose two lists of members differ, if only in a time stamp.
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(repacked, "w") as new:
        for name in dict.fromkeys(old.namelist()):
            new.writestr(name, old.read(name))
    return calamine.CalamineWorkbook.from_filelike(io.BytesIO(repacked.getvalue()))


def _survey(data: bytes, name: str) -> tuple[str, dict[str, markup.Marks] | None]:
    """The format, and what the cell reader does not tell about each sheet, if that can be had."""
    if not data.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(_PASSWORD, name)
        try:
            return "xls", markup.xls_marks(data)
        except Exception:  # xlrd is the stricter of the two readers, and raises errors of any kind
            return "xls", None
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise InputError(_PASSWORD, name)
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.UNPACKED_MB.value * limits.MB:
            raise markup.OverLimit(limits.UNPACKED_MB, name)
        members = set(archive.namelist())
        if "xl/workbook.xml" in members:
            return "xlsx", markup.xlsx_marks(archive, name)
        if "xl/workbook.bin" in members:
            return "xlsb", None
        if "mimetype" in members and b"spreadsheet" in archive.read("mimetype"):
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise InputError(_PASSWORD, name)
            return "ods", markup.ods_marks(archive, name)
    raise InputError(Message("the file is a zip archive that holds no spreadsheet"), name)


def _read_sheet(
    workbook: calamine.CalamineWorkbook,
    about: calamine.SheetMetadata,
    file: str,
    marks: markup.Marks,
    texts: TidyTexts,
) -> Sheet:
    source = workbook.get_sheet_by_name(about.name)
    markup.check_extent(file, about.name, *(source.end or (0, 0)))
    rows: list[list[Any]] = source.to_python(skip_empty_area=False)
    for row in rows:
        row[:] = [
            texts[cell] if type(cell) is str else cell if type(cell) is float else _plain(cell)
            for cell in row
        ]
    _mark_broken(rows, marks)
    while rows and rows[-1].count(None) == len(rows[-1]):
        rows.pop()
    merges = [Merge(*start, *end) for start, end in source.merged_cell_ranges or ()]
    return Sheet(
        file=file,
        name=about.name,
        rows=rows,
        merges=tuple(sorted(merges or marks.merges)),
        hidden=about.visible != calamine.SheetVisibleEnum.Visible,
        hidden_columns=frozenset(marks.hidden_columns),
        hidden_rows=frozenset(marks.hidden_rows),
        percentages=frozenset(marks.percentages),
    )


def _plain(cell: Any) -> Cell:
    if isinstance(cell, datetime.timedelta):  # as a spreadsheet shows it, such as 36:30:00
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, datetime.time):
        return cell.isoformat("seconds")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date()
    return cell


def _mark_broken(rows: list[list[Cell]], marks: markup.Marks) -> None:
    if not marks.broken:
        return
    height = max(row for row, _ in marks.broken) + 1
    width = max(len(rows[0]) if rows else 0, max(column for _, column in marks.broken) + 1)
    rows.extend([] for _ in range(height - len(rows)))
    for cells in rows:
        cells.extend([None] * (width - len(cells)))
    for (row, column), broken in marks.broken.items():
        rows[row][column] = broken


def _answer(data: bytes, name: str) -> object:
    try:
        return read_workbook(data, name)
    except markup.OverLimit as over:
        return over.args
    except InputError as error:
        return error
    except calamine.PasswordError:
        return InputError(_PASSWORD, name)


def main() -> None:
    gc.disable()
    if sys.platform == "linux":  # refuses a huge request at once; elsewhere the parent watches
        import resource

        with contextlib.suppress(ValueError, OSError):
            most = limits.READER_MB.value * limits.MB
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Any other failure ends the process, and the parent reports a damaged file.
    pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer, protocol=5)


if __name__ == "__main__":
    main()
