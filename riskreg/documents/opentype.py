"""Fonts with PostScript outlines, such as Noto Sans CJK, which reportlab cannot embed.

A document's own glyphs are turned into TrueType as it is written; a whole font would take minutes.
"""

import io
from collections.abc import Iterable, Sequence
from typing import Any

from fontTools import ttLib
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from reportlab.pdfbase.ttfonts import TTFError, TTFont, TTFontFile

LARGEST_ERROR = 0.001  # of a curve, as a share of the font's size
NO_GLYPH = ".notdef"


class OpenTypeFont(TTFont):
    def __init__(self, name: str, path: str) -> None:
        try:
            self._source: Any = ttLib.TTFont(path, lazy=True, fontNumber=0)
            self._names: dict[int, str] = self._source.getBestCmap()
            self._glyphs = self._source.getGlyphSet()
            self._em = self._source["head"].unitsPerEm
            super().__init__(name, self._true_type(()))
        except (ttLib.TTLibError, KeyError, TypeError) as error:
            raise TTFError(str(error)) from error
        face: Any = self.face
        metrics = self._source["hmtx"]
        face.charToGlyph = {code: number for number, code in enumerate(self._names, 1)}
        face.charWidths = {c: metrics[n][0] * 1000 / self._em for c, n in self._names.items()}
        face.makeSubset = self._subset

    def _subset(self, codes: Sequence[int]) -> bytes:
        return TTFontFile(self._true_type(codes)).makeSubset(codes)

    def _outline(self, name: str) -> Any:
        pen = TTGlyphPen(None)
        self._glyphs[name].draw(Cu2QuPen(pen, LARGEST_ERROR * self._em, reverse_direction=True))
        return pen.glyph()

    def _true_type(self, codes: Iterable[int]) -> io.BytesIO:
        names = {code: self._names[code] for code in (ord(" "), *codes) if code in self._names}
        order = list(dict.fromkeys([NO_GLYPH, *names.values()]))
        lines, name = self._source["hhea"], self._source["name"].getDebugName(6)
        made = FontBuilder(self._em, isTTF=True)
        made.font.recalcTimestamp = False  # the same text gives the same bytes
        made.updateHead(created=0, modified=0)
        made.setupGlyphOrder(order)
        made.setupCharacterMap(names)
        made.setupGlyf({glyph: self._outline(glyph) for glyph in order})
        made.setupHorizontalMetrics({glyph: self._source["hmtx"][glyph] for glyph in order})
        made.setupHorizontalHeader(ascent=lines.ascent, descent=lines.descent)
        notices = {"copyright": self._source["name"].getDebugName(0) or ""}
        made.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name} | notices)
        rights = self._source["OS/2"].fsType
        made.setupOS2(sTypoAscender=lines.ascent, sTypoDescender=lines.descent, fsType=rights)
        made.setupPost(keepGlyphNames=False)
        made.save(file := io.BytesIO())
        file.seek(0)
        return file
