"""Ratings as people write them: 8, "8", "8 - High", a letter or a word."""

import datetime
import functools
import re
import unicodedata
from dataclasses import dataclass, field

from riskreg.documents.tables import Broken, Cell, text_of
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.numbers import BadValue, is_blank
from riskreg.fmea.parsing.roles import Values
from riskreg.i18n import Message

TOP_RATING = 10  # of the usual scale; a longer one must be stated
FEWEST_RATINGS = 2  # that make a set of ratings; one number alone may be a level or a count
_LONGEST_RATING = 199  # characters, with its criterion; a longer text only starts with a number
_ROMAN_LEVELS, _LETTER_LEVELS = 4, 5  # of a scale of unstated length: I to IV, and A to E
ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
ALPHABET = tuple("ABCDEFGHIJ")
_GRADE_WORDS = re.compile(
    r"(very |tres |muy |sehr |foarte |muito |bardzo )?(low|medium|med|high|moderate|minor|major|"
    r"critical|catastrophic|marginal|negligible|severe|serious|insignificant|significant|remote|"
    r"rare|unlikely|possible|likely|probable|improbable|occasional|frequent|(almost )?certain|"
    r"faible|moyen(ne)?|eleve+|fort|gering|niedrig|mittel|hoch|ba(j|ix)[ao]|medi[aou]e?|alt[ao]|"
    r"scazuta?|mica?|mare|ridicata?|nisk\w+|sredni\w*|wysok\w+|[高中低]|[상중하]|높음|보통|낮음)"
)
_NUMBER = r"[-+]?\d+(?:[.,]\d+)?"
_NUMBER_THEN_WORDS = re.compile(
    rf"'?({_NUMBER})(?:[.점分]|\s*[-–—:=(.)]\s*(?:\d+ )?[^\W\d].*)?", re.DOTALL
)
# As in "8 (plant), 5 (user)": only the user can say which of them counts.
_SECOND_RATING = re.compile(r"(?:\n|[,;] | / )\s*\d\d?\s*(?:[-–—:=(] ?[^\W\d]|$)")
_WORDS_THEN_NUMBER = re.compile(r"[^\W\d][^\d]*?(?:\((\d+)\)|[-–:=] (\d+))")


def is_grade(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(letter_in(cell) or _GRADE_WORDS.fullmatch(fold(cell)))


def kind_of(cell: Cell) -> Values:
    if number_in(cell) is None:
        return "grades" if is_grade(cell) else "text"
    words = re.sub(r"[\W\d]+", " ", cell).strip() if isinstance(cell, str) else ""
    if len(words) <= 1 or _GRADE_WORDS.fullmatch(fold(words)):
        return "numbers"
    return "text" if re.match(r"\d+[.)]", str(cell)) else "labelled"  # "1. Worn seal" is a list


def letter_in(text: str) -> str:
    """The letter or Roman numeral of `B` or `II - Critical`."""
    match = re.fullmatch(r"([A-Za-z]|[IVX]{2,4})(?:\s*[-–:(] ?\w{3}.*)?", _plain(text))
    return match[1].upper() if match else ""


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def number_in(cell: Cell) -> float | None:
    """The number that a rating or score cell holds, whole or not."""
    if isinstance(cell, str):
        return _number_in_text(cell) if len(cell) <= _LONGEST_RATING else None
    return cell if isinstance(cell, int | float) and not isinstance(cell, bool) else None


@functools.lru_cache(maxsize=4096)
def _number_in_text(text: str) -> float | None:
    text = _plain(text)
    if match := _NUMBER_THEN_WORDS.fullmatch(text):
        return None if _SECOND_RATING.search(text) else float(match[1].replace(",", "."))
    if re.fullmatch(rf"{_NUMBER}(?:[eE][-+]?\d\d?| ?%)", text):
        return float(text.replace(",", ".").rstrip(" %")) / (100 if "%" in text else 1)
    number, _, words = text.replace("\n", " ").partition(" ")
    if number.isdecimal() and _GRADE_WORDS.fullmatch(fold(words)):
        return float(number)
    match = _WORDS_THEN_NUMBER.fullmatch(text)
    return float(match[1] or match[2]) if match else None


class Ungraded(BadValue):
    """A letter or word whose number the user has yet to give."""


@dataclass
class RatingReader:
    """Reads one rating's cells on a scale from 1 to `top`, where higher is worse."""

    top: int
    reverse: bool = False  # in the file, 1 is the worst
    letters: str = ""  # "a-worst" or "a-best"; Roman I goes with A
    words: dict[str, int] = field(default_factory=dict)  # by folded text
    roman: bool = False
    grades: int = 0  # how many letters the scale has

    def read(self, cell: Cell) -> int | None:
        if isinstance(cell, Broken):
            raise BadValue(cell.cause)
        text = text_of(cell)[:60]
        if isinstance(cell, datetime.date) or re.fullmatch(r"\d+[-./]\d+[-./]\d+.*", text):
            raise BadValue(Message("%(text)s is a date, not a rating", text=text))
        if fold(text) in self.words:
            return self._on_scale(self.words[fold(text)], text)
        if is_blank(cell):
            return None
        number = number_in(cell)
        if number is None:
            return self._grade(text)
        if number % 1:
            raise BadValue(Message("%(text)s is not a whole number", text=text))
        rating = self._on_scale(int(number), text)
        return self.top + 1 - rating if self.reverse else rating

    def place(self, text: str) -> int:
        """1 for A or I, 2 for B or II; 0 for any other text."""
        letter = letter_in(text)
        codes = ROMAN if self.roman else ALPHABET
        return codes.index(letter) + 1 if letter in codes else 0

    def fit_letters(self, texts: set[str], fewest: int) -> None:
        """Size the letter scale: `fewest` steps, or as many as these texts need."""
        letters = set(map(letter_in, texts)) - {""}
        if letters.isdisjoint(ROMAN[_LETTER_LEVELS:-1]):  # with no VI to IX, an x means unknown
            letters.discard("X")
        self.roman = bool(letters) and letters <= set(ROMAN)
        # H, M and L are words, not places in the alphabet.
        is_scale = self.roman or (letters <= set(ALPHABET) and letters != {"H"})
        if letters and is_scale:
            usual = _ROMAN_LEVELS if self.roman else _LETTER_LEVELS
            self.grades = max(fewest or usual, *map(self.place, letters))

    def codes(self) -> tuple[str, ...]:
        """The letters of a letter scale, from rating 1 up."""
        if not self.letters or self.top != self.grades:
            return ()
        codes = (ROMAN if self.roman else ALPHABET)[: self.grades]
        return codes[::-1] if self.letters == "a-worst" else codes

    def _grade(self, text: str) -> int:
        place = self.place(text) if self.grades else 0
        if place and self.letters:
            return self._on_scale(
                self.grades + 1 - place if self.letters == "a-worst" else place, text
            )
        if place:
            raise Ungraded(
                Message("the ratings are letters; say which end is the worst (--letters)")
            )
        if is_grade(text):
            raise Ungraded(Message("the ratings are words; give each its number (--rating)"))
        raise BadValue(Message("“%(text)s” is not a rating", text=text))

    def _on_scale(self, rating: int, text: str) -> int:
        if not 1 <= rating <= self.top:
            raise BadValue(
                Message("%(text)s is off the scale of 1 to %(top)s", text=text, top=self.top)
            )
        return rating
