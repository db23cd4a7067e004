"""Change sets and jobs."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.projects import jobs
from riskreg.projects.api.base import ActingView
from riskreg.projects.models import ChangeSet, Job
from riskreg.projects.records.revisions import ACT_KEYS
from riskreg.web.views import download


class ChangeSetSerializer(serializers.ModelSerializer):
    project = serializers.CharField(source="project.key")
    reason = serializers.CharField()
    counts = serializers.SerializerMethodField(help_text="Records written, by model and act.")

    class Meta:
        model = ChangeSet
        fields = ["id", "project", "username", "when", "source", "reason", "counts"]

    def get_counts(self, change_set: ChangeSet) -> dict[str, dict[str, int]]:
        counts = change_set.counts.items()
        return {model: {ACT_KEYS[act]: n for act, n in acts.items()} for model, acts in counts}


class ChangeSetViewSet(ActingView, viewsets.ReadOnlyModelViewSet):
    """Each act that wrote to a project, latest first."""

    serializer_class = ChangeSetSerializer
    lookup_value_regex = r"\d{1,18}"
    search_fields = ["username", "stored_reason"]

    def get_queryset(self) -> Any:
        return ChangeSet.objects.visible_to(self.request.user).select_related("project")


class JobSerializer(serializers.ModelSerializer):
    project = serializers.CharField(source="project.key")
    title = serializers.CharField()

    class Meta:
        model = Job
        fields = ["id", "project", "title", "state", "progress", "stage", "message", "file_name"]


class JobViewSet(ActingView, viewsets.ReadOnlyModelViewSet):
    """Work done in the background."""

    serializer_class = JobSerializer
    search_fields = ["stored_title", "message"]
    lookup_value_regex = r"\d{1,18}"

    def get_queryset(self) -> Any:
        return Job.objects.visible_to(self.request.user).select_related("project").defer("file")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        job = self.get_object()
        jobs.cancel(job)
        return self.retrieve(request)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        job = self.get_object()
        if job.file is None:
            raise NotFound
        return download(bytes(job.file), job.file_name or "result.json")
