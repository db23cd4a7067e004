"""The signed report: the one PDF of an approved baseline that is kept, and sealed like a step."""

from collections.abc import Iterator, Sequence

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from riskreg.audit.baselines import chain, seals
from riskreg.audit.baselines.content import intact
from riskreg.audit.models import Baseline, SignedReport, SignOff
from riskreg.errors import InputError
from riskreg.projects import files
from riskreg.projects.records import guard
from riskreg.release import RELEASE


def report_of(baseline: Baseline) -> SignedReport | None:
    report: SignedReport | None = SignedReport.objects.filter(baseline=baseline).first()
    return report


def planned(baseline: Baseline, paper: str, at_approval: bool) -> SignedReport:
    """How the report is to be printed here and now. `keep` completes it."""
    return SignedReport(
        baseline_id=baseline.pk,
        at_approval=at_approval,
        when=timezone.now(),
        release=RELEASE,
        language=translation.get_language() or "en",
        paper=paper,
        zone=timezone.get_current_timezone_name(),
    )


def keep(report: SignedReport, data: bytes, approval: SignOff) -> None:
    report.file = files.put(data)
    seals.seal(report, approval.digest)
    report.save()


def seal_faults(report: SignedReport, steps: Sequence[SignOff]) -> Iterator[str]:
    if not steps or steps[-1].act != SignOff.Act.APPROVED:
        yield _("it has a signed report, but is not approved")
    elif seals.digest_of(report, steps[-1].digest) != report.digest:
        yield _("the record of its signed report does not match its digest")
    elif seals.standing(report) == "broken" or (
        report.at_approval and report.installation != steps[-1].installation
    ):
        yield _("its signed report does not bear the seal that it claims")


def faults(report: SignedReport, steps: Sequence[SignOff]) -> Iterator[str]:
    """The faults of a stored report. One signed elsewhere must have its import receipt."""
    yield from seal_faults(report, steps)
    if seals.standing(report) == "unknown":
        yield _("its signed report was not sealed here, and did not come in an archive")


def signed_file(baseline: Baseline, report: SignedReport | None) -> bytes:
    """The stored bytes. They show an approval, so they are not handed out while it is in doubt."""
    if report is None:
        raise guard.Conflict(_("No signed report is stored for this baseline."))
    intact(baseline)
    steps = list(baseline.steps.all())
    for fault in (*chain.sign_off_faults(baseline, steps), *faults(report, steps)):
        raise InputError(fault, str(baseline))
    if chain.is_unconfirmed(steps):
        raise InputError(chain.unconfirmed_warning(), str(baseline))
    try:
        return files.read(report.file)
    except files.DamagedFile as error:
        raise InputError(error.message, str(baseline)) from None


def file_name(baseline: Baseline, reprint: bool = False) -> str:
    return f"{baseline.project.key}-baseline-{baseline.number}{'-reprint' * reprint}.pdf"
