import hashlib

from playwright.sync_api import expect

SUBMIT = """
from riskreg.audit.baselines import signing
from riskreg.projects.models import Project
signing.submit(signing.freeze(Project.objects.create(key="signing", name="Signing"), "Review"))
"""


def test_enter_signs_nothing_and_the_page_shows_the_digest_of_the_file(page, site):
    site.run(SUBMIT)
    page.goto("/p/signing/baselines/1/")
    page.get_by_label("Comment").fill("The pump is missing")
    page.get_by_label("Your password").fill(site.admin_password)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Nothing was signed")).to_be_visible()
    expect(page.get_by_label("Comment")).to_have_value("The pump is missing")

    page.get_by_label("Comment").fill("Agreed")
    page.get_by_label("Your password").fill(site.admin_password)
    page.get_by_role("button", name="Approve").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the signed report").click()
    digest = hashlib.sha256(download.value.path().read_bytes()).hexdigest()
    expect(page.get_by_text(digest)).to_be_visible()
