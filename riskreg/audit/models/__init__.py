from riskreg.audit.models.baselines import Baseline, SignedReport, SignOff
from riskreg.audit.models.links import ActionRanking, EventRow, TopEvent
from riskreg.audit.models.review import AuditSettings, Waiver

__all__ = [
    "ActionRanking",
    "AuditSettings",
    "Baseline",
    "EventRow",
    "SignOff",
    "SignedReport",
    "TopEvent",
    "Waiver",
]
