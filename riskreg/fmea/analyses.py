"""FMECA criticality: Cm = β·α·λ·t, and Cr = ΣCm per item and severity."""

from riskreg.documents.blocks import Block
from riskreg.engine.safety.criticality import Criticality, compute
from riskreg.fmea.inputs import gather
from riskreg.fmea.models import Worksheet
from riskreg.fmea.present.criticality import headline, on_page, present
from riskreg.projects.results.analysis import Analysis

__all__ = ["ANALYSIS", "Criticality", "criticality", "criticality_blocks"]

ANALYSIS = Analysis(
    "criticality",
    Worksheet,
    Criticality,
    gather,
    compute,
    present,
    headline,
    tab="fmea",
    template="fmea/criticality.html",
    on_page=on_page,
    only={"kind": Worksheet.Kind.FMECA},
)


def criticality(worksheet: Worksheet) -> Criticality:
    return compute(gather(worksheet).value)


def criticality_blocks(worksheet: Worksheet) -> list[Block]:
    """Nothing for a worksheet that is not an FMECA."""
    if worksheet.kind != Worksheet.Kind.FMECA:
        return []
    return present(worksheet, criticality(worksheet))
