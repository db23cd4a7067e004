"""A user's own file: stored once, and brought up to date by its later versions."""

import random

import pytest

from riskreg.errors import InputError
from riskreg.fmea.importing.importer import WorksheetImporter
from riskreg.fmea.importing.plans import NEW
from riskreg.fmea.models import Action, Cause, Effect, FailureMode, Function, Worksheet
from riskreg.fmea.parsing import Overrides, present
from riskreg.progress import no_progress
from riskreg.projects.models import ChangeSet, Component
from tests.fmea.importing.files import (
    AIR,
    BOLT,
    FAN,
    ROWS,
    SEAL,
    look,
    ratings,
    store,
    stored,
    table,
)
from tests.fmea.parsing.sheets import csv_bytes, read_file


def edit(cause, **values):
    record = Cause.objects.get(description=cause)
    for name, value in values.items():
        setattr(record, name, value)
    record.save()


def assert_stores_what_score_shows(project, data):
    shown = present.as_json(read_file(data))["rows"]
    texts = ("item", "function", "failure_mode", "effect", "cause")
    scores = ("severity", "occurrence", "detection", "rpn", "action_priority")

    def text(row, key):
        effects = "\n".join(filter(None, (effect.text for effect in row.effects)))
        return (effects if key == "effect" else getattr(row, key)) or None

    assert sorted(
        repr(([text(row, key) for key in texts], row.before[:5], row.after[:5]))
        for row in stored(project)
    ) == sorted(
        repr(
            ([r[key] for key in texts], tuple(r[key] for key in scores), tuple(r["after"].values()))
        )
        for r in shown
    )


def test_an_import_is_one_change_and_shares_what_rows_share(project):
    before = ChangeSet.objects.count()
    assert store(project, table(*ROWS)) == "Worksheets added: 1. Rows added: 4."
    assert_stores_what_score_shows(project, table(*ROWS))
    assert ChangeSet.objects.count() == before + 1
    counts = [model.objects.count() for model in (Component, Function, FailureMode, Effect)]
    assert counts == [2, 2, 2, 3]
    assert Cause.history.count() == 4
    seal = stored(project)[0]
    assert (seal.source_row, seal.extra) == (2, {"Drawing": "D-1"})
    assert (seal.actions[0].owner, str(seal.actions[0].due_on)) == ("Service", "2025-03-25")


def test_the_same_rows_twice_change_nothing_whatever_the_file_is_called(project):
    store(project, table(*ROWS))
    edit("Air", occurrence=9)
    before = ChangeSet.objects.count()
    assert "Nothing changed" in store(project, table(*ROWS))
    assert "Nothing changed" in store(project, table(*ROWS).replace(b",", b";"), "copy.csv")
    assert (ChangeSet.objects.count(), ratings(project)["Air"]) == (before, (3, 9, 2))


def test_a_row_with_no_severity_does_not_take_its_neighbours(project):
    data = table(SEAL, FAN, "Pump|Move water|Leaks|||Frost|2|2||||||")
    store(project, data)
    assert ratings(project)["Frost"] == (None, 2, 2)


def test_a_changed_file_updates_its_worksheet_and_keeps_the_sites_edits(project):
    store(project, table(*ROWS))
    edit("Loose bolt", detection=9)
    second = table(
        SEAL,
        BOLT.replace("|4|", "|6|"),
        AIR.replace("Air", "Vapour"),
        FAN.replace("Dry", "Hot").replace("|2|7", "|1|1"),
        FAN,
    )
    assert store(project, second) == "Rows added: 1. Rows changed: 2."
    assert list(ratings(project).items()) == [
        ("Worn seal", (8, 3, 2)),
        ("Loose bolt", (8, 6, 9)),
        ("Vapour", (3, 2, 2)),
        ("Hot bearing", (6, 1, 1)),
        ("Dry bearing", (6, 2, 7)),
    ]
    store(project, second.replace(b"D-1", b"D-2"))
    assert ratings(project)["Loose bolt"] == (8, 6, 9)


def test_rows_that_a_file_loses_stay_until_their_deletion_is_confirmed(project):
    store(project, table(*ROWS))
    assert "were kept: 1" in store(project, table(SEAL, BOLT, FAN))
    assert len(stored(project)) == 4
    assert store(project, table(SEAL, BOLT, FAN), delete=("*",)) == "Rows deleted: 1."
    assert store(project, table(SEAL, BOLT), delete=("*",)) == "Rows deleted: 1."
    assert [model.objects.count() for model in (Function, FailureMode, Effect)] == [1, 1, 1]


def test_a_conflict_stores_nothing_until_it_is_decided(project):
    store(project, table(*ROWS))
    edit("Air", occurrence=9)
    second = table(SEAL, BOLT.replace("|4|", "|6|"), AIR.replace("|2|2", "|5|2"), FAN)
    with pytest.raises(InputError, match="--conflicts"):
        store(project, second)
    assert ratings(project)["Loose bolt"] == (8, 4, 5)
    store(project, second, conflicts={"": "file"})
    assert ratings(project)["Air"] == (3, 5, 2)


def test_a_like_file_of_another_name_is_new_with_a_warning_or_goes_where_it_is_sent(project):
    store(project, table(*ROWS))
    second = table(SEAL, BOLT.replace("|4|", "|6|"), AIR, FAN)
    assert "--into" in look(project, second, "line v2.csv").warnings[0].message
    store(project, second, "line v2.csv", targets={"": Worksheet.objects.get().uid.hex})
    assert len(stored(project)) == 4
    store(project, second, "line v2.csv", targets={"": NEW})
    assert len(stored(project)) == 8


def test_another_analysis_under_the_same_file_name_is_a_new_worksheet(project):
    store(project, table(SEAL, BOLT))
    store(project, table(FAN))
    assert [sheet.name for sheet in Worksheet.objects.all()] == ["line", "line (2)"]


@pytest.mark.parametrize("seed", range(6))
def test_any_later_version_leaves_what_a_fresh_import_would(project, seed):
    """The oracle is the reader's own account of the last file."""
    pick = random.Random(seed).choice

    def row():
        cells = (
            ["Pump", "Fan"],
            ["Run", "Stop"],
            ["Leaks", "Sticks"],
            ["Wet", "Hot", "Loud"],
            ["7", "9", ""],
        )
        more = (
            ["Seal", "Dirt", "Frost"],
            "267",
            "38",
            ["", "Fix it", "Test it"],
            [""],
            [""],
            ["", "1"],
            [""],
            [""],
        )
        return "|".join(pick(options) for options in (*cells, *more))

    rows = [row() for _ in range(12)]
    store(project, table(*rows))
    target = {"": Worksheet.objects.get().uid.hex}
    for _ in range(3):
        for _ in range(8):
            n, cell = pick(range(len(rows))), pick(range(12))
            cells = rows[n].split("|")
            cells[cell] = row().split("|")[cell]
            rows[n] = "|".join(cells)
        rows = [*rows[1:5], row(), *rows[5:]]
        store(project, table(*rows), targets=target, delete=("*",))
        assert_stores_what_score_shows(project, table(*rows))


def test_letter_scales_and_criticality_figures(project):
    data = csv_bytes(
        "Item|Failure mode|Severity|Probability|λ (FIT)|α|β|t", "Relay|Open|I|B|250|0.6|1|1000"
    )
    store(project, data, overrides=Overrides(letters="a-worst"))
    worksheet, mode = Worksheet.objects.get(), FailureMode.objects.get()
    assert [level.code for level in worksheet.severity_scale.levels.all()] == [
        "IV",
        "III",
        "II",
        "I",
    ]
    assert (worksheet.kind, worksheet.detection_scale, worksheet.matrix.size) == (
        "fmeca",
        None,
        (5, 4),
    )
    assert mode.item_law().rate == pytest.approx(250e-9)
    assert (mode.ratio, mode.operating_time, Effect.objects.get().probability) == (0.6, 1000, 1)


def test_ratings_that_outgrow_the_stored_scale_are_refused(project):
    store(project, table(AIR))
    with pytest.raises(InputError, match="--as-new"):
        store(project, table(AIR.replace("|3|", "|9|")))


def test_a_failure_half_way_stores_nothing(project, monkeypatch):
    monkeypatch.setattr("riskreg.fmea.importing.placing.Placer.link_effects", None)
    with pytest.raises(TypeError):
        store(project, table(*ROWS))
    assert not any(model.objects.exists() for model in (Worksheet, Cause, Action, Component))


def test_a_saved_mapping_serves_the_next_file_of_this_project_only(project, other_project):
    first = csv_bytes("Vika|Syy|Vakavuus", "Vuoto|Tiiviste|8")
    columns = {"A": "failure_mode", "B": "cause", "Vakavuus": "severity"}
    parsed = look(
        project,
        first,
        overrides=Overrides(header_rows={"": (1, 1)}, columns=columns),
        save_mapping=True,
    )
    WorksheetImporter().store(project, parsed, no_progress)
    second = csv_bytes("Tehdas 2", "", "Vika|Syy|Vakavuus", "Murtuma|Pakkanen|9")
    store(project, second, "second.csv")
    assert ratings(project)["Pakkanen"] == (9, None, None)
    with pytest.raises(InputError):
        store(other_project, second)


def test_a_later_title_block_that_differs_is_named(project):
    store(project, b"Revision: A\n" + table(*ROWS))
    assert not look(project, b"Revision: A\n" + table(*ROWS)).warnings
    (note,) = look(project, b"Revision: B\n" + table(*ROWS)).warnings
    assert "“B” for “Revision”" in note.message


def test_a_legend_of_letters_becomes_a_scale_with_codes(project):
    legend = ("Severity|Meaning", "I|Death", "II|Injury", "III|Repair")
    data = csv_bytes("Failure mode|Severity|Probability", "Open|II|B", "", *legend)
    store(project, data, overrides=Overrides(letters="a-worst"))
    levels = Worksheet.objects.get().severity_scale.levels.all()
    assert list(map(str, levels)) == ["III Repair", "II Injury", "I Death"]
