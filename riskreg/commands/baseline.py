"""List a project's baselines, freeze a new one, or compare two. Approving needs a log-in."""

import argparse
from typing import Any

from riskreg.commands._database import database, find_project
from riskreg.commands._output import add_json_flag, print_json, print_progress
from riskreg.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("key", metavar="KEY", help="the project")
    act = parser.add_mutually_exclusive_group()
    act.add_argument("--freeze", metavar="NAME", help="freeze today's work as a draft")
    act.add_argument(
        "--compare", nargs=2, metavar=("OLD", "NEW"), help="each a number, “approved” or “today”"
    )
    parser.add_argument("--note", default="", help="kept with the new baseline")
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    if args.note and args.freeze is None:
        raise InputError("a note goes with --freeze", "--note")
    with database():
        project = find_project(args.key)
        (_compare if args.compare else _list)(project, args)
    return 0


def _compare(project: Any, args: argparse.Namespace) -> None:
    from riskreg.audit.baselines.comparing import compare
    from riskreg.audit.baselines.present import comparison_blocks
    from riskreg.documents.text import render_text

    comparison = compare(project, *args.compare)
    if args.json:
        print_json(comparison.as_json())
    else:
        print(render_text(list(comparison_blocks(comparison))))


def _list(project: Any, args: argparse.Namespace) -> None:
    from riskreg.audit.baselines import reports, signing
    from riskreg.documents.blocks import Column, Table
    from riskreg.documents.text import render_text

    if args.freeze is not None:
        signing.freeze(project, args.freeze, args.note, print_progress)
    names = "number", "name", "state", "digest"
    baselines = list(signing.listed(project))
    rows = [[b.number, b.name, b.state.value, b.digest] for b in baselines]
    signed = {b.number: report for b in baselines if (report := reports.report_of(b))}
    if args.json:
        facts = {n: {"sha256": r.file, "at_approval": r.at_approval} for n, r in signed.items()}
        listed = [dict(zip(names, row, strict=True), report=facts.get(row[0])) for row in rows]
        print_json({"baselines": listed})
    else:
        columns = [Column(name.capitalize()) for name in names]
        print(render_text([Table(columns, rows, empty="There are no baselines.")]))
        for number, report in signed.items():
            when = "at approval" if report.at_approval else "on first print"
            print(f"Signed report {number}, stored {when}: SHA-256 {report.file}")
