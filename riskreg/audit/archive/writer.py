"""Writes an archive. docs/archive.md describes the format."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from riskreg import limits
from riskreg.audit.archive.allowance import Allowance
from riskreg.audit.baselines import reports, seals
from riskreg.audit.baselines.content import intact, sha256
from riskreg.audit.baselines.signing import listed
from riskreg.audit.models.baselines import Sealed
from riskreg.audit.snapshots.history import read_history
from riskreg.audit.snapshots.tables import read_records
from riskreg.audit.snapshots.values import canonical
from riskreg.errors import LimitError
from riskreg.progress import Progress, no_progress
from riskreg.projects import files
from riskreg.projects.files import deltas
from riskreg.projects.models import Membership, Project
from riskreg.projects.records.moment import one_moment
from riskreg.release import RELEASE

KIND = "riskreg-archive"
FORMAT = 2
MANIFEST, RECORDS, HISTORY, MEMBERS = (
    "manifest.json",
    "records.json",
    "history.json",
    "members.json",
)


def baseline_files(number: int) -> tuple[str, str]:
    return f"baselines/{number}.json", f"baselines/{number}.sign-off.json"


def delta_file(number: int) -> str:
    return f"baselines/{number}.delta.json"


def report_file(number: int) -> str:
    return f"baselines/{number}.report.json"


def stored_file(digest: str) -> str:
    return f"files/{digest}"


def write_archive(project: Project, progress: Progress = no_progress) -> bytes:
    """The same project gives the same bytes. What could not be read back is not written."""
    try:
        data = _zipped(project, progress)
        limits.UNPACKED_MB.check(len(data) / limits.MB)
    except LimitError as error:
        message = _("the archive could not be imported again, so it is not written: %(cause)s")
        raise LimitError(message % {"cause": error}) from None
    return data


def _zipped(project: Project, progress: Progress) -> bytes:
    file, digests, allowance = io.BytesIO(), {}, Allowance()
    with zipfile.ZipFile(file, "w") as archive, one_moment():
        for name, data in _files(project, progress, allowance):
            allowance.spend(len(data), name)
            if name.endswith(".json"):
                allowance.check_json(data, name)
            _add(archive, name, data)
            digests[name] = sha256(data)
        manifest = {"kind": KIND, "format": FORMAT, "release": RELEASE, "files": digests}
        _add(archive, MANIFEST, canonical(manifest))
    return file.getvalue()


def _add(archive: zipfile.ZipFile, name: str, data: bytes) -> None:
    entry = zipfile.ZipInfo(name)  # with no date of its own
    entry.create_system, entry.external_attr = 3, 0o100644 << 16
    archive.writestr(entry, data, zipfile.ZIP_DEFLATED, 5)


def _files(
    project: Project, progress: Progress, allowance: Allowance
) -> Iterator[tuple[str, bytes]]:
    progress(0, _("Records"))
    yield RECORDS, canonical(read_records(project))
    progress(0.3, _("History"))
    yield HISTORY, canonical(read_history(project))
    members = Membership.objects.filter(project=project).values_list("user__username", "role")
    yield MEMBERS, canonical([{"username": name, "role": role} for name, role in members])
    progress(0.7, _("Baselines"))
    named, before = files.named_by(project), b""
    for baseline in listed(project):
        whole, sign_off = baseline_files(baseline.number)
        data = intact(baseline)
        del baseline.packed  # so that the list does not keep every content in memory
        if delta := before and deltas.between(before, data):
            allowance.spend(len(data), whole)
            allowance.check_json(data, whole)
            yield delta_file(baseline.number), delta
        else:
            yield whole, data
        before = data
        yield sign_off, canonical([_sealed(step) for step in baseline.steps.all()])
        if report := reports.report_of(baseline):
            yield report_file(baseline.number), canonical(_sealed(report))
            named.add(report.file)
    for digest in sorted(named):
        yield stored_file(digest), files.read(digest)


def _sealed(item: Sealed) -> dict[str, Any]:
    return seals.statement(item) | {"digest": item.digest, "seal": item.seal}
