"""Freezes a baseline, and takes it from draft through review to approved or rejected."""

import dataclasses
import datetime
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib.auth import authenticate
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError
from django.http import HttpRequest
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_variables

from riskreg.audit.baselines import reports, seals
from riskreg.audit.baselines.capture import describe, opened_today
from riskreg.audit.baselines.chain import NEXT, sign_off_faults
from riskreg.audit.baselines.content import intact
from riskreg.audit.models import AuditSettings, Baseline, SignedReport, SignOff
from riskreg.audit.snapshots.values import UNSTORABLE
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.progress import Progress, no_progress
from riskreg.projects import files
from riskreg.projects.models import Project
from riskreg.projects.records import clock, guard
from riskreg.projects.records.changes import actor, change
from riskreg.projects.records.history import ADDED
from riskreg.web.security import forget_failures

Act = SignOff.Act


def listed(project: Project) -> Any:
    """The project's baselines, oldest first, without their content."""
    return project.baselines.defer("packed").prefetch_related("steps")


def reference(project: Project) -> Baseline | None:
    """What changes are counted from: the last approved baseline, or else the last one."""
    baselines = list(listed(project))
    approved = [b for b in baselines if b.state == Baseline.State.APPROVED]
    found: Baseline | None = (approved or baselines or [None])[-1]
    return found


def find_baseline(project: Project, wanted: str | int) -> Baseline:
    """By its number, or `approved` for the last approved one."""
    baselines: list[Baseline] = list(listed(project))
    for baseline in reversed(baselines):
        if str(wanted) == str(baseline.number) or wanted == baseline.state == "approved":
            return baseline
    known = ", ".join(f"{b.number} ({b.state.label.lower()})" for b in baselines) or _("none")
    message = _("there is no baseline “%(wanted)s”; the baselines are: %(known)s")
    raise InputError(message % {"wanted": wanted, "known": known}, project.key)


def freeze(
    project: Project, name: str, note: str = "", progress: Progress = no_progress
) -> Baseline:
    """A new draft. Its content never changes, whether or not it is approved."""
    guard.check_role(project.pk)
    baseline = Baseline(project=project, name=name.strip())
    baseline.clean_fields(exclude=["number", "release", "digest", "packed"])
    if UNSTORABLE.search(name + note):  # an archive with it could never be read back
        raise InputError(_("the name or the note holds a character that cannot be stored"))
    when, day = timezone.now(), clock.today()  # together, since the work may pass midnight
    # Names and errors go into the content, which must not depend on who froze it.
    with translation.override("en"), clock.as_of(day), opened_today(project) as (copy, records):
        content = describe(copy, records, progress)
    last, since = listed(project).last(), reference(project)
    content = dataclasses.replace(
        content,
        number=last.number + 1 if last else 1,
        name=baseline.name,
        note=note.strip(),
        previous=last.digest if last else "",
        since=since.number if since else 0,
        zone=timezone.get_current_timezone_name(),
    )
    data = content.to_bytes()
    baseline.number, baseline.release = content.number, content.release
    baseline.previous = content.previous
    reason = Message("Freeze baseline %(number)s", number=content.number)
    with _recorded(baseline, reason, Baseline, SignOff):
        baseline.digest = files.put(data, like=content.previous)
        baseline.save()
        _step(baseline, Act.FROZEN, "", when).save()
    return baseline


def submit(baseline: Baseline, comment: str = "") -> SignOff:
    guard.check_role(baseline.project_id)
    reason = Message("Submit baseline %(number)s for review", number=baseline.number)
    return _take_step(baseline, Act.SUBMITTED, comment, reason)


@sensitive_variables("password")
def decide(
    request: HttpRequest,
    baseline: Baseline,
    approve: bool,
    password: str,
    comment: str = "",
    paper: str = "A4",
) -> SignOff:
    """Approve or reject, as the acting user. Call it outside any transaction.

    An approval prints the signed report, on `paper` and in the active language, and is stored
    together with it or not at all.

    A wrong password counts as a failed log-in, and a rollback would lose that count.
    """
    user = actor().user
    if user is None:
        raise PermissionDenied(_("Only a person who is logged in can approve or reject."))
    guard.check_role(baseline.project_id, guard.Role.APPROVER)
    _check_order(baseline, Act.APPROVED)
    if approve and not may_approve(baseline, user):
        raise PermissionDenied(_("You submitted this baseline, so someone else must approve it."))
    if not approve and not comment.strip():
        raise ValidationError({"comment": _("Say why the baseline is rejected.")})
    if missing := missing_password(user):
        raise ValidationError({"password": missing})
    if authenticate(request, username=user.get_username(), password=password) != user:
        raise ValidationError({"password": _("This is not your password.")})
    forget_failures(user.get_username(), request)
    if approve:
        reason = Message("Approve baseline %(number)s", number=baseline.number)
        return _take_step(baseline, Act.APPROVED, comment, reason, paper or "A4")
    reason = Message("Reject baseline %(number)s", number=baseline.number)
    return _take_step(baseline, Act.REJECTED, comment, reason)


def missing_password(user: Any) -> str:
    """Why the user cannot sign, if they have never had a password here."""
    if user.password and user.has_usable_password():
        return ""
    return _(
        "Signing needs a password, and your account has none here, since you log in through "
        "another service. Ask an administrator to set one, and then change it to your own."
    )


def may_approve(baseline: Baseline, user: Any) -> bool:
    own = any(
        step.username == user.get_username()
        or (step.account == user.pk and seals.standing(step) == "local")
        for step in baseline.steps.all()
        if step.act == Act.SUBMITTED
    )
    return not own or AuditSettings.of(baseline.project).self_approval


def _check_order(baseline: Baseline, act: str) -> list[SignOff]:
    steps = list(SignOff.objects.filter(baseline=baseline))
    if faults := list(sign_off_faults(baseline, steps)):
        raise InputError(faults[0], str(baseline))
    if act not in NEXT[steps[-1].act]:
        message = _("This step is not open to the baseline, whose last step is “%(step)s”.")
        raise guard.Conflict(message % {"step": steps[-1].get_act_display()})
    return steps


def _take_step(
    baseline: Baseline, act: str, comment: str, reason: Message, paper: str = ""
) -> SignOff:
    intact(baseline)
    if UNSTORABLE.search(comment):  # an archive with it could never be read back
        raise ValidationError({"comment": _("This holds a character that cannot be stored.")})
    steps = _check_order(baseline, act)
    step = _step(baseline, act, comment.strip(), timezone.now(), steps[-1])
    if act == Act.APPROVED:
        report = reports.planned(baseline, paper, at_approval=True)
        data = _printed(baseline, [*steps, step], report, no_progress)
        with _recorded(baseline, reason, SignOff, SignedReport):
            step.save()
            reports.keep(report, data, step)
    else:
        with _recorded(baseline, reason, SignOff):
            step.save()
    getattr(baseline, "_prefetched_objects_cache", {}).pop("steps", None)
    return step


def signed_report(baseline: Baseline, paper: str, progress: Progress) -> SignedReport:
    """The report of an approved baseline. If none was stored at approval, it is made now."""
    if report := reports.report_of(baseline):
        return report
    steps, report = list(baseline.steps.all()), reports.planned(baseline, paper, at_approval=False)
    data = _printed(baseline, steps, report, progress)
    reason = Message("Keep the first print of baseline %(number)s", number=baseline.number)
    try:
        with _recorded(baseline, reason, SignedReport):
            reports.keep(report, data, steps[-1])
    except guard.Conflict:  # another request stored it first
        report = SignedReport.objects.get(baseline=baseline)
    return report


def _printed(
    baseline: Baseline, steps: list[SignOff], report: SignedReport, progress: Progress
) -> bytes:
    from riskreg.audit.report import AuditPrinter  # the report is built on this module

    return AuditPrinter().print_signed(baseline, steps, report, progress)


def _step(
    baseline: Baseline,
    act: str,
    comment: str,
    when: datetime.datetime,
    before: SignOff | None = None,
) -> SignOff:
    step = SignOff(baseline=baseline, act=act, comment=comment, when=when)
    step.position = before.position + 1 if before else 0
    if user := actor().user:
        step.username, step.full_name = user.get_username(), user.get_full_name()
        step.account = user.pk
    seals.seal(step, before.digest if before else baseline.digest)
    return step


@contextmanager
def _recorded(baseline: Baseline, reason: Message, *added: Any) -> Iterator[None]:
    """One transaction with its line in the history. Unique numbers settle a race."""
    try:
        with change(reason) as opened:
            opened.change_set(baseline.project_id)
            for model in added:
                opened.count(baseline.project_id, model, ADDED, 1)
            yield
    except IntegrityError:
        raise guard.Conflict(_("Someone else did this at the same moment. Look again.")) from None
