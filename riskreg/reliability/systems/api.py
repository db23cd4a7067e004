from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.projects.api.base import VisibleRecordField, valid, viewset_for
from riskreg.projects.models import Component
from riskreg.projects.records import guard
from riskreg.reliability.systems import models, services


class BlockDiagramViewSet(viewset_for(models.BlockDiagram, "name", analysed=True)):  # type: ignore[misc]
    """How components combine. Its blocks and links are records of their own."""

    @extend_schema(request=None, responses={201: OpenApiTypes.OBJECT})
    @action(detail=True, methods=["post"], url_path="fault-tree")
    def fault_tree(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Make a fault tree with the same answer, and give its id."""
        diagram = self.get_object()
        diagram.check_write()
        return Response({"fault_tree": services.make_fault_tree(diagram).pk}, status=201)


class UseRateSerializer(serializers.Serializer):
    component = VisibleRecordField(queryset=Component.objects.all())


class LibraryRateViewSet(viewset_for(models.LibraryRate, "name")):  # type: ignore[misc]
    """A failure rate for a type of part."""

    @extend_schema(request=UseRateSerializer, responses=OpenApiTypes.OBJECT)
    @action(detail=True, methods=["post"])
    def use(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Copy the rate and its source into a component's failure model."""
        entry = self.get_object()
        guard.check_role(entry.project_id)
        sent = valid(UseRateSerializer, request)
        model = services.use_library_rate(sent["component"], entry)
        return Response({"failure_model": model.pk})


routes = {
    "block-diagrams": BlockDiagramViewSet,
    "blocks": viewset_for(models.Block, "name"),
    "network-links": viewset_for(models.Link),
    "predictions": viewset_for(models.Prediction, "name", analysed=True),
    "library-rates": LibraryRateViewSet,
    "redundancy-studies": viewset_for(models.AllocationStudy, "name", analysed=True),
    "redundancy-stages": viewset_for(models.Stage, "name"),
    "replacement-studies": viewset_for(models.ReplacementStudy, "name", analysed=True),
    "spares-studies": viewset_for(models.SparesStudy, "name", analysed=True),
    "burn-in-studies": viewset_for(models.BurnInStudy, "name", analysed=True),
    "warranty-studies": viewset_for(models.WarrantyStudy, "name", analysed=True),
    "ownership-studies": viewset_for(models.OwnershipStudy, "name", analysed=True),
    "ownership-designs": viewset_for(models.Design, "name"),
    "contact-surfaces": viewset_for(models.ContactSurface, "name", analysed=True),
}
