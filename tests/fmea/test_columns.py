"""The one definition of the columns, and what is stored and printed from it."""

import hashlib
import io
import json
import zlib

import pytest
from django.contrib.admin.utils import get_fields_from_path
from pypdf import PdfReader

from riskreg.fmea.columns import COLUMNS, columns_of
from riskreg.fmea.importing.models import LastImport
from riskreg.fmea.models import Cause, Worksheet
from riskreg.fmea.rows import MODELS
from tests.fmea.importing.files import AIR, ROWS, SEAL, Export, look, ratings, store, table

# The rows SEAL and AIR, as release 0.1.0 stored and hashed them.
FIRST_RELEASE = (
    b'[["Pump","Move water","","Leaks","",null,null,null,"Worn seal","",3,"",2,"",'
    b'[["","","Wet floor",8,null]],[["Change the seal","Service","2025-03-25","open","",null,8,1,2]'
    b'],[["Drawing","D-1"]]],["Pump","Move water","","Leaks","",null,null,null,"Air","",2,"",2,"",'
    b'[["","","Noise",3,null]],[],[]]]'
)


def test_each_column_names_a_field_of_its_type():
    types = {"text": "TextField", "rating": "PositiveSmallIntegerField", "date": "DateField"}
    types |= {"fraction": "FloatField", "amount": "FloatField", "status": "CharField"}
    for column in columns_of(*MODELS):
        (field,) = get_fields_from_path(MODELS[column.record], column.field)
        assert field.get_internal_type().replace("Char", "Text") == (
            types[column.type].replace("Char", "Text")
        ), column.key
    assert COLUMNS["rpn_after"].computed and not COLUMNS["severity_after"].computed


def check_first_release_import(project):
    store(project, table(SEAL, AIR))
    assert Worksheet.objects.get().source_digest == hashlib.sha256(FIRST_RELEASE).hexdigest()
    LastImport.objects.update(lines=zlib.compress(FIRST_RELEASE))
    cause = Cause.objects.get(description="Worn seal")
    cause.detection = 4
    cause.save()
    (plan,) = look(project, table(SEAL.replace("|3|2|", "|5|2|"), AIR)).plans
    assert ([c.field for c in plan.merge.changes], plan.merge.conflicts) == (["occurrence"], [])
    store(project, table(SEAL.replace("|3|2|", "|5|2|"), AIR))
    assert ratings(project) == {"Worn seal": (8, 5, 4), "Air": (3, 2, 2)}


def test_an_import_of_the_first_release_keeps_its_digest_and_merges(project):
    check_first_release_import(project)


def test_lines_are_stored_by_key(project):
    store(project, table(AIR))
    (line,) = json.loads(zlib.decompress(LastImport.objects.get().lines))
    assert (line["cause"], line["effects"]) == ("Air", [{"end": "Noise", "severity": 3}])


@pytest.mark.parametrize("known_by", ["title", "key"])
def test_an_edit_in_the_list_of_actions_is_found_wherever_its_column_is(project, known_by):
    store(project, table(*ROWS))
    export = Export(project)
    sheet = export.book["Actions"]
    sheet.insert_cols(1, 2)
    cells = {cell.value: cell for row in sheet.iter_rows() for cell in row}
    if known_by == "key":
        cells["Owner"].value = "Who"
    else:
        for cell in sheet[cells["riskreg:owner"].row]:
            cell.value = None
    assert look(project, export.saved(), "plant.xlsx").warnings == []
    cells["Service"].value = "Quality"
    (note,) = look(project, export.saved(), "plant.xlsx").warnings
    assert note.where == f"Actions!{cells['Service'].coordinate}"


def printed_form(client, query=""):
    url = f"{Worksheet.objects.get().get_absolute_url()}rows.pdf"
    assert url in client.get(url.removesuffix("rows.pdf")).text
    pages = PdfReader(io.BytesIO(client.get(url + query).getvalue())).pages
    texts = (" ".join(page.extract_text().split()) for page in pages)
    return [text for text in texts if "Failure mode" in text]


def test_a_worksheet_prints_from_its_page_with_shared_cells_merged(project, client_as):
    valve = "Valve|Move water|Leaks|Wet floor|8|Grit|2|2||||||"
    store(project, table(*ROWS[1:3], ROWS[1].replace("Loose", "Bent"), valve))
    (page,) = printed_form(client_as("viewer"))
    # The bent bolt is not next to the loose one, and the valve's mode and effect are its own.
    counts = {"Pump": 1, "Move water": 2, "Leaks": 2, "Wet floor": 3, "bolt": 2}
    assert {text: page.count(text) for text in counts} == counts
    (page,) = printed_form(client_as("viewer"), "?q=grit")
    assert "Grit" in page and "Filtered rows" in page and "Pump" not in page


def test_merged_cells_are_repeated_after_a_page_break(project, client_as):
    store(project, table(*(AIR.replace("Air", f"Air {n}") for n in range(70))))
    pages = printed_form(client_as("viewer"))
    assert len(pages) > 1
    assert {page.count(text) for page in pages for text in ("Pump", "Leaks", "Noise")} == {1}
