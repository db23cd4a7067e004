"""Runs the cross-checks, and waives what they find."""

from collections.abc import Collection, Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from riskreg.audit.models import Waiver
from riskreg.i18n import Message
from riskreg.projects import registry
from riskreg.projects.models import Project
from riskreg.projects.records import bulk, guard
from riskreg.projects.records.changes import change
from riskreg.projects.records.deletion import delete_records
from riskreg.projects.records.moment import one_moment
from riskreg.projects.results.analysis import subjects
from riskreg.projects.results.checks import Analysed, Evidence, Finding, Waived


def known_outcomes(project: Project) -> list[Analysed]:
    return [(analysis, record, analysis.outcome(record)) for analysis, record in subjects(project)]


def review(
    project: Project,
    analysed: Sequence[Analysed] | None = None,
    checks: Collection[str] | None = None,
) -> list[Finding]:
    """Every finding, open or waived, by check and then in the order of the records."""
    evidence = Evidence(project, known_outcomes(project) if analysed is None else analysed)
    chosen = [c for key, c in registry.checks().items() if checks is None or key in checks]
    with one_moment():
        findings = [Finding(check.key, *found) for check in chosen for found in check.run(evidence)]
        waivers = {waiver.finding: waiver for waiver in Waiver.objects.filter(project=project)}
    for index, finding in enumerate(findings if waivers else ()):
        if waiver := waivers.get(finding.key):
            lapsed = waiver.fingerprint != finding.fingerprint
            waived = Waived(waiver.reason, waiver.waived_by, str(waiver.waived_on), lapsed)
            findings[index] = finding._replace(waiver=waived)
    return findings


def token(finding: Finding) -> str:
    """Names a finding as it was read, so that nobody waives one that has changed since."""
    return f"{finding.key}@{finding.fingerprint}"


def waive(project: Project, tokens: Collection[str], reason: str) -> list[Waiver]:
    guard.check_role(project.pk)
    if not reason.strip():
        raise ValidationError({"reason": _("Give the reason for the waiver.")})
    wanted = set(tokens)
    keys = {text.partition("@")[0] for text in wanted}
    found = review(project, checks={key.partition(":")[0] for key in keys})
    chosen = [finding for finding in found if finding.key in keys and token(finding) in wanted]
    if len(chosen) < len(wanted):
        raise guard.Conflict(_("A finding has changed or gone since you read it. Read it again."))
    return add_waivers(project, chosen, reason)


def add_waivers(project: Project, chosen: Sequence[Finding], reason: str) -> list[Waiver]:
    waivers = [
        Waiver(
            finding=finding.key,
            fingerprint=finding.fingerprint,
            summary=f"{finding.subject.name}: {finding.message}",
            reason=reason.strip(),
        )
        for finding in chosen
    ]
    for waiver in waivers:
        waiver.sign()
    with change(Message("Waive findings")):
        withdraw(project, {waiver.finding for waiver in waivers})
        bulk.create_all(project, waivers)
    return waivers


def withdraw(project: Project, keys: Collection[str]) -> None:
    with change(Message("Withdraw waivers")):
        delete_records([w for w in Waiver.objects.filter(project=project) if w.finding in keys])
