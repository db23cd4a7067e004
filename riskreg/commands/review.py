"""Cross-check a project's analyses. Exits 1 while findings are open."""

import argparse

from riskreg.commands._database import database, find_project
from riskreg.commands._output import add_json_flag, print_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("key", metavar="KEY", help="the project")
    add_json_flag(parser)


def run(args: argparse.Namespace) -> int:
    with database():
        from riskreg.audit.checks import present
        from riskreg.audit.checks.review import review
        from riskreg.documents.text import render_text

        project = find_project(args.key)
        findings = review(project)
        still_open = sum(finding.is_open for finding in findings)
        if args.json:
            counts = {"open": still_open, "waived": len(findings) - still_open}
            listed = [present.as_json(finding, project.key) for finding in findings]
            print_json({"project": project.key, **counts, "findings": listed})
        else:
            print(
                render_text(list(present.open_blocks(findings))),
                present.verdict(findings),
                sep="\n",
            )
    return 1 if still_open else 0
