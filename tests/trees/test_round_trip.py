"""A project's own exports, imported again: unedited, edited, and after edits on the site."""

import csv
import io
import random
import re

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from riskreg.documents.blocks import Cell, Section, Table
from riskreg.documents.workbook import render_csv, render_workbook
from riskreg.engine.trees.analysis import analyse
from riskreg.errors import InputError
from riskreg.fmea.models import Worksheet
from riskreg.projects import exporting
from riskreg.projects.importing import Source, import_sources, read_sources
from riskreg.projects.models import ChangeSet, Component, FailureModel
from riskreg.trees import models, services
from riskreg.trees.importing.returning.exports import marked_table
from riskreg.trees.inputs.model import whole_model
from riskreg.trees.openpsa import read_model
from riskreg.trees.openpsa.spelling import ascii_stem
from riskreg.trees.openpsa.writer import write_model
from riskreg.trees.parsing import SHEET
from riskreg.trees.present.table import as_table
from tests.trees import build
from tests.trees.random_projects import RandomProject

FMEA = b"Item,Failure mode,Effect,S,Cause,O,D\nPump,Leaks,Spill,7,Worn seal,3,4"
TREE = """Name,Type,Inputs,Probability,Factors,Tree,Description
No flow,OR,Both pumps; Valve 1,,,Cooling,
Both pumps,AND,Pump A; Pump B,,,,
Valve 1,basic,,0.1,,,Stuck
Pump A,basic,,,,,
Pump B,basic,,,,,
Twin pumps,beta-factor,Pump A; Pump B,0.02,0.1,,
"""


def load(project, name, data, **options):
    return import_sources(project, [Source(name, data)], options)


def previewed(project, name, data, **options):
    ((importer, parsed),) = read_sources(project, [Source(name, data)], options).readings
    (table,) = (block for block in importer.preview(parsed) if isinstance(block, Table))
    return [[c.value if isinstance(c, Cell) else c for c in row] for row in table.rows]


def put(record, **fields):
    record.refresh_from_db()
    for name, value in fields.items():
        setattr(record, name, value)
    record.save()


def event(name):
    return models.Event.objects.get(name=name)


def sheet_of(project):
    return marked_table(project, whole_model(project), whole=True)


class Rows:
    """An exported table, edited as in a spreadsheet program."""

    def __init__(self, project):
        text = render_csv(sheet_of(project)).decode("utf-8-sig")
        self.rows = list(csv.DictReader(io.StringIO(text)))
        self.titles = list(self.rows[0])

    def __getitem__(self, name):
        return next(row for row in self.rows if row["Name"] == name)

    def rename(self, old, new):
        self[old]["Name"] = new
        for row in self.rows:
            row["Inputs"] = "; ".join(new if n == old else n for n in row["Inputs"].split("; "))

    def add(self, name, probability, under):
        row = dict.fromkeys(self.titles, "") | {"Name": name, "Probability": probability}
        self.rows.append(row)
        self[under]["Inputs"] += f"; {name}"

    def data(self):
        writer = csv.DictWriter(text := io.StringIO(), self.titles)
        writer.writeheader()
        writer.writerows(self.rows)
        return text.getvalue().encode()


@pytest.fixture
def cooling(project):
    load(project, "trees.csv", TREE.encode())
    return project


@pytest.mark.parametrize("seed", range(6))
def test_an_unedited_export_changes_nothing_whatever_happened_on_the_site(project, client_as, seed):
    made, client = RandomProject(project, seed), client_as("viewer")
    files = {
        "all.xml": exporting.export(project, "xml"),
        "all.xlsx": render_workbook([Section(SHEET, [sheet_of(project)])]),
    }
    one = [("fault-tree", made.trees[0], end) for end in ("csv", "xlsx", "xml")]
    for kind, tree, end in (*one, ("event-tree", made.event_tree, "xml")):
        address = reverse("tree-file", args=[project.key, kind, tree.pk, end])
        files[f"{kind}.{end}"] = client.get(address).getvalue()

    def nothing_changes(**options):
        before = ChangeSet.objects.count()
        for name, data in files.items():
            assert previewed(project, name, data, **options) == [], name
            load(project, name, data, delete_missing=True, **options)
        assert ChangeSet.objects.count() == before

    nothing_changes(replace_trees=seed % 2)
    put(made.seals[0].failure_model, rate=77)
    put(made.events[0], name="Renamed on the site", label="Newer")
    put(made.rate, name="Other rate")
    put(made.trees[0], mission_time=24, safety_function=not made.trees[0].safety_function)
    put(made.event_tree.functional_events.first(), probability=0.3)
    services.add_inputs(made.gates[-1], ["Added on the site"])
    models.GateInput.objects.filter(event=made.events[1]).delete()
    event(made.events[1].name).delete()
    nothing_changes(replace_trees=not seed % 2)


@pytest.mark.parametrize("seed", range(5))
def test_names_settings_and_numbers_reach_another_project(project, other_project, tmp_path, seed):
    RandomProject(project, seed)
    data = exporting.export(project, "xml")
    load(other_project, "all.xml", data)
    ours, theirs = whole_model(project), whole_model(other_project)
    assert set(ours.event_names()) <= set(theirs.event_names())
    for place, setting in (("fault_trees", "safety_function"), ("event_trees", "averaged")):
        here, there = (
            {(t.name, t.mission_time, getattr(t, setting)) for t in getattr(model, place)}
            for model in (ours, theirs)
        )
        assert here <= there
    top = ours.fault_trees[0].top
    figures = [build.numbers(analyse(model))[top] for model in (ours, theirs)]
    assert figures[1] == pytest.approx(figures[0], rel=1e-9)


@build.needs_scram
@pytest.mark.parametrize("seed", range(5))
def test_scram_reads_names_in_any_script(project, tmp_path, seed):
    made = RandomProject(project, seed)
    data = exporting.export(project, "xml")
    ours = build.numbers(analyse(read_model([("", data)])))[made.trees[0].top.name]
    assert pytest.approx(ours, rel=1e-5) in list(build.scram(data, tmp_path).values())


def test_identifiers_keep_their_script(cooling):
    put(event("Valve 1"), name="Клапан закрыт")
    put(event("No flow"), name="泵失效")
    data = exporting.export(cooling, "xml").decode()
    assert '<basic-event name="Клапан-закрыт"/>' in data and '<define-gate name="泵失效">' in data


@pytest.mark.parametrize("seed", range(4))
def test_files_of_the_first_release_change_nothing(project, seed):
    RandomProject(project, seed)
    held = whole_model(project)
    xml = write_model(held, held.common_mission_time(), nearest=ascii_stem)
    xml = xml.replace(b'name="riskreg-name', b'name="other')
    before = ChangeSet.objects.count()
    load(project, "old.xml", xml, replace_trees=True)
    assert ChangeSet.objects.count() == before


def test_an_edited_file_of_the_first_release_finds_its_events(cooling):
    xml = write_model(whole_model(cooling), nearest=ascii_stem).replace(b"riskreg-name", b"other")
    load(cooling, "old.xml", xml.replace(b'"0.02"', b'"0.03"'), replace_trees=True)
    assert models.Event.objects.count() == 5
    assert event("Pump A").common_cause_group.formula == "0.03"


def test_seventeen_digits_are_written_and_fewer_are_no_difference(cooling):
    put(event("Valve 1"), probability=0.1 + 0.2)
    data = render_workbook([Section(SHEET, [as_table(whole_model(cooling))])])
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert any(0.1 + 0.2 in row for row in book[SHEET].iter_rows(values_only=True))
    shorter = TREE.replace("0.1,,,Stuck", "0.3,,,Stuck").encode()
    assert load(cooling, "m.csv", shorter)[0].summary.startswith("Definitions: 0 added, 0 replaced")


def edited_workbook(project):
    load(project, "fmea.csv", FMEA)
    book = openpyxl.load_workbook(io.BytesIO(exporting.export(project, "xlsx")))
    next(row for row in book[SHEET].iter_rows() if row[0].value == "Valve 1")[3].value = 0.25
    next(c for row in book.worksheets[0] for c in row if c.value == "Worn seal").value = "Cut seal"
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_one_workbook_brings_back_its_worksheets_and_its_trees(cooling):
    stored = load(cooling, "plant.xlsx", edited_workbook(cooling))
    assert "Rows changed: 1" in stored[0].summary and "1 replaced" in stored[1].summary
    assert (event("Valve 1").probability, Worksheet.objects.count()) == (0.25, 1)


def test_the_page_shows_a_conflict_and_stores_once_it_is_decided(cooling, client_as):
    upload, client = SimpleUploadedFile("plant.xlsx", edited_workbook(cooling)), client_as("editor")
    put(event("Valve 1"), probability=0.5)
    address = client.post(reverse("import", args=[cooling.key]), {"files": upload}).url
    page = client.get(address).text
    assert re.search(r"Valve 1.*0\.5.*0\.25.*Conflict", page, re.DOTALL)
    assert "nothing was stored" in client.post(address, {"corrects": "fmea", "store": ""}).text
    client.post(address, {"corrects": "fmea", "store": "", "tree_conflicts": "file"})
    assert event("Valve 1").probability == 0.25


def test_a_sheet_with_no_marks_does_not_hold_up_the_worksheets(cooling):
    book = openpyxl.load_workbook(io.BytesIO(edited_workbook(cooling)))
    for row in book[SHEET].iter_rows():
        for cell in (c for c in row if str(c.value).startswith(("riskreg or", "event:", "group:"))):
            cell.value = None
    book.save(file := io.BytesIO())
    fmea, trees = load(cooling, "old.xlsx", file.getvalue())
    assert "Rows changed: 1" in fmea.summary and "another way: Valve 1" in trees.summary
    assert event("Valve 1").probability == 0.1


def test_a_description_leaves_the_link_and_a_rename_the_record(cooling):
    pump = Component.objects.create(project=cooling, name="Valve")
    FailureModel.objects.create(component=pump, rate=10)
    put(valve := event("Valve 1"), probability=None, component=pump, source="Vendor")
    rows = Rows(cooling)
    rows["Valve 1"]["Description"] = "Stuck shut"
    rows.rename("Valve 1", "V-101")
    rows["No flow"].update({"Tree": "Cooling water", "Safety function": "yes"})
    put(pump.failure_model, rate=20)
    load(cooling, "m.csv", rows.data())
    valve.refresh_from_db()
    assert (valve.name, valve.label, valve.component) == ("V-101", "Stuck shut", pump)
    tree = models.FaultTree.objects.get()
    assert (tree.name, tree.safety_function, valve.source) == ("Cooling water", True, "Vendor")


def test_a_cell_set_back_goes_back_but_another_copy_undoes_nothing(cooling):
    rows, copy = Rows(cooling), Rows(cooling)
    rows.add("Pipe", "0.01", "No flow")
    for value in (0.2, 0.3, 0.1, 0.4):
        rows["Valve 1"]["Probability"] = rows["Pipe"]["Probability"] = value
        load(cooling, "mine.csv", rows.data())
        assert event("Valve 1").probability == event("Pipe").probability == value
    load(cooling, "theirs.csv", copy.data())
    assert (event("Valve 1").probability, event("No flow").inputs.count()) == (0.4, 3)


def test_a_row_taken_out_is_kept_unless_deleting_is_chosen(cooling):
    rows = Rows(cooling)
    rows.rows.remove(rows["Valve 1"])
    rows["No flow"]["Inputs"] = "Both pumps"
    services.add_inputs(event("Both pumps"), ["Newer"])
    shown = previewed(cooling, "m.csv", rows.data())
    assert [(row[1], row[-1]) for row in shown][1:] == [("Valve 1", "Kept")]
    load(cooling, "m.csv", rows.data(), delete_missing=True)
    names = set(models.Event.objects.values_list("name", flat=True))
    assert names == {"No flow", "Both pumps", "Pump A", "Pump B", "Newer"}


def test_a_cell_that_its_row_has_no_use_for_is_named(cooling):
    rows = Rows(cooling)
    rows["Valve 1"]["Safety function"] = "yes"
    ((importer, parsed),) = read_sources(cooling, [Source("m.csv", rows.data())], {}).readings
    assert "H6: this kind of row has no use" in importer.warnings(parsed)[0].message


def test_using_what_the_site_has_deleted_is_a_conflict(cooling):
    rows = Rows(cooling)
    rows["Both pumps"]["Inputs"] += "; Valve 1"
    models.GateInput.objects.filter(event__name="Valve 1").delete()
    event("Valve 1").delete()
    ((*_cells, outcome),) = previewed(cooling, "m.csv", rows.data())
    assert outcome == "Conflict: “Valve 1” was deleted on the site"
    load(cooling, "m.csv", rows.data(), conflicts="file")
    assert [use.gate.name for use in event("Valve 1").uses.all()] == ["Both pumps"]


def test_a_group_takes_a_member_and_a_large_gate_fits_its_cells(cooling):
    rows = Rows(cooling)
    rows["Twin pumps"]["Inputs"] += "; Valve 1"
    for number in range(140):
        rows.add(f"{number} {'long ' * 48}name", 0.001, "No flow")
    load(cooling, "m.csv", rows.data())
    assert event("Valve 1").common_cause_group.members.count() == 3
    data = render_workbook([Section(SHEET, [sheet_of(cooling)])])
    assert previewed(cooling, "m.xlsx", data) == []


def test_edits_that_make_a_loop_together_are_refused(cooling):
    services.add_inputs(event("No flow"), ["Supply"], "or")
    services.add_inputs(event("Supply"), ["Valve 1"])
    rows = Rows(cooling)
    rows["Supply"]["Inputs"] += "; Both pumps"
    services.add_inputs(event("Both pumps"), ["Supply"])
    with pytest.raises(InputError, match="Supply → Both pumps|Both pumps → Supply"):
        load(cooling, "m.csv", rows.data())


def test_restoring_takes_the_file_as_it_stands(cooling):
    data = exporting.export(cooling, "xml")
    put(event("Valve 1"), probability=0.5)
    load(cooling, "m.xml", data, restore_trees=True)
    assert event("Valve 1").probability == 0.1


def test_an_edited_event_tree_comes_back_with_its_stand_ins(cooling):
    tree = models.EventTree.objects.create(project=cooling, name="Hot day", averaged=True)
    models.InitiatingEvent.objects.create(tree=tree, name="Heat wave", frequency=2)
    models.FunctionalEvent.objects.create(tree=tree, name="Fan runs", probability=0.125)
    models.FunctionalEvent.objects.create(tree=tree, name="Valve", event=event("Valve 1"), order=1)
    services.draw_all(tree)
    data = exporting.export(cooling, "xml").replace(b'"0.875"', b'"0.75"')
    data = data.replace(b'"0.125"', b'"0.25"')
    put(event("Valve 1"), probability=0.5, name="V-101")
    load(cooling, "m.xml", data)
    (found,) = analyse(whole_model(cooling)).event_trees
    assert sorted(s.frequency.probability for s in found.sequences) == [0.25, 0.25, 0.75, 0.75]
    assert [c.name for c in tree.functional_events.all()] == ["Fan runs", "Valve"]


@pytest.mark.parametrize("seed", range(25))
def test_each_edit_is_in_the_result_or_shown_as_a_conflict(project, seed):
    """The oracle is a table of cells by (first name, column), with each side's edits beside it."""
    rng, events, gates = random.Random(seed), [f"E {n}" for n in range(4)], ["G 0", "G 1"]
    text = "Name,Type,Inputs,P,Description\nG 0,OR,G 1; E 0; E 1,,a\nG 1,OR,E 2; E 3,,a\n"
    load(project, "m.csv", (text + "".join(f"{name},,,0.5,a\n" for name in events)).encode())
    records, rows = {name: event(name) for name in (*events, *gates)}, Rows(project)
    lines = {name: rows[name] for name in records}

    def state():
        cells = {}
        for first, record in records.items():
            record.refresh_from_db()
            inputs = sorted(i.event.name for i in record.inputs.all() if "new" in i.event.name)
            cells |= {(first, "name"): record.name, (first, "label"): record.label}
            cells[first, "value"] = (record.kind, inputs) if first in gates else record.probability
        return cells

    start = state()
    edits = {"file": {}, "site": {}}
    for side, made in edits.items():
        for first, column in rng.sample(sorted(start), rng.randint(1, 7)):
            value = f"{first} {side}"
            if column == "value" and first in gates:
                value = rng.choice(["or", "and"]), [f"new {side} {first}"]
            elif column == "value":
                value = rng.choice([0.1, 0.2])
            made[first, column] = value
    for (first, column), value in edits["file"].items():
        if column == "name":
            rows.rename(lines[first]["Name"], value)
        elif column == "label" or first in events:
            lines[first]["Description" if column == "label" else "Probability"] = value
        else:
            lines[first]["Type"] = value[0]
            rows.add(value[1][0], 0.3, lines[first]["Name"])
    for (first, column), value in edits["site"].items():
        if column == "value" and first in gates:
            put(records[first], kind=value[0])
            services.add_inputs(records[first], value[1])
        else:
            put(records[first], **{"probability" if column == "value" else column: value})
    rng.shuffle(rows.rows)

    on_site = state()
    clashes = [at for at, v in edits["file"].items() if edits["site"].get(at, v) != v]
    titles = {"name": "Name", "label": "Description", "value": "Logic or value"}
    shown = {(r[1], r[2]) for r in previewed(project, "m.csv", rows.data()) if r[-1] == "Conflict"}
    assert shown == {(on_site[first, "name"], titles[column]) for first, column in clashes}
    if clashes:
        with pytest.raises(InputError, match="nothing was stored"):
            load(project, "m.csv", rows.data())
    loser, winner = rng.sample(["site", "file"], 2)
    load(project, "m.csv", rows.data(), conflicts=winner)
    assert state() == start | edits[loser] | edits[winner]
    before = ChangeSet.objects.count()
    load(project, "m.csv", rows.data())
    assert ChangeSet.objects.count() == before
