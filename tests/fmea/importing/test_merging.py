"""Edits made in a downloaded worksheet while colleagues work on the site."""

import datetime
import re
import shutil
import subprocess
import zlib

import pytest

from riskreg.errors import InputError
from riskreg.fmea.importing import preview
from riskreg.fmea.importing.differences import worded
from riskreg.fmea.importing.models import LastImport
from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Function, Worksheet
from riskreg.projects.models import Component
from tests.fmea.importing.downloads import Download
from tests.fmea.importing.files import (
    AIR,
    BOLT,
    FAN,
    ROWS,
    SEAL,
    Export,
    look,
    ratings,
    store,
    stored,
    table,
)
from tests.fmea.importing.test_storing import edit


@pytest.fixture
def plant(project):
    store(project, table(*ROWS))
    save(FailureMode.objects.get(name="Leaks"), ratio=0.25, item_rate=100)
    return project


@pytest.fixture
def download(client_as, project):
    return lambda *arguments: Download(client_as("editor"), *arguments)


def save(record, **values):
    for name, value in values.items():
        setattr(record, name, value)
    record.save()


def upload(project, file, name="", **choices):
    return store(project, file.saved(), name or file.name, **choices)


def merged(project, file, name="", **choices):
    return look(project, file.saved(), name or file.name, **choices).plans[0].merge


def warnings(project, file):
    return [str(note.message) for note in look(project, file.saved(), file.name).warnings]


def actions():
    return list(Action.objects.values_list("description", "owner"))


def test_a_typed_row_joins_its_mode_as_the_site_has_changed_it(plant, download):
    file, leaks = download(), FailureMode.objects.get(name="Leaks")
    typed = {"Item": "Pump", "Function": "Move water", "Failure mode": "Leaks", "Cause": "Frost"}
    file.rows.append(typed | {"Effect": "Wet floor", "S": 8})
    save(leaks, name="Drips", ratio=0.3)
    save(Effect.objects.get(end="Wet floor"), severity=9)
    save(Component.objects.get(name="Pump"), name="Main pump")
    assert upload(plant, file) == "Rows added: 1."
    assert Cause.objects.get(description="Frost").mode == leaks
    assert (ratings(plant)["Frost"][0], Effect.objects.count()) == (9, 3)
    assert "Nothing changed" in upload(plant, file)


def test_the_mode_is_found_though_the_site_has_replaced_all_its_rows(plant, download):
    file, seizes = download(), FailureMode.objects.get(name="Seizes")
    file.copy("Dry bearing", Cause="Dust")
    Cause.objects.create(mode=seizes, description="Heat")
    Cause.objects.get(description="Dry bearing").delete()
    save(seizes, name="Jams")
    save(seizes.effects.get(), severity=9)
    upload(plant, file)
    assert [
        (r.failure_mode, r.cause, r.before.severity) for r in stored(plant) if r.item == "Fan"
    ] == [("Jams", "Dust", 9), ("Jams", "Heat", 9)]


def test_an_own_file_that_adds_a_cause_joins_the_renamed_mode(plant):
    save(FailureMode.objects.get(name="Leaks"), name="Drips")
    store(plant, table(SEAL, BOLT, BOLT.replace("Loose bolt", "Frost"), AIR, FAN))
    assert Cause.objects.get(description="Frost").mode.name == "Drips"
    assert FailureMode.objects.count() == 2


def test_one_decision_settles_a_figure_for_the_whole_mode(plant, download):
    file = download()
    for cause in ("Worn seal", "Loose bolt", "Air"):
        file.row(cause)["Mode ratio α"] = 0.4
    save(FailureMode.objects.get(name="Leaks"), ratio=0.3)
    (conflict,) = merged(plant, file).conflicts
    upload(plant, file, conflicts={conflict.id: "file"})
    assert FailureMode.objects.get(name="Leaks").ratio == 0.4


def test_a_figure_changed_in_some_rows_of_a_mode_is_warned_of(plant, download):
    file = download()
    file.row("Air")["Mode ratio α"] = 0.4
    (warning,) = warnings(plant, file)
    assert "separate failure modes" in warning


def test_a_filtered_file_changes_a_modes_figure_and_only_its_own_rows_ratings(plant, download):
    file = download("xlsx", "?q=bolt")
    file.row("Loose bolt").update({"Mode ratio α": 0.4, "S": 10})
    upload(plant, file)
    assert FailureMode.objects.get(name="Leaks").ratio == 0.4
    assert (ratings(plant)["Worn seal"][0], ratings(plant)["Loose bolt"][0]) == (8, 10)


@pytest.mark.parametrize("cause", ["", "Loose guard"])
def test_a_mode_with_no_cause_gets_one_on_the_site_and_is_edited_in_the_file(
    plant, download, cause
):
    mode = FailureMode.objects.create(function=Function.objects.last(), name="Rattles")
    file = download()
    file.row("").update({"Failure mode": "Knocks", "Cause": cause})
    Cause.objects.create(mode=mode, description="Bent blade")
    upload(plant, file)
    assert "Nothing changed" in upload(plant, file)
    causes = FailureMode.objects.get(name="Knocks", pk=mode.pk).causes.all()
    assert {c.description for c in causes} == {"Bent blade", cause} - {""}


@pytest.fixture
def seals(worksheet):
    for parent in ("Pump", "Valve"):
        above = Component.objects.create(project=worksheet.project, name=parent)
        seal = Component.objects.create(project=worksheet.project, name="Seal", parent=above)
        function = Function.objects.create(worksheet=worksheet, component=seal, name="Hold")
        mode = FailureMode.objects.create(function=function, name="Leaks")
        Cause.objects.create(mode=mode, description=f"{parent} wear")
    return worksheet.project


def parent_of(cause):
    return Cause.objects.get(description=cause).mode.function.component.parent.name


@pytest.mark.parametrize("parent", ["Pump", "Valve"])
@pytest.mark.parametrize("sign", ["id", "label"])
def test_a_copied_row_stays_under_its_own_seal(seals, download, parent, sign):
    file = download()
    assert file.row(f"{parent} wear")["Which item"] == f"Seal ({parent})"
    if sign == "id":
        del file.titles["Which item"]
    file.copy(f"{parent} wear", sign == "id", Cause="Dirt")
    file.copy(f"{parent} wear", sign == "id", Cause="Heat", Function="Guide")
    assert warnings(seals, file) == []
    upload(seals, file)
    assert (parent_of("Dirt"), parent_of("Heat"), FailureMode.objects.count()) == (
        parent,
        parent,
        3,
    )


def test_the_preview_says_which_seal_each_row_is_about(seals, download):
    file = download()
    file.copy("Pump wear", Cause="Dirt")
    file.row("Valve wear")["O"] = 4
    file.rows.remove(file.row("Pump wear"))
    file.rows[-1] |= {"riskreg id": None, "O": 9, "D": 9}
    shown = preview.blocks(look(seals, file.saved(), file.name))
    cells = [str(cell) for block in shown for row in getattr(block, "rows", ()) for cell in row]
    assert {cell for cell in cells if "›" in cell} == {
        "Seal (Valve) › Leaks › Valve wear",
        "Seal (Pump) › Leaks › Dirt",
        "Seal (Pump) › Leaks › Pump wear",
    }


def test_a_row_that_does_not_say_which_seal_goes_under_the_one_above_with_a_warning(
    seals, download
):
    file = download()
    file.rows.append({"Item": "Seal", "Function": "Hold", "Failure mode": "Leaks", "Cause": "Dirt"})
    (warning,) = warnings(seals, file)
    assert "Seal (Valve)" in warning
    upload(seals, file)
    assert parent_of("Dirt") == "Valve"


def test_functions_of_two_seals_that_get_one_name_stay_apart(seals, download):
    file = download()
    for row in file.rows:
        row["Function"] = "Keep in"
    upload(seals, file)
    assert [parent_of(f"{name} wear") for name in ("Pump", "Valve")] == ["Pump", "Valve"]


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_a_cell_set_back_goes_back_and_a_reworded_row_is_not_added_twice(
    plant, download, extension
):
    file = download(extension)
    file.row("Air")["O"] = 5
    added = file.copy("Air", Cause="Frots")
    upload(plant, file)
    file.row("Air")["O"] = 2
    added.update(Cause="Frost", D=9)
    assert upload(plant, file) == "Rows changed: 2."
    assert [ratings(plant)[cause] for cause in ("Air", "Frost")] == [(3, 2, 2), (3, 5, 9)]
    file.rows.remove(added)
    assert upload(plant, file, delete=("*",)) == "Rows deleted: 1."


def test_a_title_field_set_back_goes_back(plant):
    save(Worksheet.objects.get(), revision="A")
    export = Export(plant)
    cell = next(c for row in export.sheet.iter_rows() for c in row if c.value == "A")
    for cell.value in ("B", "A"):
        store(plant, export.saved(), "plant.xlsx")
        assert Worksheet.objects.get().revision == cell.value


def test_a_column_deleted_or_a_cell_spoilt_after_an_import_sets_nothing_back(plant, download):
    file = download()
    file.row("Worn seal").update({"O": 5, "D": 6, "Owner": "Shop", "Drawing": "D-2"})
    upload(plant, file)
    file.row("Worn seal")["D"] = "six"
    for title in ("O", "Owner", "Drawing"):
        del file.titles[title]
    assert "Nothing changed" in upload(plant, file)


def test_a_second_download_does_not_undo_the_first(plant, download):
    first, second = download(), download()
    first.row("Air")["O"], second.row("Air")["D"] = 5, 7
    for file in (first, second):
        upload(plant, file)
    assert ratings(plant)["Air"] == (3, 5, 7)


@pytest.mark.parametrize("name", ["plant.xlsx", "plant, design.xlsx"])
def test_a_second_copy_of_one_download_asks_before_it_undoes_the_first(plant, download, name):
    file = download()
    file.row("Air")["O"] = 5
    upload(plant, file)
    file.row("Air").update(O=2, D=7)
    (conflict,) = merged(plant, file, name).conflicts
    assert conflict[1:] == ("occurrence", 5, 5, 2)
    upload(plant, file, name, conflicts={"": "site"})
    assert ratings(plant)["Air"] == (3, 5, 7)


def test_deleting_every_missing_row_asks_about_one_edited_on_the_site(plant, download):
    file = download()
    file.rows.remove(file.row("Air"))
    edit("Air", occurrence=9)
    (conflict,) = merged(plant, file, delete=("*",)).conflicts
    assert worded(conflict)[-2:] == ("Occurrence: 9", "The row is deleted")
    with pytest.raises(InputError, match="nothing was stored"):
        upload(plant, file, delete=("*",))
    assert upload(plant, file, delete=("*",), conflicts={"": "file"}) == "Rows deleted: 1."


def without_action(file):
    file.row("Worn seal").update(dict.fromkeys(("Recommended action", "Owner", "Due date")))
    return file


def test_the_file_removes_an_action_while_the_site_adds_another(plant, download):
    file = without_action(download())
    added = Action.objects.create(cause=Action.objects.get().cause, description="Test", cost=40)
    upload(plant, file)
    assert list(Action.objects.values_list("pk", "description", "cost")) == [(added.pk, "Test", 40)]


def test_an_action_removed_in_the_file_and_edited_on_the_site_is_a_conflict(plant, download):
    file = without_action(download())
    save(Action.objects.get(), owner="Shop")
    (conflict,) = merged(plant, file).conflicts
    assert (worded(conflict).field, worded(conflict).file) == ("Action", "(removed)")


def test_an_edit_never_lands_on_an_action_that_replaced_its_own(plant, download):
    file, old = download(), Action.objects.get()
    file.row("Worn seal")["Owner"] = "Shop"
    Action.objects.create(cause=old.cause, description="Test", owner="Service")
    old.delete()
    upload(plant, file, conflicts={"": "file"})
    assert actions() == [("Test", "Service"), ("Change the seal", "Shop")]


def test_an_action_that_is_renumbered_keeps_its_record_and_its_rating(plant, download):
    second = Action.objects.create(cause=Action.objects.get().cause, description="Test")
    save(second, detection_after=1)
    file = without_action(download())
    file.row("Worn seal").update({"Recommended action": "Test", "Status": "Open"})
    save(second, owner="Shop")
    upload(plant, file)
    kept = Action.objects.values_list("pk", "owner", "occurrence_after", "detection_after")
    assert list(kept) == [(second.pk, "Shop", None, 1)]


def test_a_completion_date_makes_the_action_done(plant, download):
    file = download()
    file.row("Worn seal")["Completion date"] = datetime.date(2025, 4, 1)
    upload(plant, file)
    assert Action.objects.get().status == "done"
    assert "Nothing changed" in upload(plant, file)


def assert_one_edit(project, data, name="plant.xlsx"):
    before = [row.extra for row in stored(project)]
    assert store(project, data, name) == "Rows changed: 1."
    assert ratings(project)["Trapped air"] == (3, 5, 2)
    assert [row.extra for row in stored(project)] == before


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
@pytest.mark.parametrize("change", ["retitled", "reversed", "deleted"])
def test_columns_are_known_whatever_their_title_and_place(plant, download, extension, change):
    file = download(extension)
    file.row("Air").update(Cause="Trapped air", O=5)
    file.titles.update({"Cause": "Why", "RPN": "Score", "Drawing": "Plan"})
    if change == "reversed":
        file.titles = dict(reversed(file.titles.items()))
    for title in ("Function", "S", "Owner") if change == "deleted" else ():
        del file.titles[title]
    assert len(warnings(plant, file)) == 3
    assert_one_edit(plant, file.saved(), file.name)


def test_two_titles_that_change_places(plant, download):
    file = download()
    file.row("Air").update(Cause="Trapped air", O=5)
    file.titles.update({"Cause": "Function", "Function": "Cause"})
    assert_one_edit(plant, file.saved())


def test_columns_that_move_and_leave_their_keys_behind(plant, download):
    file = download()
    file.row("Air").update(Cause="Trapped air", O=5)
    file.titles = dict(reversed(file.titles.items()))
    file.keys = dict(zip(file.titles, file.keys.values(), strict=True))
    assert_one_edit(plant, file.saved())


@pytest.mark.parametrize("extension", ["xlsx", "csv"])
def test_an_empty_column_is_retitled_and_filled_beside_a_new_one(plant, download, extension):
    file = download(extension)
    file.titles = {"Note": "Note", **file.titles, "Prevention control": "Avoided by"}
    file.row("Air").update({"Prevention control": "Bleed valve", "Note": "Ask"})
    upload(plant, file)
    air = Cause.objects.get(description="Air")
    assert (air.prevention_control, air.extra) == ("Bleed valve", {"Note": "Ask"})


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_the_keys_survive_libreoffice(plant, tmp_path):
    export = Export(plant).set("Air", {"Action taken": "Bled"})
    for title in ("Recommended action", "Action taken", "Cause"):
        export.set(export.top, {title: f"Our {title[0]}"})
    (tmp_path / "plant.xlsx").write_bytes(export.saved())
    profile = f"-env:UserInstallation={(tmp_path.parent / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    subprocess.run([*command, "plant.xlsx"], cwd=tmp_path, check=True, timeout=180)
    data = (tmp_path / "out" / "plant.xlsx").read_bytes()
    assert store(plant, data, "plant.xlsx") == "Rows changed: 1."
    assert Action.objects.get(cause__description="Air").taken == "Bled"


def test_a_csv_export_of_awkward_values_changes_nothing(plant, download):
    extra = {"Requirement": "+5 V", "Share": 1 / 3, "Known": True, "Status": "'=A1"}
    edit(
        "Air", description="- air", prevention_control="'=x", detection_control="@a\nb", extra=extra
    )
    save(FailureMode.objects.get(name="Leaks"), item_rate=1.125, operating_time=2.5e-7)
    save(Effect.objects.get(end="Noise"), probability=1 / 3, local="=Hum")
    Effect.objects.create(mode=FailureMode.objects.get(name="Seizes"), end="-", probability=1 / 7)
    data = download("csv").data
    assert not look(plant, data, "plant.csv").warnings
    assert "Nothing changed" in store(plant, data, "plant.csv")


def test_a_workbook_with_no_history_behind_it_asks_before_it_restores_a_row(plant, download):
    file = download("csv")
    stamp = list(file.titles)[-1]
    file.titles[stamp] = re.sub(r",[^,]*(,.*,whole).*", r",\1", stamp, count=1)
    Cause.objects.get(description="Air").delete()
    found = merged(plant, file)
    assert (found.added, [c.field for c in found.conflicts]) == ([], ["row"])


def test_an_import_as_the_first_release_remembered_it_still_merges(project):
    store(project, table(AIR))
    first = b"""[["Pump","Move water","","Leaks","",null,null,null,"Air","",2,"",2,"",
        [["","","Noise",3,null]],[],[]]]"""
    LastImport.objects.update(lines=zlib.compress(first))
    edit("Air", detection=4)
    store(project, table(AIR.replace("|2|2", "|5|2")))
    assert ratings(project) == {"Air": (3, 5, 4)}
