"""What a column label says, as ideas such as `effect` or `after`, in any of nine languages."""

import difflib
import functools
import re
import tomllib
from dataclasses import dataclass
from importlib import resources

from riskreg.documents.tables.labels import fold, without_brackets

_LONGEST_TERM = 4  # words
_LONGEST_LABEL = 16  # words; anything longer is a sentence
_LONGEST_TEXT = 400  # characters of a label with help under it; a longer text is not looked up
_WORDS_WITH_HELP = 8  # from this many on, the lines after a label's first are help
_WORDS_PER_UNKNOWN = 4  # a label may have one unknown word in this many, and still be plain
_SHORTEST_STEM = 3  # letters; a shorter one would begin too many words
_SHORTEST_RESPELT = 6  # letters; shorter words differ from other real words by one letter
_LIKENESS = 0.85  # difflib's ratio: about one wrong letter in seven
_CJK = "\u3400-\u9fff\uac00-\ud7af"
_CJK_GAP = re.compile(f"(?<=[{_CJK}]) (?=[{_CJK}])")
_CJK_RUN = re.compile(f"([{_CJK}]+)")
_STEP = re.compile(r"\(?\bstep \d\)?", re.IGNORECASE)  # as in "Risk analysis (step 5)"
_NUMBERING = re.compile(r"^\d\d?[.)] ")
_HYPHENATED = re.compile(r"\b(?:\w+-\s*\n\s*)+\w+")


@dataclass(frozen=True)
class Meaning:
    ideas: tuple[str, ...] = ()  # in the order written
    letter: str = ""  # the label is one letter, such as "s" for `S`, `Si` or `S'`
    plain: bool = False  # nearly every word is known, so this is a label and not a user's text

    def has(self, *ideas: str) -> bool:
        return any(idea in self.ideas for idea in ideas)

    def __bool__(self) -> bool:
        return bool(self.ideas or self.letter)


class _Terms:
    def __init__(self) -> None:
        self.whole: dict[str, set[str]] = {}
        self.stems: dict[str, set[str]] = {}
        text = resources.files(__package__).joinpath("labels.toml").read_text("utf-8")
        for language in tomllib.loads(text).values():
            for idea, terms in language.items():
                for term in terms.split(","):
                    table = self.stems if term.endswith("*") else self.whole
                    table.setdefault(fold(term), set()).add(idea)
        self.joined = {term.replace(" ", ""): ideas for term, ideas in self.whole.items()}
        unspaced = sorted(filter(_CJK_RUN.fullmatch, self.whole), key=len, reverse=True)
        self.unspaced = re.compile(f"({'|'.join(unspaced)})")
        self.by_initial: dict[str, list[str]] = {}
        for word in sorted({w for term in (*self.whole, *self.stems) for w in term.split()}):
            self.by_initial.setdefault(word[0], []).append(word)

    def ideas(self, phrase: str) -> set[str]:
        if found := self.whole.get(phrase) or self.joined.get(phrase):
            return found
        shortest = phrase.rfind(" ") + 1 + _SHORTEST_STEM
        starts = (phrase[:end] for end in range(len(phrase), shortest - 1, -1))
        return set().union(*(self.stems[start] for start in starts if start in self.stems))


_terms = functools.cache(_Terms)


@functools.lru_cache(maxsize=8192)
def _respelt(word: str) -> str:
    """The known word that this one misspells, or itself."""
    terms = _terms()
    if len(word) < _SHORTEST_RESPELT or terms.ideas(word):
        return word
    alike = [w for w in terms.by_initial.get(word[0], ()) if len(w) >= _SHORTEST_RESPELT]
    return next(iter(difflib.get_close_matches(word, alike, 1, _LIKENESS)), word)


def _words(label: str) -> list[str]:
    text = _CJK_GAP.sub("", fold(_STEP.sub("", label)))
    if not text.isascii():
        text = _terms().unspaced.sub(r" \1 ", _CJK_RUN.sub(r" \1 ", text))
    words = text.split()
    joined = "".join(words)
    if len(words) > 1 and (joined in _terms().joined or max(map(len, words)) == 1):
        return [joined] if _terms().ideas(joined) else words  # letters stacked, or a word split
    return words


def _read(label: str) -> Meaning:
    words = _words(label)
    if not words or len(words) > _LONGEST_LABEL * (1 if label.isascii() else 2):
        return Meaning()
    words = [_respelt(word) for word in words]
    ideas: list[str] = []
    start = unknown = 0
    while start < len(words):
        for end in range(min(len(words), start + _LONGEST_TERM), start, -1):
            if found := _terms().ideas(" ".join(words[start:end])):
                ideas += sorted(found - {"filler", *ideas})
                break
        else:
            unknown += 1
        start = end
    return Meaning(tuple(ideas), plain=bool(ideas) and unknown <= len(words) // _WORDS_PER_UNKNOWN)


def _letter(label: str) -> Meaning:
    """`S`, `Si`, `S1`; `S'`, `S2`, `New S` and `Target S` are after actions."""
    marks = ("after",) if re.search(r"['’′´`*]|2$", label) else ()
    if match := re.fullmatch(r"([a-z])(?:i| ?[12])?", fold(label.replace("´", ""))):
        return Meaning(marks, match[1], plain=True)
    words = fold(label).split()
    if len(words) == 2 and min(map(len, words)) == 1:
        letter, word = sorted(words, key=len)
        ideas = _terms().ideas(word)
        if letter.isalpha() and ideas and ideas <= {"after", "before", "score", "planned"}:
            said = {"after" if idea == "planned" else idea for idea in ideas}
            return Meaning(tuple(sorted(said)), letter, plain=True)
    return Meaning()


def _rejoined(match: re.Match[str]) -> str:
    """A word broken over lines, if it is a known one."""
    word = re.sub(r"-\s+", "", match[0])
    return word if _terms().ideas(fold(word)) else match[0]


@functools.lru_cache(maxsize=8192)
def meaning(label: str) -> Meaning:
    """Reads a label by its words outside brackets, or by its first line if help text follows."""
    if len(label) > _LONGEST_TEXT:
        return Meaning()
    label = _HYPHENATED.sub(_rejoined, label)
    bare = _NUMBERING.sub("", without_brackets(label))
    inside = _read(" ".join(re.findall(r"[(\[（](.*?)[)\]）]", label)))
    found = _letter(bare) or _read(bare) or _read(without_brackets(label.split("\n")[0]))
    first_line = _read(bare.split("\n")[0])
    if first_line.plain and not found.plain and len(bare.split()) >= _WORDS_WITH_HELP:
        found = first_line
    if not found:
        letter = re.search(r"\(([A-Z])\)$", label)
        return Meaning(inside.ideas, letter[1].lower() if letter and not inside else "")
    wanted = {"after", "before", "alpha", "beta", "rate"} if inside.plain else set()
    if found.letter and inside.has("severity", "occurrence", "detection"):
        wanted |= {"severity", "occurrence", "detection"}
    primed = ("after",) if re.search(r"\w['’′]\)?$", label) else ()
    ideas = (*found.ideas, *(idea for idea in inside.ideas if idea in wanted), *primed)
    return Meaning(ideas, found.letter, found.plain)
