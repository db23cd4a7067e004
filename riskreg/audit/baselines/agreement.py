"""Compares recomputed results with the stored ones."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from riskreg.audit.baselines.content import Content, Headline, Result
from riskreg.audit.baselines.movement import TOLERANCE, Moved, key_of, top_results
from riskreg.codec import to_stored
from riskreg.documents.cells import cell_text
from riskreg.i18n import translated


class Mismatch(NamedTuple):
    text: str
    certain: bool = True


def agree(one: Any, other: Any) -> bool:
    """Whether two JSON values are equal, their numbers within the tolerance."""
    if one == other:
        return True
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(agree(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(agree, one, other))
    floats = isinstance(one, float) and isinstance(other, float)
    return floats and math.isclose(one, other, rel_tol=TOLERANCE)


def _rescored(stored: dict[str, Any], again: dict[str, Any]) -> int:
    return sum(stored.get(uid) != again.get(uid) for uid in stored.keys() | again.keys())


def score_mismatches(stored: dict[str, Any], again: dict[str, Any]) -> Iterator[Mismatch]:
    if count := _rescored(stored, again):
        text = _("FMEA rows whose scores do not follow from their ratings: %(count)s")
        yield Mismatch(text % {"count": count})


def result_mismatches(stored: Result, again: Result) -> Iterator[Mismatch]:
    values = (to_stored([h.value for h in r.headlines]) for r in (stored, again))
    if stored.state == again.state and agree(stored.result, again.result) and agree(*values):
        return
    numbers = [_numbers(result) for result in (stored, again)]
    shared = numbers[0].keys() & numbers[1].keys()
    # Another machine may get further within a limit, but to the same top results.
    if (stored.cut_short or again.cut_short) and all(
        agree(numbers[0][key], numbers[1][key]) for key in shared
    ):
        text = _("“%(name)s” ran into the time limit, so it could not be repeated in full")
        yield Mismatch(text % {"name": stored.name}, certain=False)
    else:
        yield Mismatch(_("“%(name)s” does not give the stored result") % {"name": stored.name})


def _numbers(result: Result) -> dict[str, Any]:
    return {key_of(h): h.value for h in result.headlines if isinstance(h.value, int | float)}


def content_mismatches(stored: Content, again: Content) -> list[Mismatch]:
    """The mismatches in a baseline of this release, which must be reproduced in full."""
    found = list(score_mismatches(stored.scores, again.scores))
    old, new = ({(r.kind, r.subject): r for r in c.results} for c in (stored, again))
    for key, result in (old | new).items():
        if key in old and key in new:
            found += result_mismatches(old[key], new[key])
        else:
            text = _("“%(name)s” does not give the stored result")
            found.append(Mismatch(text % {"name": result.name}))
    before, after = ([(f.key, f.is_open) for f in c.findings] for c in (stored, again))
    if before != after:
        sure = not found or any(mismatch.certain for mismatch in found)
        found.append(Mismatch(_("the cross-checks do not give the stored findings"), sure))
    return found


def release_differences(frozen: Content, again: Content) -> list[str]:
    """How this release's results differ from those in another release's baseline.

    A method may have been corrected. Layouts change too, so only scores, top results and
    findings are compared.
    """
    found = []
    for moved in top_results(frozen, again):
        if moved.differs and moved.before:
            found.append(_difference(moved, moved.before))
    if count := _rescored(frozen.scores, again.scores):
        found.append(_("FMEA rows that are scored differently now: %(count)s") % {"count": count})
    was, now = ({f.key for f in c.findings if f.is_open} for c in (frozen, again))
    if was != now:
        text = _("open findings: %(new)s are new, and %(gone)s are no longer raised")
        found.append(text % {"new": len(now - was), "gone": len(was - now)})
    return found


def _difference(moved: Moved, before: Headline) -> str:
    facts = {"name": moved.name, "label": translated(moved.label)}
    facts["before"] = cell_text(before.value, before.format)
    if (after := moved.after) is None:
        return _("“%(name)s”, %(label)s: %(before)s when frozen, and no top result now") % facts
    facts["after"] = cell_text(after.value, after.format)
    if facts["before"] == facts["after"] and moved.ratio is not None:  # rounding hides it
        facts |= {"before": f"{before.value:.8g}", "after": f"{after.value:.8g}"}
    return _("“%(name)s”, %(label)s: %(before)s when frozen, %(after)s now") % facts
