"""The many spellings of "failed" and "still running"."""

import re
from collections import Counter
from collections.abc import Sequence

from riskreg.documents.tables import Cell, Record, text_of
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.reading.values import NO, YES, word

FAILED, SUSPENDED, LEFT, INTERVAL = "failed", "suspended", "left", "interval"
_SPELLINGS = {
    FAILED: "f, fail, failed, failure, fails, event, exact, observed, dead, died, death, broken, "
    "broke, fractured, complete, completed, uncensored, not censored, repaired, defect, defectat, "
    "defective, cazut, ausfall, ausgefallen, defekt, defaillant, defaillance, panne, fallo, falla, "
    "falha, guasto, awaria",
    SUSPENDED: "s, c, r, rc, susp, suspended, suspension, suspend, cens, censor, censored, right, "
    "right censored, running, still running, working, still working, ok, alive, survived, "
    "survivor, surviving, operating, operational, in service, active, not failed, unfailed, "
    "pass, passed, no failure, runout, run out, withdrawn, suspendat, cenzurat, "
    "in functiune, zensiert, intakt, "
    "censure, suspendu, censurado, suspendido, suspenso",
    LEFT: "l, lc, left, left censored",
    INTERVAL: "i, ic, interval, interval censored",
}
WORDS = {text: state for state, texts in _SPELLINGS.items() for text in texts.split(", ")}
MEANINGS = {
    FAILED: Message("failed"),
    SUSPENDED: Message("suspended (still working when last seen)"),
    LEFT: Message("failed at some time before the time given"),
    INTERVAL: Message("failed within the interval"),
}
# Under these labels programs disagree on whether 1 marks the failures.
_TWO_WAYS = frozenset(("cens", "censor", "censoring"))
_FILLERS = frozenset(("is", "has", "was", "unit", "flag", "indicator", "status", "state"))
_LEGEND = re.compile(r"\b([-\w]) ?[=:] ?([^\W\d]+(?:[ -][^\W\d]{2,})*)")


def _named(label: str) -> str | None:
    """The state that a label such as "not failed" or "failure flag" names."""
    words = [w for w in word(label).split() if w not in _FILLERS]
    if _TWO_WAYS & set(words) or len("".join(words)) < 3:
        return None
    if words[0] in ("not", "non", "no"):
        return {FAILED: SUSPENDED, SUSPENDED: FAILED}.get(WORDS.get(" ".join(words[1:]), ""))
    state = WORDS.get(" ".join(words))
    return state if state in (FAILED, SUSPENDED) else None


def answers_label(label: str, cells: Sequence[Cell]) -> bool:
    """Whether the cells say yes or no to a label that names a state."""
    words = {word(cell) for cell in set(cells)} - {""}
    return bool(words and _named(label)) and words <= YES | NO


def _legend(label: str) -> dict[str, str]:
    """The codes that a label such as "Status (1 = suspended)" explains."""
    pairs = ((word(code), word(text)) for code, text in _LEGEND.findall(label))
    return {code: WORDS[text] for code, text in pairs if text in WORDS}


def spells_states(cells: Sequence[Cell]) -> bool:
    words = {word(cell) for cell in set(cells)} - {""}
    return words <= WORDS.keys() and any(WORDS[w] == FAILED for w in words)


class States:
    """Reads one column. `yes` is what 1, true and yes mean under its label."""

    def __init__(
        self, key: str, label: str, cells: Sequence[Cell], yes: str, failed: Sequence[str]
    ) -> None:
        self.key, self.seen = key, Counter[tuple[str, str]]()
        self._words = {cell: word(cell) for cell in set(cells)}
        legend, other = _legend(label), {FAILED: SUSPENDED, SUSPENDED: FAILED}
        told = legend.get("1") or other.get(legend.get("0", ""))
        yes = told if told in other else _named(label) or yes
        found, no = set(self._words.values()), other[yes]
        self._states = dict(WORDS)
        two_ways = word(label) == "c" or _TWO_WAYS & set(word(label).split())
        if told or not (two_ways or "=" in label):
            self._states |= dict.fromkeys(YES, yes) | dict.fromkeys(NO, no)
        self._states |= legend
        if "t" in found and found <= {"t", "f"} and "t" in self._states:
            self._states["f"] = no
        if found == {"x", ""}:  # a column of ticks
            self._states[""] = no
        if failed:
            self._states = {w: SUSPENDED for w in found if w}
            self._states |= {w: state for w, state in WORDS.items() if state in (LEFT, INTERVAL)}
            self._states |= dict.fromkeys(map(word, failed), FAILED)

    def read(self, record: Record) -> str | None:
        cell = record[self.key]
        state = self._states.get(self._words[cell])
        if state is None and cell is not None:
            message = _(
                "the status “%(text)s” could mean failed or suspended; write F or S, or say which "
                "values mean failed (--failed)"
            )
            raise InputError(message % {"text": text_of(cell)[:40]}, record.where(self.key))
        if state:
            self.seen[text_of(cell), state] += 1
        return state

    def described(self) -> list[str]:
        return [
            Message(
                "Status “%(text)s” was read as %(meaning)s. Rows: %(rows)d.",
                text=text,
                meaning=MEANINGS[state],
                rows=rows,
            )
            for (text, state), rows in self.seen.most_common(20)
        ]
