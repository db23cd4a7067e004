"""The colours shared by pages, PDFs, workbooks and pictures, as #rrggbb."""

import functools
import re

INK = "#1c2530"
MUTED = "#56616e"
RULE = "#b4bdc7"
GRID = "#e1e6eb"
WASH = "#f3f5f8"
HEADER = "#e3eaf2"
ACCENT = "#1f4e79"
WHITE = "#ffffff"
ALERT = "#b3261e"

# Each series also has its own dashes and marker, so that none depends on its colour.
SERIES = (ACCENT, "#c2570c", "#2b7a4b", "#7b3f98", "#8a6d00", "#0b7f8c", ALERT, MUTED)

# Edge and background of a notice.
NOTICES = {
    "info": (ACCENT, "#eaf2fa"),
    "warning": ("#9a6700", "#fff6dd"),
    "error": (ALERT, "#fdecea"),
}


@functools.lru_cache(maxsize=256)
def valid(colour: str) -> str:
    """The colour, or "" if it is not #rrggbb: users choose some of them."""
    return colour.lower() if re.fullmatch(r"#[0-9a-fA-F]{6}", colour) else ""


def _channels(colour: str) -> list[float]:
    return [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]


@functools.lru_cache(maxsize=256)
def ink_on(background: str) -> str:
    """Dark or white text, whichever has the higher WCAG contrast on the background."""
    if not valid(background):
        return INK
    red, green, blue = (channel**2.2 for channel in _channels(background))
    return WHITE if 0.2126 * red + 0.7152 * green + 0.0722 * blue < 0.21 else INK


def tint(colour: str, strength: float) -> str:
    """The colour mixed with white: strength 1 is the colour itself."""
    return "#" + "".join(f"{round(255 * (1 - strength * (1 - c))):02x}" for c in _channels(colour))
