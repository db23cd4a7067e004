"""Names the changes that an export saw, so that the history can give its rows back exactly.

On PostgreSQL a change may begin before the last one that an export saw, and end after the export.
Its time would count it in, so the stamp also lists the ids of change sets that were not visible.
"""

import datetime

from django.db.models import Count, Max

from riskreg.fmea.parsing.exported import Stamp
from riskreg.projects.models import ChangeSet

_LONGEST_CHANGE = datetime.timedelta(hours=1)
_MOST_GAPS = 100


def seen_now(project_id: int) -> tuple[str, tuple[int, ...]]:
    """A stamp's `as_of` and `seen`. Call it in the snapshot that the rows are read in."""
    changes = ChangeSet.objects.filter(project_id=project_id)
    last = changes.aggregate(when=Max("when"), count=Count("pk"), pk=Max("pk"))
    if not last["count"]:
        return "", ()
    everyone = ChangeSet.objects.order_by("-pk").values_list("pk", flat=True)
    floor = everyone.filter(pk__lt=last["pk"], when__lt=last["when"] - _LONGEST_CHANGE).first() or 0
    visible = set(everyone.filter(pk__range=(floor, last["pk"])))
    gaps = [pk for pk in range(last["pk"], floor, -1) if pk not in visible][:_MOST_GAPS]
    return last["when"].isoformat(), (last["count"], last["pk"], *gaps)


def unseen(project_id: int, stamp: Stamp, when: datetime.datetime) -> list[int] | None:
    """The change sets up to that time that the export lacks; None if they cannot be told."""
    changes = ChangeSet.objects.filter(project_id=project_id, when__lte=when)
    if len(stamp.seen) < 2 or (excess := changes.count() - stamp.seen[0]) <= 0:
        return []
    _count, top, *gaps = stamp.seen
    late = list((changes.filter(pk__gt=top) | changes.filter(pk__in=gaps)).values_list("pk"))
    return [pk for (pk,) in late] if len(late) == excess else None
