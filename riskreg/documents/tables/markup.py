"""What the cell reader does not tell: broken, hidden, far-off and per cent cells, and merges."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from defusedxml import ElementTree

from riskreg import limits
from riskreg.documents.tables.sheets import Broken, Merge, Sheet, column_index


@dataclass
class Marks:
    broken: dict[tuple[int, int], Broken] = field(default_factory=dict)
    hidden_columns: set[int] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    percentages: set[tuple[int, int]] = field(default_factory=set)


class OverLimit(Exception):
    """Carries a limit and a place to the parent process, which words it in the user's language."""


def check_extent(file: str, sheet: str, row: int, column: int) -> None:
    for limit, index in ((limits.ROWS, row), (limits.COLUMNS, column)):
        if index >= limit.value:
            raise OverLimit(limit, Sheet(file, sheet, []).where(row, column))


# A sheet's XML is searched, not parsed: parsing it would take longer than all the rest.
_ADDRESS = re.compile(rb' r="([A-Z]+)(\d+)"')
_FAR_CELL = re.compile(rb' r="(?:[A-Z]{2,3}\d+|[A-Z]\d{6,})"[^>/]*>(?!</)')
_ERROR = re.compile(rb' t="e"[^>/]*>(?:<[^>]*>[^<]*){0,2}?<(?:\w+:)?v>(#[^<]*)<')
_FORMULA_ALONE = rb"<%(p)bf\b[^>]*(?:/>|>[^<]*</%(p)bf>)\s*(?:<%(p)bv ?/>|<%(p)bv></%(p)bv>)?\s*</"
_HIDDEN = re.compile(rb' hidden="(?:1|true)"[^>]*>')


def xlsx_marks(archive: zipfile.ZipFile, file: str) -> dict[str, Marks]:
    styles = _percent_styles(archive)
    return {
        name: _xlsx_sheet(archive.read(part), file, name, styles) for name, part in _parts(archive)
    }


def _shows_percent(code: str) -> bool:
    """A % sign in quotes, or escaped, is only printed: it does not multiply by 100."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", code)


def _percent_styles(archive: zipfile.ZipFile) -> list[bytes]:
    """The numbers of the cell styles that show 0.05 as 5%."""
    part = next((n for n in archive.namelist() if n.lower() == "xl/styles.xml"), None)
    if not part:
        return []
    root = ElementTree.fromstring(archive.read(part))
    codes = {"9": "0%", "10": "0.00%"}  # built in
    for own in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[own.get("numFmtId", "")] = own.get("formatCode", "")
    styles = enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    return [b"%d" % n for n, xf in styles if _shows_percent(codes.get(xf.get("numFmtId", ""), ""))]


def _parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the member of the archive that holds it."""
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    members = {member.lower().replace("\\", "/"): member for member in archive.namelist()}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        key = next((value for name, value in sheet.items() if name.endswith("}id")), None)
        target = targets.get(key, "").lower().removeprefix("/").removeprefix("xl/")
        if f"xl/{target}" in members:
            yield sheet.get("name", ""), members[f"xl/{target}"]


def _xlsx_sheet(xml: bytes, file: str, name: str, percent_styles: list[bytes]) -> Marks:
    marks = Marks()
    start = re.search(rb"<(\w+:|)sheetData", xml)
    if not start:
        return marks
    for match in _HIDDEN.finditer(xml):
        _mark_hidden(xml[xml.rfind(b"<", 0, match.start()) : match.end()], marks)
    far = [place for match in _FAR_CELL.finditer(xml) if (place := _place(match[0]))]
    if far:
        check_extent(file, name, *max(far))
        check_extent(file, name, *max(far, key=lambda place: place[1]))
    for match in re.finditer(_FORMULA_ALONE % {b"p": start[1]}, xml):
        tag = xml[xml.rfind(b"<", 0, match.start()) : match.start()]
        # A formula that gave empty text has been calculated.
        if b't="str"' not in tag and (place := _place(tag)):
            marks.broken[place] = Broken()
    if percent_styles:
        for match in re.finditer(rb' s="(?:%b)"[^>]*>' % b"|".join(percent_styles), xml):
            if place := _place(xml[xml.rfind(b"<", 0, match.start()) : match.end()]):
                marks.percentages.add(place)
    for match in _ERROR.finditer(xml):
        if place := _place(xml[xml.rfind(b"<", 0, match.start()) : match.end()]):
            marks.broken[place] = Broken(html.unescape(match[1].decode(errors="replace")))
    return marks


def _mark_hidden(tag: bytes, marks: Marks) -> None:
    numbers = {name: int(number) for name, number in re.findall(rb' (r|min|max)="(\d+)"', tag)}
    if re.match(rb"<(\w+:)?row ", tag) and b"r" in numbers:
        marks.hidden_rows.add(numbers[b"r"] - 1)
    elif re.match(rb"<(\w+:)?col ", tag):
        last = min(numbers[b"max"], limits.COLUMNS.value)
        marks.hidden_columns.update(range(numbers[b"min"] - 1, last))


def _place(tag: bytes) -> tuple[int, int] | None:
    match = _ADDRESS.search(tag)
    return (int(match[2]) - 1, column_index(match[1].decode())) if match else None


def xls_marks(data: bytes) -> dict[str, Marks]:
    import xlrd  # here, because most files are not xls

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    codes = {key: own.format_str or "" for key, own in book.format_map.items()}
    styles = {
        n for n, xf in enumerate(book.xf_list) if _shows_percent(codes.get(xf.format_key, ""))
    }
    return {
        sheet.name: Marks(
            {
                (row, column): Broken(xlrd.error_text_from_code[sheet.cell_value(row, column)])
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            },
            {column for column, about in sheet.colinfo_map.items() if about.hidden},
            {row for row, about in sheet.rowinfo_map.items() if about.hidden},
            percentages={
                (row, column)
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_NUMBER and sheet.cell_xf_index(row, column) in styles
            },
        )
        for sheet in book.sheets()
    }


_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def ods_marks(archive: zipfile.ZipFile, file: str) -> dict[str, Marks]:
    sheets: dict[str, Marks] = {}
    name, row, column = "", 0, 0
    for event, node in ElementTree.iterparse(archive.open("content.xml"), ("start", "end")):
        if event == "start":
            if node.tag == f"{_TABLE}table":
                name, row, column = node.get(f"{_TABLE}name", ""), 0, 0
                sheets[name] = Marks()
        elif node.tag == f"{_TABLE}table-column":
            end = column + _count(node, "columns-repeated")
            if node.get(f"{_TABLE}visibility") == "collapse":
                sheets[name].hidden_columns.update(range(column, min(end, limits.COLUMNS.value)))
            column = end
        elif node.tag == f"{_TABLE}table-row":
            rows = range(row, row + _count(node, "rows-repeated"))
            _ods_row(node, rows, sheets[name], file, name)
            row = rows.stop
            node.clear()
    return sheets


def _ods_row(node: Any, rows: range, marks: Marks, file: str, name: str) -> None:
    end = 0
    for cell in node:
        left, end = end, end + _count(cell, "columns-repeated")
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down > 1 or across > 1:
            marks.merges.append(Merge(rows.start, left, rows.start + down - 1, left + across - 1))
        has_formula = cell.get(f"{_TABLE}formula") is not None
        if has_formula or cell.get(_VALUE_TYPE):
            check_extent(file, name, rows.stop - 1, end - 1)
            if node.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                marks.hidden_rows.update(rows)
        if cell.get(_VALUE_TYPE) == "percentage":
            marks.percentages.update((r, c) for r in rows for c in range(left, end))
        is_error = cell.get(_CALC_TYPE) == "error"
        if is_error or (has_formula and not cell.get(_VALUE_TYPE) and not len(cell)):
            broken = Broken("".join(cell.itertext()))
            marks.broken.update({(r, c): broken for r in rows for c in range(left, end)})


def _count(node: Any, what: str) -> int:
    return int(node.get(f"{_TABLE}number-{what}", 1))
