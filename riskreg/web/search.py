"""Every search ignores case and accents, in any script, and finds the same on both databases.

SQLite's LIKE knows the case of ASCII letters only, PostgreSQL's follows the server's locale, and
neither ignores accents. So `icontains` becomes a pattern that lists each letter's spellings.
"""

import functools
import re
import unicodedata
from collections import defaultdict
from itertools import chain
from typing import Any

from django.db import models
from django.db.models.lookups import IContains

ACCENTS = "[\u0300-\u036f]"
STROKED = str.maketrans("łøđħı", "lodhi")  # Unicode gives these no base letter
# The alphabets that have case or accents, and the full-width forms.
LETTERS = range(0x20, 0x2E00), range(0xA640, 0xA800), range(0xFF00, 0xFFF0)


def _base(letter: str) -> str:
    bare = unicodedata.normalize("NFC", re.sub(ACCENTS, "", unicodedata.normalize("NFKD", letter)))
    spellings = bare.casefold(), letter.lower(), letter
    return next(each for each in spellings if len(each) == 1).translate(STROKED)


@functools.cache
def _spellings() -> dict[str, str]:
    found: dict[str, str] = defaultdict(str)
    for letter in map(chr, chain(*LETTERS)):
        found[_base(letter)] += letter
    return dict(found)


def fold(text: str) -> str:
    """The text in lower case and without accents."""
    letters = re.sub(f"{ACCENTS}|\0", "", unicodedata.normalize("NFC", text))
    return "".join(map(_base, letters)).replace("ß", "ss")


def _pattern(folded: str) -> str:
    """A regular expression that Python and PostgreSQL read alike."""

    def any_spelling(part: str) -> str:
        if part == "ss":
            return f"(?:{any_spelling('s') * 2}|[ßẞ])"
        letters = _spellings().get(part, part)
        listed = "".join(f"\\{c}" if c.isascii() and not c.isalnum() else c for c in letters)
        return f"[{listed}]{ACCENTS}*"

    return "".join(map(any_spelling, re.findall("ss|.", folded, re.DOTALL)))


class Contains(IContains):
    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if not isinstance(self.rhs, str):
            return super().as_sql(compiler, connection)
        text, values = compiler.compile(self.lhs)
        folded = fold(self.rhs)
        if connection.vendor != "sqlite":
            return f"{text} ~ %s", [*values, _pattern(folded)]
        # REGEXP calls Python for each row, so LIKE takes the texts that are all ASCII.
        like = f"%{connection.ops.prep_for_like_query(folded)}%"
        sql = (
            f"({text} LIKE %s ESCAPE '\\' OR "
            f"(length({text}) < length(CAST({text} AS BLOB)) AND {text} REGEXP %s))"
        )
        return sql, [*values, like, *values * 3, _pattern(folded)]


def register() -> None:
    for field in (models.CharField, models.TextField):
        field.register_lookup(Contains)
