"""Components of one name, and those with no repair time."""

import pytest
from django.urls import reverse

from riskreg.projects.editor import component_choices
from riskreg.projects.models import Component
from riskreg.projects.models.components import namesakes
from riskreg.reliability.systems import models as systems
from riskreg.reliability.systems import services
from riskreg.trees.models import Event
from tests.forms.cases import add, mode_of, part
from tests.forms.test_numbers import shown
from tests.projects.editing import Session

BOTH = "Seal (Pump A)", "Seal (Pump B)"


@pytest.fixture
def seals(project):
    plant = add(Component, project, "Plant")
    pumps = [add(Component, project, name, parent=plant) for name in ("Pump A", "Pump B")]
    return [part(project, "Seal", pump, rate=5) for pump in pumps]


def diagram_of(project, parts):
    diagram = add(systems.BlockDiagram, project)
    for component in parts:
        systems.Block.objects.create(diagram=diagram, component=component)
    return diagram


def test_a_label_says_as_much_as_it_takes(project, other_project):
    add(Component, other_project, "Line 1")
    lines = [add(Component, project, name) for name in ("Line 1", "Line 2")]
    pumps = [add(Component, project, "Pump", parent=line) for line in lines]
    seals = [add(Component, project, "Seal", parent=pump) for pump in pumps]
    bolts = [add(Component, project, "Bolt", reference=ref) for ref in ("B1", "", "")]
    named = [lines[0], pumps[0], seals[1], *bolts]
    wanted = ["Line 1", "Pump (Line 1)", "Seal (Line 2 › Pump)", "Bolt (B1)", "Bolt #1", "Bolt #2"]
    assert [str(component) for component in named] == wanted
    assert [namesakes(project.pk).get(c.pk, c.name) for c in named] == wanted


def test_pickers_tell_namesakes_apart(project, seals, client_as):
    client = client_as("editor")
    mode_of(project, seals[1], mode_of(project, seals[0]).function.worksheet)
    for field in ("component", "failure_mode"):
        query = {"app_label": "trees", "model_name": "event", "field_name": field}
        found = client.get(reverse("admin:autocomplete"), query | {"project": project.pk}).json()
        assert set(BOTH) <= {row["text"].partition(": Leaks")[0] for row in found["results"]}
    assert set(BOTH) <= {row[1] for row in component_choices(project)}
    page = client.get(reverse("admin:projects_failuremodel_changelist")).content.decode()
    assert all(label in page for label in BOTH)


def test_results_tell_namesakes_apart(project, seals):
    prediction = add(systems.Prediction, project, component=seals[0].parent.parent)
    for record in (diagram_of(project, seals), prediction):
        assert all(label in shown(record) for label in BOTH)


def test_a_component_keeps_its_event_when_another_takes_its_name(project):
    diagram = diagram_of(project, [part(project, "Seal", add(Component, project), rate=5)])
    services.make_fault_tree(diagram)
    add(Component, project, "Seal")
    services.make_fault_tree(diagram)
    assert Event.objects.filter(kind="basic").count() == 1


def test_missing_availability_gives_its_reason(project, client_as):
    plant = add(Component, project, "Plant")
    pump = part(project, "Pump", plant, rate=5, repair_time=8)
    fan = part(project, "Fan", plant, rate=5)
    diagram = diagram_of(project, [pump, fan])
    assert "There is no repair time for: Fan." in shown(diagram)[:400]
    assert (
        "Fan no repair time yet" in Session(client_as("editor"), "block-diagram", diagram).results()
    )
    assert "Needs a repair time for: Fan" in shown(
        add(systems.Prediction, project, component=plant)
    )
    assert "Needs a repair time" in shown(fan.failure_model)
    assert "Needs a repair time" not in shown(pump.failure_model)
