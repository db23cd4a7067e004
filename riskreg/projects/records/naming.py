"""Users’ text as short names, for findings, comparisons and the history."""

import functools

LONGEST_NAME = 70


@functools.lru_cache(maxsize=1024)  # the names of worksheets, items and modes recur
def brief(text: str | None, longest: int = LONGEST_NAME) -> str:
    line = " ".join((text or "").split())
    return line if len(line) <= longest else f"{line[: longest - 1].rstrip()}…"


def path(*parts: str | None) -> str:
    return " › ".join(filter(None, map(brief, parts))) or "—"


def wording(*levels: str) -> str:
    """What makes two effects the same: the farthest level of each, whatever its case or spacing."""
    text = next((level for level in levels if level.strip()), "")
    return " ".join(text.casefold().split()).rstrip(".")
