"""Writes that span several records."""

import re

from django.utils.translation import gettext as _

from riskreg.engine.systems.formula import Unit
from riskreg.engine.systems.gates import Gate, failure_gates
from riskreg.i18n import Message, gettext_noop, translated
from riskreg.projects.models import Component, FailureModel, Project
from riskreg.projects.records.bulk import create_all, create_rows
from riskreg.projects.records.changes import change
from riskreg.reliability.systems.inputs.diagrams import Freezer
from riskreg.reliability.systems.models import BlockDiagram, LibraryRate
from riskreg.trees.models import Event, FaultTree, GateInput

STARTER_SOURCE = gettext_noop("Generic textbook value")
STARTER_RATES = {  # per 10⁶ h
    gettext_noop("Plain bearing"): 0.5,
    gettext_noop("Ball bearing, slow"): 0.875,
    gettext_noop("Ball bearing, fast"): 1.8,
    gettext_noop("Linear guide"): 0.21,
    gettext_noop("Cam"): 0.002,
    gettext_noop("Coupling"): 0.04,
    gettext_noop("Magnetic coupling"): 0.6,
    gettext_noop("Friction coupling"): 0.3,
    gettext_noop("Hydraulic cylinder"): 0.008,
    gettext_noop("Pneumatic cylinder"): 0.004,
    gettext_noop("Rubber seal"): 0.02,
    gettext_noop("O-ring"): 0.02,
}
# An event with any of these is more than the plain failure of its component.
_EXTRAS = {
    "repair_time": None,
    "test_interval": None,
    "error_factor": None,
    "common_cause_group": None,
}


def seed_library(project: Project) -> None:
    rows = [
        (_(name), rate, "per_million_hours", _(STARTER_SOURCE))
        for name, rate in STARTER_RATES.items()
    ]
    create_rows(LibraryRate, project, ["name", "rate", "rate_unit", "source"], rows)


def use_library_rate(component: Component, entry: LibraryRate) -> FailureModel:
    with change(Message("Use the library rate “%(name)s”", name=entry.name)):
        model = FailureModel.objects.filter(component=component).first()
        model = model or FailureModel(component=component)
        model.set_rate(entry.rate, entry.rate_unit)
        model.source = entry.citation()
        model.save()
        return model


def make_fault_tree(diagram: BlockDiagram) -> FaultTree:
    """A new tree whose top event has the diagram's unreliability. Events link to the components."""
    frozen = Freezer(diagram)
    gates, project = failure_gates(frozen.diagram), diagram.project
    with change(Message("Make a fault tree from “%(name)s”", name=diagram.name)):
        maker = _EventMaker(project, frozen)
        events: dict[int | Unit, Event] = {gate.number: maker.gate(gate) for gate in gates}
        units = dict.fromkeys(i for gate in gates for i in gate.inputs if isinstance(i, Unit))
        events |= {unit: maker.basic_event(unit) for unit in units}
        create_all(project, [event for event in events.values() if event.pk is None])
        rows = [
            (events[gate.number].pk, events[source].pk, order)
            for gate in gates
            for order, source in enumerate(gate.inputs)
        ]
        create_rows(GateInput, project, ["gate_id", "event_id", "order"], rows)
        label = _("Made from the block diagram “%(name)s”.") % {"name": diagram.name}
        top, time = events[0], diagram.mission_time
        return FaultTree.objects.create(name=top.name, label=label, top=top, mission_time=time)


class _EventMaker:
    def __init__(self, project: Project, frozen: Freezer) -> None:
        self._frozen = frozen
        events = Event.objects.filter(project=project)
        trees = FaultTree.objects.filter(project=project)
        self._taken = {
            *events.values_list("name", flat=True),
            *trees.values_list("name", flat=True),
        }
        plain = events.filter(kind="basic", repaired_as_component=False, **_EXTRAS)
        self._reusable = {(e.component_id, re.sub(r" \(\d+\)$", "", e.name)): e for e in plain}

    def gate(self, gate: Gate) -> Event:
        diagram, count = self._frozen.diagram, len(gate.inputs)
        if block := diagram.block.get(gate.block):
            name = _("%(name)s: too few work") if block.kind == "part" else _("%(name)s fails")
            name %= {"name": translated(block.name)}
        else:
            name = _("%(name)s: no path %(number)s")
            name %= {"name": diagram.block[diagram.top].name, "number": gate.number}
        kind = "or" if gate.minimum == 1 else "and" if gate.minimum == count else "atleast"
        minimum = gate.minimum if kind == "atleast" else None
        return Event(name=self._free(name), kind=kind, minimum=minimum)

    def basic_event(self, unit: Unit) -> Event:
        """The same unit of a component is the same event in every tree made this way."""
        component = self._frozen.component_of[unit.part]
        # An event may date from before a second component took the same name.
        name, plain = (
            _("%(name)s fails") % {"name": part if unit.number == 1 else f"{part} #{unit.number}"}
            for part in (self._frozen.diagram.part[unit.part].name, component.name)
        )
        if unit.part != str(component.uid):
            name = _("%(name)s (separate unit)") % {"name": name}
        else:
            for wanted in (name, plain):
                if found := self._reusable.get((component.pk, _clean(wanted))):
                    return found
        return Event(name=self._free(name), component=component)

    def _free(self, name: str) -> str:
        names = (
            _clean(name) + (f" ({n})" if n > 1 else "") for n in range(1, len(self._taken) + 2)
        )
        free = next(name for name in names if name not in self._taken)
        self._taken.add(free)
        return free


def _clean(name: str) -> str:
    return " ".join(re.sub(r"[,;|\[\]\x00-\x1f]", " ", name).split())[-240:].strip()
