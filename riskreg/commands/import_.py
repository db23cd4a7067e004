"""Store worksheets, models or data sets in a project, which is created if it is new."""

import argparse
from pathlib import Path

from riskreg import limits
from riskreg.commands._database import database, set_up_django
from riskreg.commands._output import add_json_flag, print_json, print_progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    set_up_django()
    from riskreg.documents.tables import add_read_flags
    from riskreg.projects.registry import importers

    parser.add_argument("files", metavar="FILE", nargs="+", type=Path)
    parser.add_argument("--project", metavar="KEY", required=True, help="made if it is new")
    parser.add_argument("--dry-run", action="store_true", help="say what would be stored")
    parser.add_argument("--kind", choices=list(importers()), help="what the files hold")
    add_read_flags(parser)
    add_json_flag(parser)
    for importer in importers().values():
        importer.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from django.db import transaction

    from riskreg.documents.tables import read_options
    from riskreg.documents.text import render_text
    from riskreg.projects.importing import Source, read_sources
    from riskreg.projects.models import Project

    for path in args.files:
        with path.open("rb") as file:
            limits.for_import(file.read(64)).check(path.stat().st_size / limits.MB, path.name)
    sources = [Source(path.name, path.read_bytes()) for path in args.files]
    options = vars(args) | vars(read_options(args))
    with database():
        project = Project.objects.filter(key__iexact=args.project).first()
        project = project or Project(key=args.project, name=args.project)
        pending = read_sources(project, sources, options)
        for importer, parsed in () if args.json else pending.readings:
            print(render_text(importer.preview(parsed)), end="\n\n")
        with transaction.atomic():
            stored = pending.store(print_progress)
            transaction.set_rollback(args.dry_run)
    if args.json:
        print_json(pending.as_json(stored, args.dry_run))
        return 0
    for result in stored:
        print(result.summary)
    if args.dry_run:
        print("Dry run: nothing was stored.")
    return 0
