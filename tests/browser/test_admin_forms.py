"""Fields that do not apply are hidden, but never while they hold a value."""

from playwright.sync_api import expect


def new(page, model):
    page.goto("/p/demo/")
    page.goto(f"/admin/{model}/add/")


def test_a_value_that_saving_will_clear_says_so(page):
    new(page, "trees/event")
    expect(page.locator("#inputs-group")).to_be_hidden()
    page.locator("#id_name").fill("Was an event")
    page.locator("#id_probability").fill("0.1")
    page.locator("#id_kind").select_option("or")
    expect(page.locator("#inputs-group")).to_be_visible()
    expect(page.locator("#id_rate")).to_be_hidden()
    expect(page.locator(".field-probability .fate")).to_contain_text("saving clears it")
    page.locator("#id_kind").select_option("basic")
    expect(page.locator("#id_probability")).to_be_editable()
    expect(page.locator(".fate")).to_have_count(0)
    page.locator("#id_kind").select_option("or")
    page.locator("[name=_continue]").click()
    expect(page.locator(".messagelist .success")).to_be_visible()
    expect(page.locator("#id_probability")).to_be_hidden()
    expect(page.locator("#id_probability")).to_have_value("")


def test_a_value_that_does_not_count_says_so_and_columns_follow(page):
    new(page, "systems/allocationstudy")
    expect(page.locator("#id_target")).to_be_hidden()
    expect(page.locator("th.column-grows")).to_be_hidden()
    page.locator("#id_aim").select_option("expansion")
    expect(page.locator("th.column-max_units")).to_be_hidden()
    page.locator("#id_target").fill("0.9")
    page.locator("#id_stages-0-grows").check()
    page.locator("#id_aim").select_option("reliability_for_cost")
    for field in ("target", "grows"):
        expect(page.locator(f".field-{field} .fate")).to_contain_text("does not count")
    expect(page.locator("#id_target")).to_be_editable()
    expect(page.locator("#id_stages-0-grows")).to_be_visible()


def test_a_form_fits_a_phone_and_returns_to_its_origin(page):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto("/p/demo/components/")
    page.evaluate("location = '/admin/fmea/failuremode/1/change/'")
    page.wait_for_url("**/change/?next=*")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.locator("[name=_save]").click()
    page.wait_for_url("/p/demo/components/")
