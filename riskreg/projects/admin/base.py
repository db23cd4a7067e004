"""The admin classes that every record's admin builds on."""

from typing import Any

from django import forms
from django.apps import apps
from django.contrib import admin, messages
from django.contrib.admin.widgets import AutocompleteSelect, AutocompleteSelectMultiple
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.db import models
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.errors import InputError
from riskreg.projects.admin.forms import Conditions, RecordForm, at_most, warn_of_saved
from riskreg.projects.admin.merging import HIDDEN, conflicts_in_rows, merging, merging_rows
from riskreg.projects.admin.read_only import hide_unused
from riskreg.projects.admin.returning import OPEN_NEW, remember_origin, way_back_after_deleting
from riskreg.projects.admin.scope import ProjectFilter, current_project, editable, enter_project
from riskreg.projects.admin.unsaved import typed_entries, was_deleted
from riskreg.projects.models import Project, Record
from riskreg.projects.records.changes import change
from riskreg.projects.records.refusals import describe
from riskreg.projects.records.revisions import WholeHistory
from riskreg.projects.results.analysis import analyses_of
from riskreg.projects.results.recompute import result_url
from riskreg.web.views import way_back

REVISIONS_A_PAGE = 100


def _without(lines: list[Any], starts: tuple[str, ...]) -> list[Any]:
    """A nested list, less the lines that start in one of these ways."""
    kept = (line for line in lines if isinstance(line, list) or not line.startswith(starts))
    return list(filter(None, (_without(k, starts) if isinstance(k, list) else k for k in kept)))


class _InProject:
    """An autocomplete that offers one project's records."""

    project_id: int

    def get_url(self) -> str:
        return f"{super().get_url()}?project={self.project_id}"  # type: ignore[misc]


class ProjectAutocomplete(_InProject, AutocompleteSelect):
    pass


class ProjectAutocompleteMultiple(_InProject, AutocompleteSelectMultiple):
    pass


class _Guarded(admin.options.BaseModelAdmin):
    """Shows what the visibility filter allows, and offers what the write guard would."""

    form = RecordForm
    applies: Conditions = {}  # see RecordForm
    formfield_overrides = {models.TextField: {"widget": forms.Textarea({"rows": 2})}}

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).visible_to(request.user)  # type: ignore[attr-defined]

    def may_write(self, request: HttpRequest, obj: Any = None) -> bool:
        allowed = editable(request, self.model.write_role)
        project = obj or current_project(request)
        return project.project_id in allowed if project else bool(allowed)

    def has_module_permission(self, request: HttpRequest) -> bool:
        return request.user.is_active

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.is_active

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.may_write(request, obj)

    has_change_permission = has_delete_permission = has_add_permission

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [name for name in super().get_fields(request, obj) if name not in HIDDEN]

    def get_exclude(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*(super().get_exclude(request, obj) or ()), "project"]

    def formfield_for_foreignkey(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        self._narrow(db_field, request, ProjectAutocomplete, kwargs)
        field: Any = super().formfield_for_foreignkey(db_field, request, **kwargs)
        if field and db_field.name in self.get_autocomplete_fields(request):
            other = self.admin_site.get_model_admin(db_field.related_model)
            field.label_from_instance = getattr(other, "choice_label", str)
        return field

    def formfield_for_manytomany(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        self._narrow(db_field, request, ProjectAutocompleteMultiple, kwargs)
        return super().formfield_for_manytomany(db_field, request, **kwargs)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        field = super().formfield_for_dbfield(db_field, request, **kwargs)
        if field and hasattr(field.widget, "can_delete_related"):
            # Its cross reads as "clear this field", yet deletes the other record.
            field.widget.can_delete_related = False
        return field

    def _narrow(
        self, field: Any, request: HttpRequest, widget: Any, kwargs: dict[str, Any]
    ) -> None:
        if not issubclass(field.related_model, Record):
            return
        project = current_project(request)
        choices = kwargs.get("queryset", field.related_model.objects)
        kwargs["queryset"] = choices.visible_to(request.user).filter(project=project)
        if project and field.name in self.get_autocomplete_fields(request):
            kwargs["widget"] = widget(field, self.admin_site)
            kwargs["widget"].project_id = project.pk

    def form_in_project(self, request: HttpRequest, form: Any = None) -> Any:
        page = vars(request).setdefault("record_forms", [])
        own = {"applies": self.applies} if self.applies else {}
        return merging(form or self.form, project=current_project(request), page=page, **own)


class _Inline(_Guarded):
    extra = 0

    def get_formset(self, request: HttpRequest, obj: Any = None, **kwargs: Any) -> Any:
        kwargs["form"] = self.form_in_project(request, kwargs.get("form"))
        kwargs["formset"] = merging_rows(kwargs.get("formset", self.formset))  # type: ignore[attr-defined]
        return super().get_formset(request, obj, **kwargs)  # type: ignore[misc]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        (title, first), *rest = super().get_fieldsets(request, obj)
        if not self.may_write(request, obj):
            return [(title, first), *rest]
        return [(title, {**first, "fields": [*first["fields"], *HIDDEN]}), *rest]


class RecordTabularInline(_Inline, admin.TabularInline):  # type: ignore[misc]
    pass


class RecordStackedInline(_Inline, admin.StackedInline):  # type: ignore[misc]
    pass


class RecordAdmin(_Guarded, admin.ModelAdmin):
    """The form never asks for the project: it is the record's, or the one being worked in.

    A link can carry `?project=ID`, and `?next=URL` to return to a page other than the link's own.
    """

    change_form_template = "admin/record_form.html"
    object_history_template = "admin/record_history.html"
    list_per_page = 50
    show_full_result_count = False

    def get_form(
        self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any
    ) -> Any:
        kwargs["form"] = self.form_in_project(request, kwargs.get("form"))
        return super().get_form(request, obj, change, **kwargs)

    def choice_label(self, record: Any) -> str:
        """The record's name in another form's picker."""
        return str(record)

    def get_list_filter(self, request: HttpRequest) -> Any:
        return [ProjectFilter, *super().get_list_filter(request)]

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        if "field_name" in request.GET:  # an autocomplete
            queryset = queryset.filter(project=enter_project(request))
        return super().get_search_results(request, queryset, search_term)

    def view_on_site(self, obj: Any) -> str | None:
        if hasattr(obj, "get_absolute_url"):
            return str(obj.get_absolute_url())
        found = analyses_of(self.model)
        return result_url(found[0], obj, obj.project.key) if found else None

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        enter_project(request)
        return self._as_one_change(super().changelist_view, request, extra_context)

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: Any = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        record = self.get_object(request, object_id) if object_id else None
        if request.POST and not record and self._lost_its_record(request, object_id):
            context = {"title": _("Not saved"), "entries": typed_entries(request, self.model)}
            return self._page(request, "admin/unsaved.html", context, status=409)
        open_new = not (object_id or hasattr(self.model, "parent_field"))
        if reopened := remember_origin(request, open_new):
            return reopened
        if way_back(request):  # Django's own address for the form would drop it
            form_url = form_url or request.get_full_path()
        if self.model is not Project or record:
            project = enter_project(request, record, adding=self.model if not object_id else None)
            if project is None and not object_id:
                return self._choose_project(request)
        view = super().changeform_view
        return self._as_one_change(view, request, object_id, form_url, extra_context)

    def _lost_its_record(self, request: HttpRequest, object_id: Any) -> bool:
        """Whether the form's record, or the one that it adds to, was deleted while it was open."""
        if object_id or not (link := getattr(self.model, "parent_field", "")):
            return was_deleted(request, self.model, object_id or "")
        parent = self.opts.get_field(link).related_model
        return was_deleted(request, parent, request.GET.get(link, ""))

    def render_change_form(
        self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any
    ) -> Any:
        inlines = context["inline_admin_formsets"]
        if context["original"] and not self.has_change_permission(request, context["original"]):
            hide_unused(context["adminform"], inlines)
        context["conflicts"] = list(conflicts_in_rows(inline.formset for inline in inlines))
        # A table has no room for these beside its cells.
        rows = (
            row for i in inlines if isinstance(i.opts, admin.TabularInline) for row in i.formset
        )
        context["cautions"] = at_most([t for row in rows for t in getattr(row, "cautions", ())])
        return super().render_change_form(request, context, *args, **kwargs)

    def delete_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        enter_project(request, self.get_object(request, object_id))
        view = super().delete_view
        return remember_origin(request) or self._as_one_change(
            view, request, object_id, extra_context
        )

    def response_delete(self, request: HttpRequest, obj_display: str, obj_id: Any) -> HttpResponse:
        response = super().response_delete(request, obj_display, obj_id)
        url = way_back_after_deleting(request, self.model, obj_id)
        return redirect(url) if url else response

    def history_view(
        self, request: HttpRequest, object_id: str, extra_context: Any = None
    ) -> HttpResponse:
        record = self.get_object(request, object_id)
        enter_project(request, record)
        pages: Any = Paginator(WholeHistory(record) if record else [], REVISIONS_A_PAGE)  # type: ignore[arg-type]
        context = {"revisions": pages.get_page(request.GET.get("page"))}
        return super().history_view(request, object_id, context | (extra_context or {}))

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        listed, counts, _permissions, protected = super().get_deleted_objects(objs, request)
        derived: Any = [m._meta for m in apps.get_models() if not issubclass(m, Record)]
        for meta in derived:
            counts.pop(meta.verbose_name_plural, None)
        listed = _without(listed, tuple(f"{capfirst(meta.verbose_name)}: " for meta in derived))
        # What belongs to a record is in the same project, where the same role decides.
        return listed, counts, set(), protected

    def construct_change_message(
        self, request: HttpRequest, form: Any, formsets: Any, add: bool = False
    ) -> Any:
        # Django's first step after every subclass has saved all its related records.
        warn_of_saved(request, form, formsets)
        return super().construct_change_message(request, form, formsets, add)

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        places = [way_back(request), self.view_on_site(obj)]
        url = next(filter(None, places[::-1] if OPEN_NEW in request.GET else places), None)
        return redirect(url) if url else super().response_post_save_add(request, obj)

    def response_post_save_change(self, request: HttpRequest, obj: Any) -> Any:
        url = way_back(request)
        return redirect(url) if url else super().response_post_save_change(request, obj)

    def _as_one_change(self, view: Any, request: HttpRequest, *args: Any) -> Any:
        if request.method != "POST":
            return view(request, *args)
        try:
            with change():
                return view(request, *args)
        except (InputError, ValidationError) as error:
            if request.POST.keys() & {"_save", "_continue", "_addanother"}:
                raise  # a page of its own, from which Back returns to the typed entries
            messages.error(request, describe(error))
            return redirect(request.get_full_path())

    def _choose_project(self, request: HttpRequest) -> HttpResponse:
        projects = Project.objects.visible_to(request.user, self.model.write_role)
        if not projects:
            raise PermissionDenied
        context = {
            "title": _("Add %(kind)s: choose the project") % {"kind": self.opts.verbose_name},
            "projects": projects,
            "add_url": reverse(f"admin:{self.opts.app_label}_{self.opts.model_name}_add"),
        }
        return self._page(request, "admin/choose_project.html", context)

    def _page(
        self, request: HttpRequest, template: str, context: dict[str, Any], status: int = 200
    ) -> HttpResponse:
        context = self.admin_site.each_context(request) | context
        return TemplateResponse(request, template, context, status=status)
