"""Models built on their pictures. Oracles: closed forms."""

import math

from playwright.sync_api import expect

from tests.browser.editing import (
    add_event,
    add_gate,
    answer,
    build_fault_tree,
    edit,
    fill,
    node,
    select,
    settle,
    start,
    submit,
)


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        settle(page)


def test_a_crossroads_tree_is_built_and_its_cut_sets_light_up(page):
    start(page, "/p/demo/trees/", "fault tree", "Collision")
    expect(page.locator(".editor-missing")).to_contain_text("no inputs yet")
    edit(page, "Collision", "change", kind="and")
    add_event(page, "Collision", "Traffic", 0.01)
    add_gate(page, "Collision", "No stop", "or")
    add_event(page, "No stop", "Speeding", 0.1)
    add_event(page, "No stop", "Wet road", 0.02)
    add_gate(page, "No stop", "Skid", "and")
    add_event(page, "Skid", "Worn tyres", 0.3)
    edit(page, "Skid", "reuse", event="Traffic")
    expect(answer(page)).to_have_text(f"{0.01 * (1 - 0.9 * 0.98 * 0.7):.6g}")

    select(page, "No stop")
    press(page, "Space")
    expect(node(page, "Speeding")).to_have_count(0)
    page.get_by_role("button", name="Traffic · Worn tyres").click()
    expect(page.locator(".lit .mark")).to_have_count(3)  # the traffic is drawn twice
    expect(node(page, "Speeding")).not_to_contain_class("lit")

    edit(page, "Skid", "remove")
    expect(answer(page)).to_have_text(f"{0.01 * (1 - 0.9 * 0.98):.6g}")

    for _ in range(5):
        page.get_by_role("button", name="Zoom in").click()
    before = node(page, "Collision").bounding_box()
    page.mouse.move(500, 400)
    page.mouse.down()
    page.mouse.move(500, 450, steps=3)
    page.mouse.up()
    assert round(node(page, "Collision").bounding_box()["y"] - before["y"]) == 50


def test_the_keyboard_alone_builds_a_tree(page):
    start(page, "/p/demo/trees/", "fault tree", "Flood")
    press(page, "a")
    for name, probability in (("Rain", "0.2"), ("Thaw", "0.5")):
        page.keyboard.type(name)
        press(page, "Tab", "Tab", "Tab", "Tab")
        page.keyboard.type(probability)
        press(page, "Enter")
    expect(answer(page)).to_have_text("0.6")
    press(page, "Escape", "ArrowDown", "ArrowRight")
    expect(node(page, "Thaw")).to_be_focused()
    press(page, "Delete", "Tab", "Enter")
    expect(answer(page)).to_have_text("0.2")
    expect(node(page, "Flood")).to_be_focused()


def test_no_refusal_loses_what_was_typed(page, log_in):
    build_fault_tree(page, "demo", "Outage", {"Storm": 0.1, "Digger": 0.2})
    other = log_in()
    other.goto(page.url)
    settle(other)
    label = page.locator("[name=label]")
    select(page, "Storm")
    fill(page, label="Wind above 30 m/s", probability=7)
    submit(page)
    expect(page.locator(".errorlist")).to_contain_text("less than or equal to 1")

    select(page, "Digger")
    select(page, "Storm")
    fill(page, probability=0.3)
    page.context.set_offline(True)
    submit(page)
    expect(page.locator("#editor-notice")).to_contain_text("did not confirm")
    page.context.set_offline(False)

    edit(other, "Storm", "change", probability=0.5)
    submit(page)
    expect(page.locator("form .notice.error")).to_contain_text("Probability: “0.5”")
    expect(label).to_have_value("Wind above 30 m/s")
    submit(page)
    expect(answer(page)).to_have_text("0.44")

    fill(page, label="Typed too late")
    edit(other, "Storm", "remove")  # its page is behind, but its form is fetched afresh
    submit(page)
    expect(page.locator("#editor-notice")).to_contain_text("no longer in the diagram")
    expect(label).to_have_value("Typed too late")


def test_an_event_tree_is_built(page):
    start(page, "/p/demo/trees/", "event tree", "Tank leak")
    edit(page, "Tank leak · Start", "initiator", frequency=2)
    edit(page, "Tank leak · Start", "split", name="Alarm", probability=0.1)
    edit(page, "Alarm · fails", "split", name="Bund", probability=0.2)
    edit(page, "Alarm · works", "outcome", ends="new", new_state="Leak stopped")
    edit(page, "Bund · works", "outcome", ends="new", new_state="Bund filled")
    expect(answer(page)).to_have_text("incomplete")  # one path has no end state yet
    edit(page, "Bund · fails", "outcome", ends="new", new_state="River polluted")
    expect(answer(page)).to_have_text(f"{2 * 0.1 * 0.2:.4g}")
    press(page, "ArrowLeft", "ArrowUp")
    expect(node(page, "Alarm · works")).to_be_focused()
    page.get_by_role("button", name="S3 · River polluted").click()
    expect(page.locator(".lit")).to_have_count(3)


def test_one_of_two_and_then_standby(page):
    start(page, "/p/demo/systems/", "block diagram", "Cooling")
    edit(page, "Cooling", "add", name="Duty pump", rate=50)
    edit(page, "Duty pump", "add", name="Second pump", where="parallel", rate=50)
    exposure = 50e-6 * 8760
    expect(answer(page)).to_have_text(f"{1 - (1 - math.exp(-exposure)) ** 2:.4g}")
    edit(page, "Parallel", "change", kind="standby")
    expect(answer(page)).to_have_text(f"{math.exp(-exposure) * (1 + exposure):.5g}")  # near 1
    page.get_by_role("link", name="Full results").click()
    page.get_by_role("link", name="Edit on the diagram").click()
    expect(node(page, "Second pump")).to_be_visible()
