"""Reads an archive whole, and proves in a scratch database that it can be restored."""

import dataclasses
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import EMPTY_VALUES
from django.utils.translation import gettext as _

from riskreg.audit.archive import writer
from riskreg.audit.archive.allowance import Allowance
from riskreg.audit.archive.package import Package, parse, refusing
from riskreg.audit.baselines import chain, reports
from riskreg.audit.baselines.content import SCORE_FIELDS, Content, sha256
from riskreg.audit.baselines.present import result_table
from riskreg.audit.checks import present
from riskreg.audit.checks.review import review
from riskreg.audit.models import AuditSettings, Baseline, SignedReport, SignOff
from riskreg.audit.snapshots import scratch
from riskreg.audit.snapshots.history import History, load_history, read_history
from riskreg.audit.snapshots.loading import Loader, place
from riskreg.audit.snapshots.tables import (
    Records,
    read_records,
    schema,
    stored_fields,
)
from riskreg.audit.snapshots.values import canonical, decoder, text
from riskreg.codec import from_stored
from riskreg.documents.text import render_text
from riskreg.errors import InputError
from riskreg.fmea.models import RiskMatrix, Worksheet
from riskreg.fmea.scoring import Ratings
from riskreg.projects import files, registry
from riskreg.projects.files import deltas
from riskreg.projects.models import Project
from riskreg.projects.records.refusals import describe


@dataclass(frozen=True)
class Archive:
    """In today's schema, whichever release wrote it. The baselines are not yet stored."""

    release: str
    records: Records
    history: History
    members: list[tuple[str, str]]
    baselines: list[tuple[Baseline, list[SignOff]]]
    # By the baseline's number.
    reports: dict[int, SignedReport] = dataclasses.field(default_factory=dict)
    files: set[str] = dataclasses.field(default_factory=set)
    package: Package | None = None

    def store_files(self) -> None:
        """Into the file store, each baseline's content too. One is unpacked at a time."""
        if self.package is None:
            return
        like = ""
        for _name, data in _contents(self.package, Allowance()):
            like = files.put(data, like)
        for digest in sorted(self.files):
            files.put(self.package.read(writer.stored_file(digest)))


def read_archive(data: bytes, name: str) -> Archive:
    with refusing(name):
        package = Package(data)
        with refusing(writer.MEMBERS):
            listed = parse(package.read(writer.MEMBERS))
            members = [(text(member["username"]), text(member["role"])) for member in listed]
        records, history, named = _tried(package)
        baselines: list[tuple[Baseline, list[SignOff]]] = []
        signed: dict[int, SignedReport] = {}
        checked = None  # the records of the baseline before
        for file, spelled in _contents(package, package.allowance):
            with refusing(file):
                content = Content.from_json(parse(spelled))
                baseline = _baseline(content, spelled, baselines[-1][0] if baselines else None)
                if (digest := sha256(canonical(content.records))) != checked:
                    named |= _check_records(content.records)
                checked = digest
                _check_content(content)
            baselines.append((baseline, steps := _steps(package, baseline)))
            if report := _report(package, baseline, steps):
                signed[baseline.number] = report
                named.add(report.file)
        for digest in sorted(named):
            _check_file(package, digest)
        if package.unread:
            raise InputError(_("this file has no place in an archive"), min(package.unread))
    return Archive(package.release, records, history, members, baselines, signed, named, package)


def _tried(package: Package) -> tuple[Records, History, set[str]]:
    """The records, their history, and the files that they name."""
    with refusing(writer.RECORDS):
        records: Records = parse(package.read(writer.RECORDS))
    with refusing(writer.HISTORY):
        history: History = parse(package.read(writer.HISTORY))
    with scratch.database_for(records["schema"], history=True) as apps:
        with refusing(writer.RECORDS):
            loader = scratch.load(records, apps)
        with refusing(writer.HISTORY):
            load_history(loader, history)
        with refusing(writer.RECORDS):
            project = _checked_project(loader)
        with refusing(writer.HISTORY):
            for change_set in project.change_sets.all():
                text(change_set.reason)
                _check_counts(change_set.counts)
        if records["schema"] != schema():
            records, history = read_records(project), read_history(project)
        return records, history, files.named_by(project)


def _check_counts(counts: Any) -> None:
    if not all(type(n) is int for acts in counts.values() for n in acts.values()):
        raise InputError(_("its history is not valid"))


def _checked_project(loader: Loader) -> Project:
    """Refuses what the forms would have, and the pages rely on.

    Values are held to the limits of the release that wrote them, which may have been wider.
    """
    for model in map(loader.model, loader.ids):
        for field in stored_fields(model):
            if field.related_model is model:
                _check_no_loop(model, field)
            elif not field.is_relation and (
                field.choices or "validators" in field.deconstruct()[3]
            ):
                _check_values(model, field)
    project = scratch.brought_forward(loader.apps)
    try:
        for matrix in RiskMatrix.objects.all():
            matrix.clean()
        for worksheet in Worksheet.objects.all():
            for kind in Ratings._fields:
                for rating in worksheet.ratings_given(kind):
                    worksheet.check_rating(kind, rating)
    except ValidationError as error:
        raise InputError(describe(error)) from None
    if logo := AuditSettings.of(project).logo:
        from riskreg.documents.pictures import read_logo

        read_logo(bytes(logo))
    review(project, ())
    return project


def _check_values(model: Any, field: Any) -> None:
    allowed, seen = dict(field.flatchoices), set()
    for index, value in enumerate(
        model._base_manager.order_by("pk").values_list(field.name, flat=True)
    ):
        if value in EMPTY_VALUES or (key := repr(value)) in seen:
            continue
        seen.add(key)
        where = place(model._meta.label_lower, index, field.name)
        if allowed and value not in allowed:
            raise InputError(_("the value is not valid"), where)
        try:
            field.run_validators(value)
        except ValidationError as error:
            raise InputError(describe(error), where) from None


def _check_no_loop(model: Any, field: Any) -> None:
    above = dict(model._base_manager.exclude(**{field.name: None}).values_list("pk", field.attname))
    while above:
        walked, step = set(), next(reversed(above))
        while step in above:
            walked.add(step)
            step = above.pop(step)
        if step in walked:
            where = f"{model._meta.label_lower}, {field.name}"
            raise InputError(_("records refer to each other in a loop"), where)


def _contents(package: Package, allowance: Allowance) -> Iterator[tuple[str, bytes]]:
    """Each baseline's whole JSON, with the name of the file that it came from."""
    data = b""
    for number in itertools.count(1):
        name, delta = writer.baseline_files(number)[0], writer.delta_file(number)
        if name not in package.digests and (name := delta) not in package.digests:
            return
        with refusing(name):
            if name == delta:
                steps = parse(package.read(name))
                allowance.spend(deltas.size(steps))
                data = deltas.applied(data, steps)
            else:
                data = package.read(name)
        yield name, data


def _baseline(content: Content, data: bytes, before: Baseline | None) -> Baseline:
    named = {n: getattr(content, n) for n in ("number", "name", "release", "previous")}
    baseline = Baseline(**_checked(Baseline, named), digest=sha256(data))
    for fault in chain.link_faults(baseline, content, before):
        raise InputError(fault)
    return baseline


def _steps(package: Package, baseline: Baseline) -> list[SignOff]:
    with refusing(name := writer.baseline_files(baseline.number)[1]):
        steps = [SignOff(**_checked(SignOff, step)) for step in parse(package.read(name))]
        for fault in chain.sign_off_faults(baseline, steps):
            raise InputError(fault)
    return steps


def _report(package: Package, baseline: Baseline, steps: list[SignOff]) -> SignedReport | None:
    if (name := writer.report_file(baseline.number)) not in package.digests:
        return None
    with refusing(name):
        given = parse(package.read(name))
        if given.keys() != {*SignedReport.stated, "when", "installation", "digest", "seal"}:
            raise InputError(_("its fields are not those of this kind of record"))
        report = SignedReport(**_checked(SignedReport, given))
        for fault in reports.seal_faults(report, steps):
            raise InputError(fault)
    return report


def _check_file(package: Package, digest: str) -> None:
    """Else an archive could name a file of another project here, and so come to read it."""
    with refusing(name := writer.stored_file(digest)):
        if sha256(package.read(name)) != digest:
            raise InputError(_("its content does not match its digest"))


def _checked(model: Any, values: dict[str, Any]) -> dict[str, Any]:
    fields = {field.name: field for field in stored_fields(model) if not field.is_relation}
    return {
        name: None if value is None and fields[name].null else decoder(fields[name])(value)
        for name, value in values.items()
    }


def _check_records(records: Records) -> set[str]:
    """Returns the files that they name."""
    with scratch.database_for(records["schema"]) as apps:
        return files.named_by(_checked_project(scratch.load(records, apps)), history=False)


def _check_content(content: Content) -> None:
    """Do with it what its page and its report will."""
    analyses = registry.analyses()
    for result in content.results:
        if content.is_of_this_release and result.result is not None:
            from_stored(result.result, analyses[result.kind].result_type)
    text(content.note)
    text(content.zone, 64)
    present.sheet(content.findings)
    render_text([result_table(content.results)])
    if any(len(score) != len(SCORE_FIELDS) for score in content.scores.values()):
        raise InputError(_("the value is not valid"), "scores")
