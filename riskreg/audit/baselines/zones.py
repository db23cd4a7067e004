"""The one time zone in which a baseline's date and the times of its sign-off are shown."""

import contextlib
import datetime
import zoneinfo
from collections.abc import Sequence

from django.utils import timezone

from riskreg.audit.baselines.content import Content
from riskreg.audit.models import SignOff

OFFSETS = [datetime.timezone(datetime.timedelta(hours=h)) for h in sorted(range(-12, 15), key=abs)]


def zone_of(content: Content, steps: Sequence[SignOff]) -> datetime.tzinfo:
    """The time zone that the baseline was frozen in.

    Format 1 does not name it. The site's is then taken if it puts the freezing on the baseline's
    date, and else the offset nearest to UTC that does.
    """
    with contextlib.suppress(ValueError, OSError, zoneinfo.ZoneInfoNotFoundError):
        return zoneinfo.ZoneInfo(content.zone)
    own = timezone.get_current_timezone()
    zones = (own, *OFFSETS) if steps else ()
    return next((z for z in zones if steps[0].when.astimezone(z).date() == content.date), own)
