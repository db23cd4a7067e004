"""Block diagrams, built on their pictures."""

from riskreg.reliability.systems.editing.diagram import DiagramEditor

__all__ = ["DiagramEditor"]
