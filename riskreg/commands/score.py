"""Score an FMEA worksheet, with no database.

Reads xlsx, xlsm, xls, ods, csv or tsv, works out RPN and Action Priority, and ranks the rows.
"""

import argparse

from riskreg.commands._output import add_json_flag, print_json
from riskreg.documents.tables import read_path
from riskreg.fmea.parsing import overrides, present, read_worksheets


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add_json_flag(parser)
    overrides.add_flags(parser)


def run(args: argparse.Namespace) -> int:
    from riskreg.documents.text import render_text

    given = overrides.from_flags(args)
    reading = read_worksheets(read_path(args.file, given.file), given)
    if args.json:
        print_json(present.as_json(reading))
    else:
        print(render_text(present.as_blocks(reading)))
    return 0
