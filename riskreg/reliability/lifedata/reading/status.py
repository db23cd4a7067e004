"""The many spellings of "failed" and "still running"."""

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
    "no failure, runout, run out, withdrawn, suspendat, cenzurat, in functiune, zensiert, intakt, "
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
_TWO_WAYS = frozenset(("c", "cens", "censor", "censoring", "censoring indicator", "censor code"))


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
        found, no = set(self._words.values()), FAILED if yes == SUSPENDED else SUSPENDED
        self._states = dict(WORDS)
        if word(label) not in _TWO_WAYS:
            self._states |= dict.fromkeys(YES, yes) | dict.fromkeys(NO, no)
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
