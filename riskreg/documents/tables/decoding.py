"""Bytes to text: a byte-order mark, then strict UTF-8, then the likeliest code page."""

import codecs
import itertools
import re
from collections.abc import Iterable

from riskreg.documents.tables.sheets import Note
from riskreg.errors import InputError
from riskreg.i18n import Message, _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What spreadsheet programs write. Rarer code pages would only make the guess worse.
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "iso8859-2", "iso8859-16"),
    *("cp949", "gb18030", "big5hkscs", "cp932", "cp850", "cp852", "mac-roman"),
    *("cp1255", "cp1256", "cp866", "koi8-r", "cp874"),
)
_LATIN = ("cp1252", "cp1250", "cp1254", "iso8859-2", "iso8859-16")
_SCRIPTS = (
    "cp1251",
    "cp1253",
    "cp949",
    "gb18030",
    "big5hkscs",
    "cp932",
    "cp1255",
    "cp1256",
    "cp866",
    "koi8-r",
    "cp874",
)
# Any bytes give some text in these, so they count only if there is enough, and it is well formed.
_FEWEST_LETTERS = 5
_IMPOSSIBLE = {
    "cp1255": re.compile("[ךםןףץ][א-ת]"),  # a final form inside a word
    "cp1256": re.compile("ة[ء-ي]|(?<![ء-ي])[ةئؤى]"),
    "cp866": re.compile("[─-▟]|[а-я][А-Я]"),
    "koi8-r": re.compile("[─-▟]|[а-я][А-Я]|(?<![А-Яа-я])[ЬЪЫьъы]"),
    "cp874": re.compile("(?<![ก-๎])[ะ-ฺ็-๎]|[๐-๙][ก-ฮ]"),
}
_RUN = re.compile(r"[^\x00-\x7f]{4,}")  # few words in Latin letters have so many accents in a row
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fàáâãäåæçèéêëíîïñóôõöøùúûüßœ°µ±²³×–—‘’“”…€§]"
    r"|[^\x00-\x7f]{3}|(?<![a-z])[^\x00-\x7f]{2}(?![a-z])",
    re.IGNORECASE,
)
_ROMANIAN = re.compile("[a-z][ºþ][a-zãâ]")  # ş or ţ inside a word, read as cp1252
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19]")
_FOREIGN_WORD = re.compile(r"[A-Za-z]{0,15}[^\x00-\x7f]\w{0,15}")


def decode(data: bytes, name: str, encoding: str = "") -> tuple[str, str, list[Note]]:
    """The text, its encoding, and a warning if that had to be guessed."""
    encoding = next((marked for mark, marked in _MARKS if data.startswith(mark)), encoding)
    encoding = encoding or _unmarked_unicode(data)
    notes = []
    if not encoding:
        _refuse_binary(data[:4096].decode("latin-1"), name)
        if damaged := _damaged_utf8(data, name):
            return damaged
        encoding = _guess(data)
        words = _FOREIGN_WORD.finditer(data.decode(encoding, "replace"))
        message = Message(
            "the file is not in Unicode and was read as %(encoding)s; "
            "if the letters of “%(words)s” look wrong, set the encoding (--encoding)",
            encoding=encoding,
            words=" ".join(word[0] for word in itertools.islice(words, 3)),
        )
        notes.append(Note(name, message))
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        problem = _("line %(line)s is not %(encoding)s text; set the encoding (--encoding)")
        raise InputError(problem % {"line": line, "encoding": encoding}, name) from None
    except (LookupError, ValueError):
        raise InputError(_("there is no encoding “%(name)s”") % {"name": encoding}, name) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    _refuse_binary(text[:4096], name)
    return text, encoding, notes


def _unmarked_unicode(data: bytes) -> str:
    start = data[:4096].rstrip(b"\x00")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 20, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return ""
    return "utf-8"


def _damaged_utf8(data: bytes, name: str) -> tuple[str, str, list[Note]] | None:
    """A stray byte must not turn every other letter of a UTF-8 file into the wrong one."""
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - bad < 3 * bad:
        return None
    line = text.count("\n", 0, text.index("\ufffd")) + 1
    message = Message(
        "line %(line)s has a byte that is not UTF-8; it was read as \ufffd", line=line
    )
    return text, "utf-8", [Note(name, message)]


def _guess(data: bytes) -> str:
    import chardet

    def likeliest(parts: Iterable[bytes], pages: Iterable[str]) -> str:
        telling = b"\n".join(part for part in parts if not part.isascii())
        fitting = [page for page in pages if _fits(telling, page)] or ["mac-roman"]
        found = chardet.detect(
            telling, include_encodings=fitting, no_match_encoding=fitting[0], compat_names=False
        )
        return found["encoding"] or fitting[0]

    guess, western = likeliest(data.splitlines(), CODE_PAGES), data.decode("cp1252", "replace")
    # Where few words are foreign, the English around them sways the statistics.
    if guess not in _LATIN and not _NOT_WESTERN.search(western):
        return "cp1252"
    foreign = len(western) - len(western.encode("ascii", "ignore"))
    if guess not in _SCRIPTS and 2 * sum(map(len, _RUN.findall(western))) > foreign:
        return likeliest(re.split(rb"[,;\t\r\n]", data), _SCRIPTS)
    return "cp1250" if guess == "cp1252" and _ROMANIAN.search(western) else guess


def _fits(data: bytes, page: str) -> bool:
    """Whether the code page has every byte, and gives no word that its script cannot have."""
    try:
        text = data.decode(page)
    except UnicodeDecodeError:
        return False
    if page not in _IMPOSSIBLE:
        return True
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return foreign >= _FEWEST_LETTERS and 50 * len(_IMPOSSIBLE[page].findall(text)) < foreign


def _refuse_binary(start: str, name: str) -> None:
    if len(_CONTROLS.findall(start)) > max(2, len(start) / 50):
        raise InputError(_("the file is damaged, or is neither a spreadsheet nor text"), name)
