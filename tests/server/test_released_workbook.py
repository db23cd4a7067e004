"""The workbook of the first release has no column keys, and must still merge when edited."""

import json
from pathlib import Path

import openpyxl

RELEASED = Path(__file__).parents[1] / "released"
CAUSES = """
import json
from riskreg.fmea.models import Cause
print(json.dumps(list(Cause.objects.values_list("description", "extra"))))
"""


def causes(site):
    return sorted([text, str(extra)] for text, extra in json.loads(site.run(CAUSES)))


def test_an_edit_under_a_retitled_column_is_taken_and_can_be_set_back(new_site, tmp_path):
    site, path = new_site(), tmp_path / "demo.xlsx"
    site.command("restore", RELEASED / "0.1.0.backup")
    before = causes(site)
    book = openpyxl.load_workbook(RELEASED / "0.1.0.xlsx")
    for sheet in book:
        sheet._images.clear()  # openpyxl cannot save a picture twice
    rows = (row for sheet in book for row in sheet.iter_rows())
    header = next(row for row in rows if "riskreg id" in [cell.value for cell in row])
    title = next(cell for cell in header if cell.value == "Cause")
    cell = title.offset(1)
    title.value, exported = "Why", cell.value
    for cell.value in ("Reworded", exported):
        book.save(path)
        site.command("import", path, "--project", "demo")
        assert causes(site) == sorted(
            [cell.value if text == exported else text, *rest] for text, *rest in before
        )
