"""Column labels, reduced to what matters when comparing them."""

import functools
import re
import unicodedata

_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_PLURAL_MARK = re.compile(r"\s?\((?:s|es|e|n|en)\)")
_ACCENT = re.compile("[\u0300-\u036f]")
_BRACKETS = re.compile(r"[(\[（].*?[)\]）]", re.DOTALL)
_WORD = re.compile(r"[^\W_]+|[#%]")
_STROKED = str.maketrans("łøđı", "lodi")


@functools.lru_cache(maxsize=4096)
def fold(label: str) -> str:
    """Lower-case words with no accents or punctuation: `FailureMode(s)` gives `failure mode`."""
    text = _PLURAL_MARK.sub("", _CAMEL_HUMP.sub(" ", label)).casefold().translate(_STROKED)
    text = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", text)))
    return " ".join(_WORD.findall(text))


def squeeze(label: str) -> str:
    """`fold` with no spaces, which also joins the letters of `S E V`."""
    return fold(label).replace(" ", "")


def without_brackets(label: str) -> str:
    """`Time (h)` gives `Time`."""
    return _BRACKETS.sub(" ", label).strip()
