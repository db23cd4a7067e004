from riskreg.audit.api.baselines import BaselineViewSet
from riskreg.audit.api.links import DraftViewSet, RiskMatrixViewSet
from riskreg.audit.api.review import FindingViewSet, HistoryViewSet, WaiverViewSet
from riskreg.audit.models import ActionRanking, EventRow, TopEvent
from riskreg.projects.api.base import viewset_for

routes = {
    "baselines": BaselineViewSet,
    "findings": FindingViewSet,
    "waivers": WaiverViewSet,
    "history": HistoryViewSet,
    "outcomes": RiskMatrixViewSet,
    "drafts": DraftViewSet,
    "top-events": viewset_for(TopEvent, "fault_tree__name"),
    "event-rows": viewset_for(EventRow, "event__name"),
    "action-rankings": viewset_for(ActionRanking, "name", analysed=True),
}
