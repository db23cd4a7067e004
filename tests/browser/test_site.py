"""The frame of every page: narrow screens, the keyboard, and Help."""

from playwright.sync_api import expect

from tests.browser.pages import visits

OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
SHEET = b"Item,Failure mode,Effect,S,Cause,O,D\nFan,Stops,No draught,8,Belt breaks,4,3\n"
NEW = """
from riskreg.audit.baselines import signing
from riskreg.projects.models import Project
signing.submit(signing.freeze(Project.objects.create(key="narrow", name="N" * 90), "B" * 90))
"""


def overflows(page):
    """The widths at which the page scrolls sideways."""
    found = []
    for width in (1280, 768, 390):
        page.set_viewport_size({"width": width, "height": 800})
        if page.evaluate(OVERFLOW) > 0:
            found.append(width)
    return found


def test_no_page_scrolls_sideways_on_a_desk_a_tablet_or_a_phone(page, site):
    found = {url: overflows(page) for url in visits(page)}
    site.run(NEW)
    for url in ("/", "/p/narrow/", "/p/narrow/baselines/1/", "/p/narrow/baselines/compare/"):
        assert page.goto(url).ok
        found[url] = overflows(page)
    page.goto("/p/demo/import/")
    file = {"name": "fan.csv", "mimeType": "text/csv", "buffer": SHEET}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("main")).to_contain_text("Belt breaks")
    found["preview"] = overflows(page)
    assert len(found) > 40
    assert {url: widths for url, widths in found.items() if widths} == {}


def test_the_keyboard_reaches_the_second_row_and_help(page):
    def press_on(name):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.textContent") == name:
                return page.keyboard.press("Enter")
        raise AssertionError(f"Tab never reaches {name}")

    page.goto("/p/demo/components/")
    press_on("Reliability")
    page.wait_for_url("**/systems/")
    press_on("Life data")
    page.wait_for_url("**/life-data/")
    with page.expect_popup() as opened:
        press_on("Help")
    opened.value.wait_for_url("**/help/life-data/")
    expect(opened.value.get_by_role("heading", level=1)).to_contain_text("Life data")


def test_the_history_breaks_no_field_name_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/p/demo/history/?kind=projects.failuremodel")
    page.get_by_role("link", name="All records of this change").first.click()
    cell = page.get_by_role("cell", name="Distribution", exact=True).first
    lines = "cell => { const text = new Range(); text.selectNodeContents(cell); return text.getClientRects().length; }"  # noqa: E501
    assert cell.evaluate(lines) == 1
