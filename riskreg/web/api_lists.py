"""Paging and filtering, the same for every list."""

from typing import Any

from django.db import models
from django_filters import rest_framework as filters
from rest_framework.pagination import PageNumberPagination

LARGEST_ID = 2**63 - 1


class Pages(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class Filters(filters.DjangoFilterBackend):
    """Unless a view has its own, lists filter by project key, related ids and choice fields."""

    def get_filterset_class(self, view: Any, queryset: Any = None) -> Any:
        if getattr(view, "filterset_class", None) or queryset is None:
            return super().get_filterset_class(view, queryset)
        declared: dict[str, Any] = {}
        for field in queryset.model._meta.concrete_fields:
            if field.name == "project":
                declared["project"] = filters.CharFilter("project__key")
            elif field.is_relation:
                # A choice of records would tell an outsider which ids exist.
                declared[field.name] = IdFilter(field.attname)
            elif field.choices:
                declared[field.name] = filters.ChoiceFilter(field.name, choices=field.choices)
            elif isinstance(field, models.BooleanField):
                declared[field.name] = filters.BooleanFilter(field.name)
        meta = type("Meta", (), {"model": queryset.model, "fields": []})
        return type("FilterSet", (filters.FilterSet,), {**declared, "Meta": meta})


class IdFilter(filters.NumberFilter):
    def filter(self, qs: Any, value: Any) -> Any:
        if value is not None and not (0 <= value <= LARGEST_ID and value == int(value)):
            return qs.none()
        return super().filter(qs, value)
