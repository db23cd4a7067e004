"""The pages, the API and the commands, as their users meet them."""

import json

from riskreg.audit.baselines import signing
from riskreg.cli import main
from riskreg.fmea.models import Cause
from riskreg.projects.models import Job, Project
from riskreg.projects.records.changes import acting_as
from tests.audit import building as b
from tests.conftest import PASSWORD


def test_freeze_submit_approve_print_and_verify(plant, client_as, run_jobs):
    editor, approver, url = client_as("editor"), client_as("approver"), "/p/plant/baselines/1/"
    assert client_as("viewer").post("/p/plant/baselines/", {"name": "x"}).status_code == 403
    job = editor.post("/p/plant/baselines/", {"name": "<b>One</b>"}).url
    run_jobs()
    Job.objects.update(state=Job.State.QUEUED)  # as after a worker's death
    run_jobs()
    assert plant.project.baselines.count() == 1
    assert "&lt;b&gt;One" in editor.get(job, follow=True).text
    editor.post(url, {"act": "submit"})
    assert editor.post(url, {"act": "approve", "password": PASSWORD}).status_code == 403
    wrong = approver.post(url, {"act": "approve", "password": "guess"})
    assert "not your password" in wrong.text
    assert "guess" not in wrong.text
    assert (
        "Approved" in approver.post(url, {"act": "approve", "password": PASSWORD}, follow=True).text
    )
    printing, verifying = (
        editor.post(f"{url}report/").url,
        editor.post("/p/plant/baselines/verify/").url,
    )
    run_jobs()
    assert editor.get(f"{printing}file/").content.startswith(b"%PDF")
    assert "Verified." in editor.get(verifying, follow=True).text
    b.edit(plant.row, detection=9)
    assert "4 → 9" in editor.get("/p/plant/baselines/compare/").text
    assert editor.get("/p/plant/baselines/compare/?format=xlsx").content.startswith(b"PK")
    assert client_as("outsider").get("/p/plant/baselines/1.json").status_code == 404


def test_guessing_an_approvers_password_is_throttled(project, client_as, settings):
    signing.submit(signing.freeze(project, "One"))
    client, url = client_as("approver"), "/p/plant/baselines/1/"
    for _attempt in range(settings.AXES_FAILURE_LIMIT):
        client.post(url, {"act": "approve", "password": "guess"})
    client.post(url, {"act": "approve", "password": PASSWORD})
    assert project.baselines.get().state == "in_review"


def test_baselines_through_the_api(plant, api_as, run_jobs):
    editor, approver = api_as("editor"), api_as("approver")
    assert editor.post("/api/v1/baselines/", {"project": "plant", "name": "One"}).status_code == 202
    run_jobs()
    (listed,) = editor.get("/api/v1/baselines/?project=plant").json()["results"]
    url = f"/api/v1/baselines/{listed['id']}/"
    assert editor.post(f"{url}submit/").json()["state"] == "in_review"
    assert approver.post(f"{url}approve/", {"password": "guess"}).status_code == 400
    signed = approver.post(f"{url}approve/", {"password": PASSWORD}).json()
    assert (signed["state"], signed["steps"][-1]["seal"]) == ("approved", "local")
    assert approver.post(f"{url}reject/", {"password": PASSWORD, "comment": "x"}).status_code == 409
    b.edit(plant.row, detection=9)
    assert editor.get(f"{url}compare/").json()["rerated"][0]["after"]["detection"] == 9
    job = editor.post("/api/v1/baselines/verify/", {"project": "plant"}).json()["job"]
    run_jobs()
    assert json.loads(editor.get(f"/api/v1/jobs/{job}/file/").content)["passed"]
    assert api_as("outsider").get(url).status_code == 404


def test_findings_are_waived_on_the_page_and_in_the_api(plant, client_as, api_as, capsys):
    for name in ("Valve", "Hose"):
        b.add_part(plant.project, name)
    assert main(["review", "plant"]) == 1
    assert "Valve" in capsys.readouterr().out
    api, client = api_as("editor"), client_as("editor")
    valve, hose = api.get("/api/v1/findings/?project=plant").json()["results"]
    assert api_as("outsider").get("/api/v1/findings/?project=plant").status_code == 400
    asked = {"project": "plant", "finding": valve["id"], "reason": "Bought in"}
    assert api_as("viewer").post("/api/v1/waivers/", asked).status_code == 403
    assert api.post("/api/v1/waivers/", asked).json()["waived_by"] == "editor"
    client.post("/p/plant/review/waive/", {"finding": hose["id"], "reason": "Consumable"})
    assert "Consumable" in client.get("/p/plant/review/?state=waived").text
    assert client.get("/p/plant/review/?format=xlsx").content.startswith(b"PK")
    assert main(["review", "plant", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["waived"] == 2
    client.post("/p/plant/review/reopen/", {"finding": hose["id"]})
    assert "1 open, 1 waived" in client.get("/p/plant/review/panel/").text


def test_the_history_filters(plant, member, client_as, api_as):
    editor, approver = member("editor"), member("approver")
    with acting_as(editor):
        b.edit(plant.row, occurrence=6)
    with acting_as(approver):
        b.edit(plant.row, occurrence=7)
        b.add_row(b.add_mode(plant.sheet, None, "Leaks"), "Frost", 2, 2, 2).mode.delete()
    client = client_as("viewer")

    def shown(**query):
        lines = client.get("/p/plant/history/", query).context["lines"]
        return [(change, entry) for change, _counts, entries, _more in lines for entry in entries]

    ((change, entry),) = shown(person="editor")
    assert [(d.before, d.after) for d in entry.revision.differences] == [(5, 6)]
    whole = [entry for _change, entry in shown(record=plant.row.uid)]
    assert [e.revision.version for e in whole if e.uid == plant.row.uid] == [3, 2, 1]
    assert {"fmea.effect", "fmea.failuremode"} <= {e.label for e in whole}
    assert [e.revision.act for _change, e in shown(kind="fmea.cause", words="frost")] == ["-", "+"]
    assert len(shown(change=change.pk)) == 1
    assert shown(since=change.when.date(), until=change.when.date(), person="editor")
    assert not shown(until="2001-01-01")
    assert not shown(since="yesterday")
    first = plant.project.change_sets.last()
    assert len(shown(change=first.pk)) == 100
    assert shown(change=first.pk, page=2)[0] not in shown(change=first.pk)
    (found,) = (
        api_as("viewer").get("/api/v1/history/?project=plant&person=editor").json()["results"]
    )
    assert found["records"][0]["changes"] == {"occurrence": {"before": 5, "after": 6}}


def test_links_through_the_api(plant, api_as):
    api, effect = api_as("editor"), {"effect": plant.mode.effects.get().pk}
    assert api_as("viewer").post("/api/v1/drafts/tree/", effect).status_code == 403
    assert api_as("outsider").post("/api/v1/drafts/tree/", effect).status_code == 400
    tree = api.post("/api/v1/drafts/tree/", effect).json()["fault_tree"]
    drafted = api.post("/api/v1/drafts/rows/", {"tree": tree, "worksheet": plant.sheet.pk})
    assert drafted.json() == {"causes": []}
    signing.freeze(plant.project, "Solves the trees")
    placed = api.get("/api/v1/outcomes/?project=plant").json()["results"]
    assert [(p["name"], p["severity"], p["occurrence"], p["level"]) for p in placed] == [
        ("Meltdown", 10, 5, "Serious"),
        ("No cooling", None, None, None),
        ("No cooling 2", 7, 5, "Medium"),
    ]


def test_linking_pages(plant, client_as, run_jobs):
    client = client_as("editor")
    form = client.get(plant.mode.admin_url()).text
    assert "Where this is used" in form
    assert "Pump stops" in form
    uses = client.get(f"/p/plant/records/projects.component/{plant.pump.uid}/uses/").text
    assert "Demand" in uses
    assert "No cooling · Design" in client.get("/p/plant/review/draft-tree/").text
    drafted = client.post("/p/plant/review/draft-tree/", {"effect": plant.mode.effects.get().pk})
    assert "fault-tree" in drafted.url
    tree = b.add_tree(plant.project, "Spill", "or", b.add_event(plant.project, "Crack"))
    client.post("/p/plant/review/draft-rows/", {"tree": tree.pk, "worksheet": plant.sheet.pk})
    assert Cause.objects.filter(mode__name="Crack").exists()
    ranking = client.post("/p/plant/review/rankings/").url
    client.post("/p/plant/results/recompute/")
    run_jobs()
    assert "No pending action bears" in client.get(ranking).text
    assert "Meltdown" in client.get("/p/plant/review/matrix/").text
    assert (
        "Another project has this key"
        in client.post("/p/plant/copy/", {"key": "plant", "name": "x"}).text
    )
    assert client.post("/p/plant/copy/", {"key": "next", "name": "x"}).url == "/p/next/"
    assert Project.objects.count() == 2
