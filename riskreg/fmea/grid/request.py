"""What the grid asks for, checked once as it arrives."""

import json
from dataclasses import dataclass
from itertools import pairwise
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.fmea.grid.columns import EFFECT_TEXTS, LEVELS, PATH
from riskreg.i18n import grouped

MOST_ROWS = 5_000
MOST_BYTES = 20_000_000


@dataclass(frozen=True)
class RowEdit:
    key: int | UUID  # a new row brings its uid, so that a request sent twice adds it once
    cells: dict[str, str]
    seen: dict[str, str] | None = None  # the row as its editor saw it, if they did
    # For a new row that is being typed from left to right: the columns typed before these.
    typed: frozenset[str] | None = None

    @property
    def enters_row(self) -> bool:
        """Whether these are a new row's first entries, rather than changes to what it said."""
        return self.typed is not None or (isinstance(self.key, UUID) and bool(self.cells))


@dataclass(frozen=True)
class Request:
    rows: tuple[RowEdit, ...] = ()
    shared: bool = False  # one cell, changed for every row that shares it
    delete: bool = False
    undo: str = ""
    repeated: bool = False  # an earlier try may have been stored, though its answer was lost
    watch: tuple[int, ...] = ()  # the rows on screen, to be sent back as they now are
    fresh: bool = False  # they were sent lately, so only if this edit can change them
    # New rows go after one row, and take the first `share` of item, function and mode from `like`.
    # For a row that is being entered, `like` is the row above.
    after: int | None = None
    like: int | None = None
    share: int = 0
    originals: tuple[int, ...] = ()  # for duplicating: the row that each new one is a copy of
    pasted: bool = False

    @property
    def keeps_to_its_rows(self) -> bool:
        """True when it changes only cells that no other row shows."""
        own = all(
            isinstance(row.key, int) and row.key > 0 and not row.cells.keys() & LEVELS.keys()
            for row in self.rows
        )
        return own and not (self.shared or self.delete or self.undo)


def read_request(body: bytes) -> Request:
    too_much = _("At most %(rows)s rows and 20 MB can be saved at a time. Import a file instead.")
    if len(body) > MOST_BYTES:
        raise InputError(too_much % {"rows": grouped(f"{MOST_ROWS:,}")})
    try:
        request = _request(json.loads(body))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError(_("The request was not understood. Reload the page.")) from None
    if max(len(request.rows), len(request.watch)) > MOST_ROWS:
        raise InputError(too_much % {"rows": grouped(f"{MOST_ROWS:,}")})
    return request


def _request(data: dict[str, Any]) -> Request:
    rows = [_row(row) for row in data.get("rows", ())]
    originals = tuple(map(_key, data.get("originals", ())))
    shared = bool(data.get("shared"))
    if len({row.key for row in rows}) != len(rows) or len(originals) not in (0, len(rows)):
        raise ValueError
    if shared and [(type(row.key), len(row.cells)) for row in rows] != [(int, 1)]:
        raise ValueError
    if shared and rows[0].enters_row:
        raise ValueError
    if data.get("pasted"):
        _fill_down([row for row in rows if isinstance(row.key, int)])
    return Request(
        rows=tuple(rows),
        shared=shared,
        pasted=bool(data.get("pasted")),
        delete=bool(data.get("delete")),
        undo=str(data.get("undo") or ""),
        repeated=bool(data.get("repeated")),
        fresh=bool(data.get("fresh")),
        watch=tuple(map(_key, data.get("watch", ()))),
        after=_key(data["after"]) if data.get("after") else None,
        like=_key(data["like"]) if data.get("like") else None,
        share=(0, 1, 2, 3).index(data.get("share", 0)),
        originals=originals,
    )


def _row(data: dict[str, Any]) -> RowEdit:
    key = UUID(data["key"]) if isinstance(data["key"], str) else _key(data["key"])
    cells = {_text(column): _text(text).strip() for column, text in data.get("cells", {}).items()}
    seen = None if data.get("seen") is None else dict(data["seen"])
    typed = None if data.get("typed") is None else frozenset(map(_text, data["typed"]))
    return RowEdit(key, cells, seen, typed)


def _key(value: Any) -> int:
    if type(value) is not int or abs(value) >= 2**62:
        raise ValueError
    return value


def _text(value: str) -> str:
    """As a database can hold it: no NUL, and no half of a surrogate pair."""
    text = value.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "")
    return text.encode(errors="replace").decode()


def _fill_down(rows: list[RowEdit]) -> None:
    """Merged cells reach the clipboard as blanks, which stand for the cell above.

    That holds from the left until a row says something new: a new item starts afresh.
    This is for rows that are pasted over; `entering.continue_row` does it for new ones.
    """
    for above, row in pairwise(rows):
        if not any(row.cells.values()):
            continue
        continued = False
        for level, names in enumerate((*([name] for name in PATH), EFFECT_TEXTS)):
            given = [name for name in names if name in row.cells]
            if any(row.cells[name] not in ("", above.cells.get(name)) for name in given):
                break
            blank = not any(row.cells[name] for name in given)
            if blank and (continued or (given and level < len(PATH))):
                same = (n for n in row.cells if LEVELS.get(n) == level and not row.cells[n])
                row.cells.update({name: above.cells.get(name, "") for name in list(same)})
            if level == len(PATH) - 1:
                continued = blank and bool(given)
