"""From a spreadsheet to a signed report, as two people in two browsers."""

import openpyxl
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import editing
from tests.browser.grid import Grid
from tests.site import PASSWORD

SHEET = """AMDEC pompă;;;;;;
Element;Mod de defectare;Efect;G;Cauză;F;D
Pompă;Nu debitează;Oprirea liniei;8;Rotor înfundat;4;3
;;;8;Cuplaj rupt;2;5
;Scurgere;Pierdere de lichid;5;Garnitură uzată;6;2
"""


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def downloaded(page, folder):
    with page.expect_download() as started:
        page.get_by_role("link", name="Download journey").click(timeout=240_000)
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_upload_preview_edit_paste_conflict_tree_approve_download(page, log_in, site, tmp_path):
    press(page, "New project", "link")
    page.locator("#id_name").press_sequentially("Journey")
    press(page, "Save")
    page.get_by_role("link", name="Import a file").click()
    file = {"name": "amdec.csv", "mimeType": "text/csv", "buffer": SHEET.encode("utf-16")}
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Preview")
    expect(page.locator("main")).to_contain_text("Garnitură uzată")
    press(page, "Import")
    expect(page.locator("#register")).to_contain_text("96")

    press(page, "Worksheet grid", "link")
    page.wait_for_url("**/grid/**")
    site.add_member("second", "approver", "journey")
    other = log_in("second", PASSWORD)
    mine, theirs = Grid(page, page.url.partition("?")[0]), Grid(other, page.url.partition("?")[0])
    mine.enter(1, "occurrence", "7", "<Enter>")
    expect(mine.cell(1, "rpn")).to_have_text("168")
    mine.enter(3, "cause")
    mine.paste('Garnitură arsă\n"Ax\nîndoit"\n')
    assert mine.stored("cause")[2:] == [("Garnitură arsă",), ("Ax\nîndoit",)]
    theirs.enter(3, "cause", "Garnitură veche", "<Enter>")
    expect(theirs.problems).to_contain_text("Garnitură arsă")
    press(other, "Save mine")
    assert theirs.stored("cause")[2] == ("Garnitură veche",)

    editing.build_fault_tree(page, "journey", "No-flow", {"Blocked": 0.1, "Broken": 0.2})
    expect(editing.answer(page)).to_have_text("0.28")  # 1 − 0.9 × 0.8

    press(page, "Audit", "link")
    press(page, "Baselines", "link")
    page.locator("#id_name").fill("Design review")
    press(page, "Freeze")
    page.get_by_role("button", name="Submit").click(timeout=240_000)
    expect(page.get_by_role("button", name="Approve")).to_be_disabled()
    other.goto(page.url)
    other.get_by_label("Your password").fill(PASSWORD)
    press(other, "Approve")
    press(other, "PDF report")
    report = " ".join(
        sheet.extract_text() for sheet in PdfReader(downloaded(other, tmp_path)).pages
    )
    assert "Garnitură" in report and "0.28" in report and "DRAFT" not in report

    press(page, "Download", "link")
    press(page, "Excel workbook")
    book = openpyxl.load_workbook(downloaded(page, tmp_path))
    assert {168, "Garnitură veche"} <= {v for sheet in book for row in sheet.values for v in row}
