"""New rows: what is typed or pasted there is stored as a file's rows are, and changes no other."""

import pytest

from riskreg.fmea.models import Effect, FailureMode, Function, Worksheet
from riskreg.projects.models import Component, Membership, Project
from tests.fmea.grid.client import Grid
from tests.fmea.grid.entries import as_file, draw_rows, records
from tests.fmea.importing.files import store


@pytest.mark.parametrize("seed", range(2))
def test_typed_pasted_and_imported_rows_give_the_same_records(member, client_as, api_as, seed):
    rows = draw_rows(seed, 14, without=["requirement"] * (seed % 2))
    client, api = client_as("editor"), api_as("editor")

    def project_with(key):
        project = Project.objects.create(key=key, name=key)
        Membership.objects.create(project=project, user=member("editor"), role="editor")
        store(project, as_file(rows))
        return Grid(client, Worksheet.objects.get(project=project))

    def emptied(key):
        grid = project_with(key)
        grid.send(rows=[{"key": row["key"]} for row in grid.rows()], delete=True)
        Component.objects.filter(project__key=key).delete()
        return grid

    def stored(key):
        query = f"?project={key}&page_size=100"
        return records(lambda route: api.get(f"/api/v1/{route}/{query}").json()["results"])

    imported, typed, pasted = project_with("imported"), emptied("typed"), emptied("pasted")
    for row in rows:
        assert typed.enter(**{column: text for column, text in row.items() if text}) == []
    for block in (rows[:3], rows[3:]):
        last = next((row["key"] for row in reversed(pasted.rows())), None)
        new = [pasted.new(**row) for row in block]
        assert pasted.send(rows=new, pasted=True, like=last, after=last)["refused"] == []
    assert len(stored("imported")["causes"]) == len(rows)
    assert typed.table(*rows[0]) == pasted.table(*rows[0]) == imported.table(*rows[0])
    assert stored("typed") == stored("pasted") == stored("imported")


NO_FLOW = {"item": "Pump", "function": "Deliver liquor", "failure_mode": "No flow"}


def test_a_new_row_of_an_existing_mode_changes_no_other_row(grid, filled):
    before = grid.table("end", "severity")
    for end, severity in (("Noise", "2"), ("Release", "4"), ("Heat", "6")):
        assert grid.enter(**NO_FLOW, end=end, severity=severity) == []
    added = [("Noise", "2"), ("Release", "4"), ("Heat", "6")]
    assert grid.table("end", "severity") == [*before, *added]
    assert (FailureMode.objects.count(), Effect.objects.count()) == (3, 6)


def test_a_new_effect_does_not_keep_the_severity_that_the_row_borrowed(grid, filled):
    grid.enter(item="Fan", end="Fire")
    assert grid.table("failure_mode", "end", "severity")[3:] == [
        ("Stops", "Trip", "7"),
        ("Stops", "Fire", ""),
    ]


def test_a_new_rows_ratio_does_not_overwrite_its_modes(grid, filled):
    grid.type(0, ratio="0.4")
    (refused,) = grid.enter(**NO_FLOW, ratio="0.1")
    assert "have 0.4" in refused["message"]
    assert grid.table("ratio")[0] == ("0.4",)


def test_other_symptoms_in_a_new_row_leave_the_modes(grid, filled):
    grid.type(0, symptoms="Quiet")
    grid.enter(**NO_FLOW, symptoms="Hot")
    assert [text for (text,) in grid.table("symptoms")] == ["Quiet", "Quiet", "", "", "Hot"]


def test_typing_under_a_mode_with_no_cause_leaves_it_whole(grid, mode):
    Effect.objects.create(mode=mode, end="Release", severity=9)
    grid.enter(item="Pump", function="Seal", failure_mode="Drips")
    assert (mode.stored().name, mode.function.stored().name) == ("No flow", "Deliver liquor")
    grid.enter(**NO_FLOW, end="Noise", severity="2")
    assert list(mode.effects.values_list("end", "severity")) == [("Release", 9), ("Noise", 2)]


def test_components_of_one_name_are_told_apart(grid, project, filled):
    seals = [
        Component.objects.create(project=project, name="Seal", parent=parent)
        for parent in Component.objects.all()
    ]
    grid.enter(item="Seal (Fan)", function="Hold")
    grid.enter(function="Turn")
    grid.enter(item="seal (pump)", function="Hold")
    assert grid.table("item")[4:] == [("Seal (Fan)",), ("Seal (Fan)",), ("Seal (Pump)",)]
    assert [Function.objects.filter(component=seal).count() for seal in seals] == [1, 2]
    offered = grid.client.get(f"{grid.url}suggest/?column=item&q=sea").json()["choices"]
    assert [choice["text"] for choice in offered] == ["Seal (Fan)", "Seal (Pump)"]
