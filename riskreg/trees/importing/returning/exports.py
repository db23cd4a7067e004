"""Writes a project's trees with the marks by which the file is merged when it comes back."""

from dataclasses import replace

from riskreg.documents.blocks import Column, Table
from riskreg.documents.tables import ReadOptions, read_book
from riskreg.engine.trees import model as frozen
from riskreg.engine.trees.model.validation import validate
from riskreg.errors import InputError
from riskreg.projects.models import ChangeSet, Project
from riskreg.trees.importing import records
from riskreg.trees.importing.merging import storable
from riskreg.trees.importing.returning.merge import site_definitions
from riskreg.trees.importing.returning.origins import Stamp, origins_of
from riskreg.trees.parsing import marks, read_tables
from riskreg.trees.present.table import as_table, cell_names
from riskreg.trees.renaming import Key, assembled, definitions, reached, with_names

_OWN_CSV = ReadOptions(encoding="utf-8-sig", separator=",", decimal=".")


def _stamp(project: Project, whole: bool) -> Stamp:
    times = ChangeSet.objects.filter(project=project).order_by("-when")
    return Stamp(times.values_list("when", flat=True).first(), whole)


def _origins(
    project: Project, model: frozen.Model, read: frozen.Model, spelt: dict[Key, str]
) -> dict[Key, str]:
    uids = records.uids(project)
    sources = {(key[0], spelt.get(key, key[1])): key for key in definitions(model) if key in uids}
    return origins_of(site_definitions(project), uids, definitions(storable(read)), sources)


def marked_open_psa(project: Project, model: frozen.Model, hours: float, whole: bool) -> bytes:
    from riskreg.trees.openpsa.reader import add_marks
    from riskreg.trees.openpsa.writer import write_model

    validate(model, hours)
    data = write_model(model, hours, nest=False)
    return add_marks(data, _stamp(project, whole), lambda read: _origins(project, model, read, {}))


def marked_table(project: Project, model: frozen.Model, whole: bool) -> Table:
    """A table that would not read back, being past a limit, goes without marks."""
    from riskreg.documents.workbook import render_csv

    defined, uids = definitions(model), records.uids(project)
    wanted = set(reached((k for k in defined if k in uids and k[0] in marks.KINDS), defined))
    model = assembled(part for key, part in defined.items() if key in wanted)
    spelt = cell_names(model)
    table = as_table(with_names(model, spelt))
    try:
        book = read_book(render_csv(table), "", _OWN_CSV)
        read = read_tables([book], None, _OWN_CSV, check=False)[0]
        origins = _origins(project, model, read, spelt)
    except InputError:
        return table
    for tree in read.fault_trees:
        origins["event", tree.top] += " " + origins["fault-tree", tree.name]
    column = Column(f"{marks.ORIGIN} {_stamp(project, whole)}", hidden=True)
    rows = [[*row, origins.get(marks.key_of(str(row[0]), str(row[1])), "")] for row in table.rows]
    return replace(table, columns=[*table.columns, column], rows=rows)
