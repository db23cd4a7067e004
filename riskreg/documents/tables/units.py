"""Reads a unit from text: alone, in a column's label, or after a number."""

import functools
import math
import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from riskreg.documents.tables import spellings
from riskreg.documents.tables.labels import bracketed, unaccented, without_brackets
from riskreg.documents.tables.sheets import Cell
from riskreg.documents.tables.spellings import Kind, Unit

NAMED = {unit.name: unit for unit in (*spellings.UNITS, *spellings.STORED)}
PLAIN, PERCENT, HOURS = NAMED["1"], NAMED["%"], NAMED["hours"]


class _Token(NamedTuple):
    """`sign` is U for a unit, N a number, / per, ! an inverse, - a filler and ? anything else."""

    sign: str
    text: str
    unit: Unit = PLAIN
    number: Fraction = Fraction(1)


def _vocabulary() -> dict[str, _Token]:
    found = {word: _Token("-", word) for word in spellings.FILLERS.split()}
    found |= {word: _Token("/", word) for word in spellings.PER.split()}
    found |= {word: _Token("!", word) for word in (spellings.PER_BEFORE, "^-1")}
    for size, words in spellings.MULTIPLES.items():
        found |= {word: _Token("N", word, number=Fraction(size)) for word in words.split()}
    for unit, words in spellings.UNITS.items():
        found |= {word: _Token("U", word, unit) for word in words.split()}
    return found


_WORDS = _vocabulary()
_UNSPACED = sorted((word for word in _WORDS if word[0] >= "\u3000"), key=len, reverse=True)
_LETTER = r"[^\W\d_\u3000-\uffff]"
# "10-6" and "106" are 10⁻⁶ and 10⁶ that lost their superscripts; 10E6 is meant as 10⁶ too.
_POWER = r"(?:10 ?(?:\^|\*\*|e)|1(?:\.0+)?e|e) ?[({]?([-+]?\d\d?)(?!\d)[)}]?|10(-\d\d?|[3-9])(?!\d)"
_TOKEN = re.compile(
    rf"{_POWER}|([1-9]\d{{0,2}}(?:[,.' ]000)+(?!\d)|\d+(?:[.,]\d+)?)|\^-1|°[cf]"
    rf"|{'|'.join(_UNSPACED)}|(?!x\d){_LETTER}+\d*|[^\s_()\[\]{{}}.,:*×·]"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' ]000)+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_SUPERSCRIPTS = re.compile("[⁻⁺⁰¹²³⁴-⁹]+")
_REWRITTEN = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"per ?cent\b|pour cent|por cie?nto|la suta", "%"),
        (r"(?<=[a-z]{2})['’]s\b|(?<=[a-z]{3}[ry])\(s\)", ""),
        (r"° ", "°"),
        (r"(?<![a-z])(k|kilo) ?(?=(h|hrs?|hours|cycles|miles)\b)", " 1000 "),
        (r"(?<![a-z])(m|mega) ?(?=(h|hrs?|hours|cycles)\b)", " million "),
        (r"\b(h|hr|d|a|y|yr|year)-1\b", r"\1^-1"),
        (r"(?<![\d.,^e-])1 ?/", "/"),
    )
]
_ALSO_WORDS, _SYMBOLS = set(spellings.ALSO_WORDS.split()), set(spellings.SYMBOLS.split())
# The kinds of unit that a label's words are searched for, by what its column measures.
_RELATED: dict[Kind, tuple[Kind, ...]] = {
    "time": ("time", "use", "rate"),
    "use": ("time", "use", "rate"),
    "rate": ("time", "use", "rate", "share"),
    "share": ("share",),
    "length": ("length",),
    "other": ("other",),
}
_INTRODUCED = re.compile(r"(?:,|\s(?:in|en|em|w)\s|(?=\s(?:per|pro|par|por)\s))\s*([^,]+)$")
_NO_UNIT = re.compile(r"[-–—]?|1|0 ?(-|–|to|\.\.+|…) ?1|(1? ?/|per|on) ?demand")
# What follows the number is no exponent, nor the x of "2 x 10^3", nor the rest of "1 to 2".
_WITH_UNIT = re.compile(
    r"(.*?\d[⁻⁺⁰¹²³⁴-⁹]*\+?) ?"
    r"((?!(?:[ex][-+ ]?|to ?)\d)[^\W\d⁰¹²³⁴-⁹].*|(?:(?<= )1)?[/／].+"
    r"|% ?(?:/|per).+|[‰°].*|[(\[（]\D.*)",
    re.IGNORECASE,
)


def _normal(text: str) -> str:
    text = _CAMEL_HUMP.sub(" ", text)
    text = _SUPERSCRIPTS.sub(lambda raised: f"^{raised[0]}", text).replace("^^", "^")
    text = unaccented(unicodedata.normalize("NFKC", text)).replace("−", "-").replace("–", "-")
    for pattern, replacement in _REWRITTEN:
        text = pattern.sub(replacement, text)
    return text.strip()


def _tokens(text: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(_normal(text[:200])):
        if power := match[1] or match[2]:
            tokens.append(_Token("N", match[0], number=Fraction(10) ** int(power)))
        elif match[3]:
            digits = (
                re.sub(r"[,.' ](?=000)", "", match[3]) if _GROUPED.fullmatch(match[3]) else match[3]
            )
            tokens.append(_Token("N", match[0], number=Fraction(digits.replace(",", "."))))
        else:
            tokens.append(_WORDS.get(match[0], _Token("?", match[0])))
    return tokens


def _named(kind: Kind, size: Fraction) -> Unit:
    alike = (unit for unit in NAMED.values() if (unit.kind, unit.size) == (kind, size))
    return next(alike, Unit(kind, "", size))


@functools.lru_cache(maxsize=4096)
def find_unit(text: str) -> Unit | None:
    """The unit that all of `text` spells, such as `Monate`, `FIT` or `% per 1,000 h`.

    A multiple of a time or a share, such as `×10³ h`, is none: the numbers may have been
    multiplied by it, or be meant to be.
    """
    if _NO_UNIT.fullmatch(_normal(text).strip("()[] ")):
        return PLAIN if text.strip() else None
    if text in NAMED:
        return NAMED[text]
    tokens = [token for token in _tokens(text) if token.sign != "-"]
    if len(tokens) > 1:
        tokens = [token for token in tokens if token.text != "in"]
    if tokens and tokens[-1].sign == "!":  # h⁻¹ is /h
        at = len(tokens) - 2 - (len(tokens) > 2 and tokens[-3].number > 1)
        tokens = [*tokens[:at], _WORDS["/"], *tokens[at:-1]]
    signs = "".join(token.sign for token in tokens)
    if signs == "U":
        return tokens[0].unit
    if signs == "UU" and {token.unit.kind for token in tokens} == {"mtbf", "time"}:
        return _named("mtbf", tokens[0].unit.size * tokens[1].unit.size)
    return _rate(tokens, signs.index("/")) if re.fullmatch("[NU]?/N{0,2}UN?", signs) else None


def _rate(tokens: list[_Token], per: int) -> Unit | None:
    """So many failures, at most one, in so many units of time."""
    above, (*below, time) = tokens[:per], tokens[per + 1 :]
    if time.sign == "N":  # as in "/h × 10⁻⁶"
        above, time = [*above, time], below.pop()
    if time.unit.kind != "time" or any(t.unit.kind != "share" or t.number > 1 for t in above):
        return None
    if any(token.number < 1 for token in below) or not all(token.number for token in above):
        return None
    size = 1 / time.unit.size / math.prod(token.number for token in below)
    for token in above:
        size *= token.number * token.unit.size
    return _named("rate", size)


def hours_in(unit: str) -> float | None:
    """The hours in one of this unit, or None if it is no unit of time."""
    found = find_unit(unit)
    return float(found.size) if found and found.kind == "time" else None


def sizes(kind: Kind) -> dict[str, float]:
    """Each one-word spelling of a unit of this kind, with its size."""
    units = {word: token.unit for word, token in _WORDS.items() if token.sign == "U"}
    return {word: float(unit.size) for word, unit in units.items() if unit.kind == kind}


def _is_factor(token: _Token) -> bool:
    """A power of ten other than 1."""
    if token.sign != "N" or not token.number:
        return False
    return bool(re.fullmatch("10+", str(max(token.number, 1 / token.number))))


def _span(name: str, kind: Kind) -> str:
    """The words of a label from its first sign of a unit of this kind to its last."""
    tokens = _tokens(name)

    def tells(at: int) -> bool:
        token, after = tokens[at], tokens[at + 1 : at + 2]
        if token.sign != "U":  # the 100 of "at 100 °C" is no factor
            foreign = any(t.sign == "U" and t.unit.kind not in _RELATED[kind] for t in after)
            return token.sign == "!" or (_is_factor(token) and not foreign)
        if token.unit.kind not in _RELATED[kind] or token.unit == PLAIN:
            return False
        return token.text not in _ALSO_WORDS or 0 < at == len(tokens) - 1

    if not (found := list(filter(tells, range(len(tokens))))):
        return ""
    first = found[0]
    if first and tokens[first - 1].sign == "/" and not _divides(tokens[first - 1 :], kind):
        first -= 1
    return " ".join(token.text for token in tokens[first : found[-1] + 1])


def _divides(tokens: list[_Token], kind: Kind) -> bool:
    """`t/h` is a time in hours, but `Operating time/day` is hardly one in days."""
    slash, own = tokens[:2]
    short = own.unit.kind == "length" or own.unit.size <= 1 or own.text in ("d", "a", "天", "年")
    return kind != "rate" and slash.text == "/" and own.sign == "U" and short


@functools.lru_cache(maxsize=4096)
def unit_in_label(label: str, kind: Kind) -> str:
    """What a label says of its unit, known or not; empty if it says nothing.

    `Time (h)`, `Time in hours`, `Hours to failure` and `t/h` all name hours.
    """
    notes = [note for note in bracketed(label) if not _is_remark(note, kind)]
    name = without_brackets(label)
    loose = _span(name, kind)
    telling = [note for note in notes if _tells(note, kind)]
    if not telling:
        return loose or (notes[-1] if notes else _introduced(name))
    units = set(map(find_unit, telling))
    own, other = next(iter(units)), find_unit(loose)
    if len(units) == 1 and own and (not loose or (other and other.kind in (own.kind, "use"))):
        return telling[0]
    # Such as "Failure rate per hour (×10⁻⁶)". The part that says "per" goes last.
    parts = filter(None, (loose, *telling))
    return " ".join(sorted(parts, key=lambda part: any(t.sign == "/" for t in _tokens(part))))


def _tells(note: str, kind: Kind) -> bool:
    unit = find_unit(note)
    related = unit and unit.kind in (*_RELATED[kind], "mtbf")
    return bool(related or _span(note, kind)) or note.lower() in ("k", "m")


def scales(text: str) -> bool:
    """Whether a remark on a probability would change it, as `×10⁻³` would and `1 year` not."""
    return bool(_span(text, "share"))


@functools.lru_cache(maxsize=4096)
def name_in_label(label: str) -> str:
    """A label less its unit: `MTBF` of `MTBF (h)`, `MTBF in years` or `MTBF, shifts`."""
    name = without_brackets(label)
    for gap in re.finditer(r"[\s_,:]+|(?=[/%×])", name):
        if gap.start() and (_is_unit(name[gap.end() :])):
            return re.sub(r"\s(in|en|em|w)$", "", name[: gap.start()])
    return name.removesuffix(_introduced(name)).strip(", ").removesuffix(" in")


def _is_unit(text: str) -> bool:
    """Also the `/mm` of `x/mm`, and a multiple such as `1000 h`."""
    return bool(
        find_unit(text) or find_unit(text.removeprefix("/")) or _span(text, "time")[:1].isdigit()
    )


def _is_remark(note: str, kind: Kind) -> bool:
    """A symbol, a word such as `cumulative`, or the number of a footnote."""
    text = _normal(note)
    if len(text) > 2 and all(token.sign == "-" for token in _tokens(note)):
        return True
    if kind == "rate" and text in ("mtbf", "mttf"):
        return False
    return text.replace(" ", "").replace("_", "") in _SYMBOLS or bool(
        re.fullmatch(r"\d?|\*+", text)
    )


def _introduced(name: str) -> str:
    """The last words of `Time in shifts`, `Time, shifts` or `Rate per shift`."""
    if not (match := _INTRODUCED.search(name)):
        return ""
    last = _normal(match[1]).split()[-1:]
    return "" if {*spellings.CIRCUMSTANCES.split(), *_SYMBOLS}.issuperset(last) else match[1]


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """`10 h` gives `10` and `h`. A cell with no unit after a number stays as it is."""
    if not isinstance(cell, str) or len(cell) >= 80 or not cell.strip("0123456789.,"):
        return cell, ""
    if not (match := _WITH_UNIT.fullmatch(cell)):
        return cell, ""
    # The + of "120 h+" marks a unit that is still working, and stays with the number.
    return (f"{match[1]}+", match[2].rstrip("+ ")) if match[2][-1] == "+" else (match[1], match[2])
