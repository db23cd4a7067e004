"""The serializer and view set that every record's API builds on."""

from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from django.contrib.auth import get_user_model
from django.db import models
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from riskreg.codec import to_plain
from riskreg.projects.api.errors import VersionRequired
from riskreg.projects.models import Job, Project
from riskreg.projects.records import guard
from riskreg.projects.records.changes import acting_as, change
from riskreg.projects.records.revisions import revisions_of
from riskreg.projects.results import recompute
from riskreg.projects.results.analysis import analyses_of
from riskreg.web.api_names import refuse_unknown_names

PAGING = [OpenApiParameter(name, int) for name in ("page", "page_size")]  # for an action
STARTS_A_JOB = {202: inline_serializer("StartedJob", {"job": serializers.IntegerField()})}


def started(job: Job) -> Response:
    return Response({"job": job.pk}, status=202)


def valid(kind: type[serializers.Serializer], request: Request, data: Any = None) -> Any:
    """The request's body, or `data`, as that serializer reads it."""
    serializer = kind(data=request.data if data is None else data, context={"request": request})
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


class VisibleRecordField(serializers.PrimaryKeyRelatedField):
    """Another record, by id. One that the user may not see reads as one that does not exist."""

    def get_queryset(self) -> Any:
        records: Any = super().get_queryset()
        return records.visible_to(self.context["request"].user)


class ProjectField(serializers.SlugRelatedField):
    def get_queryset(self) -> Any:
        return Project.objects.visible_to(self.context["request"].user)


class RecordSerializer(serializers.ModelSerializer):
    """Names a project by key and a user by name. The model's own rules validate on saving."""

    serializer_related_field = VisibleRecordField
    version = serializers.IntegerField(
        required=False, min_value=1, help_text="Needed to change a record: the version last read."
    )

    def build_relational_field(self, field_name: str, relation_info: Any) -> Any:
        kind, options = super().build_relational_field(field_name, relation_info)
        if relation_info.related_model is Project:
            return ProjectField, {"slug_field": "key", "required": False}
        if relation_info.related_model is get_user_model():
            return serializers.SlugRelatedField, {**options, "slug_field": "username"}
        return kind, options

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(
        self, field_names: Any, declared_fields: Any, extra_kwargs: Any
    ) -> Any:
        return extra_kwargs, {}  # uniqueness makes no field required: the model checks it

    def create(self, validated_data: dict[str, Any]) -> Any:
        validated_data.pop("version", None)
        return super().create(validated_data)


class ActingView(APIView):
    """The base of every view. It makes a token's user the actor, which the middleware cannot."""

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with ExitStack() as self._acting:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        refuse_unknown_names(request)
        self._acting.enter_context(acting_as(request.user, "api"))


class RecordViewSet(ActingView, viewsets.ModelViewSet):
    """Set `serializer_class`. Every write is one change, by the user, at a stated version."""

    related: Sequence[str] = ()  # what the serializer follows besides the project
    lookup_value_regex = r"\d{1,18}"

    @property
    def model(self) -> Any:
        return self.serializer_class.Meta.model  # type: ignore[union-attr]

    def get_queryset(self) -> Any:
        fields = self.model._meta.concrete_fields
        named = [f.name for f in fields if f.related_model in (Project, get_user_model())]
        visible = self.model.objects.visible_to(self.request.user).order_by("pk")
        links = [field.name for field in self.model._meta.many_to_many]
        return visible.prefetch_related(*named, *links, *self.related)

    def filter_queryset(self, queryset: Any) -> Any:
        # An action's parameter, such as a row's `state`, may share a name with a list's filter.
        return queryset if self.detail else super().filter_queryset(queryset)

    def perform_create(self, serializer: Any) -> None:
        with change():
            serializer.save()

    def perform_update(self, serializer: Any) -> None:
        serializer.instance.check_write()
        version = self._version(serializer.validated_data.get("version"))
        with change():
            serializer.save(version=version)

    def perform_destroy(self, instance: Any) -> None:
        instance.check_write()
        instance.version = self._version(self.request.query_params.get("version"))
        instance.delete()

    @extend_schema(
        parameters=[OpenApiParameter("version", int, description="The version last read.")]
    )
    def destroy(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return super().destroy(request, *args, **kwargs)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        data = getattr(response, "data", None)
        if isinstance(data, dict) and "version" in data:
            response["ETag"] = f'"{data["version"]}"'
        return super().finalize_response(request, response, *args, **kwargs)

    def _version(self, sent: Any) -> int:
        text = str(sent or self.request.headers.get("If-Match", "")).removeprefix("W/").strip('"')
        if not text.isdecimal() or len(text) > 18:
            raise VersionRequired
        return int(text)

    @extend_schema(responses={200: {"type": "array", "items": {"type": "object"}}})
    @action(detail=True, filter_backends=[], pagination_class=None)
    def history(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Who changed the record, when, and each value before and after; latest first."""
        entries = [
            {
                "change_set": revision.change_set.pk,
                "username": revision.change_set.username,
                "when": revision.change_set.when,
                "reason": revision.change_set.reason,
                **revision.as_json(),
            }
            for revision in revisions_of(self.get_object())
        ]
        return Response(entries)


class AnalysedViewSet(RecordViewSet):
    """For a record with an analysis: adds `result` and `compute`."""

    def _subject(self) -> tuple[Any, Any]:
        record = self.get_object()
        for analysis in analyses_of(self.model):
            if analysis.records(record.project).filter(pk=record.pk).exists():
                return analysis, record
        raise Http404(_("This record has no such analysis."))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def result(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """The stored result. `state` is current, stale (with `causes`), missing or invalid."""
        analysis, record = self._subject()
        return Response({"kind": analysis.kind, **to_plain(analysis.outcome(record))})

    @extend_schema(request=None, responses=STARTS_A_JOB)
    @action(detail=True, methods=["post"])
    def compute(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Start a job that brings the result up to date."""
        analysis, record = self._subject()
        guard.check_role(record.project_id)
        return started(recompute.start(analysis, record))


def viewset_for(
    model: type[models.Model], *search: str, analysed: bool = False
) -> type[RecordViewSet]:
    """A view set over all of a model's fields, searched by the named ones."""
    name = model.__name__
    meta = type("Meta", (), {"model": model, "fields": "__all__"})
    serializer = type(
        f"{name}Serializer", (RecordSerializer,), {"Meta": meta, "__doc__": model.__doc__}
    )
    options = {"serializer_class": serializer, "search_fields": search, "__doc__": model.__doc__}
    return type(f"{name}ViewSet", (AnalysedViewSet if analysed else RecordViewSet,), options)
