"""Findings as blocks, for the report, the workbook and the terminal, and as JSON."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from riskreg.audit.checks.review import token
from riskreg.documents.blocks import Block, Column, Heading, Section, Table, Text
from riskreg.documents.numbers import format_value
from riskreg.projects import registry
from riskreg.projects.results.checks import Finding


class Tally(NamedTuple):
    key: str
    title: str
    rule: str
    open: int
    waived: int


def title_of(key: str) -> str:
    """A baseline may hold findings of a check that this release no longer has."""
    check = registry.checks().get(key)
    return str(check.title) if check else key


def tallies(findings: Sequence[Finding]) -> list[Tally]:
    counts = Counter((finding.check, finding.is_open) for finding in findings)
    keys = dict.fromkeys([*registry.checks(), *(key for key, _is_open in counts)])
    rules = {key: str(check.rule) for key, check in registry.checks().items()}
    return [
        Tally(key, title_of(key), rules.get(key, ""), counts[key, True], counts[key, False])
        for key in keys
    ]


def verdict(findings: Sequence[Finding]) -> str:
    waived = sum(not finding.is_open for finding in findings)
    counts = {"open": format_value(len(findings) - waived), "waived": format_value(waived)}
    return _("Findings: %(open)s open, %(waived)s waived.") % counts


def link(finding: Finding, key: str) -> str:
    subject = finding.subject
    if finding.part in registry.analyses():
        return reverse("analysis", args=[key, finding.part, subject.pk])
    url = reverse("record", args=[key, subject.model, subject.uid])
    return f"{url}?check={finding.check}" if subject.model.startswith("fmea.") else url


def as_json(finding: Finding, key: str) -> dict[str, Any]:
    subject = finding.subject
    return {
        "id": token(finding),
        "check": finding.check,
        "state": "open" if finding.is_open else "waived",
        "message": finding.text,
        "record": {
            "model": subject.model,
            "id": subject.pk,
            "uid": subject.uid,
            "name": subject.name,
        },
        "url": link(finding, key),
        "waiver": finding.waiver and finding.waiver._asdict(),
    }


def _said(finding: Finding) -> str:
    if finding.waiver and finding.waiver.lapsed:
        return f"{finding.text} {_('An earlier waiver lapsed when the finding changed.')}"
    return finding.text


def open_blocks(findings: Sequence[Finding], most: int | None = None) -> Iterator[Block]:
    """A table for each check that has open findings, of `most` rows at most."""
    groups = defaultdict(list)
    for finding in findings:
        if finding.is_open:
            groups[finding.check].append(finding)
    for key, found in groups.items():
        rows = [[finding.subject.shown, _said(finding)] for finding in found[:most]]
        yield Heading(f"{title_of(key)} ({format_value(len(found))})", 2)
        yield Table([Column(_("Record"), width=45), Column(_("Finding"), width=55)], rows)
        yield from left_out(len(found), most)


def left_out(count: int, most: int | None) -> Iterator[Block]:
    if most is not None and count > most:
        text = _("%(count)s more are not shown here. The Excel file on the site lists them all.")
        yield Text(text % {"count": format_value(count - most)}, "note")


def report_blocks(findings: Sequence[Finding], most: int) -> Iterator[Block]:
    yield Text(verdict(findings), "lead")
    columns = [Column(_("Check"), width=30), Column(_("Raised when"), width=60)]
    columns += Column(pgettext("finding", "Open"), "integer"), Column(_("Waived"), "integer")
    yield Table(columns, [list(tally[1:]) for tally in tallies(findings)], _("The checks made"))
    if any(finding.is_open for finding in findings):
        yield Heading(_("Open findings"))
        yield from open_blocks(findings, most)
    rows = [
        [
            f.subject.shown,
            f"{title_of(f.check)}. {f.text}",
            w.reason,
            w.by or _("Command line"),
            w.on,
        ]
        for f in findings
        if (w := f.waiver) and not w.lapsed
    ]
    titles = _("Record"), _("Finding"), _("Reason"), _("Waived by"), _("Date")
    yield Heading(_("Waivers"))
    yield Table([Column(t) for t in titles], rows[:most], empty=_("No finding is waived."))
    yield from left_out(len(rows), most)


def sheet(findings: Sequence[Finding]) -> Section:
    titles = (
        _("Check"),
        _("Record"),
        _("Finding"),
        _("State"),
        _("Reason"),
        _("Waived by"),
        _("Date"),
    )
    checks = {tally.key: tally.title for tally in tallies(findings)}
    states = {True: _("Open"), False: _("Waived")}
    rows = [
        [
            checks[f.check],
            f.subject.shown,
            _said(f),
            states[f.is_open],
            *(f.waiver[:3] if f.waiver and not f.is_open else ("", "", "")),
        ]
        for f in findings
    ]
    table = Table([Column(title) for title in titles], rows, empty=_("The checks found nothing."))
    return Section(_("Findings"), [table], landscape=True)
