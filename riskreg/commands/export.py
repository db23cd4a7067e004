"""Write a project as a workbook (.xlsx), an Open-PSA model (.xml) or an archive (.zip)."""

import argparse

from riskreg.commands._files import add_file_arguments, write_project


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)


def run(args: argparse.Namespace) -> int:
    return write_project(args)
