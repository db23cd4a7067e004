"""Odd but legal blocks, through every renderer."""

import datetime
import io
import random
from xml.etree import ElementTree

import openpyxl
import pytest
from django.utils.translation import gettext_lazy
from pypdf import PdfReader

from riskreg.documents import blocks as b
from riskreg.documents.front import Front, Signature
from riskreg.documents.html import render_html
from riskreg.documents.numbers import format_probability, format_value
from riskreg.documents.pdf import render_pdf
from riskreg.documents.sketch import Sketch
from riskreg.documents.text import render_text
from riskreg.documents.workbook import render_workbook

TEXTS = ["", " ", "\n\n", "x" * 300, "a b " * 150, "\x00\ud800", "zero\u200bwidth", "&P'[]", "=1"]
VALUES = [None, 0, -1.5, 10**30, float("inf"), True, datetime.date(2026, 1, 1), gettext_lazy("No")]


def random_block(rng):
    def text():
        return rng.choice(TEXTS)

    def value():
        found = rng.choice(TEXTS + VALUES)
        return rng.choice([found, b.Cell(found, "probability", rng.choice(["#101010", "red"]))])

    count = rng.choice([0, 1, 3, 25])
    columns = [b.Column(text(), group=text()[:9], hidden=rng.random() < 0.2) for _ in range(count)]
    rows = [[value() for _ in range(rng.randint(0, count))] for _ in range(rng.randrange(3))]
    picture = Sketch(*rng.choice([(0, 0), (9000, 20), (20, 9000)]))
    picture.text(0, 0, text())
    return rng.choice(
        [
            b.Heading(text(), rng.randint(1, 3)),
            b.Text(text()),
            b.Notice(text()),
            b.Facts([(text(), value()) for _ in range(rng.randrange(5))], text()),
            b.Table(columns, rows, text(), text()),
            b.Table(columns, rows),
            b.Figure(picture.drawing, text()),
        ]
    )


@pytest.mark.parametrize("seed", range(12))
def test_every_renderer_writes_a_sound_file_that_reaches_the_end(seed):
    rng = random.Random(seed)
    blocks = [*(random_block(rng) for _ in range(6)), b.Text("Finis")]
    sections = [b.Section(rng.choice(TEXTS), blocks, seed % 2)]
    front = Front(*rng.choices(TEXTS, k=2), signatures=[Signature(rng.choice(TEXTS))])
    page = ElementTree.fromstring(f"<main>{render_html(blocks).replace('<br>', ' ')}</main>")
    assert page[-1].text == "Finis" and render_text(blocks, 80).endswith("Finis")
    printed = "".join(
        p.extract_text() for p in PdfReader(io.BytesIO(render_pdf(sections, front))).pages
    )
    assert "Finis" in printed and "□" not in printed
    sheet = openpyxl.load_workbook(io.BytesIO(render_workbook(sections, front))).active
    assert "Finis" in [cell.value for cell in sheet[sheet.max_row]]


def test_rounding_never_turns_a_probability_into_certainty_or_unknown_into_zero():
    assert [format_probability(p) for p in (1 - 1e-9, 1e-300, 0.00127691, None)] == [
        *("1 − 1.000e-9", "1.000e-300", "0.001277", "—")
    ]
    assert format_value(float("nan"), "integer") == "—"
    shares = [format_value(share, "percent") for share in (0.99999, 0.9999996, 0.99512, 1, -0.0)]
    assert shares == ["99.999%", "99.99996%", "99.512%", "100%", "0%"]
