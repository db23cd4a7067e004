"""The parts of the report that are about the project as a whole."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.audit.baselines import chain
from riskreg.audit.baselines.present import comparison_blocks, sign_off_table
from riskreg.audit.checks import present
from riskreg.audit.models import SignedReport, SignOff
from riskreg.audit.models.baselines import STATE_AFTER
from riskreg.audit.report.edition import Edition
from riskreg.audit.report.sources import source_blocks
from riskreg.audit.report.summary import summary_blocks
from riskreg.documents.blocks import Block, Column, Facts, Heading, Notice, Table, Text
from riskreg.release import RELEASE

MOST_PRINTED = 500  # of one kind of finding or change


class Part(NamedTuple):
    key: str
    title: Any
    blocks: Callable[[Edition], Iterable[Block]]


def state(edition: Edition) -> str:
    if not edition.steps:
        return _("Today’s work, not frozen as a baseline")
    return str(STATE_AFTER[edition.steps[-1].act].label)


def cautions(edition: Edition) -> Iterator[Notice]:
    """For the cover, since an extract may leave out every other place."""
    if chain.is_unconfirmed(edition.steps):
        yield Notice(chain.unconfirmed_warning(), "error")
    if edition.step(SignOff.Act.REJECTED):
        yield Notice(_("This baseline was rejected. It has not been approved."), "warning")
    if edition.signed and not edition.signed.at_approval:
        text = _(
            "No report was stored when this baseline was approved. This file is its first print "
            "after that, of %(date)s, and is kept unchanged from then on."
        )
        yield Notice(text % {"date": edition.signed.when.astimezone(edition.zone).date()}, "info")
    if edition.frozen and not edition.frozen.is_of_this_release:
        text = _(
            "This baseline was frozen by riskreg %(old)s. Release %(new)s has worked out the "
            "results and findings in this report again, from the frozen records."
        ) % {"old": edition.frozen.release, "new": RELEASE}
        if edition.differences:
            outcome = _("They are not all those that were frozen: “Approvals” lists what differs.")
        else:
            outcome = _("The scores, top results and open findings are the same.")
        yield Notice(f"{text} {outcome}", "warning" if edition.differences else "info")


def reprint_notice(report: SignedReport | None) -> Notice:
    text = _("This is a new printing of an approved baseline, not its signed report.")
    if report:
        text += " " + _("That file has the SHA-256 %(digest)s.") % {"digest": report.file}
    return Notice(text, "info")


def _findings(edition: Edition) -> Iterator[Block]:
    return present.report_blocks(edition.content.findings, MOST_PRINTED)


def _changes(edition: Edition) -> Iterator[Block]:
    earlier, comparison = edition.earlier, edition.comparison
    if earlier is None or comparison is None:
        return
    text = _("Compared with baseline %(number)s, “%(name)s”, of %(date)s.")
    yield Text(text % {"number": earlier.number, "name": earlier.name, "date": earlier.date})
    if edition.comparison_caution:
        yield Text(edition.comparison_caution)
    yield from comparison_blocks(comparison, MOST_PRINTED)


def _approvals(edition: Edition) -> Iterator[Block]:
    if (frozen := edition.frozen) is None:
        text = _(
            "This report shows work in progress, which nobody has approved. The digest on each "
            "page is the SHA-256 of the project’s records, and changes with any edit."
        )
        yield Text(text)
        if edition.earlier is None:
            yield Text(_("The project has no baseline yet, so there are no changes to list."))
        return
    yield Facts(
        [
            (_("Baseline"), f"{frozen.number}: {frozen.name}"),
            *([(_("Note"), frozen.note)] if frozen.note else []),
            (_("State"), state(edition)),
            (_("Frozen with"), f"riskreg {frozen.release}"),
            (_("Digest (SHA-256)"), edition.digest),
            (_("Digest of the baseline before"), frozen.previous or _("This is the first.")),
            (_("Digest of the sign-off"), edition.steps[-1].digest),
        ]
    )
    yield sign_off_table(edition.steps, edition.zone)
    submitted, approved = map(edition.step, (SignOff.Act.SUBMITTED, SignOff.Act.APPROVED))
    if submitted and approved and _same_person(submitted, approved):
        yield Notice(_("The person who submitted this baseline also approved it."))
    yield from cautions(edition)
    if edition.differences:
        column = Column(_("What differs from the frozen results"))
        yield Table([column], [[capfirst(text)] for text in edition.differences])
    yield Heading(_("How to check this report"))
    text = _(
        "The digest on each page is the SHA-256 of the baseline: its records, scales, results and "
        "findings, and the digest of the baseline before it. On the installation named above, "
        "the command “riskreg verify %(key)s --digest DIGEST” confirms that this digest belongs "
        "to an approved baseline, checks the sign-off, and computes every result again."
    )
    yield Text(text % {"key": edition.project.key})
    if edition.signed:
        text = _(
            "riskreg keeps this file as the signed report, and the baseline’s page shows the "
            "file’s own SHA-256. To check your copy, work out its SHA-256 and give that to the "
            "same command. A new printing is another file, and says so on its cover."
        )
        yield Text(text)
    yield Text(
        _(
            "None of this shows that the data are true or that the analysis is complete, and a "
            "sign-off is not a qualified electronic signature."
        )
    )


def _same_person(one: SignOff, other: SignOff) -> bool:
    """An account's number means something only on its own installation."""
    same_account = (one.installation, one.account) == (other.installation, other.account)
    return same_account or one.username == other.username


OPENING = [Part("summary", gettext_lazy("Summary"), summary_blocks)]
CLOSING = [
    Part("sources", gettext_lazy("Data sources"), lambda edition: source_blocks(edition.project)),
    Part("findings", gettext_lazy("Findings and waivers"), _findings),
    Part("changes", gettext_lazy("Changes since the last baseline"), _changes),
    Part("approvals", gettext_lazy("Approvals"), _approvals),
]
