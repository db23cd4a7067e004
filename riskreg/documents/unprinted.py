"""The characters that a PDF shows as boxes. It names them itself, so a stored one can be asked."""

import re
import sys
from collections.abc import Iterable

from riskreg.i18n import _

MOST_NAMED = 40
_KEYWORDS = re.compile(rb"/Keywords \(unprinted ([0-9A-F ]+)\)")


def as_keywords(characters: Iterable[str]) -> str:
    codes = " ".join(f"{ord(character):X}" for character in sorted(characters))
    return codes and f"unprinted {codes}"


def warning(data: bytes) -> str:
    """For whoever asked for this file; empty unless it is a PDF with such characters."""
    if not (found := data.startswith(b"%PDF") and _KEYWORDS.search(data)):
        return ""
    codes = [code for text in found[1].split() if (code := int(text, 16)) <= sys.maxunicode]
    named = [f"{chr(code) if chr(code).isprintable() else ''} (U+{code:04X})" for code in codes]
    message = _(
        "These characters are in no available font, and print as boxes: %(characters)s. "
        "An administrator can add a font with the setting RISKREG_EXTRA_FONT."
    )
    return message % {
        "characters": ", ".join(named[:MOST_NAMED] + ["…"] * (len(named) > MOST_NAMED))
    }
