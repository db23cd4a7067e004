import pytest

from riskreg.projects.demo import demo_folder
from riskreg.projects.models import Component, FailureModel
from riskreg.projects.module import add_components
from riskreg.projects.records.changes import change
from riskreg.reliability.systems.demo import add_examples, add_exercises
from riskreg.reliability.systems.models import BlockDiagram


@pytest.fixture
def examples(project):
    with change():
        add_components(project, demo_folder())
        add_examples(project, demo_folder())
        add_exercises(project, demo_folder())
    return project


@pytest.fixture
def part(project):
    """part("Fan", 0.9) has that fixed reliability; `rate` is per hour; with neither, no data."""

    def make(name, reliability=None, rate=None, **fields):
        made = Component.objects.create(project=project, name=name, **fields)
        if reliability:
            FailureModel.objects.create(
                component=made, kind="probability", probability=1 - reliability
            )
        elif rate:
            FailureModel.objects.create(component=made, rate=rate, rate_unit="per_hour")
        return made

    return make


@pytest.fixture
def diagram(project):
    return BlockDiagram.objects.create(project=project, name="Plant", mission_time=1000)
