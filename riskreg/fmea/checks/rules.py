"""Checks within the FMEA."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from riskreg.documents.numbers import scientific
from riskreg.engine.safety.criticality import RATIO_TOLERANCE
from riskreg.fmea.checks.register import CheckedRow, Consequence, Mode, read_register
from riskreg.fmea.models import Action
from riskreg.fmea.occurrence import Suggestion, suggested_occurrences
from riskreg.fmea.scoring import Ratings
from riskreg.i18n import Message
from riskreg.projects.models import Component
from riskreg.projects.records import clock
from riskreg.projects.records.naming import brief, path, wording
from riskreg.projects.records.uids import dashed
from riskreg.projects.results.checks import Evidence, Found, Subject, subject_of

COARSE_SCALE = 5  # with no more levels than this, each spans a decade or more
# What people write in a cell to say that there is no control, less any punctuation.
NO_CONTROL = {"", "none", "na", "nil", "no", "nocontrol", "nocontrols", "tbd", "nu", "niciunul"}


def occurrence_contradicts_rate(evidence: Evidence) -> Iterator[Found]:
    """A rate is that of all a mode's causes together, so it is held against the worst of them."""
    register = evidence.once(read_register)
    for sheet in register.sheets.values():
        places = {value: place for place, value in enumerate(sheet.marks["occurrence"])}
        leeway = 1 if len(places) > COARSE_SCALE else 0
        for pk, suggestion in suggested_occurrences(sheet.worksheet).items():
            rows = register.rows_of_mode.get(pk, ())
            if rated := [row for row in rows if row.score.occurrence in places]:
                worst = max(rated, key=lambda row: row.score.occurrence or 0)
                gap = places[worst.score.occurrence or 0] - places[suggestion.occurrence]
                is_whole = not suggestion.at_most and len(rated) == len(rows)
                if gap > leeway or (gap < -leeway and is_whole):
                    yield Found(worst.subject, _contradiction(worst, suggestion))


def _contradiction(row: CheckedRow, suggestion: Suggestion) -> Message:
    rate = suggestion.rate  # spelt as in stored waivers, which lapse when a fact changes
    facts = {
        "given": row.mode.sheet.mark("occurrence", row.score.occurrence),
        "suggested": row.mode.sheet.mark("occurrence", suggestion.occurrence),
        "rate": scientific(rate) if 0 < rate < 1e-3 else f"{rate:,.3g}",
    }
    if suggestion.at_most:
        return Message(
            "Occurrence is rated %(given)s, but the whole item fails at %(rate)s per hour, "
            "which gives %(suggested)s at most.",
            **facts,
        )
    return Message(
        "Occurrence is rated %(given)s, but the mode’s rate of %(rate)s per hour gives "
        "%(suggested)s.",
        **facts,
    )


def effect_severities_differ(evidence: Evidence) -> Iterator[Found]:
    alike: dict[tuple[int, str], list[Consequence]] = defaultdict(list)
    for effect in evidence.once(read_register).effects:
        if words := wording(effect.text):
            alike[effect.mode.sheet.worksheet.severity_scale_id, words].append(effect)
    for effects in alike.values():
        if len(severities := sorted({effect.severity for effect in effects})) > 1:
            least = min(effects, key=lambda effect: effect.severity)
            worst = max(effects, key=lambda effect: effect.severity)
            sheet = least.mode.sheet
            message = Message(
                "This effect is rated %(severities)s in different places: lowest here, "
                "and highest under “%(mode)s”.",
                severities=", ".join(sheet.mark("severity", value) for value in severities),
                mode=path(worst.mode.item, worst.mode.name),
            )
            name = path(sheet.worksheet.name, least.mode.item, least.mode.name, least.text)
            yield Found(Subject("fmea.effect", dashed(least.uid), name, least.pk), message)


def row_below_worst_effect(evidence: Evidence) -> Iterator[Found]:
    register = evidence.once(read_register)
    for row in register.rows.values():
        worst = register.worst.get(row.mode.pk)
        if worst and row.score.severity is not None and row.score.severity < worst.severity:
            message = Message(
                "The row has severity %(own)s, but its mode can lead to “%(effect)s”, "
                "with severity %(worst)s.",
                own=row.mode.sheet.mark("severity", row.score.severity),
                effect=brief(worst.text) or "—",
                worst=row.mode.sheet.mark("severity", worst.severity),
            )
            yield Found(row.subject, message)


def high_risk_without_action(evidence: Evidence) -> Iterator[Found]:
    for row in evidence.once(read_register).rows.values():
        if row.needs_action and not row.has_action:
            text = Message("At %(ratings)s it needs action, and has none.", ratings=row.ratings)
            yield Found(row.subject, text)


def _pending_actions(evidence: Evidence) -> list[Any]:
    after = (f"{kind}_after" for kind in Ratings._fields)
    pending = Action.objects.filter(project=evidence.project, status__in=Action.PENDING)
    names = "pk", "uid", "cause_id", "description", "due_on"
    return list(pending.values_list(*names, *after, named=True))


def _action_subject(row: CheckedRow, action: Any) -> Subject:
    name = path(row.mode.sheet.worksheet.name, row.mode.item, row.mode.name, action.description)
    return Subject("fmea.action", str(action.uid), name, action.pk)


def overdue_action(evidence: Evidence) -> Iterator[Found]:
    rows, today = evidence.once(read_register).rows, clock.today()
    for action in evidence.once(_pending_actions):
        if action.due_on and action.due_on < today:
            text = Message("It was due on %(date)s, and is not done.", date=str(action.due_on))
            yield Found(_action_subject(rows[action.cause_id], action), text)


def rerated_before_done(evidence: Evidence) -> Iterator[Found]:
    rows = evidence.once(read_register).rows
    for action in evidence.once(_pending_actions):
        row = rows[action.cause_id]
        mark = row.mode.sheet.mark
        gains = [
            f"{kind[0].upper()}: {mark(kind, before)} → {mark(kind, after)}"
            for kind, before, after in zip(Ratings._fields, row.score[:3], action[-3:], strict=True)
            if before is not None and after is not None and after < before
        ]
        if gains:
            text = Message("It claims %(gains)s, but is not done.", gains=", ".join(gains))
            yield Found(_action_subject(row, action), text)


def detection_without_control(evidence: Evidence) -> Iterator[Found]:
    register = evidence.once(read_register)
    good = {sheet: sheet.lower_half("detection") for sheet in register.sheets.values()}
    for row in register.rows.values():
        sheet = row.mode.sheet
        if row.score.detection in good[sheet] and _says_none(row.detection_control):
            message = Message(
                "Detection is rated %(rating)s, but the row names no detection control.",
                rating=sheet.mark("detection", row.score.detection),
            )
            yield Found(row.subject, message)


def _says_none(text: str) -> bool:
    return len(text) < 40 and "".join(filter(str.isalnum, text.casefold())) in NO_CONTROL


def unrated_row(evidence: Evidence) -> Iterator[Found]:
    register = evidence.once(read_register)
    for row in register.rows.values():
        if None in row.score[: len(row.mode.sheet.marks)]:
            text = Message("Its risk is unknown: it is rated %(ratings)s.", ratings=row.ratings)
            yield Found(row.subject, text)
    for mode in register.modes.values():
        if mode.pk not in register.rows_of_mode:
            yield Found(mode.subject, Message("The failure mode has no cause, and so no rating."))


def mode_ratios(evidence: Evidence) -> Iterator[Found]:
    items: dict[tuple[int, int], list[Mode]] = defaultdict(list)
    for mode in evidence.once(read_register).modes.values():
        if mode.component_id is not None:
            items[mode.sheet.worksheet.pk, mode.component_id].append(mode)
    for modes in items.values():
        given = [mode.ratio for mode in modes if mode.ratio is not None]
        if given and abs(math.fsum(given) - 1) > RATIO_TOLERANCE:
            message = Message(
                "The mode ratios α of this item sum to %(total)s, not 1 "
                "(modes with a ratio: %(given)s of %(count)s).",
                total=f"{math.fsum(given):.4g}",
                given=len(given),
                count=len(modes),
            )
            name = path(modes[0].sheet.worksheet.name, modes[0].item)
            yield Found(modes[0].subject._replace(name=name), message)


def component_without_mode(evidence: Evidence) -> Iterator[Found]:
    covered = {mode.component_id for mode in evidence.once(read_register).modes.values()}
    components = list(Component.objects.filter(project=evidence.project))
    names = {component.pk: component.name for component in components}
    covered |= {component.parent_id for component in components}
    for component in components:
        if component.pk not in covered:
            name = path(names.get(component.parent_id or 0), component.name)
            text = Message("No worksheet gives it a failure mode.")
            yield Found(subject_of(component)._replace(name=name), text)
