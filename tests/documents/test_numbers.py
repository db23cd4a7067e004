"""The oracle reads the printed text back as an exact fraction."""

import random
import re
from fractions import Fraction

import pytest

from riskreg.documents.blocks import Cell, Column, Table
from riskreg.documents.html import render_html
from riskreg.documents.numbers import format_bounds, format_value
from riskreg.documents.text import render_text

SLACK = Fraction(1, 10**15)


def read(text):
    if text.endswith("%"):
        return read(text[:-1]) / 100
    return 1 - read(text[4:]) if text.startswith("1 − ") else Fraction(text.replace(",", ""))


def column(values, kind="probability"):
    table = Table([Column("x", kind)], [[value] for value in values])
    texts = re.findall(r"<td[^>]*>(.*?)</td>", render_html([table]).replace("&lt;", "<"))
    assert texts == [line.strip() for line in render_text([table]).splitlines()[2:]]
    return texts


@pytest.mark.parametrize(
    ("value", "kind", "text"),
    [
        (0.549512, "probability", "0.5495"),
        (0.120003, "probability", "0.1200"),
        (0.1 + 0.2, "probability", "0.3"),
        (0.951234, "probability", "0.95123"),
        (0.99954123, "probability", "0.9995412"),
        (1 - 1.23456e-7, "probability", "1 − 1.235e-7"),
        (9.99996e-4, "probability", "9.99996e-4"),
        (0.99954123, "percent", "99.95412%"),
        (0.07, "percent", "7%"),
        (1 - 2e-16, "percent", "100%"),
        (1.00023456, "number", "1.0002346"),
        (1 + 2e-16, "number", "1"),
        (26013.7, "number", "26,010"),
        (26298.0, "number", "26,298"),
        (-9999.96, "number", "-10,000"),
        (-0.0, "number", "0"),
        (2.5e12, "number", "2.500e12"),
        (5e-324, "probability", "4.941e-324"),
    ],
)
def test_examples(value, kind, text):
    assert format_value(value, kind) == text


@pytest.mark.parametrize("kind", ["number", "probability", "percent"])
def test_a_figure_has_four_digits_and_four_of_its_distance_from_one(kind):
    chance = random.Random(kind)
    for _ in range(2000):
        small = 10 ** chance.uniform(-12, -0.1)
        text = format_value(small, kind)
        assert abs(read(text) / Fraction(small) - 1) <= Fraction(5, 10**4)
        digits = re.sub(r"e.*|\D", "", text).lstrip("0")
        near_a_round_value = any(
            abs(small / mark - 1) < 1e-4 for mark in (10**-n for n in range(13))
        )
        assert len(digits) == 4 or near_a_round_value or 0.0099 < small < 0.0101, text
        distance = 10 ** chance.uniform(-8, -2.1)
        shown = 1 - read(format_value(1 - distance, kind))
        assert abs(shown / Fraction(distance) - 1) <= Fraction(501, 10**6)


@pytest.mark.parametrize("kind", ["number", "probability", "percent"])
def test_rounding_keeps_a_figure_on_its_side_of_a_limit(kind):
    chance = random.Random(kind)
    for _ in range(2000):
        limit = float(f"{10 ** chance.uniform(-8, 0):.{chance.randint(1, 6)}g}")
        value = limit * (1 + chance.choice([-1, 1]) * 10 ** chance.uniform(-10, -3))
        shown = read(format_value(value, kind, limits=[limit]))
        assert (shown > Fraction(repr(limit))) == (value > limit) and shown != Fraction(repr(limit))
        assert read(format_value(limit, kind, limits=[limit])) == Fraction(repr(limit))


def test_a_probability_stays_in_its_sil_band():
    chance = random.Random(1)
    for _ in range(500):
        ceiling = Fraction(1, 10 ** chance.randint(0, 5))
        value = float(ceiling) * (1 - 10 ** chance.uniform(-10, -3))
        assert read(format_value(value, "probability")) < ceiling


def test_bounds_are_rounded_outwards():
    chance = random.Random(2)
    for _ in range(1000):
        ends = [10 ** chance.uniform(-9, 0) for _ in range(2)]
        low, high = sorted(ends if chance.random() < 0.7 else [1 - end for end in ends])
        shown = [read(text) for text in format_bounds(low, high)]
        assert low * 0.999 < shown[0] <= low + SLACK and high - SLACK <= shown[1] < high * 1.001


def test_a_column_has_one_notation():
    assert column([0.00205142, 4.59e-4, 0.0, None]) == ["2.051e-3", "4.590e-4", "0", "—"]
    assert column([0.00205142, 0.9999987654]) == ["0.002051", "0.999998765"]
    assert column([0.95, 0.9999987654]) == ["1 − 5.000e-2", "1 − 1.235e-6"]
    assert column([0.99954123, 1e-5]) == ["9.995412e-1", "1.000e-5"]
    assert column([0.5, 2.5e-6, 1e-9], "percent") == ["50%", "0.00025%", "< 0.0001%"]
    chance = random.Random(3)
    for _ in range(100):
        texts = column([10 ** chance.uniform(-4, 3) for _ in range(4)], "auto")
        assert len({"e" in text for text in texts}) == 1


def test_different_quantities_in_a_column_keep_their_own_notation():
    cells = [Cell(1.5, "number"), Cell(2e-5, "number")]
    cells += [Cell(0.02, "probability"), Cell(2e-5, "probability")]
    assert column(cells, "auto") == ["1.5", "2.000e-5", "2.000e-2", "2.000e-5"]
