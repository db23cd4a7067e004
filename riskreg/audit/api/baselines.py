"""Baselines in the API. It can add one and sign it, and nothing else."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import (
    OpenApiParameter,
    extend_schema,
    extend_schema_field,
    extend_schema_serializer,
)
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.audit import tasks
from riskreg.audit.baselines import reports, seals, signing
from riskreg.audit.baselines.comparing import TODAY, compare
from riskreg.audit.baselines.content import intact
from riskreg.audit.models import Baseline, SignedReport, SignOff
from riskreg.projects.api.base import STARTS_A_JOB, ActingView, ProjectField, started, valid
from riskreg.projects.exporting import Choices
from riskreg.projects.exporting.downloads import start_writing
from riskreg.web.views import download


class SignOffSerializer(serializers.ModelSerializer):
    seal = serializers.SerializerMethodField(help_text="local, foreign, unknown or broken")

    class Meta:
        model = SignOff
        fields = [
            "act",
            "username",
            "full_name",
            "when",
            "comment",
            "installation",
            "digest",
            "seal",
        ]

    def get_seal(self, step: SignOff) -> str:
        return seals.standing(step)


class SignedReportSerializer(serializers.ModelSerializer):
    sha256 = serializers.CharField(source="file")
    seal = serializers.SerializerMethodField(help_text="local, foreign, unknown or broken")

    class Meta:
        model = SignedReport
        fields = ["sha256", "at_approval", "when", "release", "language", "paper", "seal"]

    def get_seal(self, report: SignedReport) -> str:
        return seals.standing(report)


class BaselineSerializer(serializers.ModelSerializer):
    project = serializers.CharField(source="project.key")
    state = serializers.CharField(help_text="draft, in_review, approved or rejected")
    steps = SignOffSerializer(many=True)
    report = SignedReportSerializer(allow_null=True)

    class Meta:
        model = Baseline
        fields = [
            "id",
            "project",
            "number",
            "name",
            "state",
            "release",
            "digest",
            "previous",
            "steps",
            "report",
        ]


@extend_schema_field(str)
class ProjectKeyField(ProjectField):
    """A project, by its key."""


class InProjectSerializer(serializers.Serializer):
    project = ProjectKeyField(slug_field="key")


class FreezeSerializer(InProjectSerializer):
    name = serializers.CharField(max_length=200)
    note = serializers.CharField(max_length=4000, default="", allow_blank=True)


@extend_schema_serializer(component_name="InProject")  # its name in release 0.1.0
class VerifySerializer(InProjectSerializer):
    reprint = serializers.BooleanField(default=False, help_text="Print signed reports again too.")


class SubmitSerializer(serializers.Serializer):
    comment = serializers.CharField(max_length=4000, default="", allow_blank=True)


class DecisionSerializer(SubmitSerializer):
    password = serializers.CharField(trim_whitespace=False, write_only=True)


class ApprovalSerializer(DecisionSerializer):
    paper = serializers.ChoiceField(["A4", "Letter"], default="A4")


class BaselineViewSet(ActingView, viewsets.ReadOnlyModelViewSet):
    """A project as it stood, with its results and its sign-off."""

    serializer_class = BaselineSerializer
    lookup_value_regex = r"\d{1,18}"
    search_fields = ["name"]

    def get_queryset(self) -> Any:
        visible = Baseline.objects.visible_to(self.request.user)
        return visible.defer("packed").select_related("project", "report").prefetch_related("steps")

    @extend_schema(request=FreezeSerializer, responses=STARTS_A_JOB)
    def create(self, request: Request) -> Response:
        """Start a job that freezes today's work as a draft."""
        job = tasks.start_freezing(**valid(FreezeSerializer, request))
        return started(job)

    @extend_schema(request=SubmitSerializer)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        signing.submit(self.get_object(), **valid(SubmitSerializer, request))
        return self.retrieve(request)

    @extend_schema(request=ApprovalSerializer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        """Approve for good, and store the signed report."""
        return self._decide(request, True)

    @extend_schema(request=DecisionSerializer)
    @action(detail=True, methods=["post"])
    def reject(self, request: Request, pk: str) -> Response:
        return self._decide(request, False)

    def _decide(self, request: Request, approve: bool) -> Response:
        baseline = self.get_object()
        given = valid(ApprovalSerializer if approve else DecisionSerializer, request)
        signing.decide(request._request, baseline, approve, **given)
        return self.retrieve(request)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def content(self, request: Request, pk: str) -> Any:
        """The canonical JSON, whose SHA-256 is the baseline's digest."""
        baseline = self.get_object()
        return download(intact(baseline), f"{baseline.project.key}-baseline-{baseline.number}.json")

    @extend_schema(
        parameters=[OpenApiParameter("to", str, description="A baseline's number, or today.")],
        responses=OpenApiTypes.OBJECT,
    )
    @action(detail=True)
    def compare(self, request: Request, pk: str) -> Response:
        """What was added, removed, changed and re-rated since, and how the top results moved."""
        baseline, other = self.get_object(), request.query_params.get("to", TODAY)
        return Response(compare(baseline.project, str(baseline.number), other).as_json())

    @extend_schema(request=None, responses=STARTS_A_JOB)
    @action(detail=True, methods=["post"])
    def report(self, request: Request, pk: str) -> Response:
        """Start a job whose file is the baseline's PDF: once it is approved, the signed one."""
        baseline = self.get_object()
        job = start_writing(baseline.project, "pdf", Choices(baseline=str(baseline.number)))
        return started(job)

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True, url_path="signed-report")
    def signed_report(self, request: Request, pk: str) -> Any:
        """The stored PDF, whose SHA-256 is `report.sha256`."""
        baseline = self.get_object()
        data = reports.signed_file(baseline, reports.report_of(baseline))
        return download(data, reports.file_name(baseline))

    @extend_schema(request=None, responses=STARTS_A_JOB)
    @action(detail=True, methods=["post"])
    def reprint(self, request: Request, pk: str) -> Response:
        """Start a job whose file is a new printing, which is not the signed report."""
        return started(tasks.start_reprinting(self.get_object()))

    @extend_schema(request=VerifySerializer, responses=STARTS_A_JOB)
    @action(detail=False, methods=["post"])
    def verify(self, request: Request) -> Response:
        """Start a job whose file is the verification of a project, as JSON."""
        job = tasks.start_verifying(**valid(VerifySerializer, request))
        return started(job)
