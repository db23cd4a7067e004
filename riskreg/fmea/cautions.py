"""Figures of a failure mode that are implausible or do not count."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.fmea.models import FailureMode
from riskreg.projects.entry.cautions import Caution, implausible, rule, unused


@rule(FailureMode)
def _mode(mode: FailureMode) -> Iterator[Caution]:
    yield from implausible(mode, mode.item_rate_unit, "item_rate")
    if mode.item_law() is None:
        why = _("the item has no failure rate or failure model yet")
        yield from unused(mode, why, "ratio", "operating_time")
    elif mode.ratio is None:
        yield from unused(mode, _("the mode has no ratio α yet"), "item_rate", "operating_time")
