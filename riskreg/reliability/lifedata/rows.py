"""A study's records as plain rows: storing those that were read, and listing them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from riskreg import limits
from riskreg.documents.blocks import Column, Table
from riskreg.projects.records import bulk
from riskreg.projects.records.history import batches
from riskreg.reliability.lifedata.models.life import values_of
from riskreg.reliability.lifedata.parsing.inspections import InspectionReading
from riskreg.reliability.lifedata.parsing.life import LifeReading

Values = tuple[Any, ...]


def rows_of(reading: LifeReading | InspectionReading, model: Any) -> list[Values]:
    """In the order of the record model's `DATA_FIELDS`."""
    names = model.DATA_FIELDS
    if isinstance(reading, InspectionReading):
        return [tuple(getattr(o, name) for name in names) for o in reading.observations]
    return [(*values_of(r.lower, r.upper), r.units, r.stress)[: len(names)] for r in reading.rows]


def add_rows(study: Any, rows: Sequence[Values]) -> None:
    records = study.records
    limits.ROWS.check(records.count() + len(rows), study.name)
    names = [records.field.attname, *records.model.DATA_FIELDS]
    bulk.create_rows(records.model, study.project, names, [(study.pk, *row) for row in rows])


def difference(study: Any, rows: Iterable[Values]) -> tuple[list[Values], list[int]]:
    """The rows that the study lacks, and the ids of its records that `rows` lack."""
    wanted, surplus = Counter(rows := list(rows)), []
    for pk, *values in study.records.values_list("pk", *study.records.model.DATA_FIELDS):
        if wanted[row := tuple(values)]:
            wanted[row] -= 1
        else:
            surplus.append(pk)
    new = []
    for row in rows:
        if wanted[row]:
            wanted[row] -= 1
            new.append(row)
    return new, surplus


def replace_rows(study: Any, rows: Iterable[Values]) -> tuple[int, int]:
    """Make the records equal these rows, keeping those that are so. Returns added and removed."""
    new, surplus = difference(study, rows)
    for batch in batches(surplus):
        study.records.filter(pk__in=batch).delete()
    add_rows(study, new)
    return len(new), len(surplus)


def rows_table(model: Any, rows: Sequence[Values], caption: str = "") -> Table:
    """Without the columns that say nothing."""
    fields = [model._meta.get_field(name) for name in model.DATA_FIELDS]
    used = [n for n in range(len(fields)) if any(row[n] not in (None, "") for row in rows)]
    words = [{key: str(label) for key, label in field.flatchoices} for field in fields]
    return Table(
        [Column(capfirst(str(fields[n].verbose_name))) for n in used],
        [[words[n].get(row[n], row[n]) for n in used] for row in rows],
        caption,
    )


def records_table(study: Any) -> Table:
    model = study.records.model
    if getattr(study, "means", False):
        columns = [Column(_("Stress")), Column(_("Mean life"))]
        return Table(columns, list(study.records.values_list("stress", "time")))
    return rows_table(model, list(study.records.values_list(*model.DATA_FIELDS)))
