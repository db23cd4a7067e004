"""What a worksheet row's history is made of, and how its ratings read."""

from itertools import groupby
from typing import Any

from django.db.models import Q

from riskreg.fmea.models import Cause, CauseEffect, Effect, FailureMode, Function, Worksheet
from riskreg.fmea.models.failures import InWorksheet
from riskreg.fmea.present.legend import marks
from riskreg.fmea.scoring import Ratings
from riskreg.projects.records.history import DELETED


def row_parts(pk: int) -> dict[Any, Q]:
    """A row is a cause, but shows its function, its mode and its effects too."""
    own = Cause.history.filter(id=pk).order_by("history_id")
    modes = set(own.values_list("mode_id", flat=True))
    functions = FailureMode.history.filter(id__in=modes).values("function_id")
    links = CauseEffect.history.filter(cause_id=pk).order_by("history_id")
    effects = Q(id__in=links.values("effect_id"))
    for start, end in _unlinked(list(own), list(links)):
        during = Q(change_set_id__gte=start) & (Q(change_set_id__lte=end) if end else Q())
        effects |= Q(mode_id__in=modes) & during
    return {Function: Q(id__in=functions), FailureMode: Q(id__in=modes), Effect: effects}


def _unlinked(own: list[Any], links: list[Any]) -> list[tuple[int, int | None]]:
    """The spans of changes in which the cause had no link, and so had every effect of its mode."""
    spans: list[tuple[int, int | None]] = []
    end = own[-1].change_set_id if own[-1].history_type == DELETED else None
    linked: set[int] = set()
    start: int | None = 0
    for change, rows in groupby(links, lambda link: link.change_set_id):
        for row in rows:
            (linked.discard if row.history_type == DELETED else linked.add)(row.id)
        if linked and start is not None:
            if change != own[0].change_set_id:
                spans.append((start, change))
            start = None
        elif not linked and start is None and change != end:
            start = change
    return spans if start is None else [*spans, (start, end)]


def rating_mark(record: Any, name: str, value: Any) -> str | None:
    """A rating as its worksheet prints it: MIL-STD-882E's "1" has the value 4."""
    kind = name.removesuffix("_after").removesuffix("_threshold")
    if kind not in Ratings._fields or not isinstance(record, InWorksheet | Worksheet):
        return None
    worksheet = record if isinstance(record, Worksheet) else record.find_worksheet()
    scale = worksheet and worksheet.scale(kind)
    mark = marks(scale).get(value) if scale else None
    return mark if isinstance(mark, str) else None
