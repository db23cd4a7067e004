"""What a diagram's page shows where there is no result."""

from typing import Any

from riskreg.documents.blocks import Block as Content
from riskreg.errors import InputError
from riskreg.reliability.systems.inputs.diagrams import Freezer
from riskreg.reliability.systems.models import BlockDiagram


def diagram_context(diagram: BlockDiagram) -> dict[str, Any]:
    return {"has_blocks": diagram.blocks.exists(), "unsolved": lambda: _unsolved(diagram)}


def _unsolved(diagram: BlockDiagram) -> list[Content]:
    """The picture of a diagram that has no result, so that the fault can be seen."""
    from riskreg.reliability.systems.drawing import diagram_figures

    try:
        return list(diagram_figures(Freezer(diagram).diagram))
    except InputError:
        return []
