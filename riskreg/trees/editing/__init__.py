"""Fault trees and event trees, built on their pictures."""

from riskreg.trees.editing.event_tree import EventTreeEditor
from riskreg.trees.editing.fault_tree import FaultTreeEditor

__all__ = ["EventTreeEditor", "FaultTreeEditor"]
