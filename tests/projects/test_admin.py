from riskreg.projects.models import Component, Project

ADD = "/admin/projects/component/add/"
NO_INLINE = {
    f"{inline}-{count}_FORMS": 0
    for inline in ("failure_model", "children")
    for count in ("TOTAL", "INITIAL")
}


def form(**values):
    return {"quantity": 1, "_save": "", **NO_INLINE, **values}


def test_an_editor_adds_a_record_with_its_inline(project, client_as):
    inline = {"failure_model-TOTAL_FORMS": 1, "failure_model-0-kind": "exponential"}
    inline |= {"failure_model-0-rate": 2, "failure_model-0-rate_unit": "fit"}
    client_as("editor").post(ADD, form(name="Fan", **inline))
    fan = Component.objects.get(project=project)
    assert fan.failure_model.law().rate == 2e-9
    assert project.change_sets.first().counts.keys() == {
        "projects.component",
        "projects.failuremodel",
    }


def test_a_viewer_reads_and_cannot_write(project, client_as):
    fan = Component.objects.create(project=project, name="Fan")
    assert client_as("viewer").get(fan.admin_url()).status_code == 200
    assert client_as("viewer").post(fan.admin_url(), form(name="X")).status_code == 403
    assert client_as("viewer").post(ADD, form(name="X")).status_code == 403
    assert client_as("outsider").get(fan.admin_url()).status_code == 302


def test_the_second_of_two_editors_sees_the_conflict_and_keeps_their_text(project, client_as):
    fan = Component.objects.create(project=project, name="Fan")
    client_as("approver").post(fan.admin_url(), form(name="Theirs", opened_version=1))
    text = client_as("editor").post(fan.admin_url(), form(name="Mine", opened_version=1)).text
    assert "Theirs" in text and "Mine" in text and 'name="opened_version" value="2"' in text
    assert Component.objects.get().name == "Theirs"


def test_autocomplete_offers_the_one_project(project, other_project, client_as, admin_client):
    Component.objects.create(project=project, name="Fan")
    Component.objects.create(project=other_project, name="Secret")
    url = "/admin/autocomplete/?app_label=projects&model_name=component&field_name=parent&project="

    def offered(client, chosen):
        return [entry["text"] for entry in client.get(f"{url}{chosen.pk}").json()["results"]]

    assert offered(admin_client, project) == ["Fan"]
    assert offered(client_as("editor"), other_project) == []


def test_adding_asks_for_the_project_when_it_could_be_several(project, other_project, admin_client):
    assert "choose the project" in admin_client.get(ADD).text


def test_a_new_project_opens_on_its_page(client_as):
    client = client_as("outsider")
    response = client.post("/admin/projects/project/add/", {"name": "Mine", "key": "mine"})
    assert response.url == "/p/mine/"
    assert "Members" in client.get(Project.objects.get(key="mine").admin_url()).text


def test_the_history_page_shows_before_and_after(project, client_as):
    fan = Component.objects.create(project=project, name="<b>Fan")
    fan.name = "Blower"
    fan.save()
    text = client_as("viewer").get(f"/admin/projects/component/{fan.pk}/history/").text
    assert "<td>&lt;b&gt;Fan</td><td>Blower</td>" in text
