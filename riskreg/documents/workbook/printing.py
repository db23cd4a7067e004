"""Sets a sheet up for print."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from riskreg.documents.blocks import Section
from riskreg.documents.cells import one_line
from riskreg.documents.front import Front
from riskreg.documents.workbook.sheet import Sheet
from riskreg.i18n import _

# Widths in characters, past which a sheet needs a landscape page, the larger paper, a second page.
LANDSCAPE, LARGE, TWO_PAGES = 125, 230, 340
POINTS_A_CHARACTER = 5.7
# Excel's code, width and height in points, for each paper and for twice its size.
PAPERS = {
    "A4": ((9, 595, 842), (8, 842, 1191)),
    "Letter": ((1, 612, 792), (3, 792, 1224)),
}
SIDE, TOP = 0.4, 0.7  # margins in inches


def set_up_print(written: Sheet, section: Section, front: Front) -> None:
    sheet, width = written.sheet, sum(written.widths)
    code, across, down = PAPERS[front.paper][width > LARGE]
    sheet.set_paper(code)
    if section.landscape or width > LANDSCAPE:
        sheet.set_landscape()
        across, down = down, across
    pages = math.ceil(width / TWO_PAGES)
    sheet.fit_to_pages(pages, 0)
    if pages > 1 and written.main and written.main.frozen_columns:
        sheet.repeat_columns(0, written.main.frozen_columns - 1)
    sheet.set_margins(SIDE, SIDE, TOP, TOP)
    scale = min(1, pages * (across - 144 * SIDE) / (width * POINTS_A_CHARACTER))
    sheet.set_h_pagebreaks(list(_breaks(written.extents, 0.93 * (down - 144 * TOP) / scale)))
    _header_and_footer(sheet, section, front, written.overflows)


def _breaks(extents: Sequence[tuple[int, float]], page: float) -> Iterator[int]:
    """Rows that start a page, so that no picture or short table is cut by the end of one."""
    used = 0.0
    for row, height in extents:
        if used + height > page and height <= page and used > page / 5:
            yield row
            used = 0
        used = (used + height) % page


def _header_and_footer(sheet: Any, section: Section, front: Front, overflows: bool) -> None:
    def literal(text: str, most: int = 50) -> str:
        # XlsxWriter takes the & of "Oil&Gas" for a picture even when doubled, and drops the line.
        return re.sub(r"&(?=[G\[])", "& ", one_line(text))[:most].replace("&", "&&")

    # The space ends the size code, which would swallow a title's leading digits.
    sheet.set_header(f"&L&8 {literal(front.title)}&C&B{front.mark()}&R&8 {literal(section.title)}")
    number = _("Page %(page)s of %(pages)s") % {"page": "&P", "pages": "&N"}
    source = f"SHA-256 {front.digest}" if front.digest else front.organisation
    note = "&C&8 " + _("Shaded text is longer than its row can show.") if overflows else ""
    sheet.set_footer(f"&L&8 {literal(source, 80)}{note}&R&8 {number}")
