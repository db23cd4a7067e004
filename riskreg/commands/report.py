"""Print a project's report as a PDF."""

import argparse

from riskreg.commands._files import add_file_arguments, write_project
from riskreg.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    if args.output.suffix.lower() != ".pdf":
        raise InputError("the report's name must end in .pdf", str(args.output))
    return write_project(args)
