"""A message names its remedy as a flag in brackets. A page names its own control in that place."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from riskreg.documents.blocks import Block, Notice
from riskreg.errors import InputError
from riskreg.i18n import translated

# The labels of the controls on the import page. Other flags have none, or one beside the message.
CONTROLS = {
    "sheet": gettext_noop("Only this sheet"),
    "encoding": gettext_noop("Text encoding"),
    "separator": gettext_noop("Separator"),
    "decimal": gettext_noop("Decimal mark"),
    "date-order": gettext_noop("Dates"),
    "rate-unit": gettext_noop("Unit of failure rates"),
    "scale": gettext_noop("Rating scale"),
    "letters": gettext_noop("Letters as ratings"),
    "rating": gettext_noop("Words as ratings"),
    "reversed": gettext_noop("In this file, 1 is the worst"),
    "failed": gettext_noop("Statuses that mean failed"),
    "as-of": gettext_noop("Units with no end date were working on"),
    "time-unit": gettext_noop("Unit of the times"),
    "at": gettext_noop("Stress in use"),
}
_COLUMNS = gettext_noop("Columns not recognised")
_PLACE = re.compile(r"^--[a-z-]+: ")  # a refusal of a flag's own value
_FLAG = re.compile(r" \(--([a-z][a-z-]*)([^()]*)\)")


def with_controls(message: str) -> str:
    def control(flag: re.Match[str]) -> str:
        label = _COLUMNS if "=" in flag[2] else CONTROLS.get(flag[1])
        return " " + _("(under “%(control)s”)") % {"control": _(label)} if label else ""

    return _FLAG.sub(control, _PLACE.sub("", translated(message)))


def notices_with_controls(blocks: Iterable[Block]) -> list[Block]:
    return [replace(b, text=with_controls(b.text)) if isinstance(b, Notice) else b for b in blocks]


@contextmanager
def named_in_errors() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        where = "" if error.where.startswith("--") else error.where
        raise type(error)(with_controls(error.message), where) from None
