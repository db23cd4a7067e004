"""Numbers typed key by key, which a browser's own number box would change."""

from playwright.sync_api import expect

from tests.browser.editing import edit, start


def test_a_decimal_comma_survives_the_browser(page):
    page.goto("/p/demo/")
    page.goto("/admin/projects/component/add/")
    page.locator("#id_name").fill("Comma pump")
    page.locator("#id_cost").press_sequentially("2,5")
    page.locator("#id_weight").press_sequentially("1,000")
    page.locator("#children-group .add-row a").click()
    page.locator("#id_children-0-name").fill("Comma seal")
    page.locator("#id_children-0-cost").press_sequentially("0,5")
    page.locator("#id_children-0-rate").press_sequentially("2e-6")
    page.locator("[name=_continue]").click()
    expect(page.locator(".field-weight .errorlist").first).to_contain_text("two ways")
    page.locator("#id_weight").fill("1000")
    page.locator("[name=_continue]").click()
    expect(page.locator("#id_cost")).to_have_value("2.5")
    expect(page.locator("#id_children-0-cost")).to_have_value("0.5")
    expect(page.locator(".messagelist .warning")).to_contain_text("implausibly low")


def test_an_editor_warns_of_a_new_events_rate(page):
    start(page, "/p/demo/trees/", "fault tree", "Slipped unit")
    edit(page, "Slipped unit", "add", name="Slipped valve", basis="rate", rate="2e-6")
    expect(page.locator(".notice.warning").first).to_contain_text("implausibly low")
