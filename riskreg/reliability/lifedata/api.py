"""Life data, tests and inspections in the REST API."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from riskreg.projects.api.base import (
    AnalysedViewSet,
    RecordSerializer,
    RecordViewSet,
    VisibleRecordField,
    valid,
    viewset_for,
)
from riskreg.projects.records import guard
from riskreg.reliability.lifedata import adoption, models
from riskreg.reliability.lifedata.models.adoption import SUPPLIERS, TARGETS
from riskreg.trees.models import FunctionalEvent


class AdoptionSerializer(RecordSerializer):
    """`state` is current, behind (the data) or edited (by hand). Only `follows` can be changed."""

    state = serializers.SerializerMethodField()

    class Meta:
        model = models.Adoption
        fields = "__all__"
        read_only_fields = ["part", "figures", "note", *SUPPLIERS, *TARGETS]

    def get_state(self, link: models.Adoption) -> str:
        return adoption.standing(link).state


class AdoptionViewSet(RecordViewSet):
    """Fits in use. One is made by a data set's, test's or study's `adopt`."""

    serializer_class = AdoptionSerializer
    http_method_names = ["get", "head", "options", "patch", "delete"]


class AdoptSerializer(serializers.Serializer):
    functional_event = VisibleRecordField(
        queryset=FunctionalEvent.objects.all(), required=False, help_text="For an inspection study."
    )


class SupplierViewSet(AnalysedViewSet):
    @extend_schema(request=AdoptSerializer, responses=AdoptionSerializer)
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Write the fit's figures where they belong, and let them follow the data."""
        supplier, context = self.get_object(), self.get_serializer_context()
        guard.check_role(supplier.project_id)
        link = adoption.adopt(supplier, valid(AdoptSerializer, request).get("functional_event"))
        return Response(AdoptionSerializer(link, context=context).data)


def _supplier(model: Any) -> type:
    plain = viewset_for(model, "name", "source")
    return type(plain.__name__, (SupplierViewSet, plain), {"__doc__": model.__doc__})


routes = {
    "life-data-sets": _supplier(models.LifeDataSet),
    "life-records": viewset_for(models.LifeRecord),
    "accelerated-tests": _supplier(models.AcceleratedTest),
    "accelerated-records": viewset_for(models.AcceleratedRecord),
    "stress-steps": viewset_for(models.StressStep),
    "reliability-tests": viewset_for(models.ReliabilityTest, "name", analysed=True),
    "compliance-plans": viewset_for(models.CompliancePlan, "name", analysed=True),
    "sequential-tests": viewset_for(models.SequentialPlan, "name", analysed=True),
    "inspection-studies": _supplier(models.InspectionStudy),
    "inspection-records": viewset_for(models.InspectionRecord, "inspector"),
    "detection-evidence": viewset_for(models.DetectionEvidence),
    "adoptions": AdoptionViewSet,
}
