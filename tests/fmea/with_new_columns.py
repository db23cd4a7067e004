"""Run by `test_new_column.py`, against a copy of riskreg that has five more columns."""

import io

from pypdf import PdfReader

from riskreg.fmea.models import Action, Cause, Worksheet
from tests.fmea.grid.client import Grid
from tests.fmea.importing.files import Export, look, store
from tests.fmea.parsing.sheets import csv_bytes
from tests.fmea.test_columns import check_first_release_import

KEYS = ("interface", "phase", "exposed", "supplier", "ticket")
TITLES = ("Interface", "Mission phase", "Exposed party", "Supplier", "Ticket")


def in_records():
    cause = Cause.objects.get(description="Worn seal")
    mode, action = cause.mode, Action.objects.get()
    holders = mode.function, mode, mode.effects.get(), cause, action
    assert cause.extra == {}
    return tuple(map(getattr, holders, KEYS))


def test_the_columns_travel(project, client_as, api_as):
    header = "Item|Function|Failure mode|Effect|S|Cause|O|D|Action|" + "|".join(TITLES)
    seal = "Pump|Move water|Leaks|Wet floor|8|Worn seal|3|2|Change it|Flange|Start|Crew|Acme|T-one"
    fan = "Fan|Move air|Seizes|No draught|6|Dry bearing|2|7||Duct|Cruise|Public|Bolton|"
    store(project, csv_bytes(header, seal, fan))
    imported = ("Flange", "Start", "Crew", "Acme", "T-one")
    assert in_records() == imported

    worksheet, client = Worksheet.objects.get(), client_as("editor")
    grid = Grid(client, worksheet)
    assert all(f">{title}<" in client.get(grid.url).text for title in TITLES)
    assert grid.table(*KEYS)[0] == imported
    typed = ("Hose", "Idle", "Fitters", "Crane", "T-two")
    assert grid.type(0, **dict(zip(KEYS, typed, strict=True)))["refused"] == []
    assert in_records() == typed

    export = Export(project)
    assert tuple(export.values()[0][export.columns[title] - 1] for title in TITLES) == typed
    returned = ("Pipe", "Flush", "Visitors", "Delta", "T-three")
    export.set("Worn seal", dict(zip(TITLES, returned, strict=True)))
    grid.type(0, supplier="Echo")
    (plan,) = look(project, export.saved(), "plant.xlsx").plans
    assert [(c.field, c.base, c.site, c.file) for c in plan.merge.conflicts] == [
        ("supplier", "Crane", "Echo", "Delta")
    ]
    store(project, export.saved(), "plant.xlsx", conflicts={"": "file"})
    assert in_records() == returned

    pdf = client.get(f"{worksheet.get_absolute_url()}rows.pdf").getvalue()
    printed = "".join("".join(p.extract_text().split()) for p in PdfReader(io.BytesIO(pdf)).pages)
    for title, text in zip(TITLES, returned, strict=True):
        assert f"{title}:{text}".replace(" ", "") in printed

    api, url = api_as("editor"), f"/api/v1/worksheets/{worksheet.pk}/rows/"
    for word in returned:
        (row,) = api.get(url, {"q": word}).json()["results"]
        holders = row, row, row["effects"][0], row, row["actions"][0]
        assert tuple(holder[key] for holder, key in zip(holders, KEYS, strict=True)) == returned
    by_supplier = api.get(url, {"sort": "supplier"}).json()["results"]
    assert [row["supplier"] for row in by_supplier] == ["Bolton", "Delta"]


def test_what_was_stored_before_them_still_merges(project):
    check_first_release_import(project)
