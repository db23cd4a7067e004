"""What `fit` and `pod` share: naming columns, and saying how a file was read."""

import argparse
import contextlib
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from riskreg.commands._output import add_json_flag
from riskreg.documents.tables import Note, add_column_flag, add_read_flags
from riskreg.errors import InputError

if TYPE_CHECKING:
    from riskreg.documents.blocks import Block


def add_file_arguments(parser: argparse.ArgumentParser, roles: str) -> None:
    parser.add_argument("file", metavar="FILE", help="a workbook or a CSV file")
    add_json_flag(parser)
    group = parser.add_argument_group("reading the file")
    add_column_flag(group, roles)
    add_read_flags(group)


@contextlib.contextmanager
def naming(file: str) -> Iterator[None]:
    """Adds the file's name to an error from the engine, which does not know it."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, ", ".join(filter(None, (file, error.where)))) from None


def all_warnings(notes: Sequence[Note], warnings: Sequence[str], file: str) -> list[Note]:
    return [*notes, *(Note(file, warning) for warning in warnings)]


def print_blocks(blocks: Sequence["Block"], how: Sequence[str], notes: Sequence[Note]) -> None:
    from riskreg.documents.blocks import Heading, Notice, Text
    from riskreg.documents.text import render_text

    read: list[Block] = [Heading("How the file was read"), Text(" ".join(how), "note")]
    print(render_text([*(Notice(f"{n.where}: {n.message}") for n in notes), *blocks, *read]))
