"""Checks a project's digests, recomputes its results, and compares its records with the history."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from django.db import IntegrityError
from django.utils import translation
from django.utils.translation import gettext as _

from riskreg.audit.baselines import chain, reports, seals, trail
from riskreg.audit.baselines.agreement import (
    Mismatch,
    content_mismatches,
    release_differences,
    result_mismatches,
    score_mismatches,
)
from riskreg.audit.baselines.capture import (
    Kept,
    computed,
    describe,
    headlines_of,
    opened_with,
    results_of,
    scores_of,
    stored_results,
)
from riskreg.audit.baselines.content import Content, Result, content_of, sha256
from riskreg.audit.baselines.signing import listed
from riskreg.audit.models import Baseline, SignedReport
from riskreg.audit.snapshots.tables import read_records
from riskreg.codec import from_stored
from riskreg.errors import InputError
from riskreg.progress import Progress, no_progress
from riskreg.projects import files, registry
from riskreg.projects.exporting import part_of
from riskreg.projects.models import Project
from riskreg.projects.records import clock
from riskreg.projects.records.moment import one_moment
from riskreg.release import RELEASE

MOST_NAMED = 10
# Errors from reading and analysing records that were written without validation.
UNSOUND = (InputError, IntegrityError, ValueError, TypeError, LookupError)
# `warning`: it cannot be checked here. `differs`: intact, but this release computes otherwise.
State = Literal["passed", "warning", "differs", "failed"]


@dataclass(frozen=True)
class Verdict:
    baseline: int | None  # None for today's records
    check: str
    state: State
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class Verification:
    passed: bool
    verdicts: tuple[Verdict, ...]
    installation: str = ""  # as sign-offs name it
    release: str = ""


def verify(
    project: Project, progress: Progress = no_progress, digest: str = "", reprint: bool = False
) -> Verification:
    """`digest` must be that of an approved baseline, or the SHA-256 of its signed report.

    With `reprint`, each signed report is printed again and compared with the stored file.
    """
    baselines = list(listed(project))
    verdicts: list[Verdict] = []
    fresh: dict[tuple[str, str], Kept] = {}  # computed in this run, so each is computed once
    for index, baseline in enumerate(baselines):
        progress(index / (len(baselines) + 1), str(baseline))
        share = part_of(progress, index, len(baselines) + 1)
        found = list(_baseline(baseline, baselines[index - 1] if index else None, fresh, share))
        sound = all(v.state != "failed" for v in found if v.check in ("sign-off", "digest"))
        if sound and baseline.state == Baseline.State.APPROVED:
            found += _of_report(baseline, reprint, share)
        verdicts += found
        vars(baseline).pop("packed", None)  # one content in memory at a time
    verdicts += _today(project, fresh, part_of(progress, len(baselines), len(baselines) + 1))
    if named := files.named_by(project):
        verdicts.append(_verdict(None, "files", list(_damaged(named))))
    if digest:
        verdicts.append(_verdict(None, "printed-digest", list(_printed(baselines, digest.lower()))))
    passed = all(verdict.state != "failed" for verdict in verdicts)
    return Verification(passed, tuple(verdicts), seals.installation(), RELEASE)


def _printed(baselines: Sequence[Baseline], digest: str) -> Iterator[str]:
    report = SignedReport.objects.filter(baseline__in=baselines, file=digest).first()
    wanted = report.baseline.digest if report else digest
    found = next((baseline for baseline in baselines if baseline.digest == wanted), None)
    if found is None or found.state != Baseline.State.APPROVED:
        yield _("no approved baseline has this digest")
    elif chain.is_foreign(found.steps.all()) or (report and seals.standing(report) != "local"):
        yield _("it was not approved under this installation’s key; ask where it was signed")


def _damaged(digests: set[str]) -> Iterator[str]:
    for digest in sorted(digests):
        try:
            files.read(digest)
        except files.DamagedFile as error:
            yield error.message


def _of_report(baseline: Baseline, reprint: bool, progress: Progress) -> Iterator[Verdict]:
    """Nothing for a baseline that has none yet. The history shows one that was removed."""
    number, report = baseline.number, reports.report_of(baseline)
    if report is None:
        return
    if faults := [*reports.faults(report, list(baseline.steps.all())), *_damaged({report.file})]:
        yield _verdict(number, "report", faults)
        return
    details = [f"SHA-256 {report.file}"]
    if not report.at_approval:
        details.append(_("kept from its first print, after the approval"))
    state: State = "passed" if seals.standing(report) == "local" else "warning"
    yield Verdict(number, "report", state, tuple(details))
    if reprint:
        yield _of_reprint(baseline, report, progress)


def _of_reprint(baseline: Baseline, report: SignedReport, progress: Progress) -> Verdict:
    """Never a failure: the stored file is the signed one, and printing depends on the machine."""
    from riskreg.audit.report import AuditPrinter  # the report is built on this package

    if report.release != RELEASE:
        text = _("release %(release)s printed it, and no other gives the same bytes")
        return _verdict(baseline.number, "reprint", [text % vars(report)], "warning")
    try:
        data = AuditPrinter().print_signed(baseline, list(baseline.steps.all()), report, progress)
    except UNSOUND as error:
        return _verdict(baseline.number, "reprint", [str(error)], "warning")
    text = _("it gives other bytes here, as it does with other fonts; compare the pages")
    return _verdict(baseline.number, "reprint", [text] * (sha256(data) != report.file), "differs")


def _verdict(
    number: int | None, check: str, faults: Sequence[str], grade: State = "failed"
) -> Verdict:
    details = list(faults[:MOST_NAMED])
    if len(faults) > MOST_NAMED:
        details.append(_("and %(count)s more") % {"count": len(faults) - MOST_NAMED})
    return Verdict(number, check, grade if faults else "passed", tuple(details))


def _baseline(
    baseline: Baseline, before: Baseline | None, fresh: dict[Any, Kept], progress: Progress
) -> Iterator[Verdict]:
    number = baseline.number
    yield _of_sign_off(baseline)
    try:
        content = content_of(baseline)
    except InputError as error:
        yield _verdict(number, "digest", [error.message])
        return
    yield _verdict(number, "digest", [])
    yield _verdict(number, "chain", list(chain.link_faults(baseline, content, before)))
    try:
        again = _recomputed(content, fresh, progress)
    except UNSOUND as error:
        yield _verdict(number, "results", [str(error)])
        return
    if content.is_of_this_release:
        yield _of_results(number, content_mismatches(content, again))
    elif differences := release_differences(content, again):
        origin = _("frozen by release %(release)s") % {"release": content.release}
        yield _verdict(number, "results", [origin, *differences], "differs")
    else:
        text = _(
            "frozen by release %(release)s, so only scores, top results and findings are compared"
        )
        yield Verdict(number, "results", "passed", (text % {"release": content.release},))


def _of_sign_off(baseline: Baseline) -> Verdict:
    steps = list(baseline.steps.all())
    faults = list(chain.sign_off_faults(baseline, steps))
    if chain.is_unconfirmed(steps):
        faults.append(chain.unconfirmed_warning())
    if faults or not chain.is_foreign(steps):
        return _verdict(baseline.number, "sign-off", faults)
    keys = dict.fromkeys(s.installation for s in steps if seals.standing(s) == "foreign")
    doubt = _("it came in an archive, and only installation %(names)s can check its seal")
    return _verdict(baseline.number, "sign-off", [doubt % {"names": ", ".join(keys)}], "warning")


def _of_results(number: int | None, found: Sequence[Mismatch]) -> Verdict:
    grade: State = "failed" if any(mismatch.certain for mismatch in found) else "warning"
    return _verdict(number, "results", [mismatch.text for mismatch in found], grade)


def _recomputed(content: Content, fresh: dict[Any, Kept], progress: Progress) -> Content:
    with (
        translation.override("en"),
        opened_with(content.records, fresh.values(), content.date) as copy,
    ):
        again = describe(copy, content.records, progress)
        fresh.update({(one["kind"], one["subject"]): one for one in stored_results(copy)})
    return again


def _today(project: Project, fresh: dict[Any, Kept], progress: Progress) -> Iterator[Verdict]:
    try:
        with one_moment():
            faults = [*trail.lost_baselines(project), *trail.unrecorded_changes(project)]
            records, scores = read_records(project), scores_of(project)
            stored = {(one["kind"], str(one["subject"])): one for one in stored_results(project)}
    except UNSOUND as error:
        yield _verdict(None, "history", [str(error)])
        return
    yield _verdict(None, "history", faults)
    try:
        with opened_with(records, fresh.values(), clock.today()) as copy:
            found = list(score_mismatches(scores, scores_of(copy)))
            results = results_of(computed(copy, progress))
    except UNSOUND as error:
        found, results = [Mismatch(str(error))], []
    for result in results:
        kept = stored.get((result.kind, result.subject))
        if kept and (kept["digest"], kept["release"]) == (result.input, RELEASE):
            found += result_mismatches(_as_shown(result, kept), result)
    yield _of_results(None, found)


def _as_shown(result: Result, kept: Kept) -> Result:
    """With what the site has stored in place of what was computed again."""
    analysis = registry.analyses()[result.kind]
    try:
        stored = json.loads(kept["result"] or "null")
        headlines = headlines_of(analysis, stored and from_stored(stored, analysis.result_type))
    except (*UNSOUND, ExceptionGroup):  # cattrs raises the last
        stored, headlines = "unreadable", []
    return result._replace(
        result=stored, error=kept["error"], headlines=headlines, cut_short=kept["cut_short"]
    )
