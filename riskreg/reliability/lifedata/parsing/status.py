"""Recognises the many spellings of "failed" and "still running"."""

import re
from collections import Counter
from collections.abc import Sequence

from riskreg.documents.tables import Cell, Record, Table, text_of
from riskreg.errors import InputError
from riskreg.i18n import Message, _
from riskreg.reliability.lifedata.parsing import columns
from riskreg.reliability.lifedata.parsing.values import NO, YES, word

FAILED, SUSPENDED, LEFT, INTERVAL = "failed", "suspended", "left", "interval"
_SPELLINGS = {
    FAILED: "f, fail, failed, failure, failures, fails, event, events, exact, observed, dead, "
    "died, death, deaths, broken, broke, fractured, complete, completed, uncensored, not censored, "
    "repaired, defect, defectat, defective, cazut, ausfall, ausgefallen, defekt, defaillant, "
    "defaillance, panne, fallo, falla, falha, guasto, awaria",
    SUSPENDED: "s, c, r, p, rc, susp, suspended, suspension, suspensions, suspend, cens, censor, "
    "censored, right, right censored, running, still running, working, still working, ok, alive, "
    "survived, survivor, surviving, operating, operational, in service, active, not failed, "
    "unfailed, pass, passed, no failure, did not fail, runout, run out, withdrawn, suspendat, "
    "cenzurat, in functiune, zensiert, intakt, censure, suspendu, censurado, suspendido, suspenso",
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
COLUMNS = ("status", FAILED, SUSPENDED)
_OTHER = {FAILED: SUSPENDED, SUSPENDED: FAILED}
# Under these labels people and programs disagree on whether 1 marks the failures.
_TWO_WAYS = frozenset(("cens", "censor", "censoring", "survival", "result", "condition"))
_NEGATIONS = frozenset(("not", "non", "never", "without"))
_NO_NEGATION = re.compile(r"\bno(\.|[ _]of\b)|\byes\W+(or )?no\b|\bno\W+(or )?yes\b", re.IGNORECASE)
_FILLERS = frozenset(("is", "has", "was", "unit", "flag", "indicator", "status", "state"))
_LEGEND = re.compile(r"\b([-\w]) ?[=:] ?([^\W\d]+(?:[ -][^\W\d]{2,})*)")


def states_in(text: str) -> set[str]:
    """Which of failed and suspended the words of a text name. "Not failed" is suspended."""
    words = word(_NO_NEGATION.sub(" ", text)).split()
    named = {WORDS[w] for w in words if len(w) > 1 and WORDS.get(w) in _OTHER}
    if _NEGATIONS.intersection(words) or "no failure " in f"{' '.join(words)} ":
        return {_OTHER[state] for state in named}
    return set(_OTHER) if named and "no" in words else named  # "no failed" may be a number


def _meaning_of_yes(key: str, label: str) -> str | None:
    """What 1, true and yes mean in a column, or None if its label leaves that open."""
    legend, words, named = _legend(label), word(label).split(), states_in(label)
    if (told := legend.get("1") or _OTHER.get(legend.get("0", ""))) in _OTHER:
        return told
    if "=" in label or len(named) > 1:
        return None
    if key == "status":
        two_ways = words == ["c"] or _TWO_WAYS.intersection(words)
        return None if two_ways else next(iter(named), FAILED)
    negated = named and _NEGATIONS.intersection(words)
    return named.pop() if negated else key


def answers_label(label: str, cells: Sequence[Cell]) -> bool:
    """Whether the cells say yes or no to a label that names a state, and nothing else."""
    words = {word(cell) for cell in set(cells)} - {""}
    name = " ".join(w for w in word(label).split() if w not in _FILLERS | _NEGATIONS)
    return len(name) > 2 and WORDS.get(name) in _OTHER and bool(words) and words <= YES | NO


def _legend(label: str) -> dict[str, str]:
    """The codes that a label such as "Status (1 = suspended)" explains."""
    pairs = ((word(code), word(text)) for code, text in _LEGEND.findall(label))
    return {code: WORDS[text] for code, text in pairs if text in WORDS}


def spells_states(cells: Sequence[Cell]) -> bool:
    words = {word(cell) for cell in set(cells)} - {""}
    return words <= WORDS.keys() and any(WORDS[w] == FAILED for w in words)


class States:
    """Reads a column "status", "failed" or "suspended". `failed` is the user's own list."""

    def __init__(self, table: Table, key: str, failed: Sequence[str] = ()) -> None:
        self.key, self.seen, label = key, Counter[tuple[str, str]](), table.labels[key]
        self._words = {cell: word(cell) for cell in set(columns.cells(table, key))}
        found, self._states = set(self._words.values()), dict(WORDS)
        if yes := _meaning_of_yes(key, label):
            self._states |= dict.fromkeys(YES, yes) | dict.fromkeys(NO, _OTHER[yes])
            if found == {"x", ""}:  # a column of ticks
                self._states[""] = _OTHER[yes]
        if "t" in found and found <= {"t", "f"}:  # true and false
            self._states.pop("f")
            self._states |= {"f": _OTHER[yes]} if yes else {}
        self._states |= _legend(label)
        if failed:
            if found.isdisjoint(map(word, failed)):
                message = _("no unit has the status “%(text)s” (--failed)") % {"text": failed[0]}
                raise InputError(message, table.sheet.where(column=table.columns[key]))
            self._states = {w: SUSPENDED for w in found if w}
            self._states |= {w: state for w, state in WORDS.items() if state in (LEFT, INTERVAL)}
            self._states |= dict.fromkeys(map(word, failed), FAILED)

    def state(self, record: Record) -> str | None:
        """None where the cell is empty or unclear."""
        return self._states.get(self._words[record[self.key]])

    def read(self, record: Record) -> str | None:
        cell, state = record[self.key], self.state(record)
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
