from datetime import date

import pytest

from riskreg.fmea.api import routes
from riskreg.fmea.models import Action


def test_a_row_is_entered_and_scored(worksheet, api_as):
    api = api_as("editor")

    def add(route, **values):
        reply = api.post(f"/api/v1/{route}/", values, format="json")
        assert reply.status_code == 201, reply.data
        return reply.data

    function = add("functions", worksheet=worksheet.pk, name="Seal")["id"]
    mode = add("failure-modes", function=function, name="Leak", ratio=1, item_rate=2)["id"]
    add("effects", mode=mode, end="Fire", severity=9, probability=0.5)
    cause = add("causes", mode=mode, occurrence=4, detection=5)
    assert (cause["score"]["rpn"], cause["score"]["action_priority"]) == (180, "H")
    add("actions", cause=cause["id"], occurrence_after=1)
    url = f"/api/v1/worksheets/{worksheet.pk}/"
    assert api.get(f"{url}rows/").json()["results"][0]["after"]["rpn"] == 45
    summary = api.get(f"{url}summary/").json()
    assert summary["after"]["cells"] == [{"severity": 9, "occurrence": 1, "rows": 1}]
    assert api.get(f"{url}result/").status_code == 404
    api.patch(url, {"version": 1, "kind": "fmeca", "operating_time": 1000}, format="json")
    result = api.get(f"{url}result/").json()["result"]
    assert result["modes"][0]["criticality"] == pytest.approx(0.001)
    assert api.get(f"{url}suggested-occurrences/").json()[0]["occurrence"] == 5
    bad = api.post("/api/v1/causes/", {"mode": mode, "occurrence": 11}, format="json")
    assert (bad.status_code, b"11 is not a level" in bad.content) == (400, True)


def test_lists_filter(worksheet, filled, api_as):
    api = api_as("viewer")
    Action.objects.create(cause=filled["Seal jams"], due_on=date(2001, 1, 1))
    Action.objects.create(cause=filled["Seal jams"])
    counts = {
        f"causes/?worksheet={worksheet.pk}": 4,
        f"causes/?worksheet={worksheet.pk + 1}": 0,
        "actions/?overdue=true": 1,
        "actions/?overdue=false&status=open": 1,
        f"worksheets/{worksheet.pk}/rows/?q=pump&page_size=1": 3,
    }
    assert {path: api.get(f"/api/v1/{path}").data["count"] for path in counts} == counts
    assert api.get(f"/api/v1/worksheets/{worksheet.pk}/rows/?sort=x").status_code == 400


def test_roles_decide(worksheet, filled, api_as):
    outsider, url = api_as("outsider"), f"/api/v1/worksheets/{worksheet.pk}/"
    assert {outsider.get(f"/api/v1/{route}/").data["count"] for route in routes} == {0}
    for path in ("rows", "summary", "suggested-occurrences"):
        assert outsider.get(f"{url}{path}/").status_code == 404
    assert api_as("viewer").post(f"{url}copy/").status_code == 403
    assert api_as("editor").post(f"{url}copy/").data["name"] == "Design (copy)"
