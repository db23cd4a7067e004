"""Bitmaps: an organisation's logo, and drawings for programs that cannot show vectors."""

import functools
import io
import itertools
import math
from collections.abc import Iterator, Sequence

from PIL import Image, ImageDraw, ImageFont
from reportlab.graphics.shapes import Drawing

from riskreg.documents import fonts
from riskreg.documents.outlines import Label, Outline, flatten
from riskreg.documents.sketch import Point
from riskreg.errors import InputError
from riskreg.i18n import _

PNG_DPI = 144
LOGO_PIXELS = 900
LONGEST_SIDE = 1600  # points
_SCALE = 4  # pixels a point while drawing; halving them afterwards smooths the edges


def read_logo(data: bytes) -> Image.Image:
    """The logo on white, no larger than print needs."""
    try:
        with Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as source:
            source.thumbnail((LOGO_PIXELS, LOGO_PIXELS))
            logo = source.convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError(_("not a readable PNG or JPEG picture"), _("Logo")) from error
    return Image.alpha_composite(Image.new("RGBA", logo.size, "white"), logo).convert("RGB")


def png_bytes(image: Image.Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "PNG", dpi=(PNG_DPI, PNG_DPI), compress_level=3)
    return file.getvalue()


def png_scale(drawing: Drawing) -> float:
    """Below 1 for a drawing that would take too much memory as a bitmap."""
    return min(1, LONGEST_SIDE / max(1, drawing.width, drawing.height))


def render_png(drawing: Drawing) -> bytes:
    scale = png_scale(drawing)
    size = [_SCALE * max(1, math.ceil(scale * side)) for side in (drawing.width, drawing.height)]
    image = Image.new("RGB", (size[0], size[1]), "white")
    pen = ImageDraw.Draw(image)
    for part in flatten(drawing, scale):
        if isinstance(part, Outline):
            _outline(pen, part)
        else:
            _label(image, part)
    return png_bytes(image.reduce(_SCALE * 72 // PNG_DPI))


def _outline(pen: ImageDraw.ImageDraw, outline: Outline) -> None:
    points = [(x * _SCALE, y * _SCALE) for x, y in outline.points]
    if outline.fill and len(points) > 2:
        pen.polygon(points, outline.fill)
    if outline.stroke:
        points += points[:1] if outline.closed else []
        dash = [length * _SCALE for length in outline.dash]
        for run in _dashes(points, dash) if any(dash) else [points]:
            pen.line(run, outline.stroke, max(1, round(outline.weight * _SCALE)))


def _dashes(points: list[Point], pattern: Sequence[float]) -> Iterator[list[Point]]:
    lengths, inked = itertools.cycle(pattern), True
    left = next(lengths)
    for start, end in itertools.pairwise(points):
        while (distance := math.dist(start, end)) > left:
            share = left / distance
            cut = start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
            if inked:
                yield [start, cut]
            start, inked, left = cut, not inked, next(lengths)
        left -= distance
        if inked:
            yield [start, end]


@functools.lru_cache(maxsize=32)
def _font(name: str, size: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(fonts.source(name), size)


def _label(image: Image.Image, label: Label) -> None:
    size = max(1, label.size * _SCALE)
    width = math.ceil(fonts.text_width(label.text, size, label.bold) + size)
    mask = Image.new("L", (width, 2 * math.ceil(size)))
    x, half = 0.0, mask.height // 2
    for name, part in fonts.typeface(label.bold).runs(label.text):
        ImageDraw.Draw(mask).text((x, half), part, 255, _font(name, size), anchor="ls")
        x += fonts.load(name).stringWidth(part, size)
    # Turned about its centre, which lies on the baseline.
    mask, turn = mask.rotate(label.angle, expand=True), math.radians(label.angle)
    left = label.start[0] * _SCALE + (width * math.cos(turn) - mask.width) / 2
    top = label.start[1] * _SCALE - (width * math.sin(turn) + mask.height) / 2
    image.paste(label.colour or "black", (round(left), round(top)), mask)
