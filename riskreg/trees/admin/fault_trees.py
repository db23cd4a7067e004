import re
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from riskreg.documents.numbers import format_probability
from riskreg.engine.trees.model.elements import GATE_KINDS, SYMBOLS
from riskreg.i18n import translated
from riskreg.projects.admin.base import (
    ProjectAutocompleteMultiple,
    RecordAdmin,
    RecordTabularInline,
)
from riskreg.projects.admin.forms import RecordForm, only_if
from riskreg.projects.records.history import batches
from riskreg.trees import models, services
from riskreg.trees.models import mentions
from riskreg.trees.models.base import given
from riskreg.trees.models.events import REPAIR_FIELDS, VALUE_FIELDS
from riskreg.trees.present.wording import listed


def settings(*own: str) -> Any:
    return _("Analysis"), {"fields": ["mission_time", *own, "cut_sets", ("trials", "seed")]}


SETTINGS: Any = settings()


class NamedAdmin(RecordAdmin):
    """For records that a formula or an instruction can name."""

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        *found, protected = super().get_deleted_objects(objs, request)
        chosen = list(objs)
        users = dict.fromkeys(user for obj in chosen for user in mentions.users_of(obj))
        lines = (
            format_html('{}: <a href="{}">{}</a>', capfirst(u._meta.verbose_name), u.admin_url(), u)
            for u in users
            if u not in chosen
        )
        return *found, [*protected, *lines]


class NamesField(forms.CharField):
    def __init__(self, label: Any, help_text: Any) -> None:
        widget = forms.Textarea({"rows": 2})
        super().__init__(label=label, help_text=help_text, required=False, widget=widget)

    def clean(self, value: Any) -> list[str]:
        names = [name.strip() for name in re.split(r"[,;\n]", super().clean(value)) if name.strip()]
        for name in names:
            models.Event._meta.get_field("name").run_validators(name)
        return names


class EventForm(RecordForm):
    new_events = NamesField(
        _("Add basic events"),
        _("Names, one to a line. A name that the project has already is shared, not made again."),
    )
    new_gates = NamesField(_("Add gates"), _("Each new one starts as an OR gate."))

    applies = only_if("source", kind=list(SYMBOLS))
    clears_unless = (
        only_if(*VALUE_FIELDS, "rate_unit", "common_cause_group", kind=list(SYMBOLS))
        | only_if("new_events", "new_gates", kind=list(GATE_KINDS))
        | only_if("minimum", kind=["atleast"])
        | only_if("state", kind=["house"])
    )

    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        for field in ("new_events", "new_gates"):
            if self.cleaned_data.get(field) and self.cleaned_data.get("kind") not in GATE_KINDS:
                raise ValidationError({field: _("Only a gate has inputs.")})
        return cleaned


class InputInline(RecordTabularInline):
    model = models.GateInput
    fk_name = "gate"
    fields = ["event", "order"]
    applies = only_if("event", "order", kind=list(GATE_KINDS))
    autocomplete_fields = ["event"]
    verbose_name = _("input")
    verbose_name_plural = _("inputs")


@admin.register(models.Event)
class EventAdmin(NamedAdmin):
    form = EventForm
    list_display = ["name", "kind", "label", "value"]
    list_filter = ["kind", "common_cause_group"]
    list_select_related = ["component", "failure_mode__function__component", "common_cause_group"]
    search_fields = ["name", "label", "source"]
    autocomplete_fields = ["component", "failure_mode", "common_cause_group"]
    inlines = [InputInline]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        def part(title: Any, *fields: Any, about: Any = None) -> Any:
            return title, {"fields": fields, "description": about}

        adding = ("new_events", "new_gates") if self.may_write(request, obj) else ()
        laws = "probability", ("rate", "rate_unit"), ("shape", "scale", "location")
        links = "component", "failure_mode", "formula"
        repairs = REPAIR_FIELDS[:2], REPAIR_FIELDS[2:]
        return [
            (None, {"fields": ["name", "label", "kind"]}),
            part(_("Gate"), "minimum", *adding),
            part(_("House event"), "state"),
            part(_("Value"), *laws, *links, "source", about=_("Give one of these.")),
            part(_("Repair and tests"), *repairs, about=_("For a constant rate.")),
            part(_("Uncertainty and common cause"), "error_factor", "common_cause_group"),
        ]

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        services.add_inputs(form.instance, form.cleaned_data.get("new_events", ()))
        services.add_inputs(form.instance, form.cleaned_data.get("new_gates", ()), "or")

    @admin.display(description=_("value"))
    def value(self, event: models.Event) -> str:
        if event.kind == "house":
            return str(_("true") if event.state else _("false"))
        if (group := event.common_cause_group) and group.formula:
            return f"{group.formula} ({group})"
        if event.probability is not None:
            return format_probability(event.probability)
        if given(event, "rate", "shape") and (law := event.own_law()):
            return translated(law.describe())
        return str(event.component or event.failure_mode or event.formula)


@admin.register(models.FaultTree)
class FaultTreeAdmin(RecordAdmin):
    list_display = ["name", "top", "label", "mission_time"]
    list_select_related = ["top"]
    search_fields = ["name", "label"]
    autocomplete_fields = ["top"]
    fieldsets = [(None, {"fields": ["name", "label", "top"]}), settings("safety_function")]

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect("fault-tree-editor", obj.project.key, obj.pk)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        lines, counts, permissions, protected = super().get_deleted_objects(objs, request)
        events = models.Event.objects.values_list("name", flat=True)
        unused = services.events_only_in(list(objs))
        names = sorted(name for batch in batches(unused) for name in events.filter(pk__in=batch))
        if names:
            counts[models.Event._meta.verbose_name_plural] = len(names)
        text = _(
            "Gates and events that nothing else uses: %(names)s. Those that are used elsewhere, "
            "or are in a common-cause group, stay."
        )
        lines.append(text % {"names": listed(names) or _("none")})
        return lines, counts, permissions, protected

    def delete_model(self, request: HttpRequest, obj: Any) -> None:
        services.delete_fault_trees([obj])

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        services.delete_fault_trees(list(queryset))


@admin.register(models.Parameter)
class ParameterAdmin(NamedAdmin):
    list_display = ["name", "formula", "unit", "label"]
    search_fields = ["name", "label"]
    fields = ["name", "label", "formula", "unit"]


class GroupForm(RecordForm):
    members: Any = forms.ModelMultipleChoiceField(
        None,
        label=_("Members"),
        required=False,
        error_messages={"invalid_choice": _("Choose basic events that are in no other group.")},
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        held = self.instance.members.all() if self.instance.pk else models.Event.objects.none()
        free = models.Event.objects.filter(
            project=self.project, kind__in=SYMBOLS, common_cause_group=None
        )
        if isinstance(field := self.fields.get("members"), forms.ModelMultipleChoiceField):
            to_events = models.GateInput._meta.get_field("event")
            field.widget = widget = ProjectAutocompleteMultiple(to_events, admin.site)
            widget.project_id = self.project.pk if self.project else 0
            field.queryset = (free | held).order_by("name")
            self.initial["members"] = list(held)


@admin.register(models.CommonCauseGroup)
class CommonCauseGroupAdmin(RecordAdmin):
    form = GroupForm
    list_display = ["name", "model", "factors", "label"]
    search_fields = ["name", "label"]
    fields = ["name", "label", "model", "factors", "formula", "members"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        # A read-only page cannot show a field that only the form has.
        members = "members" if self.may_write(request, obj) else "member_names"
        return [*self.fields[:-1], members]

    @admin.display(description=_("Members"))
    def member_names(self, group: models.CommonCauseGroup) -> str:
        return ", ".join(event.name for event in group.members.all())

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        group, chosen = form.instance, set(form.cleaned_data["members"])
        for event in chosen ^ set(group.members.all()):
            event.common_cause_group = group if event in chosen else None
            event.save()
