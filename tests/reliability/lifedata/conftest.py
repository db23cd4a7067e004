import pytest

from riskreg.fmea.models import Cause, FailureMode, Function
from riskreg.projects.importing import Source, import_sources
from riskreg.projects.models import Component
from tests.fmea.conftest import worksheet

__all__ = ["worksheet"]


@pytest.fixture
def pump(project):
    return Component.objects.create(project=project, name="Pump")


@pytest.fixture
def load(project):
    """Imports a CSV file whose lines are joined by `|`, and returns the model's newest record."""

    def imported(model, text, **options):
        source = Source("data.csv", text.replace("|", "\n").encode())
        import_sources(project, [source], options)
        return model.objects.last()

    return imported


@pytest.fixture
def cause(worksheet, pump):
    function = Function.objects.create(worksheet=worksheet, component=pump)
    mode = FailureMode.objects.create(function=function, name="Leaks", ratio=0.25)
    return Cause.objects.create(mode=mode, description="Cracked weld")
