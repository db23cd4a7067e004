"""Baselines: the list, one with its sign-off, a comparison, and a verification."""

import dataclasses
import json
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from riskreg.audit import forms, tasks
from riskreg.audit.baselines import chain, comparing, present, reports, seals, signing
from riskreg.audit.baselines.comparing import TODAY
from riskreg.audit.baselines.content import content_of, intact
from riskreg.audit.baselines.verifying import Verification
from riskreg.audit.baselines.zones import zone_of
from riskreg.audit.checks import present as findings
from riskreg.audit.models import Baseline
from riskreg.codec import from_stored
from riskreg.documents import unprinted
from riskreg.documents.blocks import Section
from riskreg.documents.numbers import format_value
from riskreg.projects import exporting, jobs
from riskreg.projects.exporting.downloads import start_writing
from riskreg.projects.models import Job, Project
from riskreg.projects.records import guard
from riskreg.projects.views.base import page, project_view
from riskreg.web.views import download, posted

MOST_SHOWN = 200


def _baseline(project: Project, number: int) -> Baseline:
    found: Baseline = get_object_or_404(signing.listed(project), number=number)
    return found


@project_view()
def listing(request: HttpRequest, project: Project) -> HttpResponse:
    form = forms.FreezeForm(posted(request))
    if request.method == "POST":
        guard.check_role(project.pk)
        if form.is_valid():
            return redirect(tasks.start_freezing(project, **form.cleaned_data))
    baselines = [
        (baseline, steps, chain.is_foreign(steps), chain.is_unconfirmed(steps))
        for baseline in signing.listed(project).reverse()
        for steps in [list(baseline.steps.all())]
    ]
    context = {"baselines": baselines, "form": form, "job": jobs.open_job(project, "baseline")}
    return page(
        request, "audit/baselines.html", 200, title=_("Baselines"), tab="baselines", **context
    )


@sensitive_post_parameters("password")
@project_view()
def detail(request: HttpRequest, project: Project, number: int) -> HttpResponse:
    baseline = _baseline(project, number)
    act = request.POST.get("act")
    deciding = act != "submit" if act else baseline.state == Baseline.State.IN_REVIEW
    form = (forms.DecisionForm if deciding else forms.SubmitForm)(posted(request))
    if request.method == "POST":
        guard.check_role(project.pk, guard.Role.APPROVER if deciding else guard.Role.EDITOR)
        if act not in ("submit", "approve", "reject"):
            form.add_error(None, _("Nothing was signed. Press “Approve” or “Reject”."))
        elif form.is_valid():
            try:
                _sign(request, baseline, act, form.cleaned_data)
                return redirect(baseline)
            except ValidationError as error:
                form.add_error(None, error)
    content, steps = content_of(baseline), list(baseline.steps.all())
    signed, zone = reports.report_of(baseline), zone_of(content, steps)
    faults = list(chain.sign_off_faults(baseline, steps))
    if signed and not faults and not chain.is_unconfirmed(steps):
        faults += reports.faults(signed, steps)
    return page(
        request,
        "audit/baseline.html",
        400 if request.method == "POST" else 200,
        title=str(baseline),
        tab="baselines",
        baseline=baseline,
        content=content,
        form=form,
        faults=faults,
        report=signed,
        printed=signed and f"{format_value(signed.when.astimezone(zone))} ({zone})",
        printed_elsewhere=signed and seals.standing(signed) == "foreign",
        foreign=chain.is_foreign(steps),
        unconfirmed=chain.is_unconfirmed(steps) and chain.unconfirmed_warning(),
        no_password=signing.missing_password(request.user),
        may_approve=signing.may_approve(baseline, request.user),
        sign_off=[present.sign_off_table(steps, zone)],
        results=[present.result_table(content.results)],
        verdict=findings.verdict(content.findings),
        tallies=[
            tally for tally in findings.tallies(content.findings) if tally.open or tally.waived
        ],
    )


def _sign(request: HttpRequest, baseline: Baseline, act: str, given: dict[str, Any]) -> None:
    if act == "submit":
        signing.submit(baseline, **given)
    else:
        signing.decide(request, baseline, act == "approve", **given)
    signed = reports.report_of(baseline)
    if signed and (warning := unprinted.warning(reports.signed_file(baseline, signed))):
        messages.warning(request, warning)


@project_view()
def content_file(request: HttpRequest, project: Project, number: int) -> HttpResponse:
    return download(intact(_baseline(project, number)), f"{project.key}-baseline-{number}.json")


@project_view()
@require_POST
def report(request: HttpRequest, project: Project, number: int) -> HttpResponse:
    choices = exporting.Choices(baseline=str(_baseline(project, number).number))
    return redirect(start_writing(project, "pdf", choices))


@project_view()
def signed_file(request: HttpRequest, project: Project, number: int) -> HttpResponse:
    baseline = _baseline(project, number)
    data = reports.signed_file(baseline, reports.report_of(baseline))
    return download(data, reports.file_name(baseline))


@project_view()
@require_POST
def reprint(request: HttpRequest, project: Project, number: int) -> HttpResponse:
    return redirect(tasks.start_reprinting(_baseline(project, number)))


@project_view()
def compare(request: HttpRequest, project: Project) -> HttpResponse:
    if (usual := signing.reference(project)) is None:
        return redirect("baselines", project.key)
    sides = dict([(TODAY, _("Today")), *exporting.printer().baselines(project)])
    old, new = request.GET.get("old", str(usual.number)), request.GET.get("new", TODAY)
    if old not in sides or new not in sides:
        raise Http404
    comparison = comparing.compare(project, old, new)
    if request.GET.get("format") == "xlsx":
        section = Section(_("Changes"), list(present.comparison_blocks(comparison)))
        cover = exporting.front(project, f"{sides[old]} → {sides[new]}")
        data = exporting.render([section], dataclasses.replace(cover, signatures=()), "xlsx")
        return download(data, f"{project.key}-{old}-{new}.xlsx")
    content = list(present.comparison_blocks(comparison, MOST_SHOWN))
    context = {"sides": sides.items(), "old": old, "new": new, "content": content}
    return page(request, "audit/compare.html", 200, title=_("Compare"), tab="baselines", **context)


@project_view()
@require_POST
def start_verifying(request: HttpRequest, project: Project) -> HttpResponse:
    return redirect(tasks.start_verifying(project, "reprint" in request.POST))


@project_view()
def verification(request: HttpRequest, project: Project, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, project=project, pk=pk, topic="verify", state=Job.State.DONE)
    found = from_stored(json.loads(bytes(job.file or b"")), Verification)
    content = [*present.verification_verdict(found), present.verification_table(found)]
    context = {"content": content, "job": job}
    return page(
        request, "audit/verification.html", 200, title=_("Verification"), tab="baselines", **context
    )
