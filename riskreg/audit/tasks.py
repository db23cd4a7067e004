"""The audit's long work, as jobs."""

import json

from django.urls import reverse
from django.utils.translation import gettext as _

from riskreg.audit.baselines import reports, signing
from riskreg.audit.baselines.verifying import verify
from riskreg.audit.models import Baseline
from riskreg.audit.report import AuditPrinter
from riskreg.codec import to_plain
from riskreg.documents import unprinted
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects import jobs
from riskreg.projects.exporting import Choices
from riskreg.projects.models import Job, Project
from riskreg.projects.records import guard


def start_freezing(project: Project, name: str, note: str = "") -> Job:
    guard.check_role(project.pk)
    if (busy := jobs.open_job(project, "baseline")) and busy.arguments["name"] != name:
        raise guard.Conflict(_("Another baseline is being frozen. Wait for it."))
    title = Message("Freeze the baseline “%(name)s”", name=name)
    after = project.baselines.count()
    return jobs.start(project, freeze, title, "baseline", name=name, note=note, after=after)


def freeze(job: Job, progress: Progress) -> jobs.Done:
    name, note, after = (job.arguments[key] for key in ("name", "note", "after"))
    stored = signing.listed(job.project).filter(number__gt=after, name=name).first()
    baseline = stored or signing.freeze(job.project, name, note, progress)
    return jobs.Done(str(baseline), baseline.get_absolute_url())


def start_reprinting(baseline: Baseline) -> Job:
    name, report = reports.file_name(baseline, reprint=True), reports.report_of(baseline)
    choices = {"baseline": str(baseline.number), "paper": report.paper if report else "A4"}
    title = Message("Write %(name)s", name=name)
    return jobs.start(baseline.project, reprint, title, name=name, choices=choices)


def reprint(job: Job, progress: Progress) -> jobs.Done:
    data = AuditPrinter().print_anew(job.project, Choices(**job.arguments["choices"]), progress)
    return jobs.Done(unprinted.warning(data), file_name=job.arguments["name"], file=data)


def start_verifying(project: Project, reprint: bool = False) -> Job:
    busy = jobs.open_job(project, "verify")
    if busy and reprint and not busy.arguments.get("reprint"):
        raise guard.Conflict(_("The project is being verified. Wait for that to end."))
    title = Message("Verify the project")
    return jobs.start(project, run_verification, title, "verify", reprint=reprint)


def run_verification(job: Job, progress: Progress) -> jobs.Done:
    """The job's file is the outcome, as `riskreg verify --json` prints it."""
    verification = verify(job.project, progress, reprint=job.arguments.get("reprint", False))
    data = json.dumps(to_plain(verification)).encode("ascii")
    page = reverse("verification", args=[job.project.key, job.pk])
    return jobs.Done(next_url=page, file=data)
