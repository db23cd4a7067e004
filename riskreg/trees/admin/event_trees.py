from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.base import RecordAdmin, RecordStackedInline, RecordTabularInline
from riskreg.projects.admin.forms import RecordForm, only_if
from riskreg.projects.editor import number_in
from riskreg.trees import models, services
from riskreg.trees.admin.fault_trees import NamedAdmin, settings
from riskreg.trees.inputs.branches import in_drawing_order
from riskreg.trees.models.forks import check_order

ADVANCED: Any = {"classes": ["collapse"]}
START_FIELDS: list[Any] = [("frequency", "error_factor"), "gate", "formula"]


def _paths(branches: Any) -> dict[models.Branch, str]:
    """Many branches are called alike, so each is named by the way to it."""
    rows = in_drawing_order(branches.select_related("functional_event"))
    paths: dict[int, str] = {}
    for row in rows:
        paths[row.pk] = f"{paths[row.parent_id]} → {row}" if row.parent_id else str(row)
    return {row: paths[row.pk] for row in rows}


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


class ColumnFormSet(forms.BaseInlineFormSet):
    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        form.instance.moves_with_others = True

    def clean(self) -> None:
        super().clean()
        if self.instance.pk:
            check_order(self.instance, [form.instance for form in self.initial_forms])


class FunctionalEventInline(RecordTabularInline):
    model = models.FunctionalEvent
    formset = ColumnFormSet
    fields = ["name", "probability", "event", "order"]
    autocomplete_fields = ["event"]
    show_change_link = True

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else 3


@admin.register(models.EventTree)
class EventTreeAdmin(NamedAdmin):
    list_display = ["name", "label", "mission_time"]
    search_fields = ["name", "label"]
    readonly_fields = ["branch_list"]
    inlines = [InitiatingEventInline, FunctionalEventInline]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        parts = [(None, {"fields": ["name", "label", "source"]}), settings("averaged")]
        return [*parts, (_("Branches"), {"fields": ["branch_list"], **ADVANCED})] if obj else parts

    def get_changeform_initial_data(self, request: HttpRequest) -> Any:
        return {"averaged": True, **super().get_changeform_initial_data(request)}

    @admin.display(description=_("Branches"))
    def branch_list(self, tree: models.EventTree) -> str:
        links = [(row.admin_url(), path) for row, path in _paths(tree.branches.all()).items()]
        adding = f"{reverse('admin:trees_branch_add')}?project={tree.project_id}&tree={tree.pk}"
        links.append((f"{adding}&next={tree.admin_url()}", str(_("Add a branch"))))
        return format_html_join("", '<div><a href="{}">{}</a></div>', links)

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("event-tree-editor", obj.project.key, obj.pk)


@admin.register(models.InitiatingEvent)
class InitiatingEventAdmin(Unlisted, NamedAdmin):
    list_display = ["name", "tree", "frequency"]
    search_fields = ["name", "label"]
    autocomplete_fields = ["gate"]
    fields = ["name", "label", "tree", *START_FIELDS]


@admin.register(models.FunctionalEvent)
class FunctionalEventAdmin(Unlisted, NamedAdmin):
    list_display = ["name", "tree", "probability", "event"]
    search_fields = ["name", "label"]
    autocomplete_fields = ["event"]
    fields = ["tree", "name", "label", "order", "probability", "event", "formula", "source"]


class BranchForm(RecordForm):
    """A new branch after an end splits that end, and takes over its sequence."""

    split_sequence: models.Sequence | None = None
    clears_unless = only_if("probability", "event", "negated", "formula", share=["given"])

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        tree = number_in(str(self.initial.get("tree") or ""))
        for name in self.fields.keys() & {"parent", "functional_event", "sequence", "continues"}:
            field: Any = self.fields[name]
            if tree:
                field.queryset = field.queryset.filter(tree_id=tree)
            if name == "parent":
                field.label_from_instance = _paths(field.queryset).get

    def clean(self) -> dict[str, Any] | None:
        parent = self.cleaned_data.get("parent")
        if parent and not self.instance.pk:
            self.split_sequence, parent.sequence = parent.sequence, None
        return super().clean()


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
        if form.split_sequence:
            obj.parent.save()
            obj.sequence = obj.sequence or (None if obj.continues else form.split_sequence)
            if obj.sequence == form.split_sequence and (outcome := services.outcome_of(obj)):
                text = _(
                    "The new branch has taken over the outcome “%(name)s”. If that belongs to "
                    "another state of the fork, move it there."
                )
                messages.warning(request, text % {"name": outcome})
        super().save_model(request, obj, form, change)
        if not change and not obj.continues:
            services.end_in_sequence(obj)


@admin.register(models.Sequence)
class SequenceAdmin(Unlisted):
    list_display = ["name", "tree", "end_state", "linked_tree"]
    list_select_related = ["tree", "end_state", "linked_tree"]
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
class RuleAdmin(Unlisted, NamedAdmin):
    search_fields = ["name", "label"]
    fields = ["name", "label", "instructions"]
