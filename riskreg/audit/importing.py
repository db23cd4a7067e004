"""Restores an archive into a new project, from the upload page or from `riskreg import`."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.apps import apps
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from riskreg.audit.archive.package import looks_like_archive
from riskreg.audit.archive.reader import Archive, read_archive
from riskreg.audit.baselines import seals
from riskreg.audit.baselines.chain import is_foreign
from riskreg.audit.models.baselines import STATE_AFTER
from riskreg.audit.snapshots import people, scratch
from riskreg.audit.snapshots.history import load_history
from riskreg.audit.snapshots.loading import Loader
from riskreg.audit.snapshots.tables import content_models, read_records, schema
from riskreg.documents.blocks import Block, Column, Facts, Notice, Table
from riskreg.documents.tables import Note
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects import registry
from riskreg.projects.importing import Importer, Options, Source, Stored
from riskreg.projects.models import Project
from riskreg.projects.records import guard
from riskreg.projects.records.changes import change, settle
from riskreg.projects.records.history import CHANGED, write_history

Counts = dict[str, int]
TYPED = ("name", "description", "organisation")  # what the maker of a project may have filled in


@dataclass(frozen=True)
class Restorable:
    name: str
    archive: Archive
    seeded: Counts  # the records that a new project starts with
    typed: dict[str, str] = field(default_factory=dict)  # of the project's own fields; these stay


def _counts(project: Project) -> Counts:
    found = {
        m._meta.label_lower: m.objects.filter(project=project).count() for m in content_models()
    }
    return {label: count for label, count in found.items() if count}


def _is_unused(project: Project, seeded: Counts) -> bool:
    """Whether it holds nothing but its built-in libraries, as they came."""
    return (
        _counts(project) in ({}, seeded)
        and not project.baselines.exists()
        and not any(
            m.objects.filter(project=project, version__gt=1).exists() for m in content_models()
        )
    )


def _holds(project: Project, archive: Archive) -> bool:
    digests = set(project.baselines.values_list("digest", flat=True))
    return (
        all(baseline.digest in digests for baseline, _steps in archive.baselines)
        and read_records(project)["tables"] == archive.records["tables"]
    )


def _check_target(project: Project, parsed: Restorable) -> bool:
    """Whether there is anything to do."""
    guard.check_role(project.pk, guard.Role.APPROVER)
    if _holds(project, parsed.archive):
        return False
    if not _is_unused(project, parsed.seeded):
        message = _(
            "an archive is restored into a new project, and “%(key)s” is in use. "
            "Make a new project, and import the archive there"
        )
        raise InputError(message % {"key": project.key}, parsed.name)
    return True


class ArchiveImporter(Importer[Restorable]):
    key = "archive"
    title = gettext_lazy("Project archive")
    makes_project = True

    def confidence(self, source: Source, options: Options) -> float:
        return 1 if looks_like_archive(source.data) else 0.1 * source.name.lower().endswith(".zip")

    def read(
        self, sources: Sequence[Source], options: Options, project: Project | None
    ) -> Restorable:
        (source,) = sources
        archive = read_archive(source.data, source.name)
        with scratch.database_for(schema(), history=True):
            seeded = _counts(Project.objects.create(key="new", name="New"))
        typed = {name: getattr(project, name, "") for name in TYPED}
        parsed = Restorable(source.name, archive, seeded, {n: v for n, v in typed.items() if v})
        if project:
            _check_target(project, parsed)
        return parsed

    def warnings(self, parsed: Restorable) -> Sequence[Note]:
        archive, notes = parsed.archive, []
        if archive.members:
            names = ", ".join(f"{name} ({role})" for name, role in archive.members)
            text = _("An archive gives nobody a role. Its members were: %(names)s.")
            notes.append(text % {"names": names})
        if foreign := [str(b.number) for b, steps in archive.baselines if is_foreign(steps)]:
            text = _(
                "These baselines were signed on another installation, which this one cannot "
                "vouch for: %(numbers)s."
            )
            notes.append(text % {"numbers": ", ".join(foreign)})
        return [Note(parsed.name, note) for note in notes]

    def preview(self, parsed: Restorable) -> Sequence[Block]:
        archive = parsed.archive
        facts = [
            (_("Project"), archive.records["project"]["name"]),
            *([(_("Restored as"), parsed.typed["name"])] if parsed.typed else []),
            (_("Written by"), f"riskreg {archive.release}"),
            (_("Changes in its history"), len(archive.history["change_sets"]["rows"])),
        ]
        counts: list[Any] = [
            [str(capfirst(apps.get_model(label)._meta.verbose_name_plural)), len(table["rows"])]
            for label, table in archive.records["tables"].items()
        ]
        baselines = [
            [str(baseline), str(STATE_AFTER[steps[-1].act].label), baseline.digest]
            for baseline, steps in archive.baselines
        ]
        titles = _("Baseline"), _("State"), _("Digest (SHA-256)")
        return [
            Facts(facts),
            *(Notice(note.message) for note in self.warnings(parsed)),
            Table([Column(title) for title in titles], baselines, empty=_("It has no baselines.")),
            Table([Column(_("Records")), Column(_("Count"), "integer")], counts),
        ]

    def store(self, project: Project, parsed: Restorable, progress: Progress) -> Stored:
        with change():
            list(Project.objects.select_for_update().filter(pk=project.pk))
            if not _check_target(project, parsed):
                return Stored(_("The project already holds this archive; nothing was added."))
            _restore(project, parsed.archive, parsed.typed, progress)
        counts = {
            "records": sum(len(t["rows"]) for t in parsed.archive.records["tables"].values()),
            "baselines": len(parsed.archive.baselines),
        }
        text = _("Restored with its history. Records: %(records)s. Baselines: %(baselines)s.")
        return Stored(text % counts, project.get_absolute_url())


def _restore(project: Project, archive: Archive, typed: dict[str, str], progress: Progress) -> None:
    def accounts(names: Collection[str]) -> dict[str, int]:
        members = people.members_of(project)
        stand_ins = people.accounts(people.stand_in_name(n) for n in names if n not in members)
        return {name: members.get(name) or stand_ins[people.stand_in_name(name)] for name in names}

    with change() as opened:
        for model in reversed(content_models()):
            model.objects.filter(project=project).delete()
        settle()
        loader = Loader(project.pk, accounts)
        progress(0.1, _("Records"))
        loader.add_records(archive.records["tables"])
        progress(0.4, _("History"))
        load_history(loader, archive.history)
        progress(0.8, _("Baselines"))
        archive.store_files()
        for baseline, steps in archive.baselines:
            baseline.project = project
            baseline.save()
            for sealed in filter(None, [*steps, archive.reports.get(baseline.number)]):
                sealed.baseline = baseline
                seals.acknowledge(sealed)
                sealed.save()
        registry.rebuild(project)
        project.refresh_from_db()
        version = project.version
        for name, value in (archive.records["project"] | typed).items():
            if name != "key":
                setattr(project, name, value)
        project.save()
        if project.version == version:  # its last entry in the history must still be its own
            write_history(opened, Project, project.pk, [project.pk], CHANGED)
