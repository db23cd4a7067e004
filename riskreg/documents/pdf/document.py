"""Lays a document out and writes it."""

import io
import logging
import threading
from collections.abc import Iterable, Sequence
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.pdfgen.canvas import Canvas

from riskreg.documents import fonts, unprinted
from riskreg.documents.blocks import Notice, Section
from riskreg.documents.cells import one_line
from riskreg.documents.front import Front
from riskreg.documents.pdf.content import place_block, place_section
from riskreg.documents.pdf.flow import Bookmark, Flow, Page
from riskreg.documents.pdf.frame import paint_frame, place_contents, place_cover
from riskreg.documents.pdf.pen import Pen
from riskreg.i18n import _
from riskreg.progress import Progress, no_progress
from riskreg.release import RELEASE

rl_config.useA85 = 0  # binary streams are a fifth smaller, and quicker to write

logger = logging.getLogger(__name__)
_saving = threading.Lock()  # reportlab cuts font subsets through one shared read position


def render_pdf(
    sections: Iterable[Section], front: Front, progress: Progress = no_progress
) -> bytes:
    """The same sections and front matter always give the same bytes."""
    paper = LETTER if front.paper == "Letter" else A4
    body, opening = Flow(paper), Flow(paper)
    for section in sections:
        place_section(body, section)
    place_cover(opening, front)
    if len(body.bookmarks) > 1 and len(body.pages) > 2:
        place_contents(opening, body.bookmarks)
    if missing := body.missing | opening.missing:
        warning = _missing_glyphs(missing)
        logger.warning("%s", warning)
        opening.skip(14)
        place_block(opening, Notice(warning))
    return _write(opening.pages + body.pages, body.bookmarks, front, missing, progress)


def _missing_glyphs(missing: set[str]) -> str:
    codes = [f"U+{ord(character):04X}" for character in sorted(missing)]
    message = _(
        "Some characters are in no available font, and print as boxes: %(codes)s. "
        "Set %(setting)s to a TrueType font that has them."
    )
    listed = ", ".join(codes[:8] + ["…"] * (len(codes) > 8))
    return message % {"codes": listed, "setting": fonts.EXTRA_FONT}


def _canvas(file: io.BytesIO, front: Front) -> Canvas:
    font: Any = fonts.typeface().name  # the stubs take this argument for a number
    canvas = Canvas(file, invariant=True, pageCompression=True, initialFontName=font)
    canvas.setTitle(one_line(front.title))
    canvas.setSubject(one_line(front.subtitle))
    canvas.setAuthor(one_line(front.organisation))
    canvas.setCreator(f"riskreg {RELEASE}")
    if date := front.date:
        canvas.setDateFormatter(lambda *_clock: f"D:{date:%Y%m%d}")
    return canvas


def _write(
    pages: list[Page],
    bookmarks: Sequence[Bookmark],
    front: Front,
    missing: set[str],
    progress: Progress,
) -> bytes:
    file = io.BytesIO()
    canvas = _canvas(file, front)
    if missing:
        canvas.setKeywords(unprinted.as_keywords(missing))
    for number, page in enumerate(pages, 1):
        page.number = number
    marks: dict[int, list[tuple[str, Bookmark]]] = {}
    for index, mark in enumerate(bookmarks):
        marks.setdefault(mark.page.number, []).append((f"mark{index}", mark))
    level = -1
    for page in pages:
        progress(page.number / len(pages), _("Writing the pages"))
        canvas.setPageSize((page.width, page.height))
        pen = Pen(canvas, page.height)
        for stroke in page.strokes:
            stroke(pen)
        page.strokes.clear()
        paint_frame(pen, page, len(pages), front)
        for key, mark in marks.get(page.number, ()):
            level = min(mark.level, level + 1)  # an outline cannot skip a level
            canvas.bookmarkHorizontalAbsolute(key, page.height - mark.top + 8)
            canvas.addOutlineEntry(mark.title or " ", key, level, closed=True)
        canvas.showPage()
    if bookmarks:
        canvas.showOutline()
    with _saving:
        canvas.save()
    return file.getvalue()
