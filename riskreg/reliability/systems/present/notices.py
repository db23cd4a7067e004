"""How a result opens: its answer, its warnings and what is missing."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Block, Notice, Text
from riskreg.i18n import translated

MOST_NAMED = 30


def listed(names: Sequence[str], between: str = ", ") -> str:
    shown = between.join(map(translated, names[:MOST_NAMED]))
    more = _("%(names)s and %(count)s more") % {"names": shown, "count": len(names) - MOST_NAMED}
    return more if len(names) > MOST_NAMED else shown


def no_data(names: Sequence[str]) -> Notice:
    text = _("Incomplete. There is no failure data for: %(names)s.")
    return Notice(text % {"names": listed(names)}, "error")


def no_repair_time(names: Sequence[str]) -> str:
    text = _("Availability is incomplete. There is no repair time for: %(names)s.")
    return text % {"names": listed(names)}


def lacking(sentences: Sequence[str]) -> Notice:
    return Notice(_("Incomplete: %(gaps)s.") % {"gaps": listed(sentences, "; ")}, "error")


def opening(record: Any, answer: str, warnings: Iterable[str] = ()) -> Iterator[Block]:
    if answer:
        yield Text(answer, "lead")
    if record.description:
        yield Text(record.description)
    told = list(warnings)
    yield from map(Notice, told[:MOST_NAMED])
    if len(told) > MOST_NAMED:  # a wrong unit in a parts list gives a warning for every part
        yield Notice(_("And %(more_missing)s more.") % {"more_missing": len(told) - MOST_NAMED})
