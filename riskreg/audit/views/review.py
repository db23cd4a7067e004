"""The findings, and their waivers."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from riskreg.audit.baselines import signing
from riskreg.audit.checks import present
from riskreg.audit.checks.review import review, token, waive, withdraw
from riskreg.audit.forms import WaiveForm
from riskreg.projects import exporting
from riskreg.projects.models import Project
from riskreg.projects.records.guard import Conflict, Role
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download, with_way_back

PAGE_SIZE = 100


@never_cache
@project_view()
def findings(request: HttpRequest, project: Project) -> HttpResponse:
    if request.GET.get("format") == "xlsx":
        data = exporting.export(project, "xlsx", exporting.Choices(["findings"]))
        return download(data, f"{project.key}-findings.xlsx")
    return _listing(request, project)


def _listing(request: HttpRequest, project: Project, refusal: str = "") -> HttpResponse:
    """With a refusal, the page keeps the reason that was typed and the ticks that still apply."""
    found, back = review(project), _list_url(request, project)
    check, waived = request.GET.get("check", ""), request.GET.get("state") == "waived"
    chosen = [f for f in found if f.is_open != waived and check in ("", f.check)]
    shown = Paginator(chosen, PAGE_SIZE).get_page(request.GET.get("page"))
    tallies = present.tallies(found)
    rules = {tally.key: tally for tally in tallies}
    return page(
        request,
        "audit/review.html",
        400 if refusal else 200,
        refusal=refusal,
        back=back,
        reason=request.POST.get("reason", ""),
        ticked=set(request.POST.getlist("finding")),
        title=_("Cross-checks"),
        tab="review",
        verdict=present.verdict(found),
        tallies=tallies,
        check=check,
        waived=waived,
        shown=shown,
        lines=[
            (rules[f.check], f, token(f), with_way_back(present.link(f, project.key), back))
            for f in shown
        ],
    )


def _list_url(request: HttpRequest, project: Project) -> str:
    return f"{reverse('review', args=[project.key])}?{request.GET.urlencode()}".removesuffix("?")


@project_view(Role.EDITOR)
@require_POST
def waive_chosen(request: HttpRequest, project: Project) -> HttpResponse:
    form, tokens = WaiveForm(request.POST), request.POST.getlist("finding")
    if not tokens or not form.is_valid():
        return _listing(request, project, _("Tick the findings to waive, and give the reason."))
    try:
        count = len(waive(project, tokens, form.cleaned_data["reason"]))
    except Conflict as conflict:
        return _listing(request, project, str(conflict))
    messages.success(request, _("Findings waived: %(count)s.") % {"count": count})
    return redirect(_list_url(request, project))


@project_view(Role.EDITOR)
@require_POST
def reopen_chosen(request: HttpRequest, project: Project) -> HttpResponse:
    if not (tokens := request.POST.getlist("finding")):
        return _listing(request, project, _("Tick the waivers to withdraw."))
    withdraw(project, {text.partition("@")[0] for text in tokens})
    return redirect(_list_url(request, project))


@never_cache
@project_view()
def panel(request: HttpRequest, project: Project) -> HttpResponse:
    """The overview's card. It loads after the page, since the checks read the whole project."""
    found = review(project)
    return page(
        request,
        "audit/_panel.html",
        verdict=present.verdict(found),
        tallies=[tally for tally in present.tallies(found) if tally.open],
        baseline=signing.listed(project).last(),
    )
