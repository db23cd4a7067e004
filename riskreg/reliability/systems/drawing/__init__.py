"""Block diagrams as reportlab drawings. In SVG each block is `<g data-node=key data-kind>`."""

from riskreg.reliability.systems.drawing.sheets import diagram_drawing, diagram_figures

__all__ = ["diagram_drawing", "diagram_figures"]
