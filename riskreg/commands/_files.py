"""Writes a command's output file."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from riskreg.commands._database import database, find_project
from riskreg.commands._output import add_json_flag, print_json, print_progress
from riskreg.errors import InputError


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("key", metavar="KEY", help="the project")
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=Path, required=True, help="the file to write"
    )
    parser.add_argument(
        "--sections", metavar="KEYS", default="", help="only these, separated by commas"
    )
    parser.add_argument(
        "--baseline", metavar="N", default="", help="from this baseline, or the last “approved” one"
    )
    parser.add_argument("--paper", choices=("A4", "Letter"), help="A4 unless given")
    parser.add_argument("--language", choices=("en", "ro"), help="en unless given")
    parser.add_argument(
        "--reprint", action="store_true", help="print an approved baseline anew, not its signed PDF"
    )
    add_json_flag(parser)


def write_project(args: argparse.Namespace) -> int:
    check_folder(args.output)
    with database():
        from django.utils import translation

        from riskreg.audit.report import AuditPrinter
        from riskreg.projects.exporting import Choices, check_choices, export

        project, sections = find_project(args.key), args.sections.replace(",", " ").split()
        choices = Choices(sections, args.paper or "A4", args.baseline)
        extension = args.output.suffix.lower().removeprefix(".")
        with translation.override(args.language or "en"):
            if extension == "pdf" and args.baseline and _wants_another_printing(project, args):
                check_choices(extension, choices)
                data = AuditPrinter().print_anew(project, choices, print_progress)
            else:
                data = export(project, extension, choices, print_progress)
    return write_output(args, data)


def _wants_another_printing(project: Any, args: argparse.Namespace) -> bool:
    """Whether a flag asks for what the baseline's signed report is not."""
    from riskreg.audit.baselines.reports import report_of
    from riskreg.audit.baselines.signing import find_baseline

    report = report_of(find_baseline(project, args.baseline))
    given = {name: value for name in ("paper", "language") if (value := getattr(args, name))}
    return bool(args.reprint or (report and any(getattr(report, n) != given[n] for n in given)))


def check_folder(path: Path) -> None:
    if not path.absolute().parent.is_dir():
        raise InputError("the folder does not exist", str(path))


def write_output(args: argparse.Namespace, data: bytes) -> int:
    from riskreg.documents import unprinted

    with replacing(args.output) as draft:
        draft.write_bytes(data)
    if warning := unprinted.warning(data):
        print(f"Warning: {warning}", file=sys.stderr)
    if args.json:
        print_json(
            {"file": str(args.output), "bytes": len(data)}
            | ({"warnings": [warning]} if warning else {})
        )
    else:
        print(f"Wrote {args.output} ({len(data):,} bytes)")
    return 0


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary file that replaces `path` once complete, so a full disk loses no earlier file."""
    check_folder(path)
    draft = path.with_name(f"{path.name}.part")
    try:
        yield draft
        draft.replace(path)
    except OSError as error:
        raise InputError(error.strerror or str(error), str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
