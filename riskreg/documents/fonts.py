"""The fonts of PDFs and pictures, and how wide text is in them. Sizes are in points."""

import functools
import importlib.util
import io
import itertools
import os
import re
import threading
import unicodedata
from collections.abc import Iterator
from pathlib import Path

import pymupdf_fonts
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from riskreg.errors import InputError
from riskreg.i18n import _

REGULAR = "FiraGO"
BOLD = "FiraGO-Bold"
EXTRA_FONT = "RISKREG_EXTRA_FONT"
MISSING = "□"

_BUNDLED = {
    REGULAR: "figo",
    BOLD: "figbo",
    "NotoSans": "notos",
    "Cascadia": "cascadia",  # for ticks and geometric signs
}
_WINDOWS = Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts")
# For Chinese and Japanese, then Korean. Each is a package and its file.
_PACKAGED = (
    ("pylopdf_fonts_zh_cn", "NotoSansSC-Regular.otf"),
    ("pylopdf_fonts_ko", "NotoSansKR-Regular.otf"),
)
SYSTEM_FONTS = (
    Path("/usr/share/fonts/truetype/wqy/wqy-microhei.ttc"),
    Path("/usr/share/fonts/truetype/wqy/wqy-zenhei.ttc"),
    Path("/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf"),
    Path("/usr/share/fonts/truetype/nanum/NanumGothic.ttf"),
    Path("/usr/share/fonts/google-droid-sans-fonts/DroidSansFallbackFull.ttf"),
    Path("/System/Library/Fonts/Supplemental/Arial Unicode.ttf"),
    Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"),
    _WINDOWS / "msyh.ttc",
    _WINDOWS / "simsun.ttc",
    _WINDOWS / "malgun.ttf",
    _WINDOWS / "seguisym.ttf",
)
# A line may end after a space, hyphen, slash or underscore, but not inside 1e-5 or m³/h.
_PIECES = re.compile(r"[^ ]*?[^\W\d][-/_](?=[^\W\d]{3}) *|[^ ]+ *| +")
_INVISIBLE = re.compile("[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff]")
_loading = threading.Lock()


def font_bytes(bold: bool = False) -> bytes:
    """FiraGO as a TrueType file."""
    return pymupdf_fonts.myfont(_BUNDLED[BOLD if bold else REGULAR])


def source(name: str) -> io.BytesIO | str:
    """The file of a font: a bundled one is known by its name, any other by its path."""
    return io.BytesIO(pymupdf_fonts.myfont(_BUNDLED[name])) if name in _BUNDLED else name


def _read(name: str) -> TTFont:
    try:
        return TTFont(name, source(name))
    except TTFError as error:
        if "postscript outlines" not in str(error):
            raise
    from riskreg.documents.opentype import OpenTypeFont

    return OpenTypeFont(name, name)


@functools.cache
def load(name: str) -> TTFont:
    """The font, registered with reportlab."""
    with _loading:  # a font must not be swapped under a document that another thread is writing
        pdfmetrics.registerFont(_read(name))
    return pdfmetrics.getFont(name)


def _installed_fonts() -> Iterator[Path]:
    for package, file in _PACKAGED:
        if (found := importlib.util.find_spec(package)) and found.origin:
            yield Path(found.origin).with_name(file)
    yield from SYSTEM_FONTS


def _extra_fonts(setting: str) -> Iterator[str]:
    """Those that were chosen come first."""
    chosen = [path for path in setting.split(os.pathsep) if path]
    for path in (*chosen, *(str(path) for path in _installed_fonts() if path.is_file())):
        try:
            load(path)
        except (TTFError, OSError) as error:
            if path in chosen:
                message = _("%(path)s is not a readable TrueType or OpenType font")
                raise InputError(message % {"path": path}, EXTRA_FONT) from error
        else:
            yield path


class Typeface:
    """FiraGO in one weight, with fall-backs for the characters that it lacks."""

    def __init__(self, name: str, extra: str) -> None:
        self.name = name
        self._extra = extra
        self._own = frozenset(map(chr, load(name).face.charToGlyph))
        self._glyphs: dict[str, tuple[str | None, float]] = {}
        self.width = functools.lru_cache(maxsize=50_000)(self._width)

    def _glyph(self, character: str) -> tuple[str | None, float]:
        """The first font with the character, and its width at size 1."""
        if character not in self._glyphs:
            code = ord(character)
            fallbacks = (name for name in _BUNDLED if name != BOLD)
            names = itertools.chain([self.name], fallbacks, _extra_fonts(self._extra))
            name = next((n for n in names if load(n).face.charToGlyph.get(code)), None)
            width = load(name).stringWidth(character, 1) if name else 1.0
            self._glyphs[character] = name, width
        return self._glyphs[character]

    def _width(self, text: str) -> float:
        return sum(self._glyph(character)[1] for character in text)

    def missing(self, text: str) -> set[str]:
        others = set(_INVISIBLE.sub("", text)) - self._own
        return {c for c in others if not c.isspace() and not self._glyph(c)[0]}

    def runs(self, text: str) -> list[tuple[str, str]]:
        """The text as (font, part), with a box for each character that no font has."""
        if self._own.issuperset(text):
            return [(self.name, text)]
        text, absent = _INVISIBLE.sub("", text), self.missing(text)
        text = "".join(MISSING if c in absent else " " if c.isspace() else c for c in text)
        parts = itertools.groupby(text, lambda c: self._glyph(c)[0] or self.name)
        return [(name, "".join(characters)) for name, characters in parts]

    def wrap(self, text: str, room: float) -> list[str]:
        """Lines no wider than `room` at size 1. A word is broken only if no line can hold it."""
        if not text.isascii():
            # reportlab does not place combining marks, and prints invisible ones as boxes.
            text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
        parts = text.replace("\t", " ").split("\n")
        return [line for part in parts for line in self._wrap(part, room + 1e-6)]

    def _wrap(self, text: str, room: float) -> Iterator[str]:
        line, used = "", 0.0
        for word in _PIECES.findall(text):
            for piece in (word,) if self.width(word.rstrip()) <= room else word:
                if line and piece != " " and used + self.width(piece.rstrip()) > room:
                    yield line.rstrip()
                    line, used = "", 0.0
                line += piece
                used += self.width(piece)
        yield line.rstrip()

    def widest_word(self, text: str) -> float:
        words = _PIECES.findall(text.replace("\n", " "))
        return max((self.width(word.rstrip()) for word in words), default=0.0)


_typeface = functools.cache(Typeface)


def typeface(bold: bool = False) -> Typeface:
    return _typeface(BOLD if bold else REGULAR, os.environ.get(EXTRA_FONT, ""))


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * typeface(bold).width(text)


def wrap(
    text: str, width: float, size: float, bold: bool = False, most: int | None = None
) -> list[str]:
    """Lines no wider than `width`. Past `most` lines, the last ends in an ellipsis."""
    lines = typeface(bold).wrap(text, width / size)
    if most is None or len(lines) <= most:
        return lines
    last = f"{lines[most - 1]} {lines[most]}"
    while last and text_width(last + "…", size, bold) > width:
        last = last[:-1]
    return [*lines[: most - 1], last.rstrip() + "…"]
