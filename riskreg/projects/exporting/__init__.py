"""Whole-project files: the workbook, the printed report, and what other apps add."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, Literal

from django.utils.translation import gettext as _

from riskreg.documents.blocks import Section, Text
from riskreg.documents.front import Front, Signature
from riskreg.errors import InputError
from riskreg.progress import Progress, no_progress
from riskreg.projects import registry
from riskreg.projects.models import Project
from riskreg.projects.records import clock
from riskreg.projects.records.moment import one_moment
from riskreg.release import RELEASE

Paper = Literal["A4", "Letter"]


@dataclass(frozen=True)
class Choices:
    chapters: Collection[str] = ()  # keys; none means all
    paper: Paper = "A4"
    baseline: str = ""  # its number, or "approved"; empty for today's records


class Printer:
    """Writes today's chapters as they are. The audit app puts a fuller one in its place."""

    def sections(self) -> dict[str, Any]:
        """The titles of what a user can choose, by key."""
        return {chapter.key: chapter.title for chapter in registry.chapters()}

    def baselines(self, project: Project) -> list[tuple[str, str]]:
        """The choices for `Choices.baseline`."""
        return []

    def logo(self, project: Project) -> bytes:
        return b""

    def write(
        self, project: Project, extension: str, choices: Choices, progress: Progress
    ) -> bytes:
        for module in registry.modules():
            if extension in module.exporters:
                return module.exporters[extension](project, progress)
        sections = chapter_sections(project, extension, choices.chapters, progress)
        return render(sections, front(project, "", choices.paper), extension)


_printers = [Printer()]


def use_printer(chosen: Printer) -> None:
    _printers[0] = chosen


def printer() -> Printer:
    return _printers[0]


def extensions() -> list[str]:
    return ["pdf", "xlsx", *(name for module in registry.modules() for name in module.exporters)]


def export(
    project: Project,
    extension: str,
    choices: Choices | None = None,
    progress: Progress = no_progress,
) -> bytes:
    choices = choices or Choices()
    check_choices(extension, choices)
    if choices.baseline or extension == "pdf":  # these are made from a frozen copy of the records
        return printer().write(project, extension, choices, progress)
    with one_moment():
        project.refresh_from_db()
        return printer().write(project, extension, choices, progress)


def check_choices(extension: str, choices: Choices) -> None:
    if extension not in extensions():
        message = _("cannot write “.%(extension)s”; the name must end in one of: %(known)s")
        raise InputError(message % {"extension": extension, "known": ", ".join(extensions())})
    known = printer().sections()
    if unknown := sorted(set(choices.chapters) - known.keys()):
        message = _("there is no section “%(key)s”; the sections are %(known)s")
        raise InputError(message % {"key": unknown[0], "known": ", ".join(known)})


def chapter_sections(
    project: Project, extension: str, keys: Collection[str], progress: Progress
) -> list[Section]:
    chosen = [chapter for chapter in registry.chapters() if not keys or chapter.key in keys]
    sections: list[Section] = []
    for index, chapter in enumerate(chosen):
        progress(index / (len(chosen) + 1), str(chapter.title))
        write = chapter.report if extension == "pdf" else chapter.workbook
        sections.extend(write(project, part_of(progress, index, len(chosen) + 1)))
    progress(len(chosen) / (len(chosen) + 1), _("Writing the file"))
    return sections


def part_of(progress: Progress, index: int, parts: int) -> Progress:
    return lambda fraction, stage: progress((index + fraction) / parts, stage)


def front(project: Project, subtitle: str = "", paper: Paper = "A4") -> Front:
    """The cover of a document made from today's records, which nobody has approved."""
    return Front(
        title=project.name,
        subtitle=subtitle,
        facts=[(_("Project key"), project.key), (_("Software"), f"riskreg {RELEASE}")],
        organisation=project.organisation,
        logo=printer().logo(project),
        paper=paper,
        date=clock.today(),
        draft=True,
        signatures=[
            Signature(_("Prepared by")),
            Signature(_("Reviewed by")),
            Signature(_("Approved by")),
        ],
    )


def render(
    sections: list[Section], cover: Front, extension: str, progress: Progress = no_progress
) -> bytes:
    sections = sections or [Section(cover.title, [Text(_("There is nothing to show yet."))])]
    if extension == "pdf":
        from riskreg.documents.pdf import render_pdf

        return render_pdf(sections, cover, progress)
    from riskreg.documents.workbook import render_workbook

    return render_workbook(sections, cover)
