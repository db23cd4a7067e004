from riskreg.trees.models.branches import Branch
from riskreg.trees.models.event_trees import (
    EndState,
    EventTree,
    FunctionalEvent,
    InitiatingEvent,
    Rule,
    Sequence,
)
from riskreg.trees.models.events import CommonCauseGroup, Event, Parameter
from riskreg.trees.models.fault_trees import FaultTree, GateInput
from riskreg.trees.models.returned_files import ReturnedFile

__all__ = [
    "Branch",
    "CommonCauseGroup",
    "EndState",
    "Event",
    "EventTree",
    "FaultTree",
    "FunctionalEvent",
    "GateInput",
    "InitiatingEvent",
    "Parameter",
    "ReturnedFile",
    "Rule",
    "Sequence",
]
