import pytest

from riskreg.projects.models import Component

URL = "/api/v1/components/"


@pytest.fixture
def fan(project):
    return Component.objects.create(project=project, name="Fan")


def test_create_read_update_delete(project, api_as):
    api = api_as("editor")
    made = api.post(URL, {"project": "plant", "name": "Fan"}).json()
    url = f"{URL}{made['id']}/"
    assert api.patch(url, {"name": "Blower", "version": 1}).json()["version"] == 2
    assert api.get(f"{url}history/").json()[0]["changes"] == {
        "name": {"before": "Fan", "after": "Blower"}
    }
    assert api.delete(url, headers={"If-Match": api.get(url)["ETag"]}).status_code == 204
    assert [(c.username, c.source) for c in project.change_sets.all()[:3]] == [
        ("editor", "api")
    ] * 3


def test_a_lost_update_is_refused(fan, api_as):
    api, url = api_as("editor"), f"{URL}{fan.pk}/"
    assert api.patch(url, {"name": "A"}).status_code == 428
    api.patch(url, {"name": "A", "version": 1})
    response = api.patch(url, {"name": "B", "version": 1})
    assert (response.status_code, response.json()["error"]["code"]) == (409, "conflict")
    assert Component.objects.get().name == "A"


def test_roles_hold(fan, api_as):
    url = f"{URL}{fan.pk}/"
    assert api_as("outsider").get(URL).json()["results"] == []
    assert api_as("outsider").get(url).status_code == 404
    assert api_as("outsider").post(URL, {"name": "X", "parent": fan.pk}).status_code == 400
    assert api_as("viewer").post(URL, {"name": "X", "parent": fan.pk}).status_code == 403
    assert api_as("viewer").delete(f"{url}?version=1").status_code == 403


def test_the_models_rules_answer_in_the_one_error_shape(fan, api_as):
    response = api_as("editor").post("/api/v1/failure-models/", {"component": fan.pk, "rate": -1})
    assert response.json()["error"]["fields"] == {"rate": ["A failure rate cannot be negative."]}


def test_lists_filter_and_search(fan, api_as):
    Component.objects.create(name="Blade", parent=fan)

    def found(query):
        return [item["name"] for item in api_as("viewer").get(f"{URL}?{query}").json()["results"]]

    assert found(f"parent={fan.pk}") == found("search=bla") == ["Blade"]
    assert found("project=plant") == ["Fan", "Blade"]
    assert found("project=other") == []
