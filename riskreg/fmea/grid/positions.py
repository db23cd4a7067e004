"""Finds room for new rows between two others."""

from django.db.models import Max, Q

from riskreg.fmea.grid.draft import Writes, among
from riskreg.fmea.models import Cause, Worksheet
from riskreg.fmea.rows import FORM_ORDER, scores_of

LEAST_STEP = 1e-6


def positions_after(
    worksheet: Worksheet, after: int | None, count: int, writes: Writes
) -> list[float]:
    """At the end, when there is no such row. Where the gap is used up, the next rows make way."""
    scores = scores_of(worksheet)
    start = scores.filter(pk=after).values_list("position", flat=True).first()
    if start is None:
        last = scores.aggregate(last=Max("position"))["last"] or 0
        return [last + n for n in range(1, count + 1)]
    later = scores.filter(position__gte=start).exclude(Q(position=start) & Q(pk__lte=after))
    crowded: list[int] = []
    step = 1.0
    for pk, position in later.order_by(*FORM_ORDER).values_list("pk", "position").iterator(50):
        room = (position - start) / (count + len(crowded) + 1)
        if room >= LEAST_STEP:
            step = room
            break
        crowded.append(pk)
    places = {pk: start + step * n for n, pk in enumerate(crowded, count + 1)}
    for cause in among(Cause.objects, "pk", crowded):
        writes.set(cause, position=places[cause.pk])
    return [start + step * n for n in range(1, count + 1)]
