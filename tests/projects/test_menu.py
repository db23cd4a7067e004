"""The menu's two rows, its buttons, and what an empty project shows in its place."""

import re

import pytest
from django.contrib import admin

from riskreg.projects import registry
from riskreg.projects.models import Component, Record
from riskreg.projects.registry import Module, Tab
from riskreg.trees.models import Parameter

ENTRIES = ["Overview", "Structure", "Worksheets", "Trees", "Reliability", "Actions", "Audit"]


def links(response, part):
    """The address of each link by its title, which is starred if the link is current."""
    found = re.search(f'<div class="{part}">(.*?)</div>', response.text, re.DOTALL)
    each = re.findall(r'<a [^>]*?href="(.*?)"(.*?)>(?:<strong>)?(.*?)<', found[1] if found else "")
    return {title + "*" * ("aria-current" in rest): url for url, rest, title in each}


def current(response):
    rows = (links(response, f"frame-{part}") for part in ("entries", "tabs", "buttons"))
    return [title[:-1] for row in rows for title in row if title.endswith("*")]


def test_each_link_of_both_rows_opens_and_is_then_marked(project, client_as):
    Component.objects.create(project=project, name="Pump")
    client = client_as("viewer")
    entries = links(client.get("/p/plant/search/"), "frame-entries")
    assert list(entries) == ENTRIES
    for entry, url in entries.items():
        row = links(client.get(url), "frame-tabs")
        assert len(row) > 1, entry
        for title, address in row.items():
            assert current(client.get(address))[:2] == [entry, title.rstrip("*")]


@pytest.mark.parametrize(
    ("url", "marked", "page"),
    [
        ("/p/plant/import/", ["Import"], "spreadsheets/"),
        ("/p/plant/baselines/settings/", ["Audit", "Baselines"], "audit/"),
        ("/p/plant/search/", [], ""),
        ("/admin/fmea/scale/add/", ["Worksheets", "Scales and matrices"], "fmea/"),
        ("/admin/trees/parameter/add/", ["Trees", "Parameters"], "trees/"),
        ("/admin/lifedata/sequentialplan/add/", ["Reliability", "Test plans"], "life-data/"),
    ],
)
def test_the_menu_and_help_follow_the_page(project, client_as, url, marked, page):
    response = client_as("approver").get(url, {"project": project.pk})
    assert current(response) == marked
    assert links(response, "frame-buttons")["Help"] == f"/help/{page}"


def test_only_editors_get_the_import_button(project, client_as):
    for role, buttons in (("editor", ["Import"]), ("viewer", [])):
        shown = links(client_as(role).get("/p/plant/trees/"), "frame-buttons")
        assert list(shown) == [*buttons, "Download", "Help"]


def test_every_kind_of_record_in_the_admin_belongs_to_an_entry():
    models = [model for model in admin.site._registry if issubclass(model, Record)]
    assert models and [model for model in models if not registry.entry_of(model)] == []


def test_a_tab_that_names_no_entry_stands_under_overview(project, client_as, monkeypatch):
    added = (*registry.modules(), Module([Tab("Find", "search", 7, True)]))
    monkeypatch.setattr(registry, "modules", lambda: added)
    assert current(client_as("editor").get("/p/plant/search/")) == ["Overview", "Find"]
    assert "Find" not in links(client_as("viewer").get("/p/plant/results/"), "frame-tabs")


def test_a_new_project_offers_three_ways_to_start_in_place_of_the_menu(project, client_as):
    editor = client_as("editor")
    response = editor.get("/p/plant/")
    starts = links(response, "tiles starts")
    assert list(starts) == ["Import a file", "Start a worksheet", "Draw a tree"]
    assert [editor.get(url).status_code for url in starts.values()] == [200] * 3
    assert not links(response, "frame-entries") and "/p/plant/systems/" in response.text
    seen = client_as("viewer").get("/p/plant/")
    assert "still empty" in seen.text and not links(seen, "tiles starts")


@pytest.mark.parametrize(("model", "values"), [(Component, {}), (Parameter, {"formula": "1"})])
def test_the_first_record_brings_the_menu(project, client_as, model, values):
    model.objects.create(project=project, name="First", **values)
    response = client_as("editor").get("/p/plant/")
    assert current(response) == ["Overview", "Summary"] and not links(response, "tiles starts")
