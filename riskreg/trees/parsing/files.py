"""Reads a model from files of either format."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from riskreg import limits
from riskreg.documents.tables import ReadOptions, read_book
from riskreg.engine.trees.model import Model
from riskreg.errors import InputError
from riskreg.i18n import _
from riskreg.trees.openpsa import read_open_psa

File = tuple[str, bytes]  # name and content
SNIFFED_BYTES = 65_536


def is_open_psa(name: str, data: bytes) -> bool:
    head = data[:SNIFFED_BYTES].replace(b"\0", b"")  # UTF-16 too
    if b"<opsa-mef" in head:
        return True
    return name.lower().endswith((".xml", ".opsa")) and b"office:spreadsheet" not in head


def load_paths(paths: Iterable[str]) -> list[File]:
    files = []
    for path in map(Path, paths):
        limits.FILE_MB.check(path.stat().st_size / limits.MB, str(path))
        files.append((str(path), path.read_bytes()))
    return files


def read_any(
    files: Sequence[File],
    mission_time: float | None = None,
    options: ReadOptions | None = None,
    phase: str = "",
) -> tuple[Model, tuple[str, ...]]:
    """The validated model, and what the reader has to warn of."""
    kinds = {is_open_psa(*file) for file in files}
    if len(kinds) > 1:
        names = ", ".join(name for name, _data in files)
        raise InputError(_("give either Open-PSA files or tables, not both"), names)
    if True in kinds:
        return read_open_psa(files, mission_time, phase)
    if phase:
        raise InputError(_("the model has no phases"), "--phase")
    from riskreg.trees.parsing import marks, read_tables

    books = [read_book(data, name, options or ReadOptions()) for name, data in files]
    return read_tables([*map(marks.without_marks, books)], mission_time, options)
