"""How a file becomes records: recognise it, read it, show what was read, then store it."""

import argparse
import itertools
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Notice, Section
from riskreg.documents.tables import Note, ReadOptions, read_book
from riskreg.documents.tables.sheets import Book
from riskreg.errors import InputError
from riskreg.i18n import Message
from riskreg.progress import Progress, no_progress
from riskreg.projects import registry
from riskreg.projects.entry.controls import notices_with_controls, with_controls
from riskreg.projects.models import Project
from riskreg.projects.records.changes import change

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise as Label

Parsed = TypeVar("Parsed")
# What the user chose, as JSON values. The keys of `ReadOptions` are common to all importers.
Options = Mapping[str, Any]
_RELEASE = re.compile(r"riskreg \d+\.\d+\S*")


@dataclass
class Source:
    """One file. It is parsed as a table once, however many importers look at it."""

    name: str
    data: bytes
    _books: dict[ReadOptions, Book | InputError] = field(default_factory=dict, repr=False)

    def book(self, options: Options) -> Book:
        chosen = table_options(options)
        if chosen not in self._books:
            try:
                self._books[chosen] = read_book(self.data, self.name, chosen)
            except InputError as error:
                self._books[chosen] = error
        if isinstance(found := self._books[chosen], InputError):
            raise found
        return found


def table_options(options: Options) -> ReadOptions:
    return ReadOptions(**{f.name: options.get(f.name) or "" for f in fields(ReadOptions)})


@dataclass(frozen=True)
class Stored:
    summary: str  # what was added, changed or already there, in a sentence
    url: str = ""  # where to look at it


class Importer(ABC, Generic[Parsed]):
    key: str
    title: "Label"
    takes_several = False  # whether several files make one model; otherwise each is read alone
    makes_project = False  # whether `store` fills an empty project that has no built-in libraries
    preview_template = ""  # extends projects/import_preview.html
    form_needs_reading = True  # whether `options_form` is built from a first reading

    @abstractmethod
    def confidence(self, source: Source, options: Options) -> float:
        """From 0 (not this kind) to 1 (certainly). Quick; may let `source.book` raise."""

    @abstractmethod
    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Parsed:
        """Parse and validate, writing nothing. `project` is None when it does not exist yet."""

    @abstractmethod
    def preview(self, parsed: Parsed) -> Sequence[Block]:
        """How the file was read, with every warning. Shown on the page and by the command."""

    @abstractmethod
    def store(self, project: Project, parsed: Parsed, progress: Progress) -> Stored:
        """Runs inside one `change`. Storing the same file twice must add nothing."""

    def has_own_sheet(self, source: Source, options: Options) -> bool:
        """Whether it reads back a sheet of an export, whichever importer reads the others."""
        return False

    def warnings(self, parsed: Parsed) -> Sequence[Note]:
        """The preview's warnings, for `--json`."""
        return ()

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        """Flags of `riskreg import`. Each arrives in the options under its `dest`."""

    def options_form(self, parsed: Parsed | None, project: Project, data: Any) -> forms.Form | None:
        """Corrections on the preview page. Its `cleaned_data` joins the options."""
        return None

    def page_context(self, parsed: Parsed) -> dict[str, Any]:
        """What `preview_template` shows."""
        return {"content": notices_with_controls(self.preview(parsed)), "can_store": True}

    def blank(self) -> Sequence[Section]:
        """The sheets of a blank template, for an importer of tables."""
        return ()


class ResultsImporter(Importer[str]):
    """For a project's own workbook of results. Read as data, they would be stored a second time."""

    key = "results"
    title = gettext_lazy("Workbook of results")

    def confidence(self, source: Source, options: Options) -> float:
        """Whether a sheet names the release and this project, as an export's About sheet does."""
        try:
            sheets = source.book({**options, "sheet": ""}).sheets
        except InputError:
            return 0
        for sheet in sheets[1:]:
            cells = {cell for row in sheet.rows[:40] for cell in row if isinstance(cell, str)}
            if options.get("project") in cells and any(map(_RELEASE.fullmatch, cells)):
                return 1
        return 0

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> str:
        return self.note()

    def note(self) -> str:
        return _(
            "Of a project's own workbook, only the worksheets and the gates and events are read "
            "back. To import another of its tables, copy that to a file of its own."
        )

    def preview(self, parsed: str) -> Sequence[Block]:
        return [Notice(parsed, "info")]

    def warnings(self, parsed: str) -> Sequence[Note]:
        return [Note("", parsed)]

    def store(self, project: Project, parsed: str, progress: Progress) -> Stored:
        return Stored(f"{_('Nothing was imported.')} {parsed}")


RESULTS = ResultsImporter()


def group_by_importer(
    sources: Sequence[Source], options: Options
) -> list[tuple[Importer[Any], list[Source]]]:
    """Each importer with the files that it reads in one go, in the order given."""
    groups: list[tuple[Importer[Any], list[Source]]] = []
    for source in sources:
        main = recognise(source, options)
        for importer in (main, *_readers_of_other_sheets(source, options, main)):
            joined = next((f for i, f in groups if i is importer and i.takes_several), None)
            if joined is None:
                groups.append((importer, [source]))
            else:
                joined.append(source)
    return groups


def _readers_of_other_sheets(
    source: Source, options: Options, main: Importer[Any]
) -> list[Importer[Any]]:
    others = [] if options.get("kind") else registry.importers().values()
    try:
        return [i for i in others if i is not main and i.has_own_sheet(source, options)]
    except InputError:  # it is no table
        return []


def recognise(source: Source, options: Options) -> Importer[Any]:
    # Data that is given a name of its own is meant as a copy.
    is_export = not options.get("name") and RESULTS.confidence(source, options)
    importers = registry.importers()
    if kind := options.get("kind"):
        importers = {kind: importers[kind]}
    if is_export:
        marked = (i for i in importers.values() if i.confidence(source, options) == 1)
        own = (i for i in importers.values() if i.has_own_sheet(source, options))
        return next(itertools.chain(marked, own), RESULTS)
    if kind:
        return importers[kind]
    scores, unreadable = {}, None
    for key, importer in importers.items():
        try:
            scores[key] = importer.confidence(source, options)
        except InputError as error:
            unreadable = unreadable or error
        if scores.get(key) == 1:
            break
    if any(scores.values()):
        return importers[max(scores, key=lambda key: scores[key])]
    kinds = ", ".join(str(importer.title) for importer in importers.values())
    message = _("its headers match nothing that can be imported (%(kinds)s)") % {"kinds": kinds}
    raise unreadable or InputError(message, source.name)


without_flags = with_controls  # its name in 0.1.0


def reason(names: Iterable[str]) -> Message:
    return Message("Import %(files)s", files=", ".join(names))


@dataclass(frozen=True)
class Pending:
    """Files that have been read, and wait to be stored."""

    project: Project
    names: Sequence[str]
    readings: Sequence[tuple[Importer[Any], Any]]

    def store(self, progress: Progress = no_progress) -> list[Stored]:
        """As one change, which also makes the project if that is new."""
        with change(reason(self.names)):
            if self.project.pk is None:
                self.project.save(seed=not any(i.makes_project for i, _parsed in self.readings))
            return [i.store(self.project, parsed, progress) for i, parsed in self.readings]

    def as_json(self, stored: Sequence[Stored], dry_run: bool) -> dict[str, Any]:
        imports = [
            {"kind": importer.key, "summary": result.summary, "warnings": importer.warnings(parsed)}
            for (importer, parsed), result in zip(self.readings, stored, strict=True)
        ]
        return {"project": self.project.key, "dry_run": dry_run, "imports": imports}


def read_sources(project: Project, sources: Sequence[Source], options: Options) -> Pending:
    """`project` may be one that is not saved yet."""
    options = {**options, "project": project.key}
    readings = [
        (importer, importer.read(files, options, project if project.pk else None))
        for importer, files in group_by_importer(sources, options)
    ]
    return Pending(project, [source.name for source in sources], readings)


def import_sources(
    project: Project, sources: Sequence[Source], options: Options, progress: Progress = no_progress
) -> list[Stored]:
    return read_sources(project, sources, options).store(progress)
