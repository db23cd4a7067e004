"""Functions, failure modes, effects, causes and actions."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import get_user_model
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.admin.base import FmeaForm, InWorksheetAdmin, Rated, children, shown_rating
from riskreg.fmea.models import Action, Cause, CauseEffect, Effect, FailureMode, Function, ModeClass
from riskreg.fmea.models.failures import short
from riskreg.fmea.occurrence import advice
from riskreg.fmea.scoring import Ratings
from riskreg.projects.admin.base import RecordStackedInline, RecordTabularInline
from riskreg.projects.admin.scope import current_project
from riskreg.projects.records.guard import Role, roles_from

CAUSE_FIELDS: list[Any] = [
    "description",
    "effects",
    ("wear_mechanism", "special_characteristic"),
    "prevention_control",
    "occurrence",
    "detection_control",
    "detection",
]
ACTION_FIELDS: list[Any] = [
    "description",
    ("owner", "assignee"),
    ("status", "due_on", "completed_on"),
    "taken",
    "severity_after",
    "occurrence_after",
    "detection_after",
    "effect_probability_after",
    ("rate_remaining", "cost"),
]
EFFECT_FIELDS: list[Any] = ["local", "next_level", "end", "severity", "probability"]


class EffectChoices(forms.ModelMultipleChoiceField):
    def label_from_instance(self, effect: Any) -> str:
        if effect.severity is None:
            return str(effect)
        marks = {lv.value: lv for lv in effect.find_worksheet().severity_scale.levels.all()}
        return f"{effect} ({marks.get(effect.severity, effect.severity)})"


class CauseForm(FmeaForm):
    effects = EffectChoices(
        Effect.objects.none(),
        label=_("Leads to"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("With none ticked, it leads to every effect of its mode."),
    )

    def __init__(self, *args: Any, mode: Any = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "effects" not in self.fields:
            return
        named = self.fields["mode"].initial if "mode" in self.fields else None
        mode_id = self.instance.mode_id or getattr(mode, "pk", None) or named
        self.fields["effects"].queryset = Effect.objects.filter(mode_id=mode_id)  # type: ignore[attr-defined]
        if self.instance.pk:
            self.initial["effects"] = [link.effect_id for link in self.instance.effect_links.all()]

    def _save_m2m(self) -> None:
        if "effects" not in self.changed_data:
            return
        # An effect may have been deleted by the same form.
        ticked = set(self.cleaned_data["effects"].all())
        links = {link.effect: link for link in self.instance.effect_links.all()}
        for effect in sorted(ticked - links.keys(), key=lambda effect: effect.pk):
            CauseEffect.objects.create(cause=self.instance, effect=effect)
        for effect in links.keys() - ticked:
            links[effect].delete()


class ShowsEffects:
    """What a viewer sees in place of the tick boxes."""

    @admin.display(description=_("Leads to"))
    def effects(self, cause: Cause) -> str:
        return "; ".join(str(link.effect) for link in cause.effect_links.all()) or str(_("All"))


class AssignsMembers:
    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "assignee":
            project = current_project(request)
            assigned = Action.objects.filter(project=project).exclude(assignee=None)
            writers = Q(memberships__project=project, memberships__role__in=roles_from(Role.EDITOR))
            known = (writers & Q(is_active=True)) | Q(pk__in=assigned.values("assignee"))
            users = get_user_model().objects.filter(known | Q(pk=request.user.pk))
            hint = _("Becomes the owner, and has the action on their home page.")
            return db_field.formfield(
                queryset=users.distinct().order_by("username"), help_text=hint
            )
        return super().formfield_for_foreignkey(db_field, request, **kwargs)  # type: ignore[misc]


class ModeInline(RecordTabularInline):
    model = FailureMode
    fields = ["name", "symptoms", "ratio"]
    show_change_link = True


@admin.register(Function)
class FunctionAdmin(InWorksheetAdmin):
    list_display = ["__str__", "requirement", "worksheet"]
    list_filter = ["worksheet"]
    list_select_related = ["component", "worksheet"]
    search_fields = ["name", "requirement", "component__name"]
    autocomplete_fields = ["component"]
    fields = ["worksheet", "component", "name", "requirement", "failure_modes"]
    readonly_fields = ["failure_modes"]
    inlines = [ModeInline]

    failure_modes = children(FailureMode, "function")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("component", "worksheet")


class EffectInline(Rated, RecordTabularInline):
    model = Effect
    fields = EFFECT_FIELDS


class CauseFormSet(forms.BaseInlineFormSet):
    def get_form_kwargs(self, index: int | None) -> dict[str, Any]:
        return {**super().get_form_kwargs(index), "mode": self.instance}


class CauseInline(ShowsEffects, Rated, RecordStackedInline):
    model = Cause
    form = CauseForm
    formset = CauseFormSet
    fields = CAUSE_FIELDS
    show_change_link = True


class ClassInline(RecordTabularInline):
    model = ModeClass


@admin.register(FailureMode)
class FailureModeAdmin(InWorksheetAdmin):
    list_display = ["__str__", "function", "symptoms", "ratio"]
    list_filter = ["function__worksheet", "classes__failure_class"]
    search_fields = ["name", "symptoms", "function__component__name"]
    autocomplete_fields = ["function"]
    readonly_fields = ["suggested_occurrence", "all_causes"]
    fieldsets = [
        (None, {"fields": ["function", "name", "symptoms", "all_causes"]}),
        (
            _("Failure rate"),
            {
                "fields": [
                    ("ratio", "operating_time"),
                    ("item_rate", "item_rate_unit"),
                    "suggested_occurrence",
                ]
            },
        ),
    ]
    inlines = [EffectInline, CauseInline, ClassInline]

    all_causes = children(Cause, "mode")

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).select_related("function__component")

    @admin.display(description=_("suggested occurrence"))
    def suggested_occurrence(self, mode: FailureMode) -> str:
        worksheet = mode.find_worksheet()
        return (worksheet and mode.pk and advice(worksheet, mode.pk)) or "—"


@admin.register(Effect)
class EffectAdmin(InWorksheetAdmin):
    list_display = ["__str__", "mode", "shown_severity", "probability"]
    listed_ratings = ["severity"]
    list_filter = ["mode__function__worksheet"]
    list_select_related = ["mode__function__component"]
    search_fields = ["local", "next_level", "end"]
    autocomplete_fields = ["mode"]
    fields = ["mode", *EFFECT_FIELDS]

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False


class ActionInline(AssignsMembers, Rated, RecordStackedInline):
    model = Action
    fields = ACTION_FIELDS


@admin.register(Cause)
class CauseAdmin(ShowsEffects, InWorksheetAdmin):
    form = CauseForm
    list_display = ["__str__", "mode", "severity", "shown_occurrence", "shown_detection", "rpn"]
    listed_ratings = Ratings._fields
    list_filter = ["mode__function__worksheet", "score__needs_action", "wear_mechanism"]
    list_select_related = ["mode__function__component", "score"]
    search_fields = [
        "description",
        "prevention_control",
        "detection_control",
        "mode__name",
        "mode__function__component__name",
    ]
    autocomplete_fields = ["mode"]
    fields = ["mode", *CAUSE_FIELDS, "extra"]
    inlines = [ActionInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*super().get_readonly_fields(request, obj), *["mode"] * bool(obj)]

    def choice_label(self, record: Any) -> str:
        return f"{record.mode} › {super().choice_label(record)}"

    severity = shown_rating("severity", _("severity"), "score__severity")

    @admin.display(description=_("RPN"), ordering="score__rpn")
    def rpn(self, cause: Cause) -> int | None:
        return cause.score.rpn


class OverdueFilter(admin.SimpleListFilter):
    title = _("due date")
    parameter_name = "due"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return [("overdue", _("Overdue"))]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        return queryset.filter(Action.overdue_now()) if self.value() else queryset


@admin.register(Action)
class ActionAdmin(AssignsMembers, InWorksheetAdmin):
    list_display = ["__str__", "concerns", "owner", "assignee", "due_on", "status"]
    list_filter = ["cause__mode__function__worksheet", "status", OverdueFilter]
    list_select_related = ["cause__mode__function__component", "assignee"]
    search_fields = ["description", "owner", "taken"]
    autocomplete_fields = ["cause"]
    fields = ["cause", *ACTION_FIELDS]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*super().get_readonly_fields(request, obj), *["cause"] * bool(obj)]

    @admin.display(description=_("concerns"))
    def concerns(self, action: Action) -> str:
        return short(f"{action.cause.mode} · {action.cause}")
