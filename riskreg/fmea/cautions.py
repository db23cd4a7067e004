"""Figures of a worksheet that are implausible or do not count."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from riskreg.fmea.models import Action, Effect, FailureMode, Worksheet
from riskreg.projects.entry.cautions import Caution, implausible, rule, unused


@rule(FailureMode)
def _mode(mode: FailureMode) -> Iterator[Caution]:
    yield from implausible(mode, mode.item_rate_unit, "item_rate")
    if mode.item_law() is None:
        why = _("the item has no failure rate or failure model yet")
        yield from unused(mode, why, "ratio", "operating_time")
    elif mode.ratio is None:
        yield from unused(mode, _("the mode has no ratio α yet"), "item_rate", "operating_time")


@rule(Action, Effect)
def _effect_probability(record: Action | Effect) -> Iterator[Caution]:
    is_effect = isinstance(record, Effect)
    name = "probability" if is_effect else "effect_probability_after"
    worksheet = getattr(record, name) is not None and record.find_worksheet()
    if not worksheet or worksheet.kind == Worksheet.Kind.FMECA:
        return
    if is_effect:
        text = _("Outside an FMECA, β counts only in a fault tree that is drafted from the effect.")
        yield Caution(name, text)
    else:
        yield from unused(record, _("the worksheet is not an FMECA"), name)
