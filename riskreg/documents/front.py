"""What a PDF or a workbook says about itself."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from riskreg.documents.blocks import Cell
from riskreg.documents.numbers import Value


@dataclass(frozen=True)
class Signature:
    """A line to sign. With a name and a date it records an approval already given."""

    role: str
    name: str = ""
    date: datetime.date | None = None
    note: str = ""  # printed in the space for the signature


@dataclass(frozen=True)
class Front:
    """The cover and the page frame. No renderer reads the clock: the date comes from here."""

    title: str
    subtitle: str = ""
    facts: Sequence[tuple[str, Value | Cell]] = ()
    organisation: str = ""
    logo: bytes = b""  # PNG or JPEG
    paper: Literal["A4", "Letter"] = "A4"
    date: datetime.date | None = None
    draft: bool = False
    digest: str = ""  # printed on every page
    signatures: Sequence[Signature] = ()
