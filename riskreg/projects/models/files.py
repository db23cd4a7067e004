"""The table of the file store, and the field by which a record names a file in it."""

from typing import Any

from django.core.validators import RegexValidator
from django.db import models


class FileDigestField(models.CharField):
    """The SHA-256 of a file in the store. Archives and `verify` follow every such field.

    Whoever may see the record may read the file. So no form sets it: code does, with what
    `files.put` returned for bytes that the user sent.
    """

    default_validators = [RegexValidator(r"\A[0-9a-f]{64}\Z")]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.update(max_length=64, editable=False)
        super().__init__(*args, **kwargs)


class StoredFile(models.Model):
    """Belongs to no project and is never changed or deleted. Use it through `projects.files`."""

    digest = models.CharField(max_length=64, primary_key=True)  # SHA-256 of the whole file
    size = models.BigIntegerField()
    base = models.CharField(max_length=64, blank=True)  # the digest of the file it is a delta from
    packed = models.BinaryField()  # the file or the delta, compressed

    def __str__(self) -> str:
        return self.digest
