"""Worksheets and all that they use, with their scores and results."""

from typing import Any

from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.codec import to_plain
from riskreg.fmea import models
from riskreg.fmea.columns import text_fields
from riskreg.fmea.copying import copy_worksheet
from riskreg.fmea.drawing import misfit_notices
from riskreg.fmea.filters import RowFilter
from riskreg.fmea.occurrence import suggested_occurrences
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import Row, rows_by_id
from riskreg.fmea.tally import pareto, tally
from riskreg.projects.api.base import PAGING, RecordSerializer, RecordViewSet, viewset_for
from riskreg.web.api_lists import Filters, IdFilter


class CopySerializer(serializers.Serializer):
    name = serializers.CharField(max_length=200, required=False)
    actions = serializers.BooleanField(default=True)


class WorksheetViewSet(viewset_for(models.Worksheet, "name", "number", analysed=True)):  # type: ignore[misc]
    """A design FMEA, a process FMEA or an FMECA. An FMECA's `result` is its criticality."""

    @extend_schema(
        parameters=[*(OpenApiParameter(name, str) for name in RowFilter.base_fields), *PAGING],
        responses=OpenApiTypes.OBJECT,
    )
    @action(detail=True, filter_backends=[])
    def rows(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The ranked register: each cause with its effects, actions and scores."""
        chosen = RowFilter(Legend(self.get_object()), request.query_params)
        if chosen.errors:
            raise ValidationError(chosen.errors)
        ids = self.paginate_queryset(chosen.scores().values_list("cause_id", flat=True))
        return self.get_paginated_response([_plain_row(row) for row in rows_by_id(ids)])

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True, filter_backends=[])
    def summary(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Counts on the matrix and by level, before and after actions, and the Pareto rows."""
        legend = Legend(self.get_object())
        warnings = [notice.text for notice in misfit_notices(legend)]
        counted = to_plain(tally(legend))
        return Response({**counted, "pareto": to_plain(pareto(legend)), "warnings": warnings})

    @extend_schema(responses={200: {"type": "array", "items": {"type": "object"}}})
    @action(
        detail=True, filter_backends=[], pagination_class=None, url_path="suggested-occurrences"
    )
    def suggested(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The occurrence that each failure mode's rate suggests."""
        found = suggested_occurrences(self.get_object())
        return Response([{"mode": pk, **to_plain(one)} for pk, one in found.items()])

    @extend_schema(request=CopySerializer, responses={201: OpenApiTypes.OBJECT})
    @action(detail=True, filter_backends=[], methods=["post"])
    def copy(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Make a copy in the same project, and return it."""
        worksheet = self.get_object()
        asked = CopySerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        made = copy_worksheet(worksheet, **asked.validated_data)
        return Response(self.get_serializer(made).data, status=201)


def _plain_row(row: Row) -> dict[str, Any]:
    return row._asdict() | {
        "before": row.before._asdict(),
        "after": row.after._asdict(),
        "effects": [effect._asdict() for effect in row.effects],
        "actions": [each._asdict() for each in row.actions],
    }


class ScoreSerializer(serializers.ModelSerializer):
    """Worked out from the ratings. `level` is the rank of a level of the worksheet's matrix."""

    class Meta:
        model = models.RowScore
        exclude = ["cause", "position", "urgency"]


class CauseSerializer(RecordSerializer):
    score = ScoreSerializer(read_only=True)

    class Meta:
        model = models.Cause
        fields = "__all__"


class CauseViewSet(RecordViewSet):
    """Why a failure mode occurs: one row of a worksheet, with its score."""

    serializer_class = CauseSerializer
    search_fields = text_fields("cause")
    related = ["score"]


def in_worksheet(viewset: Any, path: str, **more: Any) -> Any:
    """Adds `?worksheet=ID` to a list's usual filters."""
    usual = Filters().get_filterset_class(None, viewset.serializer_class.Meta.model.objects.none())
    declared = {"worksheet": IdFilter(path), **more}
    viewset.filterset_class = type("FilterSet", (usual,), declared)
    return viewset


def _overdue(actions: Any, name: str, wanted: bool) -> Any:
    late = models.Action.overdue_now()
    return actions.filter(late) if wanted else actions.exclude(late)


OF_MODE = "mode__function__worksheet_id"
routes = {
    "worksheets": WorksheetViewSet,
    "functions": viewset_for(models.Function, *text_fields("function")),
    "failure-modes": in_worksheet(
        viewset_for(models.FailureMode, *text_fields("mode")), "function__worksheet_id"
    ),
    "mode-classes": viewset_for(models.ModeClass),
    "effects": in_worksheet(viewset_for(models.Effect, *text_fields("effect")), OF_MODE),
    "causes": in_worksheet(CauseViewSet, OF_MODE),
    "cause-effects": viewset_for(models.CauseEffect),
    "actions": in_worksheet(
        viewset_for(models.Action, *text_fields("action")),
        f"cause__{OF_MODE}",
        overdue=filters.BooleanFilter("due_on", method=_overdue),
    ),
    "scales": viewset_for(models.Scale, "name"),
    "scale-levels": viewset_for(models.ScaleLevel, "label", "criterion"),
    "risk-matrices": viewset_for(models.RiskMatrix, "name"),
    "risk-levels": viewset_for(models.RiskLevel, "name"),
    "failure-classes": viewset_for(models.FailureClass, "aspect", "name"),
    "wear-mechanisms": viewset_for(models.WearMechanism, "name", "signs", "typical_parts"),
}
