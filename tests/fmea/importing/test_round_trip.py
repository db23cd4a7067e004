"""An exported workbook, edited away from the site and uploaded again."""

import datetime
import io
import shutil
import subprocess

import openpyxl
import pytest
from django.utils import translation

from riskreg.documents.front import Front
from riskreg.documents.workbook import render_workbook
from riskreg.errors import InputError
from riskreg.fmea.importing import blank
from riskreg.fmea.importing.differences import worded
from riskreg.fmea.importing.titles import column_keys
from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Worksheet
from riskreg.fmea.parsing import NoWorksheet, Overrides
from riskreg.fmea.workbook import workbook_sections, worksheet_section
from riskreg.progress import no_progress
from riskreg.projects.models import ChangeSet
from tests.fmea.importing.files import ROWS, Export, look, ratings, store, stored, table
from tests.fmea.importing.test_storing import edit
from tests.fmea.parsing.sheets import csv_bytes, read_file


@pytest.fixture
def plant(project):
    store(project, table(*ROWS))
    return project


@pytest.fixture
def awkward(plant):
    """All that a sheet shows only in part, or that a spreadsheet program might alter."""
    fan, seal = (Cause.objects.get(description=name) for name in ("Dry bearing", "Worn seal"))
    Effect(mode=fan.mode, local="Heat", end="Fire", severity=9, probability=1 / 3).save()
    Action(cause=seal, description="Steps:\n1) drain\n2) dry", detection_after=1).save()
    Action(cause=seal, description="=SUM(A1)", status="cancelled", severity_after=1).save()
    Action(cause=fan, description="1) oil\n2) test", due_on=datetime.date(2026, 1, 2)).save()
    FailureMode(
        function=fan.mode.function, name="Rattles", ratio=1 / 3, item_rate=7, item_rate_unit="fit"
    ).save()
    extra = {"Status": "#N/A", "Cost": 12.5, "Code": "007"}
    edit(
        "Air",
        prevention_control=" two\r\nlines\u00a0 ",
        detection_control="x" * 40_000,
        extra=extra,
    )
    return plant


def upload(project, export, **choices):
    return store(project, export.saved(), "plant.xlsx", **choices)


def assert_changes_nothing(project, data):
    before = ChangeSet.objects.count()
    parsed = look(project, data, "plant.xlsx")
    assert [(p.returned, p.merge.changes, p.merge.conflicts, p.notes) for p in parsed.plans] == [
        (True, [], [], [])
    ]
    assert "Nothing changed" in store(project, data, "plant.xlsx", delete=("*",))
    assert ChangeSet.objects.count() == before


def test_every_exported_column_is_known_on_the_way_back(awkward):
    titles = [title for title in Export(awkward).columns if not title.startswith("riskreg")]
    assert set(titles) - column_keys().keys() == {"Code", "Cost", "Drawing"}


def test_export_then_import_changes_nothing_even_when_sorted(awkward):
    export = Export(awkward)
    assert_changes_nothing(awkward, export.data)
    rows = export.values()[::-1]
    assert_changes_nothing(awkward, export.replace(rows).saved())


def test_a_sort_that_leaves_the_hidden_columns_behind(plant):
    export = Export(plant)
    rows = export.values()
    mixed = [seen[:-2] + hidden[-2:] for seen, hidden in zip(rows[::-1], rows, strict=True)]
    assert_changes_nothing(plant, export.replace(mixed).saved())


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_saving_in_libreoffice_changes_nothing(awkward, tmp_path, kind):
    (tmp_path / "plant.xlsx").write_bytes(Export(awkward).data)
    profile = f"-env:UserInstallation={(tmp_path.parent / 'office').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        kind,
        "--outdir",
        "out",
        "plant.xlsx",
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    assert_changes_nothing(awkward, (tmp_path / "out" / f"plant.{kind}").read_bytes())


def test_a_workbook_exported_in_another_language(awkward):
    with translation.override("ro"):
        data = render_workbook(workbook_sections(awkward, no_progress))
    assert_changes_nothing(awkward, data)


def test_an_old_export_does_not_undo_the_sites_work(plant):
    data = Export(plant).data
    edit("Air", occurrence=9)
    Cause.objects.get(description="Loose bolt").delete()
    Cause(mode=FailureMode.objects.first(), description="Frost").save()
    assert_changes_nothing(plant, data)


def test_edits_to_different_cells_of_one_row_both_hold(plant):
    export = Export(plant).set("Worn seal", {"O": 5, "Status": "Done", "O after": 2})
    edit("Worn seal", detection=6)
    action = Action.objects.get()
    action.owner = "Design"
    action.save()
    assert upload(plant, export) == "Rows changed: 1."
    action.refresh_from_db()
    assert ratings(plant)["Worn seal"] == (8, 5, 6)
    assert (action.owner, action.status, action.occurrence_after) == ("Design", "done", 2)


def test_a_conflict_is_shown_and_decided_cell_by_cell(plant):
    export = Export(plant).set("Air", {"O": 5, "D": 5})
    edit("Air", occurrence=9, detection=9)
    first, second = look(plant, export.saved()).plans[0].merge.conflicts
    assert first[1:] == ("occurrence", 2, 9, 5)
    with pytest.raises(InputError, match="nothing was stored"):
        upload(plant, export, conflicts={first.id: "file"})
    upload(plant, export, conflicts={first.id: "file", second.id: "site"})
    assert ratings(plant)["Air"] == (3, 5, 9)


def test_a_decision_lapses_when_the_site_changes_again(plant):
    export = Export(plant).set("Air", {"O": 5})
    edit("Air", occurrence=9)
    (conflict,) = look(plant, export.saved()).plans[0].merge.conflicts
    edit("Air", occurrence=10)
    with pytest.raises(InputError):
        upload(plant, export, conflicts={conflict.id: "file"})


def test_a_row_edited_in_the_file_and_deleted_on_the_site_is_a_conflict(plant):
    export = Export(plant).set("Air", {"O": 5})
    Cause.objects.get(description="Air").delete()
    assert "Nothing changed" in upload(plant, export, conflicts={"": "site"})
    upload(plant, export, conflicts={"": "file"})
    assert ratings(plant)["Air"] == (3, 5, 2)
    assert "Nothing changed" in upload(plant, export)


def test_added_copied_and_removed_rows(plant):
    export = Export(plant)
    seal, bolt, _air, fan = export.values()
    export.replace([seal, list(bolt), bolt, fan]).set(export.top + 2, {"Cause": "Cracked bolt"})
    export.add({"Item": "Valve", "Failure mode": "Sticks", "S": 4, "Cause": "Scale", "O": 2})
    assert upload(plant, export).startswith("Rows added: 2. Rows that the file no longer has")
    assert list(ratings(plant)) == [
        "Worn seal",
        "Cracked bolt",
        "Loose bolt",
        "Air",
        "Dry bearing",
        "Scale",
    ]
    (missing,) = look(plant, export.saved()).plans[0].merge.missing
    assert upload(plant, export, delete=(missing.key,)) == "Rows deleted: 1."
    assert len(stored(plant)) == 5


def test_a_filtered_export_has_no_missing_rows(plant):
    section = worksheet_section(Worksheet.objects.get(), stored(plant)[:1])
    assert (
        upload(plant, Export(plant, [section]).set("Worn seal", {"D": 9}), delete=("*",))
        == "Rows changed: 1."
    )


def test_one_rows_edit_never_reaches_the_rows_it_shares_with(plant):
    upload(plant, Export(plant).set("Loose bolt", {"S": 10}).set("Air", {"Failure mode": "Knocks"}))
    assert [(row.failure_mode, row.before.severity) for row in stored(plant)[:3]] == [
        ("Leaks", 8),
        ("Leaks", 10),
        ("Knocks", 3),
    ]


def test_a_mode_renamed_in_all_its_rows_stays_the_same_record(plant):
    before = FailureMode.objects.get(name="Leaks").uid, Effect.objects.get(end="No draught").uid
    export = Export(plant).set("Dry bearing", {"S": 7})
    for cause in ("Worn seal", "Loose bolt", "Air"):
        export.set(cause, {"Failure mode": "Drips"})
    upload(plant, export)
    assert (FailureMode.objects.get(name="Drips").uid, Effect.objects.get(severity=7).uid) == before


def test_numbered_entries_and_a_cause_for_a_mode_that_had_none(awkward):
    export = Export(awkward)
    export.set("Dry bearing", {"S of each effect": "1) 6\n2) 7", "Mode ratio α": 0.5})
    export.set("Loose bolt", {"Recommended action": "1) Torque\n2) Wire", "Owner": "2) Shop"})
    export.set("", {"Cause": "Loose guard", "O": 2})
    upload(awkward, export)
    rows = {row.cause: row for row in stored(awkward)}
    assert [(e.severity, e.probability) for e in rows["Dry bearing"].effects] == [
        (6, None),
        (7, 1 / 3),
    ]
    assert [(a.description, a.owner) for a in rows["Loose bolt"].actions] == [
        ("Torque", ""),
        ("Wire", "Shop"),
    ]
    assert (rows["Loose guard"].failure_mode, len(rows)) == ("Rattles", 5)
    assert "Nothing changed" in upload(awkward, export)


def test_a_bad_cell_is_named_and_leaves_the_stored_value(plant):
    export = Export(plant).set("Air", {"O": 11, "D": 7.5, "Due date": "soon"})
    assert len(look(plant, export.saved()).warnings) == 3
    assert "Nothing changed" in upload(plant, export)


def test_coded_ratings_go_out_and_come_back(project):
    data = csv_bytes("Failure mode|Cause|Severity|Probability", "Open|Wear|I|B")
    store(project, data, overrides=Overrides(letters="a-worst"))
    upload(project, Export(project).set("Wear", {"Severity": "III"}))
    assert ratings(project) == {"Wear": (2, 4, None)}


def test_an_export_fills_another_project(awkward, other_project):
    store(other_project, Export(awkward).data, "plant.xlsx")

    def facts(project):
        return [
            (r.item, r.failure_mode, r.cause, r.before[:5], r.after[:5], len(r.actions))
            for r in stored(project)
        ]

    assert facts(other_project) == facts(awkward)
    assert Worksheet.objects.get(project=other_project).name == "line"


def test_the_blank_template_is_read_once_it_is_filled_in(db):
    export = render_workbook(blank.sections())
    with pytest.raises(NoWorksheet, match="empty"):
        read_file(export)
    book = openpyxl.load_workbook(io.BytesIO(export))
    row = next(cells[0].row for cells in book.active.iter_rows() if cells[0].value == "Item") + 1
    values = "Pump|Move|Leaks|Wet|4|Seal|Rule|3|Test|2|Fix|Shop|2026-01-02|Done|Fixed|4|1|2"
    for column, value in enumerate(values.split("|"), 1):
        book.active.cell(row, column, value)
    book.save(file := io.BytesIO())
    (sheet,) = read_file(file.getvalue()).worksheets
    (found,) = sheet.rows
    assert (found.ratings, found.ratings_after, found.extra) == ((4, 3, 2), (4, 1, 2), ())
    assert (sheet.scale, found.actions[0].status) == ((10, 10, 10), "done")


def unread(project, export):
    notes = look(project, export.saved(), "plant.xlsx").warnings
    return [note.where.split("!")[-1] for note in notes if "not read back" in note.message]


def test_edits_that_are_not_read_back_are_named(plant):
    export = Export(plant).set("Air", {"RPN": 999}).set("Loose bolt", {"O": 9})
    kind = next(c for row in export.sheet.iter_rows() for c in row if c.value == "Design FMEA")
    owner = next(
        c for row in export.book["Actions"].iter_rows() for c in row if c.value == "Service"
    )
    kind.value, owner.value = "Other", "Quality"
    rpn = export.sheet.cell(export.row("Air"), export.columns["RPN"])
    assert unread(plant, export) == [cell.coordinate for cell in (kind, rpn, owner)]


def test_scores_that_the_site_has_changed_since_are_no_edits(plant):
    export = Export(plant)
    edit("Worn seal", occurrence=9)
    assert unread(plant, export) == []


def retyped(export, old, new, sheet=None):
    cells = (cell for row in (sheet or export.sheet).iter_rows() for cell in row)
    cell = next(cell for cell in cells if cell.value == old)
    cell.value = new
    return cell.coordinate


def retitle(**values):
    worksheet = Worksheet.objects.get()
    for name, value in values.items():
        setattr(worksheet, name, value)
    worksheet.save()


def test_the_title_block_is_merged_field_by_field(plant):
    day = datetime.date(2026, 1, 2)
    retitle(number="007", revision="A", subject="Line", team="Design", revised_on=day)
    retitle(responsible="Team", extra={"Customer": "Dairy", "Revised on": "May"})
    export = Export(plant)
    assert_changes_nothing(plant, export.data)
    for old, new in (("A", "B"), ("Line", None), ("Dairy", "Brewery"), ("Design", "Quality")):
        retyped(export, old, new)
    retyped(export, datetime.datetime(2026, 1, 2), "25.03.2026")
    retitle(number="008", team="Service")
    (conflict,) = look(plant, export.saved()).plans[0].merge.conflicts
    assert worded(conflict)[1:] == ("Title block", "Team", "Design", "Service", "Quality")
    assert upload(plant, export, conflicts={"": "site"}) == "Fields changed in the title block: 4."
    now = Worksheet.objects.get()
    assert (now.number, now.revision, now.subject, now.team) == ("008", "B", "", "Service")
    assert now.extra == {"Customer": "Brewery", "Revised on": "May"}
    assert now.revised_on == datetime.date(2026, 3, 25)


def test_an_edit_to_the_list_of_actions_is_named_after_the_site_has_changed(plant):
    export = Export(plant)
    cell = retyped(export, "Open, overdue", "Done", export.book["Actions"])
    edit("Air", occurrence=9)
    assert unread(plant, export) == [cell]


def test_a_sheet_of_rows_added_to_an_export_is_named(plant):
    export = Export(plant)
    added = export.book.create_sheet("Line 2")
    added.append(["Failure mode", "S", "O", "D"])
    added.append(["Sticks", 8, 3, 2])
    assert [note.where for note in look(plant, export.saved()).warnings] == ["Line 2"]


def test_the_line_that_dates_an_export_is_no_edit(plant):
    front = Front("Plant", organisation="Works", date=datetime.date(2026, 1, 2))
    assert_changes_nothing(plant, render_workbook(workbook_sections(plant, no_progress), front))
