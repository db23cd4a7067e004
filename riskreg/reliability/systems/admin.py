from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from riskreg.projects.admin.base import RecordAdmin, RecordTabularInline
from riskreg.projects.admin.components import ByKindForm
from riskreg.projects.admin.forms import RecordForm, only_if
from riskreg.reliability.systems import models
from riskreg.reliability.systems.models import Block

ABOUT = ["name", "description"]
Aim = models.AllocationStudy.Aim


class InDiagramForm(RecordForm):
    """Offers only the blocks of the diagram that is being worked on."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        wanted = self.instance.diagram_id or self.data.get("diagram") or self.initial.get("diagram")
        offered: dict[str, Any] = {"parent": {"kind__in": Block.GROUPS}}
        offered |= {end: {"parent__kind__in": ("network",)} for end in ("source", "target")}
        for name in offered.keys() & self.fields.keys():
            field: Any = self.fields[name]
            blocks = field.queryset.filter(**offered[name]).select_related("component", "nested")
            field.queryset = blocks.filter(diagram=wanted) if str(wanted).isdecimal() else blocks
            field.empty_label = {"source": _("Inlet"), "target": _("Outlet")}.get(
                name, _("The main series")
            )


class BlockForm(InDiagramForm, ByKindForm):
    uses = Block.USES | {"rate_unit": ("standby",)}


class Unlisted(RecordAdmin):
    """Reached from the diagram's page, not from the admin's index."""

    form = InDiagramForm
    list_filter = ["diagram"]

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False


@admin.register(Block)
class BlockAdmin(Unlisted):
    list_display = ["__str__", "kind", "parent", "diagram"]
    list_select_related = ["component", "nested", "parent__component", "diagram"]
    search_fields = ["name"]
    autocomplete_fields = ["component"]
    form = BlockForm
    fields = [
        *("diagram", "parent", "kind", "component", "nested", "name", ("needed", "units")),
        *("separate", ("dormant_rate", "rate_unit"), "switch_rate", "switch_success", "order"),
    ]


@admin.register(models.Link)
class LinkAdmin(Unlisted):
    list_select_related = ["source__component", "target__component"]
    fields = ["diagram", "source", "target", "two_way"]


class StudyAdmin(RecordAdmin):
    list_display = ["name", "description"]
    search_fields = ABOUT


@admin.register(models.BlockDiagram)
class BlockDiagramAdmin(StudyAdmin):
    fields = [*ABOUT, "mission_time", "age", "rate_unit", "observed_repairs"]

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        return redirect(obj.editor_url())


class RowInline(RecordTabularInline):
    autocomplete_fields = ["component"]
    blank_rows = 2  # on a new study

    def get_extra(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> int:
        return 0 if obj else self.blank_rows


class StageInline(RowInline):
    model = models.Stage
    blank_rows = 4
    applies = only_if("grows", aim=[Aim.EXPANSION]) | only_if(
        "max_units", aim=[aim for aim in Aim if aim != Aim.EXPANSION]
    )


@admin.register(models.AllocationStudy)
class AllocationAdmin(StudyAdmin):
    list_display = ["name", "aim", "target", "max_cost"]
    fields = [
        *ABOUT,
        "aim",
        "target",
        ("max_cost", "max_units"),
        ("max_weight", "max_volume"),
        "mission_time",
    ]
    applies = only_if("target", aim=[Aim.LEAST_COST, Aim.LEAST_COUNT, Aim.EXPANSION])
    inlines = [StageInline]


@admin.register(
    models.Prediction,
    models.ReplacementStudy,
    models.SparesStudy,
    models.BurnInStudy,
    models.WarrantyStudy,
)
class ComponentStudyAdmin(StudyAdmin):
    list_display = ["name", "component", "description"]
    list_select_related = ["component"]
    autocomplete_fields = ["component"]


class DesignInline(RowInline):
    model = models.Design


@admin.register(models.OwnershipStudy)
class OwnershipAdmin(StudyAdmin):
    inlines = [DesignInline]


@admin.register(models.LibraryRate)
class LibraryRateAdmin(RecordAdmin):
    list_display = ["name", "rate", "rate_unit", "source"]
    search_fields = ["name", "source"]
    fields = ["name", ("rate", "rate_unit"), "source"]


admin.site.register(models.ContactSurface, StudyAdmin)
