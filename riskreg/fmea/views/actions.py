"""Lists of actions: a project's, and each user's own on the home page."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.db.models import Case, Count, F, Q, When
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from riskreg.fmea.filters import containing
from riskreg.fmea.models import Action, Worksheet
from riskreg.fmea.models.failures import short
from riskreg.projects.models import Project
from riskreg.projects.models.components import namesakes
from riskreg.projects.records import clock
from riskreg.projects.views.base import page, project_view

PAGE_SIZE = 50
ON_HOME_PAGE = 20
BY_DUE_DATE = (F("due_on").asc(nulls_last=True), "pk")


class ActionFilter(forms.Form):
    q = forms.CharField(label=_("Search the actions"), required=False, max_length=200)
    worksheet: forms.Field = forms.ModelChoiceField(
        None, label=_("Worksheet"), required=False, empty_label=_("All worksheets")
    )
    show = forms.ChoiceField(
        label=_("Show"),
        required=False,
        choices=[
            ("", _("Open and in progress")),
            ("overdue", _("Overdue")),
            ("mine", _("Mine")),
            ("done", _("Done")),
            ("all", _("All actions")),
        ],
    )


def pending() -> Q:
    return Q(status__in=Action.PENDING)


def mine(user: Any) -> Q:
    """Assigned to the user; or to nobody, with the user's name as the owner."""
    named = Q(owner__iexact=user.get_username())
    if full_name := user.get_full_name():
        named |= Q(owner__iexact=full_name)
    return pending() & (Q(assignee=user) | Q(assignee=None) & named)


def action_counts(project: Project) -> dict[str, int]:
    late = Count("status", filter=Q(due_on__lt=clock.today()))
    actions = Action.objects.filter(pending(), project=project)
    return actions.aggregate(pending=Count("*"), overdue=late)


def with_context(ids: Iterable[int]) -> list[Action]:
    """Joining only after the order is settled keeps a long list quick."""
    listed = list(ids)
    related = "project", "assignee", "cause__mode__function__component"
    actions = Action.objects.select_related(*related, "cause__mode__function__worksheet")
    found: dict[int, Any] = actions.annotate(
        overdue=Case(When(Action.overdue_now(), then=True), default=False)
    ).in_bulk(listed)
    # A mode's own label would look for its component's namesakes once for each action.
    labels = {pk: namesakes(pk) for pk in {action.project_id for action in found.values()}}
    for action in found.values():
        mode, item = action.cause.mode, action.cause.mode.function.component
        name = labels[action.project_id].get(item.pk, item.name) if item else ""
        action.concerns = ": ".join(filter(None, (name, short(mode.name))))
    return [found[pk] for pk in listed if pk in found]


def soonest(actions: Any, count: int) -> list[Action]:
    return with_context(actions.order_by(*BY_DUE_DATE).values_list("pk", flat=True)[:count])


@project_view()
def actions(request: HttpRequest, project: Project) -> HttpResponse:
    form = ActionFilter(request.GET)
    form.fields["worksheet"].queryset = Worksheet.objects.filter(project=project)  # type: ignore[attr-defined]
    form.is_valid()
    chosen = form.cleaned_data
    states = {
        "overdue": Action.overdue_now(),
        "mine": mine(request.user),
        "done": Q(status="done"),
        "all": Q(),
    }
    found = Action.objects.filter(states.get(chosen.get("show", ""), pending()), project=project)
    if worksheet := chosen.get("worksheet"):
        found = found.filter(cause__mode__function__worksheet=worksheet)
    for word in chosen.get("q", "").split():
        found = found.filter(
            containing(word, "description", "owner", "taken", "assignee__username")
        )
    ids = found.order_by(*BY_DUE_DATE).values_list("pk", flat=True)
    shown = Paginator(ids, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"form": form, "page": shown, "actions": with_context(shown)}
    return page(request, "fmea/actions.html", 200, title=_("Actions"), tab="fmea", **context)


def home_panel(request: HttpRequest) -> str:
    own = Action.objects.visible_to(request.user).filter(mine(request.user))
    context = {"actions": soonest(own, ON_HOME_PAGE), "count": own.count(), "across": True}
    return render_to_string("fmea/_home.html", context, request)
