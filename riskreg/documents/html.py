"""Blocks as HTML. It holds no styles, so that it passes a strict content security policy."""

from collections.abc import Iterable, Iterator
from html import escape

from riskreg.documents import colours
from riskreg.documents.blocks import Block, Cell, Facts, Figure, Heading, Notice, Table, Text
from riskreg.documents.cells import (
    as_cell,
    cell_text,
    column_groups,
    numeric_columns,
    plain,
    safe_link,
    shown,
)
from riskreg.documents.numbers import Format


def render_html(blocks: Iterable[Block], level: int = 3) -> str:
    """Escaped HTML. `level` is the rank of the highest heading: 3 gives <h3>."""
    return "\n".join(filter(None, (_block(block, level) for block in blocks)))


def _block(block: Block, level: int) -> str:
    match block:
        case Heading():
            rank = min(6, level + block.level - 1)
            return f"<h{rank}>{_text(block.text)}</h{rank}>"
        case Text():
            style = "" if block.style == "body" else block.style
            return f"<p{_classes(style)}>{_text(block.text)}</p>"
        case Notice():
            return f"<div{_classes('notice', block.level)}>{_text(block.text)}</div>"
        case Facts():
            return _facts(block, level)
        case Table():
            return _table(shown(block))
        case Figure():
            return _figure(block)
    return ""


def _text(text: str) -> str:
    return escape(plain(text)).replace("\n", "<br>")


def _classes(*names: str) -> str:
    return f' class="{escape(" ".join(filter(None, names)))}"' if any(names) else ""


def _content(cell: Cell, kind: Format = "auto") -> str:
    text = _text(cell_text(cell, kind))
    if cell.bold:
        text = f"<strong>{text}</strong>"
    if cell.link and safe_link(cell.link):
        text = f'<a href="{escape(cell.link)}">{text}</a>'
    return text


def _facts(facts: Facts, level: int) -> str:
    caption = _block(Heading(facts.caption, 2), level) if facts.caption else ""
    items = (
        f"<div><dt>{_text(label)}</dt><dd>{_content(as_cell(value))}</dd></div>"
        for label, value in facts.items
    )
    return f'{caption}<dl class="facts">{"".join(items)}</dl>'


def _table(table: Table) -> str:
    if not table.rows and table.empty:
        return f'<p class="empty">{_text(table.empty)}</p>'
    styles = [
        "centred" if column.centred else "num" if numeric else ""
        for column, numeric in zip(table.columns, numeric_columns(table), strict=True)
    ]
    caption = f"<caption>{_text(table.caption)}</caption>" if table.caption else ""
    return (
        f'<div class="table-wrap"><table class="data">{caption}'
        f"<thead>{_header(table, styles)}</thead>\n"
        f"<tbody>{''.join(_rows(table, styles))}</tbody></table></div>"
    )


def _header(table: Table, styles: list[str]) -> str:
    bands = "".join(
        f'<th class="group" scope="colgroup" colspan="{count}">{_text(title)}</th>'
        for title, _first, count in column_groups(table.columns)
    )
    titles = "".join(
        f'<th scope="col"{_classes(style)}>{_text(column.title)}</th>'
        for column, style in zip(table.columns, styles, strict=True)
    )
    return "".join(f"<tr>{row}</tr>" for row in (bands, titles) if row)


def _rows(table: Table, styles: list[str]) -> Iterator[str]:
    for row in table.rows:
        yield "<tr>"
        for item, column, style in zip(row, table.columns, styles, strict=True):
            cell = as_cell(item)
            colour = colours.valid(cell.colour)
            fill = f' bgcolor="{colour}"' if colour else ""
            dark = "on-dark" if colours.ink_on(colour) == colours.WHITE else ""
            yield f"<td{_classes(style, dark)}{fill}>{_content(cell, column.format)}</td>"
        yield "</tr>\n"


def _figure(figure: Figure) -> str:
    from riskreg.documents.svg import render_svg

    caption = f"<figcaption>{_text(figure.caption)}</figcaption>" if figure.caption else ""
    picture = render_svg(figure.drawing, figure.caption)
    return f'<figure class="figure">{picture}{caption}</figure>'
