"""Findings, waivers and the history in the API."""

from typing import Any

from django.core.exceptions import ValidationError
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.audit import history
from riskreg.audit.api.baselines import InProjectSerializer
from riskreg.audit.checks import present
from riskreg.audit.checks.review import review, waive
from riskreg.audit.forms import HistoryForm
from riskreg.audit.models import Waiver
from riskreg.projects import registry
from riskreg.projects.api.base import ActingView, valid, viewset_for

ENTRIES_A_CHANGE = 20


class FindingQuerySerializer(InProjectSerializer):
    check = serializers.ChoiceField(list(registry.checks()), required=False)
    state = serializers.ChoiceField(["open", "waived"], required=False)


class FindingSerializer(serializers.Serializer):
    id = serializers.CharField(help_text="Names the finding with its present facts.")
    check = serializers.CharField()
    state = serializers.CharField(help_text="open or waived")
    message = serializers.CharField()
    record = serializers.DictField()
    url = serializers.CharField(allow_blank=True)
    waiver = serializers.DictField(allow_null=True)


class FindingViewSet(ActingView, viewsets.GenericViewSet):
    """What the cross-checks find in a project now."""

    serializer_class = FindingSerializer
    filter_backends = ()

    @extend_schema(parameters=[FindingQuerySerializer])
    def list(self, request: Request) -> Response:
        asked = valid(FindingQuerySerializer, request, request.query_params)
        found: Any = [
            finding
            for finding in review(asked["project"])
            if asked.get("check") in (None, finding.check)
            and asked.get("state") in (None, "open" if finding.is_open else "waived")
        ]
        shown = self.paginate_queryset(found) or []
        return self.get_paginated_response(
            [present.as_json(f, asked["project"].key) for f in shown]
        )


class WaiveSerializer(InProjectSerializer):
    finding = serializers.CharField(max_length=250, help_text="The finding's id.")
    reason = serializers.CharField(max_length=4000)


class WaiverViewSet(viewset_for(Waiver, "summary", "reason")):  # type: ignore[misc]
    """Accepts a finding, for a reason. Delete the waiver to open the finding again."""

    http_method_names = ["get", "post", "delete", "head", "options"]

    @extend_schema(request=WaiveSerializer)
    def create(self, request: Request) -> Response:
        given = valid(WaiveSerializer, request)
        (waiver,) = waive(given["project"], [given["finding"]], given["reason"])
        return Response(self.get_serializer(waiver).data, status=201)


class ChangeSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    when = serializers.DateTimeField()
    username = serializers.CharField(allow_blank=True)
    source = serializers.CharField()  # type: ignore[assignment]
    reason = serializers.CharField(allow_blank=True)
    record_count = serializers.IntegerField()
    records = serializers.ListField(child=serializers.DictField(), help_text="The first 20.")


class HistoryViewSet(ActingView, viewsets.GenericViewSet):
    """A project's changes, latest first, each with the records that match the search."""

    serializer_class = ChangeSerializer
    filter_backends = ()

    @extend_schema(
        parameters=[
            InProjectSerializer,
            OpenApiParameter("person", str, description="A user name, or - for commands."),
            OpenApiParameter("kind", str, description="A model, such as fmea.cause."),
            OpenApiParameter("record", OpenApiTypes.UUID),
            OpenApiParameter("words", str),
            OpenApiParameter("since", OpenApiTypes.DATE),
            OpenApiParameter("until", OpenApiTypes.DATE),
            OpenApiParameter("change", int),
        ]
    )
    def list(self, request: Request) -> Response:
        project = valid(InProjectSerializer, request, request.query_params)["project"]
        form = HistoryForm(project, request.query_params)
        if not form.is_valid():
            raise ValidationError(dict(form.errors.as_data()))
        shown = self.paginate_queryset(history.change_sets(project, form.search())) or []
        changes = [_change(change_set, form.search()) for change_set in shown]
        return self.get_paginated_response(ChangeSerializer(changes, many=True).data)


def _change(change_set: Any, search: history.Search) -> dict[str, Any]:
    written = history.Written(change_set, search)
    records = [
        {"model": entry.label, "uid": entry.uid, "name": entry.name, **entry.revision.as_json()}
        for entry in written[:ENTRIES_A_CHANGE]
    ]
    facts = {
        name: getattr(change_set, name) for name in ("id", "when", "username", "source", "reason")
    }
    return facts | {"record_count": len(written), "records": records}
