import re
from xml.etree import ElementTree

from riskreg import i18n
from riskreg.documents import charts
from riskreg.documents.blocks import Cell, Column, Facts, Figure, Heading, Notice, Table, Text
from riskreg.documents.html import render_html
from riskreg.documents.sketch import Sketch
from riskreg.documents.svg import render_svg
from riskreg.documents.text import render_text

HOSTILE = '<script>alert("x")</script>\x00&'
SVG = "{http://www.w3.org/2000/svg}"


def parsed(blocks):
    return ElementTree.fromstring(f"<main>{render_html(blocks).replace('<br>', '<br/>')}</main>")


def test_text_stays_text_in_every_block():
    chart = charts.bar_chart([charts.Bar(HOSTILE, 1, colour='" onload="x', link='/a"b')])
    table = Table([Column(HOSTILE, group=HOSTILE)], [[Cell(HOSTILE, colour='"x')]], HOSTILE)
    page = parsed(
        [Heading(HOSTILE), Text(HOSTILE), Notice(HOSTILE), Facts([(HOSTILE, HOSTILE)], HOSTILE)]
        + [table, Figure(chart, HOSTILE)]
    )
    assert not [element for element in page.iter() if element.tag.endswith(("script", "style"))]
    attributes = {name for element in page.iter() for name in element.attrib}
    assert not attributes & {"style", "id", "onload", "bgcolor"}
    assert page.find(".//td").text == HOSTILE.replace("\x00", " ")


def test_only_relative_and_http_links_are_followed():
    links = ["/p/1?a=b", "https://example.org", "?s=1", "javascript:alert(1)", " data:text/html,x"]
    page = parsed([Table([Column("A")], [[Cell("x", link=link)] for link in links])])
    assert [a.get("href") for a in page.iter("a")] == links[:3]


def test_numbers_colours_and_hidden_columns():
    columns = [Column("Id", hidden=True), Column("P", "probability"), Column("Level")]
    page = parsed([Table(columns, [[7, 1e-5, Cell("High", colour="#800000")], [8, None]])])
    assert [(td.text, td.attrib) for td in page.iter("td")] == [
        ("1.000e-5", {"class": "num"}),
        ("High", {"class": "on-dark", "bgcolor": "#800000"}),
        ("—", {"class": "num"}),
        (None, {}),
    ]


def test_stored_messages_are_translated_and_users_text_is_not(monkeypatch):
    monkeypatch.setattr(i18n, "_translate", {"Fan": "Ventilator"}.get)
    assert render_html([Text(i18n.Message("Fan")), Text("Fan")]) == "<p>Ventilator</p>\n<p>Fan</p>"


def test_svg_keeps_positions_and_names_its_nodes():
    sketch = Sketch(100, 50)
    with sketch.node("pump", "Feed pump", "/pump", kind="basic"):
        sketch.rect(10, 5, 30, 20)
    svg = ElementTree.fromstring(render_svg(sketch.drawing, "Plant"))
    top = float(svg.get("viewBox").split()[1])
    rect = svg.find(f".//{SVG}rect")
    assert (float(rect.get("x")), float(rect.get("y")) - top) == (10, 5)
    assert svg.get("aria-label") == "Plant"
    assert svg.find(f"{SVG}g").attrib == {"data-node": "pump", "data-kind": "basic"}


def test_terminal_table_wraps_without_losing_words_or_passing_on_escapes():
    words = [f"word{n}" for n in range(60)]
    table = Table([Column("Text"), Column("N")], [[" ".join(words), 12345], ["\x1b[2J", 1]])
    text = render_text([table], width=50)
    assert max(map(len, text.splitlines())) <= 50
    assert re.findall(r"word\d+", text) == words
    assert "12,345" in text and "\x1b" not in text
