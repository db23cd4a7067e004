"""What a document says, apart from how it looks.

A result is presented once, as blocks. The same blocks become a page, a PDF, a sheet or terminal
text. All text here is plain: each renderer escapes it, and translates any `i18n.Message`.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from riskreg.documents.numbers import Format, Notation, Value

if TYPE_CHECKING:
    from reportlab.graphics.shapes import Drawing


@dataclass(frozen=True, slots=True)
class Cell:
    """A value with more to say than its column does. Numbers stay numbers in a workbook."""

    value: Value
    format: Format | None = None
    colour: str = ""  # background, as #rrggbb; the text must carry the meaning too
    bold: bool = False
    link: str = ""  # followed on pages only
    # The record that the value belongs to. A PDF merges equal cells of one record down a column.
    record: Hashable = None
    limits: Sequence[float] = ()  # that the value is judged by; rounding keeps it on its side
    notation: Notation = ""  # its column's, unless given


@dataclass(frozen=True)
class Column:
    title: str
    format: Format = "auto"
    width: float = 0  # in characters; 0 fits the content
    group: str = ""  # a band over neighbouring columns that share it
    hidden: bool = False  # carried in workbooks and CSV files, shown nowhere
    choices: Sequence[str | int] = ()  # a drop-down in workbooks
    centred: bool = False  # for ratings and codes
    key: str = ""  # in a hidden row of a workbook, to know the column whatever its title becomes


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[1, 2, 3] = 1  # below the section's own title


@dataclass(frozen=True)
class Text:
    """A paragraph: `lead` for the answer in a sentence, `note` for method and sources."""

    text: str
    style: Literal["body", "lead", "note"] = "body"


@dataclass(frozen=True)
class Notice:
    text: str
    level: Literal["info", "warning", "error"] = "warning"


@dataclass(frozen=True)
class Facts:
    """Labelled values, such as a title block."""

    items: Sequence[tuple[str, Value | Cell]]
    caption: str = ""


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value | Cell]]
    caption: str = ""
    empty: str = ""  # said in place of a table with no rows
    frozen_columns: int = 0  # kept in view when a workbook scrolls sideways


@dataclass(frozen=True)
class Figure:
    drawing: "Drawing"
    caption: str = ""


Block = Heading | Text | Notice | Facts | Table | Figure


@dataclass(frozen=True)
class Section:
    """A chapter of a PDF, or a sheet of a workbook."""

    title: str
    blocks: Sequence[Block]
    landscape: bool = False
