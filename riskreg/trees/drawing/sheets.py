"""The sheets into which a large diagram breaks, as blocks of a document."""

from collections.abc import Sequence

from reportlab.graphics.shapes import Drawing

from riskreg.documents.blocks import Block, Figure, Notice
from riskreg.documents.cells import dotted
from riskreg.i18n import _

# The room on a landscape page under a heading, in points, when printed at nine tenths.
WIDTH = 850.0
HEIGHT = 480.0
MOST_SHEETS = 60


def sheet_name(number: int | None) -> str:
    return _("Sheet %(number)s") % {"number": number} if number else _("Not drawn")


def captioned(drawings: Sequence[Drawing], title: str, complete: bool) -> list[Block]:
    blocks: list[Block] = []
    for number, drawing in enumerate(drawings, 1):
        place = _("Sheet %(number)s of %(count)s") % {"number": number, "count": len(drawings)}
        blocks.append(Figure(drawing, dotted(title, place if len(drawings) > 1 else "")))
    if not complete:
        message = _("The diagram stops at sheet %(count)s. The results cover the whole tree.")
        blocks.insert(0, Notice(message % {"count": len(drawings)}, "info"))
    return blocks
