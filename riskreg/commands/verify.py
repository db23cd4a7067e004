"""Check a project's baselines and history, and recompute its results. Exits 1 on a mismatch."""

import argparse

from riskreg.commands._database import database, find_project
from riskreg.commands._output import add_json_flag, print_json, print_progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("key", metavar="KEY", help="the project")
    parser.add_argument(
        "--digest", default="", help="an approved baseline's, or the SHA-256 of its signed PDF"
    )
    parser.add_argument(
        "--reprint", action="store_true", help="print each signed report again, and compare"
    )
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    with database():
        from riskreg.audit.baselines.present import verification_table, verification_verdict
        from riskreg.audit.baselines.verifying import verify
        from riskreg.documents.text import render_text

        project = find_project(args.key)
        verification = verify(project, print_progress, args.digest.strip(), args.reprint)
    if args.json:
        print_json({"project": project.key, **vars(verification)})
    else:
        print(render_text([verification_table(verification), *verification_verdict(verification)]))
    return 0 if verification.passed else 1
