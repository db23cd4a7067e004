from playwright.sync_api import expect


def save(page):
    page.get_by_role("button", name="Save", exact=True).click()


def choose_component(page, name):
    page.locator(".field-component .select2-selection").click()
    page.locator(".select2-search__field").fill(name)
    page.get_by_role("option", name=name, exact=True).click()


def test_a_standby_pair_is_entered_from_an_empty_diagram(page):
    page.goto("/p/demo/systems/")
    page.get_by_role("link", name="Add block diagram").click()
    page.get_by_label("Name").fill("Emergency power")
    page.get_by_label("Mission time").fill("1000")
    save(page)

    page.get_by_role("link", name="Add a block in series").click()
    expect(page.get_by_label("Rate of a waiting spare")).to_be_hidden()
    page.get_by_label("Units, n").fill("3")  # a field that the next choice hides is not sent
    page.get_by_label("Kind").select_option("standby")
    expect(page.get_by_label("Units, n")).to_be_hidden()
    page.get_by_label("Rate of a waiting spare").fill("200")
    save(page)
    expect(page.locator(".notice.error")).to_contain_text("there are no blocks in it yet")

    page.get_by_role("link", name="Add a block inside").click()
    choose_component(page, "Generator set")
    save(page)
    expect(page.locator(".lead")).to_contain_text("0.701306")
