"""Puts the chapters between the summary and the audit trail, and writes the file."""

import dataclasses
from collections.abc import Sequence
from typing import Any

from django.utils import timezone, translation
from django.utils.translation import gettext as _

from riskreg.audit.baselines import chain, reports
from riskreg.audit.baselines.signing import find_baseline, listed, signed_report
from riskreg.audit.checks import present
from riskreg.audit.checks.review import review
from riskreg.audit.models import AuditSettings, Baseline, SignedReport, SignOff
from riskreg.audit.report import parts
from riskreg.audit.report.edition import Edition, edition_of, edition_of_today
from riskreg.documents.blocks import Notice, Section
from riskreg.documents.front import Front, Signature
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects import exporting
from riskreg.projects.exporting import Choices, Printer, part_of
from riskreg.projects.models import Project
from riskreg.release import RELEASE


class AuditPrinter(Printer):
    def sections(self) -> dict[str, Any]:
        opening, closing = ({p.key: p.title for p in ps} for ps in (parts.OPENING, parts.CLOSING))
        return opening | super().sections() | closing

    def baselines(self, project: Project) -> list[tuple[str, str]]:
        return [(str(b.number), f"{b} ({b.state.label.lower()})") for b in listed(project)][::-1]

    def logo(self, project: Project) -> bytes:
        return bytes(AuditSettings.of(project).logo or b"")

    def write(
        self, project: Project, extension: str, choices: Choices, progress: Progress
    ) -> bytes:
        if choices.baseline and extension == "zip":
            raise InputError(_("an archive holds the whole project, with every baseline"))
        if extension == "pdf":
            signed = self._signed(project, choices, progress)
            return signed or self.print_anew(project, choices, progress)
        if not choices.baseline:
            if extension == "xlsx":
                return _workbook(project, choices, exporting.front(project), progress)
            return super().write(project, extension, choices, progress)
        baseline = find_baseline(project, choices.baseline)
        with edition_of(baseline, part_of(progress, 0, 3)) as edition:
            if extension == "xlsx":
                return _workbook(edition.project, choices, self.front(edition, choices), progress)
            return super().write(edition.project, extension, choices, progress)

    def _signed(self, project: Project, choices: Choices, progress: Progress) -> bytes | None:
        """The stored file, if the choices ask for nothing that it is not. A4 is the default."""
        if not choices.baseline or self._is_extract(choices):
            return None
        baseline = find_baseline(project, choices.baseline)
        if baseline.state != Baseline.State.APPROVED or chain.is_unconfirmed(baseline.steps.all()):
            return None
        report = signed_report(baseline, choices.paper, progress)
        fits = choices.paper in ("A4", report.paper)
        return reports.signed_file(baseline, report) if fits else None

    def print_anew(self, project: Project, choices: Choices, progress: Progress) -> bytes:
        """Never the signed report. For an approved baseline, the cover says so."""
        first = part_of(progress, 0, 3)
        if not choices.baseline:
            with edition_of_today(project, first) as edition:
                return self._pdf(edition, choices, progress)
        baseline = find_baseline(project, choices.baseline)
        notice = parts.reprint_notice(reports.report_of(baseline))
        with edition_of(baseline, first) as edition:
            return self._pdf(edition, choices, progress, *[notice] * edition.is_approved)

    def print_signed(
        self, baseline: Baseline, steps: Sequence[SignOff], report: SignedReport, progress: Progress
    ) -> bytes:
        """The whole report, as `report` says that it is or was printed."""
        paper: Any = report.paper
        with (
            translation.override(report.language),
            timezone.override(report.zone),
            edition_of(baseline, part_of(progress, 0, 3), steps, report) as edition,
        ):
            return self._pdf(edition, Choices(paper=paper), progress)

    def _pdf(self, edition: Edition, choices: Choices, progress: Progress, *more: Notice) -> bytes:
        sections, cover = _report(edition, choices, progress), self.front(edition, choices)
        cover = dataclasses.replace(cover, notices=[*cover.notices, *more])
        return exporting.render(sections, cover, "pdf", part_of(progress, 2, 3))

    def _is_extract(self, choices: Choices) -> bool:
        return bool(choices.chapters) and set(choices.chapters) != self.sections().keys()

    def front(self, edition: Edition, choices: Choices) -> Front:
        cover = exporting.front(edition.project, _("Risk and reliability report"), choices.paper)
        facts = [(_("Project key"), edition.project.key), (_("State"), parts.state(edition))]
        if frozen := edition.frozen:
            facts.insert(1, (_("Baseline"), f"{frozen.number}: {frozen.name}"))
        if self._is_extract(choices):
            chosen = (str(t) for key, t in self.sections().items() if key in choices.chapters)
            facts.append((_("Extract, with only"), ", ".join(chosen)))
        facts.append((_("Software"), f"riskreg {RELEASE}"))
        facts.append((_("Time zone"), str(edition.zone)))
        return dataclasses.replace(
            cover,
            facts=facts,
            draft=not (edition.is_approved or edition.step(SignOff.Act.REJECTED)),
            stamp=_stamp(edition),
            notices=list(parts.cautions(edition)),
            digest=edition.digest,
            signatures=_signatures(edition) if frozen else cover.signatures,
        )


def _stamp(edition: Edition) -> str:
    if edition.step(SignOff.Act.REJECTED):
        return _("REJECTED")
    if chain.is_unconfirmed(edition.steps):
        return _("UNCONFIRMED")
    return _("RECOMPUTED") if edition.differences else ""


def _wanted(key: str, choices: Choices) -> bool:
    return not choices.chapters or key in choices.chapters


def _report(edition: Edition, choices: Choices, progress: Progress) -> list[Section]:
    def own(listed: list[parts.Part]) -> list[Section]:
        wanted = (part for part in listed if _wanted(part.key, choices))
        return [Section(str(p.title), found) for p in wanted if (found := list(p.blocks(edition)))]

    opening = own(parts.OPENING)
    body = exporting.chapter_sections(
        edition.project, "pdf", choices.chapters, part_of(progress, 1, 3)
    )
    return [*opening, *body, *own(parts.CLOSING)]


def _workbook(project: Project, choices: Choices, cover: Front, progress: Progress) -> bytes:
    sections = exporting.chapter_sections(project, "xlsx", choices.chapters, progress)
    if "findings" in choices.chapters:  # only when named: the checks take longer than the rest
        sections.append(present.sheet(review(project)))
    return exporting.render(sections, dataclasses.replace(cover, paper=choices.paper), "xlsx")


def _signatures(edition: Edition) -> list[Signature]:
    act = SignOff.Act
    roles: dict[str, str] = {
        act.FROZEN: _("Prepared by"),
        act.SUBMITTED: _("Submitted by"),
        act.APPROVED: _("Approved by"),
        act.REJECTED: _("Rejected by"),
    }
    given = [
        Signature(
            roles[step.act],
            step.signer,
            step.when.astimezone(edition.zone).date(),
            _("Signed with password") if step.position == 2 else _("Recorded in riskreg"),
        )
        for step in edition.steps
    ]
    return given + [
        Signature(roles[left]) for left in (act.SUBMITTED, act.APPROVED)[len(given) - 1 :]
    ]
