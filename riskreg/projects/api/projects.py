"""Projects in the API, with the files that go into and come out of them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.projects import registry
from riskreg.projects.api.base import STARTS_A_JOB, started, valid, viewset_for
from riskreg.projects.exporting import Choices, downloads
from riskreg.projects.importing import uploads
from riskreg.projects.models import Project
from riskreg.projects.records import guard


class ImportSerializer(serializers.Serializer):
    files = serializers.ListField(child=serializers.FileField(allow_empty_file=True), min_length=1)
    dry_run = serializers.BooleanField(default=False, help_text="Say what would be stored.")
    kind = serializers.ChoiceField([], required=False, help_text="What the files hold.")
    sheet = serializers.CharField(required=False)
    encoding = serializers.CharField(required=False)
    separator = serializers.ChoiceField([",", ";", "\t", "|"], required=False)
    decimal = serializers.ChoiceField([".", ","], required=False)
    date_order = serializers.ChoiceField(["dmy", "mdy"], required=False)

    def get_fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = super().get_fields()
        fields["kind"].choices = list(registry.importers())
        return fields


class ExportSerializer(serializers.Serializer):
    extension = serializers.CharField(help_text="pdf, xlsx, xml or zip")
    sections = serializers.ListField(child=serializers.CharField(), default=list)
    paper = serializers.ChoiceField(["A4", "Letter"], default="A4")
    baseline = serializers.CharField(default="", help_text="Its number, or approved.")


class ProjectViewSet(viewset_for(Project, "key", "name")):  # type: ignore[misc]
    """A project, addressed by its key. Whoever makes one becomes its approver."""

    lookup_field = "key"
    lookup_value_regex = r"[-\w]+"
    http_method_names = ["get", "post", "put", "patch", "head", "options"]

    @extend_schema(request=ImportSerializer, responses=STARTS_A_JOB)
    @action(
        detail=True,
        methods=["post"],
        url_path="import",
        url_name="import",
        parser_classes=[MultiPartParser],
    )
    def import_files(self, request: Request, key: str) -> Response:
        """Start a job that stores the files. Its own file lists the warnings, as JSON."""
        project = self.get_object()
        guard.check_role(project.pk)
        options = valid(ImportSerializer, request)
        batch, dry_run = uploads.keep(project, options.pop("files")), options.pop("dry_run")
        return started(uploads.start_import(project, batch, options, dry_run))

    @extend_schema(request=ExportSerializer, responses=STARTS_A_JOB)
    @action(detail=True, methods=["post"])
    def export(self, request: Request, key: str) -> Response:
        """Start a job whose file is the report, the workbook, the Open-PSA model or the archive."""
        project, asked = self.get_object(), valid(ExportSerializer, request)
        choices = Choices(asked["sections"], asked["paper"], asked["baseline"])
        return started(downloads.start_writing(project, asked["extension"], choices))
