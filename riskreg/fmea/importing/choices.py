"""What the user has decided about an import, from the preview page or from the command line."""

import argparse
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

from riskreg.codec import from_stored
from riskreg.errors import InputError
from riskreg.fmea.importing.merging import Decisions
from riskreg.fmea.importing.plans import NEW
from riskreg.fmea.models import Worksheet
from riskreg.fmea.parsing import Overrides, overrides
from riskreg.projects.importing import Options, table_options
from riskreg.projects.models import Project


@dataclass(frozen=True)
class Choices:
    """The page stores this in the options, under `fmea`."""

    overrides: Overrides = field(default_factory=Overrides)
    targets: dict[str, str] = field(default_factory=dict)
    conflicts: dict[str, str] = field(default_factory=dict)
    delete: tuple[str, ...] = ()
    save_mapping: bool = False
    ignore_saved: bool = False

    @property
    def decisions(self) -> Decisions:
        return Decisions(self.conflicts, frozenset(self.delete))


def add_flags(parser: argparse.ArgumentParser) -> None:
    overrides.add_flags(parser)
    group = parser.add_argument_group("FMEA worksheets that the project may have already")
    target = group.add_mutually_exclusive_group()
    target.add_argument("--into", metavar="WORKSHEET", help="update the worksheet of this name")
    target.add_argument("--as-new", action="store_true", help="store a worksheet of its own")
    group.add_argument("--conflicts", choices=("site", "file"), help="whose value is kept")
    group.add_argument("--delete-missing", action="store_true", help="delete rows the file lost")
    group.add_argument("--save-mapping", action="store_true", help="for files with this header")
    group.add_argument("--ignore-saved-mapping", action="store_true", help="for this import")


def choices_in(options: Options, project: Project | None) -> Choices:
    if "fmea" in options:
        choices = from_stored(options["fmea"], Choices)
    else:
        choices = _from_flags(options, project) if "as_new" in options else Choices()
    return replace(choices, overrides=replace(choices.overrides, file=table_options(options)))


def _from_flags(options: Options, project: Project | None) -> Choices:
    target = NEW if options["as_new"] else ""
    if name := options["into"]:
        worksheet = (
            Worksheet.objects.filter(project=project, name=name).first() if project else None
        )
        if worksheet is None:
            raise InputError(
                _("the project has no worksheet “%(name)s”") % {"name": name}, "--into"
            )
        target = worksheet.uid.hex
    return Choices(
        overrides.from_flags(argparse.Namespace(**options)),
        targets={"": target},
        conflicts={"": options["conflicts"] or ""},
        delete=("*",) if options["delete_missing"] else (),
        save_mapping=options["save_mapping"],
        ignore_saved=options["ignore_saved_mapping"],
    )
