"""The FMEA detection rating that a POD supports. A person's rating is never replaced."""

import bisect
import math
from dataclasses import dataclass

from django.utils.translation import gettext as _

from riskreg.engine.life.detection.analysis import PodAnalysis
from riskreg.errors import InputError
from riskreg.fmea.models import Cause
from riskreg.i18n import Message
from riskreg.projects.records.changes import change
from riskreg.reliability.lifedata.models import DetectionEvidence, InspectionStudy
from riskreg.reliability.lifedata.offers import chance_of_missing

# The greatest chance of a miss at ratings 1 to 9 of 10. No standard gives these: they are ours.
MISSES = (1e-4, 1e-3, 5e-3, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5)


@dataclass(frozen=True)
class Support:
    evidence: DetectionEvidence
    suggested: int | None

    @property
    def cause(self) -> Cause:
        return self.evidence.cause

    @property
    def too_good(self) -> bool:
        """Whether the worksheet claims better detection than the study shows."""
        return bool(
            self.suggested and self.cause.detection and self.cause.detection < self.suggested
        )


def suggested_rating(miss: float, values: list[int]) -> int | None:
    """On a scale of other than ten levels, the level at the same share of it, rounded worse."""
    tenths = bisect.bisect_left(MISSES, round(miss, 12)) + 1
    return sorted(values)[math.ceil(tenths * len(values) / 10) - 1] if values else None


def supports(study: InspectionStudy, result: PodAnalysis | None) -> list[Support]:
    try:
        miss = chance_of_missing(study, result) if result else None
    except InputError:
        miss = None
    found = []
    for evidence in study.evidence.select_related("cause"):
        worksheet = evidence.cause.find_worksheet()
        scale = worksheet.detection_scale if worksheet else None
        rating = suggested_rating(miss, scale.values()) if scale and miss is not None else None
        found.append(Support(evidence, rating))
    return found


def rate(support: Support) -> None:
    """Fill in an empty rating."""
    cause = support.cause
    if cause.detection is not None:
        raise InputError(_("The cause has a detection rating already. Change it in the worksheet."))
    if support.suggested is None:
        raise InputError(_("The study supports no rating yet."))
    with change(Message("Rate detection from %(name)s", name=support.evidence.study.name)):
        cause.detection = support.suggested
        cause.save()
