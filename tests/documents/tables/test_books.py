"""Files of each format, and files that must be refused."""

import datetime
import io
import re
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from riskreg.documents.tables import Broken, ReadOptions, read_book
from riskreg.documents.tables.sheets import Merge
from riskreg.errors import InputError, LimitError

OFFICE = "urn:oasis:names:tc:opendocument:xmlns"
ODS_TYPE = "application/vnd.oasis.opendocument.spreadsheet"


def xlsx(cells, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for address, value in cells.items():
        book.active[address] = value
    change(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(table, manifest="<manifest/>"):
    content = (
        f'<office:document-content xmlns:office="{OFFICE}:office:1.0" '
        f'xmlns:table="{OFFICE}:table:1.0" xmlns:text="{OFFICE}:text:1.0">'
        f'<office:body><office:spreadsheet><table:table table:name="Pumps">{table}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped({"mimetype": ODS_TYPE, "META-INF/manifest.xml": manifest, "content.xml": content})


def test_xlsx_whatever_its_name():
    def change(sheet):
        sheet.merge_cells("B2:B3")
        sheet.column_dimensions["C"].hidden = True
        sheet.row_dimensions[3].hidden = True

    cells = {"B2": " a\u200b_x000D_\nb ", "C2": 1.5, "D2": datetime.date(2025, 3, 4)}
    book = read_book(xlsx(cells | {"C3": "#DIV/0!", "D3": "=C2*2"}, change), "wrong.csv")
    (sheet,) = book.sheets
    assert sheet.rows == [
        [None] * 4,
        [None, "a\nb", 1.5, datetime.date(2025, 3, 4)],
        [None, None, Broken("#DIV/0!"), Broken()],
    ]
    assert (book.format, sheet.merges, sheet.hidden_columns) == ("xlsx", (Merge(1, 1, 2, 1),), {2})
    assert sheet.hidden_rows == {2}
    assert sheet.where(2, 3) == "wrong.csv, Sheet!D3"


def rewritten(cells):
    """A workbook whose first row is this XML."""
    with zipfile.ZipFile(io.BytesIO(xlsx({"A1": 1}))) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    part = "xl/worksheets/sheet1.xml"
    return zipped(members | {part: re.sub("<c .*</c>", cells, members[part])})


def test_an_error_is_given_to_its_own_cell():
    cells = '<c r="A1" t="e"><f>X</f></c><c r="B1"><v>1</v></c>'
    cells += '<c r="C1" t="e"><f>NA()</f><v>#N/A</v></c>'
    assert read_book(rewritten(cells), "a").sheets[0].rows == [[Broken(), 1, Broken("#N/A")]]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_xls_errors_and_hidden_cells(tmp_path):
    def change(sheet):
        sheet.column_dimensions["B"].hidden = sheet.row_dimensions[2].hidden = True

    (tmp_path / "a.xlsx").write_bytes(xlsx({"A1": "=1/0", "B1": "=2*3", "B2": "=NA()"}, change))
    profile = f"-env:UserInstallation={(tmp_path.parent / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xls", "a.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    book = read_book((tmp_path / "a.xls").read_bytes(), "a.xls")
    (sheet,) = book.sheets
    assert sheet.rows == [[Broken("#DIV/0!"), 6], [None, Broken("#N/A")]]
    assert (sheet.hidden_columns, sheet.hidden_rows, book.warnings) == ({1}, {1}, ())


def test_dates_counted_from_1904():
    def change(sheet):
        sheet.parent.epoch = CALENDAR_MAC_1904

    day = datetime.date(2025, 3, 4)
    assert read_book(xlsx({"A1": day}, change), "a").sheets[0].rows == [[day]]


def test_ods_merges_and_hidden_columns():
    number = '<table:table-cell office:value-type="float" office:value="%s" %s/>'
    data = ods(
        '<table:table-column/><table:table-column table:visibility="collapse"/>'
        + "<table:table-row>"
        + number % (1, 'table:number-rows-spanned="2"')
        + number % (2, "")
        + '</table:table-row><table:table-row table:visibility="filter"><table:covered-table-cell/>'
        + number % (3, "")
        + "</table:table-row>"
    )
    (sheet,) = read_book(data, "a.ods").sheets
    assert (sheet.rows, sheet.hidden_rows) == ([[1, 2], [None, 3]], {1})
    assert (sheet.merges, sheet.hidden_columns) == ((Merge(0, 0, 1, 0),), {1})


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_text_in_any_unicode_form_with_any_separator(encoding, separator):
    text = 'Title\r\nName~Value\r\n"Țeavă, ""A""\r\nB"~"1,5"\r\n'.replace("~", separator)
    rows = read_book(text.encode(encoding), "a").sheets[0].rows
    assert rows == [["Title", None], ["Name", "Value"], ['Țeavă, "A"\nB', "1,5"]]


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("time\n1,5\n2,25", ["2,25"]),
        ("a;b\n1,5;2,5\n3,5;4,5", ["3,5", "4,5"]),
        ("sep=;\na,b;c\n1,2;3", ["1,2", "3"]),
        ("a,b\r1,2\r", ["1", "2"]),
    ],
)
def test_decimal_commas_are_not_separators(text, last):
    assert read_book(text.encode(), "a").sheets[0].rows[-1] == last


def test_a_guessed_code_page_is_said_and_can_be_set():
    data = "Cauză;Frecvenţă\nUzură;2".encode("cp1250")
    assert "--encoding" in read_book(data, "a").warnings[0].message
    book = read_book(data, "a", ReadOptions(encoding="cp1250"))
    assert (book.sheets[0].rows[1][0], book.warnings) == ("Uzură", ())


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("cp1252", "Größe"),
        ("cp1252", "étanchéité"),
        ("cp1250", "Etanşare"),
        ("cp1251", "Насос"),
        ("gb18030", "水泵"),
        ("cp949", "펌프"),
        ("cp1256", "تسرب الزيت"),
        ("cp1255", "דליפת שמן"),
        ("cp866", "Утечка масла"),
        ("koi8-r", "Утечка масла"),
        ("cp850", "Kühler"),
    ],
)
def test_one_foreign_word_is_read_and_shown_in_the_warning(encoding, word):
    book = read_book(f"Component,Rate\nFan,100\n{word},250".encode(encoding), "a")
    assert book.sheets[0].rows[-1][0] == word
    assert f"“{word}”" in book.warnings[0].message


def test_a_cyrillic_word_is_found_amid_english():
    english = "The bearing of the fan seizes when the grease has been washed out of it"
    text = f"Cause,Effect\n{english},Утечка масла\n{english},Hotter than 80 °C"
    assert read_book(text.encode("cp1251"), "a").sheets[0].rows[1][1] == "Утечка масла"


def test_a_stray_byte_does_not_change_the_encoding():
    book = read_book("Cauză,Frecvență\nUzură,".encode() + b"\xe9", "a")
    assert book.sheets[0].rows[1] == ["Uzură", "\ufffd"]
    assert "line 2" in book.warnings[0].message


REFUSED = {
    "no bytes": (lambda: b"", "empty"),
    "only blanks": (lambda: b" \r\n,,\r\n", "empty"),
    "no cells": (lambda: xlsx({}), "empty"),
    "cut short": (lambda: xlsx({"A1": 1})[:900], "damaged"),
    "binary": (lambda: bytes(range(256)) * 9, "damaged"),
    "pdf": (lambda: b"%PDF-1.7", "PDF"),
    "html": (lambda: b"<html><table>", "HTML"),
    "other zip": (lambda: zipped({"word/document.xml": ""}), "no spreadsheet"),
    "locked xlsx": (
        lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"),
        "password",
    ),
    "locked ods": (lambda: ods("", "<encryption-data/>"), "password"),
    "open quote": (lambda: b'a,b\n1,"x\n2,y\n', "2:2: a quotation mark"),
    "far cell": (lambda: xlsx({"A1": 1, "XFD1048576": 1}), "XFD1048576: over the limit"),
    "many columns": (lambda: b"a," * 600, "RISKREG_MAX_COLUMNS"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_bad_files_are_refused_by_name_and_cause(case):
    make, cause = REFUSED[case]
    with pytest.raises(InputError, match=f"^bad.xlsx.*{cause}"):
        read_book(make(), "bad.xlsx")


@pytest.mark.parametrize(
    ("setting", "value", "make"),
    [
        ("FILE_MB", 1, lambda: b"a\n" * 600_000),
        ("ROWS", 2, lambda: b"a\nb\nc"),
        ("ROWS", 2, lambda: xlsx({"A3": 1})),
        ("UNPACKED_MB", 1, lambda: zipped({"xl/workbook.xml": " " * 2_000_000})),
        ("READER_MB", 200, lambda: xlsx({"A1": 1, "SF199999": 1})),
    ],
)
def test_each_limit_is_a_setting(monkeypatch, setting, value, make):
    monkeypatch.setenv(f"RISKREG_MAX_{setting}", str(value))
    with pytest.raises(LimitError, match=setting):
        read_book(make(), "big")


def test_a_missing_sheet_is_refused_with_the_names_of_the_others():
    with pytest.raises(InputError, match="the sheets are “Sheet”"):
        read_book(xlsx({"A1": 1}), "a", ReadOptions(sheet="Pumps"))
