"""Keeps uploaded files in the database, where any worker can import them."""

import json
import uuid
from collections.abc import Sequence

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from riskreg import limits
from riskreg.codec import to_plain
from riskreg.errors import InputError
from riskreg.progress import Progress
from riskreg.projects import jobs
from riskreg.projects.entry import controls
from riskreg.projects.importing import Options, Source, read_sources, reason
from riskreg.projects.models import Job, Project, Upload
from riskreg.projects.records.changes import actor


def keep(project: Project, files: Sequence[UploadedFile]) -> uuid.UUID:
    """Store the files for the actor, and return what names them together."""
    names = ", ".join(str(file.name) for file in files)
    limit = limits.FILE_MB
    if len(files) == 1:
        limit = limits.for_import(files[0].read(64))
        files[0].seek(0)
    limit.check(sum(file.size or 0 for file in files) / limits.MB, names)
    batch = uuid.uuid4()
    owner = {"project": project, "user": actor().user, "batch": batch}
    Upload.objects.bulk_create(
        Upload(name=file.name or "", data=file.read(), **owner) for file in files
    )
    return batch


def kept(project: Project, batch: uuid.UUID) -> list[Source]:
    uploads = Upload.objects.filter(project=project, user=actor().user, batch=batch)
    return [Source(upload.name, bytes(upload.data)) for upload in uploads]


def start_import(
    project: Project, batch: uuid.UUID, options: Options, dry_run: bool = False
) -> Job:
    title = reason(Upload.objects.filter(batch=batch).values_list("name", flat=True))
    arguments = {"batch": str(batch), "options": options, "dry_run": dry_run}
    return jobs.start(project, run_import, title, f"import:{batch}", **arguments)


def run_import(job: Job, progress: Progress) -> jobs.Done:
    """The job's file is what `riskreg import --json` prints."""
    project, dry_run = job.project, job.arguments["dry_run"]
    sources = kept(project, job.arguments["batch"])
    if not sources:
        raise InputError(_("The upload has expired. Upload the file again."))
    with controls.named_in_errors():
        pending = read_sources(project, sources, job.arguments["options"])
    with transaction.atomic(), controls.named_in_errors():
        stored = pending.store(progress)
        done = jobs.Done(
            " ".join(result.summary for result in stored),
            project.get_absolute_url() if dry_run or not stored[0].url else stored[0].url,
            file=json.dumps(to_plain(pending.as_json(stored, dry_run))).encode("ascii"),
        )
        if dry_run:
            transaction.set_rollback(True)
        else:
            jobs.finish(job, done)
    return done
