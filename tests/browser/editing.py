"""Steps on a diagram editor. Fields are named as in its forms, and filled in the order given."""

import re

from playwright.sync_api import expect


def settle(page):
    page.locator("#editor[data-state=ready][data-working=false]").wait_for()


def start(page, listing, kind, name):
    """Adds a "fault tree", "event tree" or "block diagram", which leads to its editor."""
    page.goto(listing)
    page.get_by_role("link", name=f"Add {kind}").click()
    page.locator("#id_name").fill(name)
    page.get_by_role("button", name="Save", exact=True).click()
    settle(page)


def node(page, title):
    """By the start of its title, whose parts are joined by " · "."""
    return page.get_by_role("treeitem", name=re.compile(rf"^{re.escape(title)}( ·|$)")).first


def select(page, title):
    node(page, title).locator("> rect").first.click(position={"x": 6, "y": 4})
    settle(page)


def fill(page, **fields):
    for name, value in fields.items():
        field = page.locator(f"#editor-panel [name={name}]")
        if value is True:
            field.check()
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(str(value))
        else:
            field.fill(str(value))


def submit(page):
    page.locator("#editor-panel form .actions button").first.click()
    settle(page)


def edit(page, title, act, **fields):
    select(page, title)
    page.locator(f"[data-act={act}]").click()
    settle(page)
    fill(page, **fields)
    submit(page)
    expect(page.locator("#editor-saved")).to_have_text("Saved", timeout=1000)


def add_gate(page, under, name, kind):
    edit(page, under, "add", name=name, kind=kind)


def add_event(page, under, name, probability):
    edit(page, under, "add", name=name, probability=probability)


def build_fault_tree(page, key, name, events):
    """A new tree in the project `key`: an OR gate over `events`, which maps names to chances."""
    start(page, f"/p/{key}/trees/", "fault tree", name)
    for event, probability in events.items():
        add_event(page, name, event, probability)


def answer(page):
    """The first headline figure."""
    return page.locator(".editor-answer dd").first
