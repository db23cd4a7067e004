"""Where a finding leads, and what a refused waiver keeps."""

import html
import re
from urllib.parse import parse_qs

import pytest
from django.urls import reverse

from riskreg.audit.checks.places import place_of
from riskreg.audit.checks.review import review, token
from riskreg.fmea.models import CauseEffect, Effect
from riskreg.projects.demo import create_demo
from tests.fmea.conftest import filled, mode, worksheet  # noqa: F401


@pytest.fixture
def rows(request):
    return request.getfixturevalue("filled")


def test_every_finding_of_the_example_opens_a_page_that_leads_back(admin_client):
    create_demo()
    listing = admin_client.get("/p/demo/review/")
    assert "no-store" in listing["Cache-Control"]
    links = {(f.check, f.subject.model): url for _, f, _, url in listing.context["lines"]}
    assert len(links) > 5
    for url in links.values():
        reply = admin_client.get(url, follow=True)
        assert 'class="frame-back" href="/p/demo/review/"' in reply.text, url
        asked = parse_qs(reply.request["QUERY_STRING"])
        if "row" in asked:
            columns = html.unescape(re.search('data-columns="([^"]*)"', reply.text)[1])
            assert f'"key": "{asked.get("column", ["cause"])[0]}"' in columns, url


def test_the_way_back_stays_on_the_site(project, client_as):
    for address in ("//example.org/", "javascript:0", "/\\example.org"):
        assert "frame-back" not in client_as("viewer").get("/p/plant/", {"next": address}).text


def test_a_link_lands_on_the_cell_that_the_finding_is_about(rows):
    belt, jam, motor = rows["Belt breaks"].stored(), rows["Seal jams"], rows["Motor burns"]
    assert place_of(belt, "unrated-row").endswith(f"?row={belt.pk}&column=occurrence")
    release, noise = jam.mode.effects.get(), Effect.objects.create(mode=jam.mode, end="Noise")
    assert place_of(noise, "effect-severities-differ") == noise.admin_url()
    CauseEffect.objects.create(cause=motor, effect=release)
    assert place_of(release, "effect-severities-differ").endswith(f"={motor.pk}&column=severity")
    assert place_of(jam.mode, "mode-ratios") == jam.mode.admin_url()


def test_a_refused_waiver_keeps_its_reason_and_ticks(project, rows, client_as):
    first = token(review(project)[0])
    for ticks in ([], [first, "unrated-row:gone@0"]):
        sent = {"reason": "Agreed <today>", "finding": ticks}
        reply = client_as("editor").post(reverse("waive", args=["plant"]), sent)
        assert reply.status_code == 400 and 'value="Agreed &lt;today&gt;"' in reply.text
        assert (f'value="{first}" checked' in reply.text) == bool(ticks)
    assert all(finding.is_open for finding in review(project))
