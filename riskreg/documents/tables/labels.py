"""Column labels, reduced to what matters when comparing them."""

import functools
import re
import unicodedata

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_PLURAL_MARK = re.compile(r"\s?\((?:s|es|e|n|en)\)")
_ACCENT = re.compile("[\u0300-\u036f]")
_OPEN, _CLOSE = r"(\[{<（［｛＜【〔〈《「", r")\]}>）］｝＞】〕〉》」"
_INSIDE = rf"[^{_OPEN}{_CLOSE}]"
_BRACKETS = re.compile(rf"[{_OPEN}]((?:{_INSIDE}|[{_OPEN}]{_INSIDE}*[{_CLOSE}])*)[{_CLOSE}]")
_WORD = re.compile(r"[^\W_]+|[#%]")
_STROKED = str.maketrans("łøđı", "lodi")


@functools.lru_cache(maxsize=4096)
def fold(label: str) -> str:
    """Lower-case words with no accents or punctuation: `FailureMode(s)` gives `failure mode`."""
    return " ".join(_WORD.findall(unaccented(_PLURAL_MARK.sub("", _CAMEL_HUMP.sub(" ", label)))))


def unaccented(text: str) -> str:
    """In lower case, too."""
    text = unicodedata.normalize("NFKD", text.casefold().translate(_STROKED))
    return unicodedata.normalize("NFC", _ACCENT.sub("", text))


def squeeze(label: str) -> str:
    """`fold` with no spaces, which also joins the letters of `S E V`."""
    return fold(label).replace(" ", "")


def without_brackets(label: str) -> str:
    """`Time (h)` gives `Time`."""
    return _BRACKETS.sub(" ", label).strip()


def bracketed(label: str) -> list[str]:
    """What stands in each pair of brackets, of any shape."""
    return [text.strip() for text in _BRACKETS.findall(label)]
