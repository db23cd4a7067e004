from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.base import RecordAdmin, RecordStackedInline, RecordTabularInline
from riskreg.projects.admin.forms import RecordForm
from riskreg.trees import models, services
from riskreg.trees.admin.fault_trees import SETTINGS

ADVANCED: Any = {"classes": ["collapse"]}
START_FIELDS: list[Any] = [("frequency", "error_factor"), "gate", "formula"]


class Unlisted(RecordAdmin):
    """Reached from its event tree, so it stays out of the index."""

    def get_model_perms(self, request: HttpRequest) -> dict[str, bool]:
        return {}


class InitiatingEventInline(RecordStackedInline):
    model = models.InitiatingEvent
    fields = [("name", "label"), *START_FIELDS]
    autocomplete_fields = ["gate"]

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 1


class FunctionalEventInline(RecordTabularInline):
    model = models.FunctionalEvent
    fields = ["name", "probability", "event", "order"]
    autocomplete_fields = ["event"]
    show_change_link = True

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 3


@admin.register(models.EventTree)
class EventTreeAdmin(RecordAdmin):
    list_display = ["name", "label", "mission_time"]
    search_fields = ["name", "label"]
    fieldsets = [
        (None, {"fields": ["name", "label", "source"]}),
        (SETTINGS[0], SETTINGS[1] | ADVANCED),
    ]
    inlines = [InitiatingEventInline, FunctionalEventInline]

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("event-tree-editor", obj.project.key, obj.pk)


@admin.register(models.InitiatingEvent)
class InitiatingEventAdmin(Unlisted):
    list_display = ["name", "tree", "frequency"]
    search_fields = ["name", "label"]
    autocomplete_fields = ["gate"]
    fields = ["name", "label", "tree", *START_FIELDS]


@admin.register(models.FunctionalEvent)
class FunctionalEventAdmin(Unlisted):
    list_display = ["name", "tree", "probability", "event"]
    search_fields = ["name", "label"]
    autocomplete_fields = ["event"]
    fields = ["tree", "name", "label", "order", "probability", "event", "formula", "source"]


class BranchForm(RecordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        tree = str(self.initial.get("tree") or "")
        for name in ("parent", "functional_event", "sequence", "continues"):
            if tree.isdecimal() and len(tree) < 18 and name in self.fields:
                field: Any = self.fields[name]
                field.queryset = field.queryset.filter(tree_id=tree)
                if field.queryset.model is models.Branch:
                    field.queryset = field.queryset.select_related("functional_event")


@admin.register(models.Branch)
class BranchAdmin(Unlisted):
    form = BranchForm
    list_display = ["__str__", "tree", "probability", "event", "sequence"]
    list_select_related = ["functional_event", "tree", "event", "sequence"]
    search_fields = ["state", "name"]
    autocomplete_fields = ["event"]
    fieldsets = [
        (None, {"fields": ["tree", "parent", "functional_event", "state", "sequence"]}),
        (_("Probability"), {"fields": ["share", "probability", ("event", "negated"), "formula"]}),
        (_("More"), {"fields": ["order", "name", "continues", "instructions"], **ADVANCED}),
    ]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if not change and not obj.continues:
            services.end_in_sequence(obj)


@admin.register(models.Sequence)
class SequenceAdmin(Unlisted):
    list_display = ["name", "tree", "end_state", "linked_tree"]
    search_fields = ["name", "label"]
    fieldsets = [
        (None, {"fields": ["tree", "name", "label", "end_state", "linked_tree"]}),
        (_("More"), {"fields": ["instructions"], **ADVANCED}),
    ]


@admin.register(models.EndState)
class EndStateAdmin(RecordAdmin):
    list_display = ["name", "consequence", "unit", "severity", "label"]
    list_select_related = ["severity"]
    search_fields = ["name", "label"]
    fields = ["name", "label", ("consequence", "unit"), ("severity", "severity_text")]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        levels = db_field.related_model.objects.filter(scale__kind="severity")
        kwargs["queryset"] = levels.select_related("scale")
        field = super().formfield_for_foreignkey(db_field, request, **kwargs)
        field.label_from_instance = lambda level: f"{level.scale}: {level}"
        return field


@admin.register(models.Rule)
class RuleAdmin(Unlisted):
    search_fields = ["name", "label"]
    fields = ["name", "label", "instructions"]
