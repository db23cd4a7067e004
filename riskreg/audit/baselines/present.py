"""Comparisons, sign-offs and verifications as blocks."""

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from django.apps import apps
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg.audit.baselines.comparing import Comparison, RecordChange
from riskreg.audit.baselines.content import SCORE_FIELDS, Headline, Result
from riskreg.audit.baselines.movement import Moved
from riskreg.audit.baselines.verifying import Verification
from riskreg.audit.checks.present import left_out
from riskreg.audit.models import SignOff
from riskreg.documents.blocks import Block, Cell, Column, Heading, Notice, Table, Text
from riskreg.documents.numbers import format_number, format_value
from riskreg.i18n import Message, translated
from riskreg.projects import registry
from riskreg.projects.records.history import ADDED, CHANGED, DELETED
from riskreg.projects.records.naming import brief
from riskreg.projects.records.revisions import in_words

LONGEST_VALUE = 300


def kind_of(kind: str) -> str:
    analysis = registry.analyses().get(kind)
    return str(capfirst(analysis.model._meta.verbose_name)) if analysis else kind


def headline_cell(headline: Headline | None) -> Cell:
    return Cell(headline.value, headline.format) if headline else Cell(None)


def overall(comparison: Comparison) -> str:
    moved = sum(result.differs for result in comparison.results)
    if not (comparison.changes or comparison.reratings or moved):
        return _("No record has changed.")
    acts = Counter(change.act for change in comparison.changes)
    counts = {
        "added": acts[ADDED],
        "removed": acts[DELETED],
        "changed": acts[CHANGED],
        "rerated": len(comparison.reratings),
        "moved": moved,
    }
    text = _(
        "Records: %(added)s added, %(removed)s removed, %(changed)s changed. "
        "FMEA rows re-rated: %(rerated)s. Top results that moved: %(moved)s."
    )
    return text % {name: format_value(count) for name, count in counts.items()}


def comparison_blocks(comparison: Comparison, most: int | None = None) -> Iterator[Block]:
    """`most` caps each list."""
    yield Text(overall(comparison), "lead")
    before, after = (format_value(count) for count in comparison.open_findings)
    yield Text(
        _("Open findings: %(before)s before, %(after)s after.") % {"before": before, "after": after}
    )
    old, new = (content.release for content in comparison.contents)
    if old != new:
        text = _(
            "Release %(old)s worked out the one side, and release %(new)s the other. A result, "
            "score or finding may differ because a method was corrected, with no change of data."
        )
        yield Notice(text % {"old": old, "new": new}, "info")
    if waiting := sorted({moved.name for moved in comparison.results if moved.waiting}):
        text = _("These results are stale or not computed, so they are not compared: %(names)s.")
        yield Notice(text % {"names": ", ".join(waiting)})
    for title, items, table in (
        (_("Top results"), [m for m in comparison.results if m.differs], _moved_table),
        (_("Re-rated rows"), comparison.reratings, _rerating_table),
        (_("Changed"), comparison.of(CHANGED), _changed_table),
        (_("Added"), comparison.of(ADDED), _listing),
        (_("Removed"), comparison.of(DELETED), _listing),
    ):
        if items:
            yield Heading(f"{title} ({format_value(len(items))})")
            yield table(comparison, items[:most])
            yield from left_out(len(items), most)


def _moved_table(comparison: Comparison, results: Any) -> Table:
    titles = _("Analysis"), _("Name"), _("Result"), _("Before"), _("After"), _("Change")
    rows: list[Any] = [
        [kind_of(m.kind), m.heading or m.name, _label(m)]
        + [*map(headline_cell, (m.before, m.after)), _movement(m)]
        for m in results
    ]
    return Table([Column(title) for title in titles], rows)


def _label(moved: Moved) -> str:
    """Both labels, where the basis has changed: R(1,000 h) → R(8,760 h)."""
    old, new = (side.label if side else "" for side in (moved.before, moved.after))
    if isinstance(old, Message) and isinstance(new, Message) and old.template == new.template:
        return " → ".join(dict.fromkeys(map(translated, (old, new))))
    return moved.label


def _movement(moved: Moved) -> str:
    if moved.before is None or moved.after is None:
        return _("new") if moved.after else _("gone")
    if (ratio := moved.ratio) is None:
        return ""
    if 0.5 <= ratio <= 2 or ratio == 0:
        return f"{'+' if ratio > 1 else '−'}{format_number(abs(100 * (ratio - 1)))}%"
    return f"× {format_number(ratio)}"


def _rerating_table(comparison: Comparison, reratings: Any) -> Table:
    titles = _("S"), _("O"), _("D"), _("RPN"), _("AP"), _("Risk level")
    columns = [Column(_("Row"), width=45), Column(_("Ratings"))]
    rows: list[Any] = []
    for uid in reratings:
        name, (old, new) = comparison.row_name(uid), comparison.shown_scores(uid)
        split = len(SCORE_FIELDS) // 2
        for label, part in ((_("present"), slice(split)), (_("after actions"), slice(split, None))):
            if old[part] != new[part]:
                rows.append([name, label, *map(_arrow, old[part], new[part])])
    return Table([*columns, *(Column(title, centred=True) for title in titles)], rows)


def _arrow(before: Any, after: Any) -> Cell:
    if before == after:
        return Cell(format_value(before))
    return Cell(f"{format_value(before)} → {format_value(after)}", bold=True)


def _kind(change: RecordChange) -> str:
    return str(capfirst(apps.get_model(change.model)._meta.verbose_name))


def _changed_table(comparison: Comparison, changes: Any) -> Table:
    titles = _("Kind"), _("Record"), _("Field"), _("Before"), _("After")
    rows: list[Any] = [
        [_kind(change), brief(comparison.name(change)), d.label, _value(d.before), _value(d.after)]
        for change in changes
        for d in comparison.differences(change)
    ]
    return Table([Column(title) for title in titles], rows)


def _value(value: Any) -> str:
    """In full, since a change may lie in the last digit."""
    if (value := in_words(None, value)) is None:
        return format_value(None)
    return brief(f"{value:.15g}" if isinstance(value, float) else str(value), LONGEST_VALUE)


def _listing(comparison: Comparison, changes: Any) -> Table:
    rows = [[_kind(change), brief(comparison.name(change), LONGEST_VALUE)] for change in changes]
    return Table([Column(_("Kind")), Column(_("Record"))], rows)


def result_table(results: Sequence[Result]) -> Table:
    analyses = registry.analyses()
    rows: list[Any] = [
        [kind_of(result.kind), result.heading or result.name, *first_headline(result)]
        for result in results
        if result.kind not in analyses or analyses[result.kind].in_summary
    ]
    titles = _("Analysis"), _("Name"), _("Result"), _("Value")
    return Table([Column(title) for title in titles], rows, empty=_("It holds no analyses."))


def first_headline(result: Result) -> tuple[str, Cell]:
    first = result.headlines[0] if result.headlines else None
    return first.label if first else _("No result"), headline_cell(first)


def sign_off_table(steps: Sequence[SignOff], zone: datetime.tzinfo = datetime.UTC) -> Table:
    when = _("When (%(zone)s)") % {"zone": zone}
    titles = _("Step"), _("By"), when, _("Comment"), _("Installation")
    rows: list[Any] = [
        [
            step.get_act_display(),
            step.signer,
            format_value(step.when.astimezone(zone)),
            step.comment,
            step.installation,
        ]
        for step in steps
    ]
    return Table([Column(title) for title in titles], rows)


def verification_table(verification: Verification) -> Table:
    checks = {
        "sign-off": _("Sign-off digests and seals"),
        "digest": _("Content digest"),
        "report": _("Signed report"),
        "reprint": _("Signed report printed again"),
        "files": _("Stored files"),
        "chain": _("Link to the baseline before"),
        "results": _("Results recomputed"),
        "history": _("Records agree with the history"),
        "printed-digest": _("Digest on the printed report"),
    }
    states = {
        "passed": _("Passed"),
        "warning": _("Not checked"),
        "differs": _("Differs"),
        "failed": _("FAILED"),
    }
    rows: list[Any] = [
        [
            _("Baseline %(number)s") % {"number": v.baseline} if v.baseline else _("Today"),
            checks[v.check],
            Cell(states[v.state], bold=v.state != "passed"),
            "\n".join(map(capfirst, v.details)),
        ]
        for v in verification.verdicts
    ]
    titles = _("Subject"), _("Check"), _("Outcome"), _("Details")
    return Table([Column(title) for title in titles], rows)


def verification_verdict(verification: Verification) -> Iterator[Block]:
    """Gives each caveat its own sentence, so that none is overlooked in the table."""
    reservations = {
        ("sign-off", "warning"): _(
            "The sign-off of these baselines is NOT confirmed: %(numbers)s. It came in an archive, "
            "which anyone could have written. Check the digest where it was signed."
        ),
        ("report", "warning"): _(
            "The signed report of these baselines is NOT confirmed: %(numbers)s. It came in an "
            "archive. Check the file’s SHA-256 where it was printed."
        ),
        ("results", "differs"): _(
            "This release gets other results from these baselines than the release that froze "
            "them: %(numbers)s. That is no sign of tampering, but the approved figures may be "
            "wrong. Read the differences, and freeze and approve again if they matter."
        ),
    }
    if not verification.passed:
        yield Notice(_("Verification failed."), "error")
    elif all(verdict.state == "passed" for verdict in verification.verdicts):
        yield Text(_("Verified."), "lead")
    else:
        yield Text(_("No alteration was found, but not everything could be confirmed."), "lead")
    for kind, text in reservations.items():
        if found := [v.baseline for v in verification.verdicts if (v.check, v.state) == kind]:
            yield Notice(text % {"numbers": ", ".join(map(str, found))})
    if verification.installation:
        text = _("Checked on installation %(installation)s, by riskreg %(release)s.")
        yield Text(text % vars(verification), "note")
