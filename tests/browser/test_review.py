"""From a finding to its cell, and back to a list that is up to date."""

from playwright.sync_api import expect

PREPARE = """
from riskreg.fmea.models import Cause, Effect, FailureMode, Function, Worksheet
sheet = Worksheet.objects.filter(project__key="demo").exclude(detection_scale=None).first()
function = Function.objects.create(worksheet=sheet, name="Review")
mode = FailureMode.objects.create(function=function, name="Seizes")
Effect.objects.create(mode=mode, end="Review stops", severity=3)
for text in ("Dry bush", "Bent shaft"):
    Cause.objects.create(mode=mode, description=text, detection=8)
"""
LIST = "/p/demo/review/?check=unrated-row"


def test_a_finding_is_fixed_in_its_cell_and_another_is_waived(site, page):
    site.run(PREPARE)
    page.goto(LIST)
    page.get_by_role("link", name="Dry bush").click()
    page.wait_for_selector("#grid[aria-busy=false]")
    expect(page.get_by_role("link", name="Back to where you were")).to_have_attribute("href", LIST)
    with page.expect_response(lambda reply: reply.request.method == "POST"):
        page.keyboard.type("2")
        page.keyboard.press("Enter")
    page.go_back()
    expect(page.get_by_role("link", name="Bent shaft")).to_be_visible()
    expect(page.get_by_role("link", name="Dry bush")).to_have_count(0)

    page.get_by_label("Reason").fill("Rated at the next meeting")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Tick the findings")
    expect(page).to_have_url(LIST)
    page.get_by_role("checkbox", name="Bent shaft").check()
    page.get_by_role("button", name="Waive the ticked").click()
    page.get_by_role("link", name="Waived findings").click()
    expect(page.get_by_text("Rated at the next meeting")).to_be_visible()
