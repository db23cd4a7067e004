"""What one printing is made from."""

import datetime
import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from riskreg.audit.baselines import chain
from riskreg.audit.baselines.agreement import release_differences
from riskreg.audit.baselines.capture import describe, opened_baseline, opened_today
from riskreg.audit.baselines.comparing import Comparison
from riskreg.audit.baselines.content import Content, content_of, sha256
from riskreg.audit.baselines.signing import find_baseline, reference
from riskreg.audit.baselines.zones import zone_of
from riskreg.audit.models import Baseline, SignedReport, SignOff
from riskreg.audit.snapshots.values import canonical
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects.models import Project


@dataclass
class Edition:
    project: Project  # the copy in the scratch database
    digest: str
    work_out: Callable[[], Content]
    earlier: Content | None  # the baseline that changes are counted from
    frozen: Content | None = None
    steps: Sequence[SignOff] = ()
    signed: SignedReport | None = None  # if this printing is the signed report
    earlier_approved: bool = False  # by the time of this edition

    @functools.cached_property
    def content(self) -> Content:
        """With results and findings that agree with the chapters, which this release computes."""
        if self.frozen and self.frozen.is_of_this_release:
            return self.frozen
        return self.work_out()

    @functools.cached_property
    def comparison(self) -> Comparison | None:
        """Between the baselines as they were frozen, whichever release prints them."""
        return Comparison(self.earlier, self.frozen or self.content) if self.earlier else None

    @functools.cached_property
    def differences(self) -> list[str]:
        """Where this printing departs from what was frozen."""
        if self.frozen is None or self.frozen.is_of_this_release:
            return []
        return release_differences(self.frozen, self.content)

    @property
    def is_approved(self) -> bool:
        return self.step(SignOff.Act.APPROVED) is not None

    @property
    def zone(self) -> datetime.tzinfo:
        if self.frozen is None:
            return timezone.get_current_timezone()
        return zone_of(self.frozen, self.steps)

    @property
    def comparison_caution(self) -> str:
        """A reader takes a short list of changes to mean that the rest was signed before."""
        if self.earlier is None or self.earlier_approved:
            return ""
        text = _("Baseline %(number)s had not been approved.")
        return text % {"number": self.earlier.number}

    def step(self, act: str) -> SignOff | None:
        return next((step for step in self.steps if step.act == act), None)


@contextmanager
def edition_of_today(project: Project, progress: Progress) -> Iterator[Edition]:
    since = reference(project)
    earlier = content_of(since) if since else None
    approved = _was_approved(since, timezone.now())
    with opened_today(project) as (copy, records):
        digest = sha256(canonical(records))
        work_out = functools.partial(describe, copy, records, progress)
        yield Edition(copy, digest, work_out, earlier, earlier_approved=approved)


@contextmanager
def edition_of(
    baseline: Baseline,
    progress: Progress,
    steps: Sequence[SignOff] = (),
    signed: SignedReport | None = None,
) -> Iterator[Edition]:
    """`steps` stand in for the stored ones, since an approval is printed before it is stored."""
    content, steps = content_of(baseline), steps or list(baseline.steps.all())
    for fault in chain.sign_off_faults(baseline, steps):
        raise InputError(fault, str(baseline))
    since = find_baseline(baseline.project, content.since) if content.since else None
    earlier = content_of(since) if since else None
    # As of the freezing, so that a later approval does not change a new printing.
    approved = bool(steps) and _was_approved(since, steps[0].when)
    with opened_baseline(content) as copy:
        work_out = functools.partial(describe, copy, content.records, progress)
        yield Edition(copy, baseline.digest, work_out, earlier, content, steps, signed, approved)


def _was_approved(baseline: Baseline | None, when: datetime.datetime) -> bool:
    if baseline is None:
        return False
    return baseline.steps.filter(act=SignOff.Act.APPROVED, when__lte=when).exists()
