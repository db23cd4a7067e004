"""FMEA worksheets, for the upload page and `riskreg import`."""

import argparse
import gc
import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.documents.blocks import Block, Section
from riskreg.documents.tables import Book, Note
from riskreg.errors import InputError
from riskreg.fmea import parsing
from riskreg.fmea.importing import blank, choices, mappings, preview
from riskreg.fmea.importing.forms import CorrectionsForm
from riskreg.fmea.importing.plans import Plan, Planner
from riskreg.fmea.importing.preview import Import
from riskreg.fmea.locks import lock_worksheet
from riskreg.fmea.parsing.exported import ID_TITLE, as_written, find_stamp
from riskreg.fmea.parsing.headers import find_headers
from riskreg.progress import Progress
from riskreg.projects.importing import Importer, Options, Source, Stored
from riskreg.projects.models import Project


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """Python would search a million new tuples for cycles again and again, and find none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _book(source: Source, options: Options) -> Book:
    """An exported CSV file shows its separator beside the id's title, so none is guessed."""
    found = re.match(rb"[^\n]*?([,;\t])%b\1" % ID_TITLE.encode(), source.data[:20_000])
    shown = {"separator": found[1].decode()} if found and not options.get("separator") else {}
    return source.book({**options, **shown})


class WorksheetImporter(Importer[Import]):
    key = "fmea"
    title = gettext_lazy("FMEA worksheet")
    preview_template = "fmea_importing/preview.html"
    form_needs_reading = False

    def confidence(self, source: Source, options: Options) -> float:
        sheets = _book(source, options).sheets
        given = {text.partition("=")[0].strip() for text in options.get("column") or ()}
        if options.get("header_rows") or any(map(find_stamp, sheets)):
            return 1
        if given & {"severity", "occurrence", "detection", "cause", "effect"}:
            return 1  # other importers take --column too, but not these roles
        if "failure_mode" in given or any(map(find_headers, sheets)):
            return 0.9
        project = options.get("project")
        return 0.9 if project and mappings.fits(project, source.book(options)) else 0

    def read(self, sources: Sequence[Source], options: Options, project: Project | None) -> Import:
        (source,) = sources
        book, chosen = as_written(_book(source, options)), choices.choices_in(options, project)
        overrides, saved = chosen.overrides, list[str]()
        if project and not chosen.ignore_saved:
            overrides, saved = mappings.apply(project, book, overrides)
        digest = hashlib.sha256(source.data).hexdigest()
        order = overrides.file.date_order
        planner = Planner(project, book, digest, order, chosen.targets, chosen.decisions)
        with _without_cycle_collection():
            found = parsing.survey(book, overrides)
            if not options.get("previewing"):
                parsing.check_not_empty(found)
            if options.get("into") and len(found.worksheets) > 1:
                raise InputError(
                    _("a worksheet is updated from one sheet; choose it (--sheet)"), source.name
                )
            return Import(found, planner, planner.plans(found.worksheets), overrides, chosen, saved)

    def preview(self, parsed: Import) -> Sequence[Block]:
        return list(preview.blocks(parsed))

    def warnings(self, parsed: Import) -> Sequence[Note]:
        return parsed.warnings

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        choices.add_flags(parser)

    def options_form(self, parsed: Import | None, project: Project, data: Any) -> forms.Form:
        return CorrectionsForm(data)

    def page_context(self, parsed: Import) -> dict[str, Any]:
        return preview.page_context(parsed)

    def blank(self) -> Sequence[Section]:
        return blank.sections()

    def store(self, project: Project, parsed: Import, progress: Progress) -> Stored:
        parsing.check_not_empty(parsed.reading)
        planner = parsed.planner
        planner.project = project
        stored = []
        with _without_cycle_collection():
            # Another import or an edit may have come since the reading; now the lock is ours.
            list(Project.objects.select_for_update(no_key=True).filter(pk=project.pk))
            for pk in sorted(plan.target.pk for plan in parsed.plans if plan.target):
                lock_worksheet(pk)
            plans = planner.revised(parsed.plans)
            _refuse_undecided(parsed, plans)
            try:
                for number, plan in enumerate(plans):
                    progress(number / len(plans), plan.name)
                    stored.append(planner.carry_out(project, plan))
            except ValidationError as error:
                raise InputError(" ".join(error.messages), parsed.reading.file) from None
        if parsed.choices.save_mapping:
            mappings.save(project, planner.book, parsed.reading, parsed.overrides)
        return Stored(_summary(plans), stored[0].get_absolute_url())


def _refuse_undecided(parsed: Import, plans: list[Plan]) -> None:
    conflicts = [conflict for plan in plans if plan.merge for conflict in plan.merge.conflicts]
    if count := sum(not parsed.planner.decisions.side(conflict) for conflict in conflicts):
        message = _(
            "nothing was stored. Cells changed both in the file and on the site: %(count)s. "
            "Choose which value to keep (--conflicts site, or --conflicts file)"
        )
        raise InputError(message % {"count": count}, parsed.reading.file)


def _summary(plans: list[Plan]) -> str:
    counts: Counter[str] = Counter()
    for plan in plans:
        if plan.target is None:
            counts.update(worksheets=1, added=len(plan.lines))
        elif found := plan.merge:
            deleted = len(found.removed)
            counts.update(added=len(found.added), changed=len(found.changed), deleted=deleted)
            counts.update(kept=len(found.missing) - deleted, titles=len(found.title_block))
    sentences = {
        "worksheets": _("Worksheets added: %(count)s."),
        "added": _("Rows added: %(count)s."),
        "changed": _("Rows changed: %(count)s."),
        "deleted": _("Rows deleted: %(count)s."),
        "titles": _("Fields changed in the title block: %(count)s."),
        "kept": _("Rows that the file no longer has, and that were kept: %(count)s."),
    }
    said = [text % {"count": counts[key]} for key, text in sentences.items() if counts[key]]
    return " ".join(said) or _("Nothing changed: the project already has all that is in this file.")
