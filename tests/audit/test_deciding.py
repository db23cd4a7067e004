"""An approval is final, so it is given only on purpose."""

import re

import pytest

from riskreg.audit.baselines import signing
from tests.conftest import PASSWORD


@pytest.fixture
def waiting(project):
    signing.submit(baseline := signing.freeze(project, "One"))
    return baseline


def test_the_button_that_enter_presses_signs_nothing(waiting, client_as):
    client, url = client_as("approver"), waiting.get_absolute_url()
    form = client.get(url).text.partition("Approve or reject")[2]
    assert not re.search("name=|disabled", re.search("<button.*?>", form)[0])
    answer = client.post(url, {"comment": "The pump is missing", "password": PASSWORD})
    assert "Nothing was signed" in answer.text and "The pump is missing" in answer.text
    assert waiting.state == "in_review"


@pytest.mark.parametrize("said", [{"act": "reject"}, {"approve": False}, {"state": "rejected"}])
def test_the_api_does_not_approve_a_body_that_rejects(waiting, api_as, said):
    api, url = api_as("approver"), f"/api/v1/baselines/{waiting.pk}/"
    given = {"password": PASSWORD, "comment": "No"}
    assert api.post(f"{url}approve/", given | said).status_code == 400
    assert api.post(f"{url}reject/", given).json()["state"] == "rejected"
