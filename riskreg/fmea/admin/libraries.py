"""Scales, matrices, failure classes and wear mechanisms."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from riskreg.fmea import built_in
from riskreg.fmea.admin.base import FmeaForm
from riskreg.fmea.admin.fields import MatrixWidget
from riskreg.fmea.copying import copy_with_levels
from riskreg.fmea.libraries import add_levels
from riskreg.fmea.models import (
    FailureClass,
    RiskLevel,
    RiskMatrix,
    Scale,
    ScaleLevel,
    WearMechanism,
)
from riskreg.projects.admin.base import RecordAdmin, RecordTabularInline
from riskreg.projects.admin.forms import only_if


class CopiedAdmin(RecordAdmin):
    search_fields = ["name", "source"]
    actions = ["copy"]

    @admin.action(description=_("Copy the selected %(verbose_name_plural)s"), permissions=["add"])
    def copy(self, request: HttpRequest, queryset: Any) -> None:
        for record in queryset:
            self.message_user(request, _("Made “%(name)s”.") % {"name": copy_with_levels(record)})


class LevelFormSet(forms.BaseInlineFormSet):
    def clean(self) -> None:
        """Refuses a deletion here, where the form can show why."""
        super().clean()
        for form in self.initial_forms:
            if self._should_delete_form(form) and (stored := form.instance.stored()):  # type: ignore[attr-defined]
                stored.check_delete()


class ScaleLevelInline(RecordTabularInline):
    model = ScaleLevel
    formset = LevelFormSet
    fields = ["value", "code", "label", "criterion", "probability", "rate"]
    applies = only_if("probability", "rate", kind=[Scale.Kind.OCCURRENCE])

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 5


@admin.register(Scale)
class ScaleAdmin(CopiedAdmin):
    list_display = ["name", "kind", "source"]
    list_filter = ["kind"]
    inlines = [ScaleLevelInline]


class NewMatrixForm(FmeaForm):
    occurrences = forms.IntegerField(
        label=_("Levels of occurrence"), min_value=1, max_value=100, initial=5
    )
    severities = forms.IntegerField(
        label=_("Levels of severity"),
        min_value=1,
        max_value=100,
        initial=5,
        help_text=_("Save, and then choose the level of each cell."),
    )

    def clean(self) -> dict[str, Any] | None:
        size = (self.cleaned_data.get(name, 1) for name in ("occurrences", "severities"))
        self.instance.cells = built_in.product_grid(*size)
        return super().clean()


class MatrixForm(FmeaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "cells" in self.fields:
            self.fields["cells"] = forms.Field(widget=MatrixWidget(self.instance), label=_("Cells"))


class RiskLevelForm(FmeaForm):
    class Meta:
        widgets = {"colour": forms.ColorInput}


class RiskLevelInline(RecordTabularInline):
    model = RiskLevel
    form = RiskLevelForm
    formset = LevelFormSet
    fields = ["rank", "name", "colour", "needs_action"]


@admin.register(RiskMatrix)
class RiskMatrixAdmin(CopiedAdmin):
    list_display = ["name", "source"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["name", "source", *(["cells"] if obj else ["occurrences", "severities"])]

    def get_form(self, request: HttpRequest, obj: Any = None, *args: Any, **kwargs: Any) -> Any:
        kwargs["form"] = MatrixForm if obj else NewMatrixForm
        return super().get_form(request, obj, *args, **kwargs)

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        return [RiskLevelInline] if obj and obj.pk else []

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.save()
        if not change:
            add_levels(obj)

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(obj.admin_url())


@admin.register(FailureClass)
class FailureClassAdmin(RecordAdmin):
    list_display = ["name", "aspect"]
    search_fields = ["aspect", "name"]


@admin.register(WearMechanism)
class WearMechanismAdmin(RecordAdmin):
    list_display = ["name", "signs", "typical_parts"]
    search_fields = ["name", "signs", "typical_parts"]
