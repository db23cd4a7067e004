"""Forms for the records of a worksheet, which rate on that worksheet's scales."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.admin.fields import PairsField, rating_field
from riskreg.fmea.copying import PARTS
from riskreg.fmea.locks import lock_worksheet
from riskreg.fmea.models import Worksheet
from riskreg.fmea.present.legend import marks
from riskreg.fmea.scoring import RATINGS_AFTER, Ratings
from riskreg.projects.admin.base import RecordAdmin
from riskreg.projects.admin.forms import RecordForm
from riskreg.projects.admin.scope import current_project
from riskreg.projects.models import Project
from riskreg.projects.records.changes import actor

MOST_INLINE = 50  # more children than this are edited from their own list
RATINGS = (*Ratings._fields, *RATINGS_AFTER)
FMECA_ONLY = ("probability", "effect_probability_after")  # β, of an effect and after an action


class FmeaForm(RecordForm):
    worksheet: Worksheet | None = None  # set on each request's own subclass

    class Media:
        css = {"all": ["fmea/admin.css"]}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            kind = name.removesuffix("_after")
            if kind in Ratings._fields and self.worksheet and (scale := self.worksheet.scale(kind)):
                self.fields[name] = rating_field(scale, field.label)
            elif name == "extra":
                self.fields[name] = PairsField(dict(self.instance.extra), field.label)


def worksheet_of(request: HttpRequest) -> Worksheet | None:
    return getattr(request, "worksheet", None)


def shown_rating(name: str, label: Any, path: str = "") -> Any:
    """A rating as its worksheet prints it: MIL-STD-882E's "1" has the value 4."""
    path = path or name

    @admin.display(description=label, ordering=path)
    def shown(self: Any, record: Any) -> Any:
        if value := attrgetter(path.replace("__", "."))(record):
            return marks(record.find_worksheet().scale(name.removesuffix("_after")))[value]
        return self.get_empty_value_display()

    return shown


class Rated:
    """For admins and inlines: offers only the ratings and figures that the worksheet uses."""

    model: Any
    form: Any = FmeaForm

    shown_severity = shown_rating("severity", _("severity"))
    shown_occurrence = shown_rating("occurrence", _("occurrence"))
    shown_detection = shown_rating("detection", _("detection"))
    shown_severity_after = shown_rating("severity_after", _("severity after"))
    shown_occurrence_after = shown_rating("occurrence_after", _("occurrence after"))
    shown_detection_after = shown_rating("detection_after", _("detection after"))

    def form_in_project(self, request: HttpRequest, form: Any = None) -> Any:
        made = super().form_in_project(request, form)  # type: ignore[misc]
        made.worksheet = worksheet_of(request)
        return made

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        own = super().get_readonly_fields(request, obj)  # type: ignore[misc]
        return [*own, *(f"shown_{name}" for name in RATINGS)]

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        worksheet = worksheet_of(request)
        prefix = "" if self.may_write(request, obj) else "shown_"  # type: ignore[attr-defined]

        def offered(fields: Any) -> Iterator[Any]:
            for field in fields:
                if field in FMECA_ONLY and not self._asks_for(field, request, obj):
                    continue
                if field not in RATINGS:
                    yield field
                elif worksheet and worksheet.scale(field.removesuffix("_after")):
                    yield prefix + field

        return [
            (title, {**options, "fields": list(offered(options["fields"]))})
            for title, options in super().get_fieldsets(request, obj)  # type: ignore[misc]
        ]

    def _asks_for(self, name: str, request: HttpRequest, obj: Any) -> bool:
        """For a figure of an FMECA: in any other worksheet, only while a record here holds one."""
        if request.method == "POST":  # as the page did, whatever has changed since
            return any(key.rpartition("-")[2] == name for key in request.POST)
        if (worksheet := worksheet_of(request)) and worksheet.kind == Worksheet.Kind.FMECA:
            return True
        link = "pk" if isinstance(obj, self.model) else self.model.parent_field
        holders = self.model.objects.exclude(**{name: None})
        return obj is not None and bool(holders.filter(**{link: obj.pk}).exists())


class InWorksheetAdmin(Rated, RecordAdmin):
    """The worksheet is the record's, or that of the parent named in the address.

    Without either, the form asks for the parent first, and offers the ratings once it is saved.
    """

    ordering = ["pk"]
    listed_ratings: Sequence[str] = ()  # the kinds whose scales the list needs

    def get_queryset(self, request: HttpRequest) -> Any:
        scales = (f"{PARTS[self.model]}__{kind}_scale__levels" for kind in self.listed_ratings)
        return super().get_queryset(request).prefetch_related(*scales)

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> Any:
        if "field_name" in request.GET:  # a picker
            queryset = queryset.select_related(PARTS[self.model], *self.list_select_related or ())  # type: ignore[misc]
        return super().get_search_results(request, queryset, search_term)

    def choice_label(self, record: Any) -> str:
        """With its worksheet: a design FMEA and an FMECA of one item share their wording."""
        return f"{record} ({record.find_worksheet()})"

    def changeform_view(
        self, request: HttpRequest, object_id: Any = None, *args: Any, **kwargs: Any
    ) -> HttpResponse:
        known = self.get_object(request, object_id) if object_id else self._named_parent(request)
        if known is not None:
            found = known if isinstance(known, Worksheet) else known.find_worksheet()
            request.worksheet = found  # type: ignore[attr-defined]
        return super().changeform_view(request, object_id, *args, **kwargs)

    def _named_parent(self, request: HttpRequest) -> Any:
        pk = request.GET.get(self.model.parent_field, "")
        parents: Any = self.opts.get_field(self.model.parent_field).related_model
        found = parents.objects.visible_to(request.user)
        return found.filter(pk=pk).first() if pk.isdecimal() else None

    def get_form(self, request: HttpRequest, obj: Any = None, *args: Any, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, *args, **kwargs)
        parent = form.base_fields.get(self.model.parent_field)
        if parent and obj is None and worksheet_of(request):
            parent.disabled, parent.initial = True, request.GET[self.model.parent_field]
        return form

    def get_inlines(self, request: HttpRequest, obj: Any) -> Any:
        def fits(inline: Any) -> bool:
            links = inline.model.references()
            link = next(field.name for field in links if field.related_model is self.model)
            return obj is None or inline.model.objects.filter(**{link: obj}).count() <= MOST_INLINE

        return [inline for inline in self.inlines if worksheet_of(request) and fits(inline)]

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        obj.lock_worksheet()  # not shared, since the form's inlines are saved next
        obj.save()

    def delete_queryset(self, request: HttpRequest, queryset: Any) -> None:
        for worksheet_id in sorted(set(queryset.values_list(PARTS[self.model], flat=True))):
            lock_worksheet(worksheet_id)
        queryset.delete()

    def response_post_save_add(self, request: HttpRequest, obj: Any) -> Any:
        if worksheet_of(request) is None and current_project(request):
            messages.info(request, _("Now fill in the fields that depend on its worksheet."))
            return redirect(obj.admin_url())
        return super().response_post_save_add(request, obj)


def children(model: Any, link: str) -> Any:
    """A read-only field: how many of these a record has, with links to list them and to add one."""

    @admin.display(description=model._meta.verbose_name_plural)
    def links(self: Any, record: Any) -> str:
        if record.pk is None:
            return "—"
        name = f"admin:fmea_{model._meta.model_name}"
        query = f"?project={record.project_id}&{link}"
        listed = format_html(
            '<a href="{}">{}</a>',
            f"{reverse(name + '_changelist')}{query}__id__exact={record.pk}",
            _("List all %(count)s") % {"count": model.objects.filter(**{link: record}).count()},
        )
        if not Project.objects.visible_to(actor().user, model.write_role).filter(
            pk=record.project_id
        ):
            return listed
        add_url = f"{reverse(name + '_add')}{query}={record.pk}"
        return format_html('{} · <a href="{}">{}</a>', listed, add_url, _("Add one"))

    return links
