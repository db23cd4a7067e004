import pytest
from django.urls import reverse

from riskreg.projects.models import Component, Job
from riskreg.projects.registry import tabs


def test_every_tab_opens_on_an_empty_project_and_is_hidden_from_outsiders(project, client_as):
    for tab in tabs():
        url = reverse(tab.url_name, args=[project.key])
        assert client_as("editor").get(url, follow=True).status_code == 200, url
        assert client_as("outsider").get(url).status_code == 404, url


def test_visitors_are_sent_to_log_in(client, db):
    assert client.get("/").url == "/login/?next=/"
    assert client.get("/login/").status_code == 200


def test_search_finds_records_of_this_project_only(project, other_project, admin_client):
    Component.objects.create(project=project, name="Spray pump")
    Component.objects.create(project=other_project, name="Secret pump")
    text = admin_client.get("/p/plant/search/?q=pump").text
    assert "Spray pump" in text and "Secret" not in text


@pytest.mark.parametrize(("extension", "start"), [("pdf", b"%PDF"), ("xlsx", b"PK")])
def test_a_download_is_written_by_a_job(project, client_as, run_jobs, extension, start):
    client = client_as("viewer")
    client.post(
        "/p/plant/download/", {"chapters": "components", "paper": "A4", "extension": extension}
    )
    run_jobs()
    job = Job.objects.get()
    assert f"plant.{extension}" in client.get(job.get_absolute_url()).text
    assert client.get(f"{job.get_absolute_url()}file/").content.startswith(start)
