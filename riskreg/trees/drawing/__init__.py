"""Pictures of fault trees and event trees, for pages and for print. Nothing here recurses."""

from riskreg.trees.drawing.event_tree import event_tree_drawing, event_tree_figures
from riskreg.trees.drawing.fault_tree import fault_tree_drawing, fault_tree_figures
from riskreg.trees.drawing.inputs import EventPath, EventTreeDiagram, FaultNode

__all__ = [
    "EventPath",
    "EventTreeDiagram",
    "FaultNode",
    "event_tree_drawing",
    "event_tree_figures",
    "fault_tree_drawing",
    "fault_tree_figures",
]
