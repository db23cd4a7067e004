"""The failure rate behind each mode of a worksheet, read in a fixed number of queries."""

import math
from typing import NamedTuple

from riskreg.engine.life.distributions import Law
from riskreg.engine.life.rates import to_per_hour
from riskreg.fmea.models import FailureMode, Worksheet
from riskreg.projects.models import FailureModel


class ModeRate(NamedTuple):
    ratio: float | None  # α
    rate: float | None  # λ of one unit of the item, per hour
    source: str  # "worksheet", "component", "average", or "" where there is no law
    time: float | None  # t, in hours


def failure_models(worksheet: Worksheet, **only: object) -> list[FailureModel]:
    modes = FailureMode.objects.filter(function__worksheet=worksheet, **only)
    used = modes.values("function__component_id")
    return list(FailureModel.objects.filter(component__in=used).prefetch_related("corrections"))


def mode_rates(worksheet: Worksheet, **only: object) -> dict[int, ModeRate]:
    """By mode id. λ is the mode's own figure, else that of its component's failure model."""
    laws = {m.component_id: m.corrected_law() for m in failure_models(worksheet, **only)}
    modes = FailureMode.objects.filter(function__worksheet=worksheet, **only).values_list(
        "pk", "function__component_id", "ratio", "item_rate", "item_rate_unit", "operating_time"
    )
    found = {}
    for pk, component_id, ratio, typed, unit, own_time in modes:
        time = worksheet.operating_time if own_time is None else own_time
        if typed is not None:
            found[pk] = ModeRate(ratio, to_per_hour(typed, unit), "worksheet", time)
        elif law := laws.get(component_id):
            source = "component" if law.kind == "exponential" else "average"
            found[pk] = ModeRate(ratio, _average_rate(law, time), source, time)
        else:
            found[pk] = ModeRate(ratio, None, "", time)
    return found


def _average_rate(law: Law, time: float | None) -> float | None:
    """H(t)/t, so that λ·t is the expected number of failures in t."""
    if law.kind != "exponential" and not time:
        return None
    rate = law.average_rate(time or 0)
    return rate if math.isfinite(rate) else None
