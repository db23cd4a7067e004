"""Trees in the REST API."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.projects.api.base import viewset_for
from riskreg.projects.models import Job
from riskreg.trees import analyses, models, what_if
from riskreg.trees.present.plain import as_json

FORCED = [
    OpenApiParameter(state, str, many=True, description=f"A gate or event taken to be {state}.")
    for state in ("true", "false")
]


def tree_viewset(model: Any) -> Any:
    class TreeViewSet(viewset_for(model, "name", "label", analysed=True)):  # type: ignore[misc]
        @extend_schema(responses=OpenApiTypes.OBJECT)
        @action(detail=True)
        def quantified(self, request: Request, *args: Any, **kwargs: Any) -> Response:
            """The stored result in the form of `riskreg quantify --json`, with its `state`."""
            tree = self.get_object()
            outcome = analyses.analysis_of(tree).outcome(tree)
            result = as_json(outcome.result.analysis) if outcome.result else {}
            return Response({"state": outcome.state, "error": outcome.error or None, **result})

        @extend_schema(parameters=FORCED, responses=dict.fromkeys((200, 202), OpenApiTypes.OBJECT))
        @action(detail=True, url_path="what-if")
        def what_if(self, request: Request, *args: Any, **kwargs: Any) -> Response:
            """Probabilities with some events forced. The tree is not changed.

            A large tree answers 202 with a `job`: ask again when that is done.
            """
            tree, forced = self.get_object(), what_if.forced_in(request.query_params)
            found = what_if.answer(tree, what_if.question_for(tree, forced))
            if isinstance(found, Job):
                return Response({"job": found.pk}, status=202)
            return Response(as_json(found.changed))

    return type(f"{model.__name__}ViewSet", (TreeViewSet,), {"__doc__": model.__doc__})


routes = {
    "fault-trees": tree_viewset(models.FaultTree),
    "events": viewset_for(models.Event, "name", "label"),
    "gate-inputs": viewset_for(models.GateInput, "gate__name", "event__name"),
    "parameters": viewset_for(models.Parameter, "name", "label"),
    "common-cause-groups": viewset_for(models.CommonCauseGroup, "name", "label"),
    "event-trees": tree_viewset(models.EventTree),
    "initiating-events": viewset_for(models.InitiatingEvent, "name", "label"),
    "functional-events": viewset_for(models.FunctionalEvent, "name", "label"),
    "branches": viewset_for(models.Branch, "state", "name"),
    "sequences": viewset_for(models.Sequence, "name", "label"),
    "end-states": viewset_for(models.EndState, "name", "label"),
    "rules": viewset_for(models.Rule, "name", "label"),
}
