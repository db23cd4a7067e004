"""No text is dropped or hidden without a word."""

import io

import openpyxl
import pypdf
from fontTools import ttLib

from riskreg.documents import unprinted
from riskreg.documents.blocks import Column, Facts, Section, Table, Text
from riskreg.documents.front import Front
from riskreg.documents.pdf import render_pdf
from riskreg.documents.workbook import render_workbook

LONG = " ".join(f"word{number}" for number in range(1500))


def pdf(text):
    return render_pdf([Section("S", [Text(text)])], Front("T"))


def test_chinese_japanese_and_korean_print_in_embedded_fonts():
    texts = "泵失效", "閥門洩漏", "ポンプの故障", "밸브 고장"
    data = pdf("\n".join(texts))
    page = pypdf.PdfReader(io.BytesIO(data)).pages[1]
    assert all(text in page.extract_text() for text in texts) and not unprinted.warning(data)
    drawn = 0
    for font in page["/Resources"]["/Font"].values():
        if "NotoSans" in font["/BaseFont"]:
            file = ttLib.TTFont(io.BytesIO(font["/FontDescriptor"]["/FontFile2"].get_data()))
            glyphs = (file["glyf"][f"{name}"] for name in file.getGlyphOrder())
            drawn += sum(glyph.numberOfContours > 0 and glyph.xMax > 700 for glyph in glyphs)
    assert drawn >= len(set("".join(texts)) - {" "})
    assert pdf("\n".join(texts)) == data


def test_a_file_names_the_characters_that_it_could_not_print():
    assert "\U00010450 (U+10450)" in unprinted.warning(pdf("a\U00010450"))
    assert "boxes: A (U+0041)." in unprinted.warning(b"%PDF /Keywords (unprinted 41 FFFFFFFF)")


def sheet_of(*blocks):
    return openpyxl.load_workbook(io.BytesIO(render_workbook([Section("S", blocks)]))).active


def test_a_cell_too_long_for_its_row_is_whole_and_marked():
    table = Table([Column("A", width=30), Column("B")], [[LONG, "short"]])
    sheet = sheet_of(Facts([("Scope", LONG)]), table)
    marked = [cell.value for row in sheet for cell in row if cell.comment]
    assert marked == [LONG, LONG] and "longer than its row" in sheet.oddFooter.center.text
    assert not sheet_of(Table([Column("A")], [["short"]])).oddFooter.center.text


def test_a_long_paragraph_goes_on_in_further_rows():
    sheet = sheet_of(Text(LONG))
    cells = [row[0] for row in sheet if "word" in str(row[0].value)]
    assert " ".join(cell.value for cell in cells) == LONG
    assert all(sheet.row_dimensions[cell.row].height < 409 for cell in cells)
