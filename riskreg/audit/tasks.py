"""The audit's long work, as jobs."""

import json

from django.urls import reverse
from django.utils.translation import gettext as _

from riskreg.audit.baselines import signing
from riskreg.audit.baselines.verifying import verify
from riskreg.codec import to_plain
from riskreg.i18n import Message
from riskreg.progress import Progress
from riskreg.projects import guard, jobs
from riskreg.projects.models import Job, Project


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


def start_verifying(project: Project) -> Job:
    return jobs.start(project, run_verification, Message("Verify the project"), "verify")


def run_verification(job: Job, progress: Progress) -> jobs.Done:
    """The job's file is the outcome, as `riskreg verify --json` prints it."""
    verification = verify(job.project, progress)
    data = json.dumps(to_plain(verification)).encode("ascii")
    page = reverse("verification", args=[job.project.key, job.pk])
    return jobs.Done(next_url=page, file=data)
