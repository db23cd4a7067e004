"""Follows docs/tutorial.md, checks its figures, and takes its pictures. Needs Chromium on PATH.

python tools/pictures.py
"""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT))

from tests.browser import editing  # noqa: E402
from tests.browser.grid import Grid  # noqa: E402
from tests.site import Site  # noqa: E402

FLAGS = ["--disable-background-networking", "--disable-component-update"]


def take(page: Page, name: str, height: int = 768) -> None:
    page.wait_for_load_state("networkidle")
    area = {"x": 0, "y": 0, "width": 1366, "height": height}
    page.screenshot(path=ROOT / "docs" / "pictures" / f"{name}.png", full_page=True, clip=area)


def follow(page: Page, *links: str) -> None:
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).first.click()


def see_the_risks(page: Page) -> None:
    follow(page, "Gas-scrubbing plant")
    page.get_by_text("No result is stale").wait_for()
    take(page, "overview", 1250)


def rerate_a_row(page: Page) -> None:
    follow(page, "Worksheet grid")
    page.wait_for_url("**/grid/**")
    grid = Grid(page, page.url.partition("?")[0])
    expect(grid.cell(1, "rpn")).to_have_text("315")
    grid.enter(1, "occurrence", "3", "<Enter>")
    expect(grid.cell(1, "rpn")).to_have_text("189")
    page.keyboard.press("Control+z")
    expect(grid.cell(1, "rpn")).to_have_text("315")
    page.reload()
    grid.cell(1, "severity").click()
    page.keyboard.press("Alt+ArrowDown")
    take(page, "grid")


def change_a_tree(page: Page) -> None:
    follow(page, "Trees")
    page.get_by_role("link", name="The safety function that stops the process").first.click()
    expect(page.locator("main")).to_contain_text("SIL")
    follow(page, "Edit on the diagram")
    editing.settle(page)
    editing.select(page, "Valve-sticks")
    take(page, "tree")
    before = editing.answer(page).inner_text()
    editing.add_event(page, "No-trip", "Wiring-fault", 0.001)
    expect(editing.answer(page)).not_to_have_text(before)


def follow_a_figure(page: Page) -> None:
    follow(page, "Reliability", "Life data", "Feed pumps in the field")
    take(page, "life-data", 860)
    data_set = page.url
    follow(page, "Records")
    page.locator("#result_list tbody a").first.click()
    page.locator("#id_time").fill("5000")
    press(page, "Save")
    page.goto(data_set)
    follow(page, "Overview")
    expect(page.locator("#results")).to_contain_text("“Feed pump” was changed")
    press(page, "Recompute all")
    page.get_by_text("No result is stale").wait_for()


def review(page: Page) -> None:
    follow(page, "Audit")
    expect(page.locator("main")).to_contain_text("Single point of failure with no FMEA row")
    take(page, "review")


def approve(page: Page, password: str) -> None:
    follow(page, "Baselines")
    page.locator("#id_name").fill("Tutorial")
    press(page, "Freeze")
    page.get_by_role("button", name="Submit").click()
    page.get_by_role("link", name="Working alone?").click()
    page.locator("#id_self_approval").check()
    press(page, "Save")
    follow(page, "Audit", "Baselines")
    page.get_by_role("link", name="Tutorial").first.click()
    page.get_by_label("Your password").fill(password)
    press(page, "Approve")
    expect(page.locator("main")).to_contain_text("Approved")


def import_a_file(page: Page) -> None:
    follow(page, "New project")
    page.locator("#id_name").press_sequentially("Spray header")
    press(page, "Save")
    page.get_by_role("link", name="Import a file").click()
    page.locator("#files").set_input_files(ROOT / "fixtures" / "demo" / "fmea-process.csv")
    press(page, "Preview")
    take(page, "preview", 900)


def main() -> None:
    with tempfile.TemporaryDirectory() as home, Site(home) as site, sync_playwright() as driver:
        site.serve("--demo")
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        expect.set_options(timeout=120_000)
        page.goto(site.url)
        page.get_by_label("Username").fill("admin")
        page.get_by_label("Password").fill(site.admin_password)
        press(page, "Log in")
        for step in (see_the_risks, rerate_a_row, change_a_tree, follow_a_figure, review):
            step(page)
        approve(page, site.admin_password)
        page.goto(site.url)
        import_a_file(page)


if __name__ == "__main__":
    main()
