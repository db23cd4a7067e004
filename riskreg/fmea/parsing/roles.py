"""The roles a column can have, and the role that a label and the values under it suggest."""

from typing import Literal, NamedTuple

from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.parsing.results import FIGURE_ROLES
from riskreg.fmea.parsing.vocabulary import Meaning
from riskreg.i18n import gettext_noop

ROLES = {
    "reference": gettext_noop("Row ID"),
    **{column.role: column.label for column in COLUMNS.values() if column.role},
    # These are worded for someone who maps a file's columns.
    "item": gettext_noop("Item or process step"),
    "symptom": gettext_noop("Symptom"),
    "rpn": gettext_noop("RPN (checked only)"),
    "action_priority": gettext_noop("Action Priority (checked only)"),
    "failure_rate": gettext_noop("Failure rate λ"),
    "operating_time": gettext_noop("Operating time t"),
    "action": gettext_noop("Action"),
    "owner": gettext_noop("Owner (and due date)"),
    "severity_after": gettext_noop("Severity after actions"),
    "occurrence_after": gettext_noop("Occurrence after actions"),
    "detection_after": gettext_noop("Detection after actions"),
    "rpn_after": gettext_noop("RPN after actions (checked only)"),
    "action_priority_after": gettext_noop("Action Priority after actions (checked only)"),
    "remarks": gettext_noop("Remarks"),
    "extra": gettext_noop("Keep as an extra field"),
    "ignore": gettext_noop("Leave out"),
}
RATINGS = ("severity", "occurrence", "detection")
SCORES = (*RATINGS, "rpn", "action_priority")
EFFECTS = ("local_effect", "next_effect", "effect")
CONTROLS = ("prevention_control", "detection_control")
FMECA = FIGURE_ROLES
# Roles that several columns may share. Their texts are joined, and each action column is an action.
SHARED = frozenset(
    (*EFFECTS, *CONTROLS, "cause", "action", "action_taken", "remarks", "extra", "ignore")
)

# What a column holds. `grades` are letters, Roman numerals or words such as High. `labelled`
# cells such as "3 - Leak test" are ratings under a rating's label, and text under any other.
Values = Literal["numbers", "grades", "labelled", "text", "empty"]


# How well a label fits a role. Of two columns that could have one role, the stronger gets it.
FAINT, WEAK, USUAL, STRONG = range(4)
_FOCUS = 2  # added for the AIAG-VDA focus element, to outrank the levels above and below it


class Guess(NamedTuple):
    role: str = ""
    strength: int = USUAL


MODE_RATE = FAINT  # the strength of a failure rate that is one mode's share of its item's
_FMECA_IDEAS = dict(zip(("rate", "alpha", "beta", "time"), FMECA, strict=False))
_LEVELS = ("local", "next", "end", "system")
_CHAIN = {"mode": "failure_mode", "effect": "effect", "cause": "cause"}


def guess_role(label: Meaning, group: Meaning, values: Values) -> Guess:
    """`group` is what the header rows above the label say."""
    if label.has("title") and not label.has("priority", "rpn", "action", "control", *RATINGS):
        return Guess()
    if values == "labelled":
        values = "numbers" if label.has(*RATINGS) and not label.has("control") else "text"
    if label.has("legend") and values != "numbers":
        return Guess()
    for rule in (_named, _fmeca, _score, _follow_up, _control, _failure, _structure):
        if guess := rule(label, group, values):
            return guess
    return Guess()


def _named(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    """A column that needs no rule here lists its labels as `column_ROLE` in `labels.toml`."""
    named = [idea.removeprefix("column_") for idea in label.ideas if idea.startswith("column_")]
    return Guess(named[0]) if named and label.plain else None


def _fmeca(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    for idea in ("alpha", "beta", "rate", "time"):
        if label.has(idea):
            of_mode = idea == "rate" and label.has("mode", "bare_mode")
            strength = MODE_RATE if of_mode else USUAL
            return Guess() if values in ("text", "grades") else Guess(_FMECA_IDEAS[idea], strength)
    return None


def _score(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    if label.has("priority"):
        return Guess("action_priority")
    if label.has("rpn"):
        return Guess("rpn")
    ratings = [idea for idea in RATINGS if label.has(idea)]
    if values != "numbers" and label.has("control", "action"):
        return None
    if len(ratings) > 1:  # "Probability of detection", or a product such as "Sev x Occ"
        return Guess("detection", WEAK) if ratings == ["occurrence", "detection"] else Guess()
    if ratings == ["detection"] and not label.has("score"):
        in_controls = group.has("control", "action") and not group.has("after")
        if values == "text" or (values == "empty" and (in_controls or label.has("failure"))):
            return None
    if ratings:
        return Guess(ratings[0], {"numbers": STRONG, "grades": USUAL}.get(values, WEAK))
    scores_effect = values == "empty" and label.has("score") and not label.has(*_LEVELS)
    grades_effect = values == "grades" and not label.has(*_LEVELS)
    if label.has("effect") and (values == "numbers" or grades_effect or scores_effect):
        return Guess("severity", USUAL if values == "numbers" else WEAK)
    if label.has("risk") and values in ("numbers", "empty") and not label.has("id", "number"):
        return Guess() if label.has("mode", "item") else Guess("rpn", WEAK)
    return None


def _follow_up(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    if label.has("status"):
        return Guess("status")
    if label.has("taken"):
        return Guess("completed" if label.ideas[0] == "date" else "action_taken")
    if label.has("owner") and label.ideas[0] != "action":
        return Guess("owner")
    is_timed = label.has("date", "due", "planned")
    is_planned = label.has("planned") and not label.has("date", "due", "completion")
    if label.has("action") and not label.has("owner") and (is_planned or not is_timed):
        if values == "numbers":
            return Guess()
        if label.has("before"):
            return Guess(CONTROLS[label.has("detection")])
        return Guess("action_taken" if label.has("after") else "action")
    if label.has("owner"):
        return Guess("action" if is_timed and values == "text" else "owner")
    if is_planned and label.has("control"):
        return Guess("action")
    if label.has("due", "planned"):
        return Guess("due", WEAK if is_planned else USUAL)
    if label.has("completion"):
        return Guess("completed")
    if label.has("date"):
        return Guess("due", WEAK) if label.has("action") or label.ideas == ("date",) else Guess()
    return None


def _control(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    if not label.has("control", "prevention", "detection"):
        return None
    if values == "numbers":
        return Guess()
    if group.has("taken"):
        return Guess("action_taken")
    if group.has("action", "after") and not label.has("before") and not group.has("before"):
        return Guess("action")
    if label.has("prevention", "detection"):
        return Guess(CONTROLS[not label.has("prevention")])
    return Guess("control")  # settled when the other control columns are known


def _failure(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    if label.has("id", "number") and (values == "numbers" or not label.has("item")):
        if label.has("id") and not label.has("item", "system", "function"):
            return Guess("reference")
        return Guess("reference", WEAK) if label.ideas == ("number",) and label.plain else Guess()
    first = next((idea for idea in label.ideas if idea in _CHAIN), "")
    if not first and group.has("effect") and label.has(*_LEVELS, "after"):
        first = "effect"
    if values == "numbers" and (first or label.has("failure")):
        return Guess()
    if first == "effect" and not label.has("end"):
        if label.has("local"):
            return Guess("local_effect")
        return Guess("next_effect" if label.has("next") else "effect")
    if first:
        return Guess(_CHAIN[first])
    if label.has("symptom"):
        return Guess("symptom")
    if label.has("failure") and not label.has("special", "score"):
        return Guess("failure_mode", WEAK)
    if label.ideas == ("bare_mode",) and label.plain and values != "numbers":
        return Guess("failure_mode", USUAL if group.has("failure") else FAINT)
    if label.ideas == ("risk",) and values == "text":
        return Guess("failure_mode", FAINT)
    return None


def _structure(label: Meaning, group: Meaning, values: Values) -> Guess | None:
    focus = _FOCUS * (label.has("focus") or group.has("focus"))
    leading = next((i for i in label.ideas if i in ("item", "function", "requirement")), "")
    if label.has("remark"):
        return Guess("remarks")
    if label.has("special"):
        return Guess("special")
    if label.has("function") and (leading == "function" or focus or group.has("function")):
        of_item = label.has("item") and label.ideas[0] == "function"
        return Guess("function", USUAL + focus + of_item)
    if leading == "requirement":
        return Guess("requirement", USUAL + focus)
    if leading == "item":
        weak = label.has("id", "number") or values == "numbers"
        return Guess("item", FAINT if weak else USUAL + focus)
    if label.has("system"):
        return Guess("item", WEAK if label.plain else FAINT)
    return None
