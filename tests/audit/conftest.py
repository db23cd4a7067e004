from types import SimpleNamespace

import pytest

from riskreg.trees.models import EndState
from tests.audit import building as b


@pytest.fixture
def sheet(project):
    return b.add_worksheet(project, operating_time=1000)


@pytest.fixture
def plant(project, sheet):
    """A pump in an FMEA, a fault tree and an event tree, on which no check finds anything."""
    pump = b.add_part(project, "Pump", rate=1e-6)
    mode = b.add_mode(sheet, pump, "Stops", ratio=1)
    row = b.add_row(mode, "Seizure", 7, 5, 4, effect="No cooling")
    event = b.add_event(project, "Pump stops", failure_mode=mode)
    tree = b.add_tree(project, "No cooling", "or", event, mission_time=1000)
    harm = EndState.objects.create(name="Meltdown", severity=b.severity(project, 10))
    events = b.add_event_tree(project, "Demand", 2, tree.top, harm, mission_time=1000)
    return SimpleNamespace(**locals())
