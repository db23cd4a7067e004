"""Alignments: the phases of a mission, each with its share of the time and its house events."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar
from xml.etree.ElementTree import Element

from riskreg.engine.trees.model import HOURS_A_YEAR, EventTree, FaultTree, Model
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.openpsa import document as xml
from riskreg.trees.openpsa.document import Fault
from riskreg.trees.openpsa.event_trees import read_house_setting
from riskreg.trees.openpsa.formulas import read_number
from riskreg.trees.openpsa.scopes import Names

Tree = TypeVar("Tree", FaultTree, EventTree)
SUM_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Phase:
    name: str  # its alignment's, a dot, and its own
    time_fraction: float
    houses: dict[str, bool]


def choose_phase(alignments: Sequence[Element], wanted: str, events: Names) -> Phase:
    """The phase called `wanted`, with or without its alignment's name, or else the only one."""
    phases = [phase for alignment in alignments for phase in _phases(alignment, events)]
    if not phases:
        raise InputError(_("the model has no phases"), "--phase")
    found = [p for p in phases if not wanted or wanted in (p.name, p.name.partition(".")[2])]
    if len(found) != 1:
        message = _("the model has several phases, and only one can be read (--phase: %(names)s)")
        raise Fault(alignments[0], message, names=", ".join(phase.name for phase in phases))
    return found[0]


def in_phase(model: Model, phase: Phase, mission_time: float | None) -> Model:
    """As in SCRAM, each tree's mission time becomes the phase's share of it."""

    def shortened(tree: Tree) -> Tree:
        hours = next(h for h in (mission_time, tree.mission_time, HOURS_A_YEAR) if h is not None)
        return dataclasses.replace(tree, mission_time=hours * phase.time_fraction)

    return dataclasses.replace(
        model,
        fault_trees=tuple(map(shortened, model.fault_trees)),
        event_trees=tuple(map(shortened, model.event_trees)),
        house_events=tuple(
            dataclasses.replace(house, state=phase.houses.get(house.name, house.state))
            for house in model.house_events
        ),
    )


def _phases(alignment: Element, events: Names) -> list[Phase]:
    phases = []
    for element in xml.content(alignment, only="define-phase"):
        steps = [read_house_setting(s, events) for s in xml.content(element, "set-house-event")]
        fraction = read_number(element, xml.required(element, "time-fraction"))
        name = f"{xml.required(alignment)}.{xml.required(element)}"
        phases.append(Phase(name, fraction, {step.name: step.state for step in steps}))
    fractions = [phase.time_fraction for phase in phases]
    if not math.isclose(sum(fractions), 1, abs_tol=SUM_TOLERANCE) or min(fractions) <= 0:
        raise Fault(alignment, _("the time fractions must be above 0 and sum to 1"))
    return phases
