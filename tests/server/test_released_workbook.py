"""The workbook of the first release has no column keys, and must still merge when edited."""

from pathlib import Path

import openpyxl

RELEASED = Path(__file__).parents[1] / "released"
CAUSES = """
from riskreg.fmea.models import Cause
print(sorted(Cause.objects.values_list("description", "occurrence", "extra"), key=str))
"""


def test_an_edit_under_a_retitled_column_is_taken_and_can_be_set_back(new_site, tmp_path):
    site, path = new_site(), tmp_path / "demo.xlsx"
    site.command("restore", RELEASED / "0.1.0.backup")
    before = site.run(CAUSES)
    book = openpyxl.load_workbook(RELEASED / "0.1.0.xlsx")
    rows = (row for sheet in book for row in sheet.iter_rows())
    header = next(row for row in rows if "riskreg id" in [cell.value for cell in row])
    title = next(cell for cell in header if cell.value == "Cause")
    cell = title.offset(1)
    title.value, exported = "Why", cell.value
    for cell.value in ("Reworded", exported):
        book.save(path)
        site.command("import", path, "--project", "demo")
        after = site.run(CAUSES)
        assert (after == before, "Reworded" in after) == (cell.value == exported, after != before)
