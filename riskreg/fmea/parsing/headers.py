"""Finds the header rows of each FMEA table on a sheet, and the label of each column."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from riskreg.documents.tables import Cell, Sheet, text_of
from riskreg.fmea.parsing.roles import EFFECTS, RATINGS, WEAK, guess_role
from riskreg.fmea.parsing.vocabulary import Meaning, meaning

_MOST_ROWS = 6  # of one header: group labels, then a word stacked one letter to a row
_GROUP_ROWS = 2  # of group labels that may stand above the row with the main labels
_MOST_TRIES = 600  # rows whose words are looked up, which is slow; after that only repeats count
_FEWEST_LABELS = 2  # in a header row; one text alone is a title or a heading
_FEWEST_LATER_LABELS = 3  # under an earlier header, where users' sentences hold a keyword or two
_FEWEST_SURE_LABELS = 4  # main labels that make a row part of the header, whatever else it holds
_FEWEST_LETTERS = 3  # one-letter labels that make a full set of ratings, as S, O and D do
_FEWEST_SIGNS = 2  # columns of ratings, effects or causes that must back up a weak label
_FEWEST_REGISTER_SIGNS = 3  # the same under the label `Risk`, which many other tables have too
_TEXTS_PER_NUMBER = 3  # in a header row, at least; a row of data has more numbers than that
_REPEATED_SHARE = 0.6  # of a row's texts were labels before; a repeat may change a few
_LABEL_SHARE = 0.5  # of a row's texts must look like labels; the rest may be the user's own
_LONGEST_CODE = 2  # characters; such a label, like `S` or `No`, is also common in the data
_TITLE_LABEL_LENGTH = 25  # characters within which a colon marks a title block's `Label: value`
_LINK = re.compile(r"of|and|de|des|du|da|do|und|&|/", re.IGNORECASE)
_COUNTED = re.compile(r"\w{3} #?(\d+|[A-Z])$")  # `Failure 1` or `Cause A`
_CORE = {"item", "function", "failure_mode", "cause", "rpn", "mode_ratio", *EFFECTS, *RATINGS}


@dataclass(frozen=True)
class Header:
    top: int
    bottom: int  # included
    labels: dict[int, tuple[str, ...]]  # by column, from the group label down to the column's own
    covered: frozenset[int] = frozenset()  # columns whose own label is merged in from the left


def find_headers(sheet: Sheet) -> list[Header]:
    headers: list[Header] = []
    seen: set[Cell] = set()
    floor = tries = 0
    for n, row in enumerate(sheet.rows):
        if n < floor:
            continue
        if not (seen and len(seen.intersection(row)) >= _FEWEST_LATER_LABELS):
            if tries > _MOST_TRIES or not _is_wordy(row):
                continue
            tries += 1
        enough = _FEWEST_LATER_LABELS if headers else _FEWEST_LABELS
        if len(_core(row, plain=bool(headers))) < enough and not _repeats(row, seen):
            continue
        header = _grow(sheet, n, floor)
        if _is_fmea(header) and not (headers and _is_placeholder(header, headers[-1])):
            headers.append(header)
            floor = header.bottom + 1
            seen |= {t for path in header.labels.values() for t in path if len(t) > _LONGEST_CODE}
    return headers


def header_at(sheet: Sheet, top: int, bottom: int) -> Header:
    """The labels of the given rows, with group labels spread over their columns."""
    grid = [[text_of(cell) for cell in row] for row in sheet.rows[top : bottom + 1]]
    merges = [m for m in sheet.merges if m.bottom >= top and m.top <= bottom]
    for merge in (m for m in merges if m.top < len(sheet.rows) and m.left < sheet.width):
        text = text_of(sheet.rows[merge.top][merge.left])
        for column in range(merge.left, min(merge.right + 1, sheet.width)):
            grid[max(merge.top - top, 0)][column] = text
    if not any(merge.right > merge.left for merge in merges):
        _spread_groups(grid)
    paths = (
        _join_phrases(_join_letters([row[n] for row in grid if row[n]])) for n in range(sheet.width)
    )
    labels = {n: path for n, path in enumerate(paths) if path}
    spanned = (n for m in merges for n in range(m.left + 1, min(m.right + 1, sheet.width)))
    return Header(
        top, bottom, labels, frozenset(n for n in spanned if labels.get(n) == labels.get(n - 1))
    )


def readings_of(path: tuple[str, ...]) -> Iterator[tuple[Meaning, Meaning]]:
    """Ways to read a column's labels as (label, group), from its own label upwards."""
    for cut in range(len(path) - 1, -1, -1):
        group = Meaning(tuple(idea for text in path[:cut] for idea in meaning(text).ideas))
        if cut == len(path) - 1 and cut:
            split = meaning(" ".join(path[-2:]))  # "Failure" over "Mode"
            if split.has("mode") and not any(meaning(text).has("mode") for text in path[-2:]):
                yield split, Meaning()
        yield meaning(path[cut]), group


def _texts(row: list[Cell]) -> list[str]:
    return [cell for cell in row if isinstance(cell, str) and not cell.isdecimal()]


def _numbers(row: list[Cell]) -> int:
    return len(row) - row.count(None) - len(_texts(row))


def _is_wordy(row: list[Cell]) -> bool:
    return len(_texts(row)) >= max(_FEWEST_LABELS, _TEXTS_PER_NUMBER * _numbers(row))


def _repeats(row: list[Cell], seen: set[Cell]) -> bool:
    fewest = max(_FEWEST_LATER_LABELS, len(_texts(row)) * _REPEATED_SHARE)
    return len(seen.intersection(row)) >= fewest


def _core(row: list[Cell], plain: bool = False) -> set[str]:
    """The main roles that a row's cells name. With `plain`, only in words that are all known."""
    labels = [meaning(text) for text in _texts(row) if ": " not in text[:_TITLE_LABEL_LENGTH]]
    roles = {guess_role(m, Meaning(), "empty").role for m in labels if m.plain or not plain}
    letters = {m.letter for m in labels if m.letter and m.letter in "sodgf"}
    return roles & _CORE | (letters if roles & _CORE else set())


def _grow(sheet: Sheet, seed: int, floor: int) -> Header:
    """The header that has row `seed` in it, and starts no higher than row `floor`."""
    last = min(seed + _MOST_ROWS, len(sheet.rows)) - 1
    bottom, edge = seed, _right_edge(sheet, seed)
    while bottom < last:
        skips = bottom + 1 < last and _is_spacer(sheet, bottom + 1)
        if not _continues(sheet, seed, bottom + 1 + skips, edge):
            break
        bottom += 1 + skips
    top = max(range(seed, bottom + 1), key=lambda n: len(_core(sheet.rows[n])))
    while top > max(floor, bottom - _MOST_ROWS) and _is_group_row(sheet, top - 1):
        top -= 1
    return header_at(sheet, top, bottom)


def _is_spacer(sheet: Sheet, n: int) -> bool:
    """An empty row inside a header, just above the one-letter labels of its ratings."""
    letters = {meaning(text).letter for text in _texts(sheet.rows[n + 1])} - {""}
    has_letters = len(letters) >= _FEWEST_LETTERS and not _numbers(sheet.rows[n + 1])
    return has_letters and not any(sheet.rows[n])


def _right_edge(sheet: Sheet, seed: int) -> int:
    """The first empty column past the main labels. Cells beyond it are not in the header."""
    rows = sheet.rows[max(0, seed - _GROUP_ROWS) : seed + _MOST_ROWS]
    last = max((n for n, cell in enumerate(sheet.rows[seed]) if _core([cell])), default=0)
    merged = {
        n
        for m in sheet.merges
        if abs(m.top - seed) <= _GROUP_ROWS
        for n in range(m.left, min(m.right + 1, sheet.width))
    }
    empty = (n for n in range(last, sheet.width) if all(row[n] is None for row in rows))
    return next((n for n in empty if n not in merged), sheet.width)


def _continues(sheet: Sheet, seed: int, n: int, edge: int) -> bool:
    """Whether row `n` is a further row of the header, and not the first row of data."""
    row, highest = sheet.rows[n][:edge], seed - _GROUP_ROWS
    tall = [m for m in sheet.merges if highest <= m.top < n <= m.bottom and m.left < sheet.width]
    labelled = sum(
        bool(meaning(text_of(sheet.rows[m.top][m.left]))) for m in tall if m.top <= seed + 1
    )
    if labelled > _numbers(row):
        return True
    texts = _texts(row)
    letters = sum(len(text) == 1 and bool(meaning(text).letter) for text in texts)
    if letters > _TEXTS_PER_NUMBER * _numbers(row) > 0:
        return not any(
            cell and _names_mode(top) for top, cell in zip(sheet.rows[seed], row, strict=False)
        )
    if len(texts) == 1 == len(texts[0]) and not _numbers(row):  # the end of a stacked word
        return len(text_of(sheet.rows[n - 1][row.index(texts[0])])) == 1
    if len(texts) < _FEWEST_LABELS or _numbers(row):
        return False
    pairs = (pair for above in sheet.rows[seed:n] for pair in zip(above, row, strict=False))
    if any(cell and _names_mode(top) for top, cell in pairs):
        # Text under "Failure mode" is a failure, unless the row has that label too: not "FM-01".
        labels = (text for text in texts if not _COUNTED.search(text) and not text[-1].isdigit())
        return any(_names_mode(text) and meaning(text).plain for text in labels)
    plain = sum(meaning(text).plain or len(text) == 1 for text in texts)
    return plain >= _LABEL_SHARE * len(texts) or len(_core(row, plain=True)) >= _FEWEST_SURE_LABELS


def _names_mode(cell: Cell) -> bool:
    label = meaning(text_of(cell))
    return label.has("mode") and guess_role(label, Meaning(), "text").role == "failure_mode"


def _is_group_row(sheet: Sheet, n: int) -> bool:
    """Whether a row above the main labels belongs to the header, and not to the title block."""
    row = sheet.rows[n]
    tall = (m for m in sheet.merges if m.top == n < m.bottom and m.left < sheet.width)
    if any(guess_role(meaning(text_of(row[m.left])), Meaning(), "empty").role for m in tall):
        return True
    pairs = zip(map(text_of, row), map(text_of, sheet.rows[n + 1]), strict=True)
    if sum(len(top) == 1 == len(under) and (top + under).isalpha() for top, under in pairs) > 1:
        return True  # words stacked one letter to a row
    texts = _texts(row)
    if not texts or _numbers(row) or any(":" in text for text in texts):
        return False
    labels = [meaning(text) for text in texts]
    if len(labels) == 1 and not labels[0].has("after", "before", "risk", "control", *RATINGS):
        return labels[0].plain and row[0] is None and not labels[0].has("title")
    named = sum(bool(set(label.ideas) - {"footer", "number", "date"}) for label in labels)
    return named > _LABEL_SHARE * len(labels) or any(m.plain and m.has("after") for m in labels)


def _spread_groups(grid: list[list[str]]) -> None:
    """Without merges, as in CSV, a group label stands over the first of its columns only."""
    for depth, row in enumerate(grid[:-1]):
        below = [any(lower[n] for lower in grid[depth + 1 :]) for n in range(len(row))]
        for n in range(1, len(row)):
            new_group = depth and grid[depth - 1][n] != grid[depth - 1][n - 1]
            if not row[n] and below[n] and below[n - 1] and len(row[n - 1]) > 1 and not new_group:
                row[n] = row[n - 1]


def _join_letters(path: list[str]) -> tuple[str, ...]:
    """`S` over `e` over `v` is one label. A stack that spells no known word is its first letter."""
    joined: list[str] = []
    for is_letter, group in itertools.groupby(path, key=lambda text: len(text.rstrip(".")) == 1):
        texts = list(group)
        word = "".join(texts)
        is_known = not word.isascii() or meaning(word)
        joined += [word if is_known else word[0]] if is_letter else texts
    return tuple(joined)


def _join_phrases(path: tuple[str, ...]) -> tuple[str, ...]:
    """`Effects of` over `Failure` is one label, and so is `Effects` over `of failure`."""
    joined: list[str] = []
    for text in path:
        if joined and (_LINK.fullmatch(joined[-1].split()[-1]) or _LINK.fullmatch(text.split()[0])):
            joined[-1] += f" {text}"
        else:
            joined.append(text)
    return tuple(joined)


def _is_placeholder(header: Header, last: Header) -> bool:
    """An unrated row such as `Failure A | Effect A | Cause A`, whose words repeat the labels."""
    own = [(n, path[-1]) for n, path in header.labels.items() if n in last.labels]
    count = sum(bool(_COUNTED.search(text)) and text != last.labels[n][-1] for n, text in own)
    return count > _LABEL_SHARE * len(header.labels)


def _is_fmea(header: Header) -> bool:
    """The weaker the label for the failure mode, the more other FMEA columns there must be."""
    guesses = [
        next((g for m in readings_of(path) if (g := guess_role(*m, "empty")).role), None)
        for path in set(header.labels.values())
    ]
    roles = {guess.role for guess in guesses if guess}
    known = sum(any(meaning(text).plain for text in path) for path in header.labels.values())
    if known < _FEWEST_LABELS:
        return False  # sentences, such as the criteria of a legend
    letters = {meaning(path[-1]).letter for path in header.labels.values()} & set("sodgfbaeplzw")
    ratings = max(len(roles.intersection(RATINGS)), len(letters) if len(letters) > 1 else 0)
    chain = ("cause" in roles) + bool(roles.intersection(EFFECTS))
    if any(guess and guess.role == "failure_mode" and guess.strength > WEAK for guess in guesses):
        return bool(chain or ratings or "s" in letters or "mode_ratio" in roles)
    if "failure_mode" in roles:
        return chain + ratings >= _FEWEST_SIGNS
    if any(meaning(path[-1]).ideas == ("risk",) for path in header.labels.values()):
        is_scored = sum(bool(guess and guess.role == "rpn") for guess in guesses) > 1
        if ratings + chain + is_scored + ("action" in roles) >= _FEWEST_REGISTER_SIGNS:
            return True
    has_subject = bool(roles & {"cause", "item", "function"})
    has_chain = chain >= _FEWEST_SIGNS and len(roles) > chain
    return has_subject and (ratings >= _FEWEST_SIGNS or has_chain)
