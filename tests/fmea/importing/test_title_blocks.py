"""All that stands above a worksheet's header is stored, and comes back out."""

import datetime

import pytest

from riskreg.fmea.models import Worksheet
from tests.fmea.importing.files import HEADER, ROWS, Export, look, store
from tests.fmea.parsing.sheets import csv_bytes

BLOCK = (
    "Design Failure Mode and Effects Analysis",
    "Company Name:|Acme||Subject:|System||DFMEA ID Number:|D-7",
    "Engineering Location:|North site||DFMEA Revision Date:|2026-03-02||Shift:|Night",
    "Confidentiality Level:|Internal||Customer: Dairy||Customer: Brewery",
    "For the spring audit|Keep for ten years",
)
KEPT = {
    "Title": BLOCK[0],
    "Company": "Acme",
    "Location": "North site",
    "Confidentiality": "Internal",
    "Shift": "Night",
    "Customer": "Dairy",
    "Customer (2)": "Brewery",
    "Other text in the title block": "For the spring audit; Keep for ten years",
}


def under(*block):
    return csv_bytes(*block, "", HEADER, *ROWS)


def test_every_field_is_kept_and_travels_through_an_export(project, other_project):
    store(project, under(*BLOCK))
    data = Export(project).data
    assert not look(project, data, "plant.xlsx").warnings
    assert "Nothing changed" in store(project, data, "plant.xlsx")
    store(other_project, data, "plant.xlsx")
    first, second = Worksheet.objects.all()
    assert first.extra == KEPT
    assert set(KEPT.values()) <= set(second.extra.values())
    for sheet in (first, second):
        facts = sheet.subject, sheet.number, sheet.revised_on
        assert facts == ("System", "D-7", datetime.date(2026, 3, 2))


def test_values_under_their_labels(project):
    store(project, under("Company|Customer|Prepared by", "Acme|Dairy|Quality"))
    sheet = Worksheet.objects.get()
    assert (sheet.extra, sheet.prepared_by) == ({"Company": "Acme", "Customer": "Dairy"}, "Quality")


@pytest.mark.parametrize("old", ["Acme", "Night", "ten years"])
def test_any_field_that_differs_in_a_later_file_is_named(project, old):
    store(project, under(*BLOCK))
    assert not look(project, under(*BLOCK)).warnings
    (note,) = look(project, under(*(line.replace(old, "New") for line in BLOCK))).warnings
    assert "New" in note.message


def test_a_column_that_is_deleted_takes_no_field_of_the_title_block_with_it(project):
    store(project, under(*BLOCK))
    export = Export(project)
    cell = next(c for row in export.sheet.iter_rows() for c in row if c.value == "D-7")
    for span in list(export.sheet.merged_cells.ranges):
        export.sheet.unmerge_cells(str(span))
    export.sheet.delete_cols(cell.column)
    assert "Nothing changed" in store(project, export.saved(), "plant.xlsx")


def test_a_banner_with_a_colon_is_the_title(project):
    store(project, under("Design FMEA: pump", "Shift: Night"))
    assert Worksheet.objects.get().extra == {"Title": "Design FMEA: pump", "Shift": "Night"}


@pytest.mark.parametrize("label", ["Design FMEA", "Type of analysis", "Pump", "Night", "Team"])
def test_a_field_labelled_like_another_cell_of_the_block_is_no_edit(project, label):
    store(project, under("Team: Quality"))
    sheet = Worksheet.objects.get()
    sheet.name, sheet.extra = "Pump", {"Shift": "Night", label: "kept"}
    sheet.save()
    data = Export(project).data
    assert not look(project, data, "plant.xlsx").warnings
    assert "Nothing changed" in store(project, data, "plant.xlsx")
