import io
import random
import re

import pytest
from pypdf import PdfReader

from riskreg.documents.blocks import Cell, Column, Section, Table
from riskreg.documents.front import Front
from riskreg.documents.pdf import render_pdf

COLUMNS = [Column("Item"), Column("Mode"), Column("Cause")]


def printed(rows):
    sections = [Section("Form", [Table(COLUMNS, rows)], landscape=True)]
    reader = PdfReader(io.BytesIO(render_pdf(sections, Front("Plant"))))
    return [page for page in reader.pages if "Cause" in page.extract_text()]


def test_equal_cells_merge_only_within_one_record():
    records = [(1, 1), (1, 1), (1, 2), (2, 3), (2, 3)]
    rows = [[Cell("pump", record=i), Cell("leaks", record=m), "wear"] for i, m in records]
    (page,) = printed(rows)
    assert [page.extract_text().count(word) for word in ("pump", "leaks", "wear")] == [2, 3, 5]


def test_different_values_of_one_record_stay_apart():
    (page,) = printed([[Cell(word, record=1), "", ""] for word in ("pump", "valve")])
    assert "pump" in page.extract_text() and "valve" in page.extract_text()


def test_a_merged_cell_is_repeated_once_on_each_page():
    pages = printed([[Cell("pump", record=1), "", f"c{n}x"] for n in range(100)])
    assert len(pages) > 2
    assert all(page.extract_text().count("pump") == 1 for page in pages)


@pytest.mark.parametrize("seed", range(6))
def test_no_line_is_lost_overprinted_or_off_the_page(seed):
    chance = random.Random(seed)
    words = []

    def text():
        lines = [f"w{len(words) + n}x" for n in range(chance.choice([1, 1, 2, 4, 9, 14, 70]))]
        words.extend(lines)
        return "\n".join(lines)

    rows = []
    for i in range(4):
        item = Cell(text(), record=i)
        for m in range(chance.randint(1, 3)):
            mode = Cell(text(), record=(i, m))
            rows += [[item, mode, text()] for _ in range(chance.randint(1, 4))]
    found = set()
    for page in printed(rows):
        places = []

        def visit(line, _matrix, at, _font, _size, places=places):
            found.update(re.findall(r"w\d+x", line))
            if line.startswith("w"):
                places.append((round(at[4]), at[5]))

        page.extract_text(visitor_text=visit)
        places.sort()
        assert all(y > 48 for _x, y in places)
        pairs = zip(places, places[1:], strict=False)
        assert all(b[1] - a[1] > 8 for a, b in pairs if a[0] == b[0])
    assert found == set(words)
