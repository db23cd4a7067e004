"""The two example projects: a plant, and exercises that have nothing to do with it."""

from riskreg.projects.demo import create_demo, create_textbook
from riskreg.projects.models import ChangeSet, Project
from riskreg.projects.registry import record_models


def names(project):
    found = (model.objects.filter(project=project).values() for model in record_models())
    return {str(row.get(key)) for rows in found for row in rows for key in ("name", "source")}


def test_the_plant_holds_no_exercise(db):
    plant, textbook = names(create_demo()), names(create_textbook())
    exercises = {"Fire", "Lives-lost", "Connectors", "Bridge network", "Wearing part"}
    assert exercises <= textbook - plant
    assert {"Dosing valve actuator", "Loss-of-scrubbing", "Which feed pump"} <= plant - textbook
    assert [name for name in plant if "Textbook" in name] == []


def test_a_project_that_has_the_key_is_left_as_it_is(db):
    own = [Project.objects.create(key=key, name=key) for key in ("demo", "textbook")]
    changes = ChangeSet.objects.count()
    assert [create_demo(), create_textbook()] == own
    assert ChangeSet.objects.count() == changes
