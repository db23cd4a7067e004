"""New rows typed key by key, undo, and where the focus goes."""

from playwright.sync_api import expect

from tests.browser.grid import Grid
from tests.fmea.grid.entries import as_file, draw_rows, records
from tests.site import PASSWORD

MAKE = """
from riskreg.fmea.models import Cause, Function, Worksheet
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component, Project
for key in ("imported", "typed", "pasted"):
    project = Project.objects.create(key=key, name=key)
    import_sources(project, [Source("rows.csv", {data!r})], {{}})
    if key != "imported":
        Function.objects.filter(project=project).delete()
        Component.objects.filter(project=project).delete()
"""


def fetch(page, route, key):
    return page.request.get(f"/api/v1/{route}/?project={key}&page_size=100").json()["results"]


def test_typed_pasted_and_imported_rows_give_the_same_records(page, site):
    rows = draw_rows(3, 8, without=["requirement"])
    site.run(MAKE.format(data=as_file(rows)))

    def opened(key):
        (worksheet,) = fetch(page, "worksheets", key)
        return Grid(page, f"/p/{key}/fmea/{worksheet['id']}/grid/")

    def lines(grid):
        return ["\t".join(row.get(name, "") for name in grid.columns).rstrip() for row in rows]

    grid = opened("typed")
    for number, line in enumerate(lines(grid)):
        # Half of the rows are typed ahead of the server's answers, and half wait for each.
        for index, text in enumerate(line.split("\t")):
            grid.keys(*["<Tab>"] * bool(index))
            if number % 2:
                grid.saved()
            grid.keys(text)
        grid.keys("<Enter>")
    grid.saved()
    grid = opened("pasted")
    grid.paste("\r\n".join(lines(grid)))
    grid.count(len(rows))
    grid.saved()
    imported, typed, pasted = (
        records(lambda route, key=key: fetch(page, route, key))
        for key in ("imported", "typed", "pasted")
    )
    assert len(imported["causes"]) == len(rows)
    assert typed == pasted == imported


def test_a_new_row_of_an_existing_mode_leaves_its_other_rows(page):
    page.goto("/p/demo/fmea/1/copy/")
    page.get_by_label("Name of the copy").fill("Joined rows")
    page.get_by_role("button", name="Make the copy").click()
    page.wait_for_selector("#register")
    grid = Grid(page, f"{page.url}grid/")
    columns = "item", "function", "failure_mode", "end", "severity"
    before = grid.stored(*columns)
    added = [(*before[0][:3], "Noise", "2"), (*before[0][:4], "3"), before[0]]
    for number, cells in enumerate(added, len(before) + 1):
        for column, text in zip(columns, cells, strict=True):
            grid.enter(number, column, text, "<Tab>")
            grid.saved()
    assert grid.stored(*columns) == [*before, *added]
    grid.enter(len(before) + 3, "severity", "1", "<Enter>")  # going back to correct it
    assert grid.stored(*columns) == [*before, *added[:2], (*before[0][:4], "1")]


def test_the_examples_row_with_evidence_comes_back_with_it(page):
    grid = Grid(page, "/p/demo/fmea/1/grid/")

    def state():
        links = fetch(page, "detection-evidence", "demo")
        return grid.stored("cause", "action"), [(link["study"], link["cause"]) for link in links]

    before = state()
    ((_study, cause),) = before[1]
    grid.open(f"?row={cause}")
    grid.keys("<Control+Delete>")
    grid.saved()
    assert state()[1] == []
    grid.keys("<Control+z>")
    grid.count(30)
    assert state() == before


def test_typing_goes_on_after_a_conflict_is_settled(page, site, log_in):
    page.goto("/p/demo/fmea/1/copy/")
    page.get_by_label("Name of the copy").fill("Settled conflict")
    page.get_by_role("button", name="Make the copy").click()
    page.wait_for_selector("#register")
    grid = Grid(page, f"{page.url}grid/")
    site.add_member("second-editor", "editor")
    second = Grid(log_in("second-editor", PASSWORD), grid.url)
    grid.enter(4, "cause", "First wording", "<Enter>")
    grid.saved()
    second.enter(4, "cause", "Second wording", "<Enter>")
    second.page.get_by_role("button", name="Keep theirs").click()
    expect(second.cell(4, "cause")).to_have_text("First wording")
    second.keys("Next row", "<Enter>")
    assert second.stored("cause")[3:5] == [("First wording",), ("Next row",)]
