"""Takes the manual's pictures from the example project. Needs Chromium on PATH.

python tools/pictures.py
"""

import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT))

from tests.browser import editing  # noqa: E402
from tests.site import Site  # noqa: E402

FLAGS = ["--disable-background-networking", "--disable-component-update"]


def take(page: Page, name: str, height: int = 768) -> None:
    page.wait_for_load_state("networkidle")
    area = {"x": 0, "y": 0, "width": 1366, "height": height}
    page.screenshot(path=ROOT / "docs" / "pictures" / f"{name}.png", full_page=True, clip=area)


def follow(page: Page, *links: str) -> None:
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()


def tour(page: Page) -> None:
    follow(page, "Gas-scrubbing plant")
    page.get_by_text("No result is stale").wait_for()
    take(page, "overview", 1250)
    follow(page, "Worksheet grid")
    page.locator("tr[data-index='0'] td:nth-of-type(6)").click()
    page.keyboard.press("Alt+ArrowDown")
    take(page, "grid")
    follow(page, "Trees", "Trip-failure", "Edit on the diagram")
    editing.settle(page)
    editing.select(page, "Valve-sticks")
    take(page, "tree")
    follow(page, "Life data", "Feed pumps in the field")
    take(page, "life-data", 860)
    follow(page, "Review")
    take(page, "review")
    follow(page, "Import")
    page.locator("#files").set_input_files(ROOT / "fixtures" / "demo" / "fmea-process.csv")
    page.get_by_role("button", name="Preview").click()
    take(page, "preview", 900)


def main() -> None:
    with tempfile.TemporaryDirectory() as home, Site(home) as site, sync_playwright() as driver:
        site.serve("--demo")
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        page.goto(site.url)
        page.get_by_label("Username").fill("admin")
        page.get_by_label("Password").fill(site.admin_password)
        page.get_by_role("button", name="Log in").click()
        tour(page)


if __name__ == "__main__":
    main()
