"""The worksheet record for a sheet that was read: its name, title block, scales and matrix."""

import datetime
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from django.utils.translation import gettext as _

from riskreg.documents.tables.dates import parse_date
from riskreg.documents.tables.numbers import BadValue
from riskreg.errors import InputError
from riskreg.fmea import built_in, libraries, parsing
from riskreg.fmea.models import RiskMatrix, Scale, Worksheet
from riskreg.fmea.parsing.results import Criteria
from riskreg.fmea.parsing.roles import RATINGS, ROLES
from riskreg.fmea.parsing.title_block import free_label, label_of
from riskreg.i18n import Message, translated
from riskreg.projects.models import Project

_FIELDS = {
    **{key: key for key in ("number", "revision", "subject", "prepared_by", "team")},
    "responsibility": "responsible",
    "date": "started_on",
    "revision_date": "revised_on",
}
_UNNAMED_SHEETS = ("sheet", "tabelle", "feuil", "hoja", "planilha", "foaie", "arkusz", "工作表")
_LONGEST_NAME = 190


def name_for(file: str, sheet: str, alone: bool) -> str:
    stem = PurePath(file).stem or file
    if alone and (not sheet or sheet.lower().rstrip("0123456789 ") in (*_UNNAMED_SHEETS, "fmea")):
        return stem[:_LONGEST_NAME]
    unnamed = sheet.lower().rstrip("0123456789 ") in _UNNAMED_SHEETS
    return (f"{stem}: {sheet}" if unnamed else sheet)[-_LONGEST_NAME:]


def free_name(model: Any, project: Project, name: str) -> str:
    taken = set(model.objects.filter(project=project).values_list("name", flat=True))
    names = (name, *(f"{name} ({number})" for number in range(2, len(taken) + 3)))
    return next(candidate for candidate in names if candidate not in taken)


def rated(sheet: parsing.Worksheet) -> tuple[str, ...]:
    return RATINGS if sheet.has("detection") or sheet.has("detection_after") else RATINGS[:2]


def create(
    project: Project, sheet: parsing.Worksheet, name: str, date_order: str, **source: str
) -> Worksheet:
    own = {
        found.kind: _own_scale(project, found, source["source_name"])
        for found in sheet.criteria
        if found.kind in rated(sheet)
    }
    scales = {
        f"{kind}_scale": own.get(kind)
        or (
            kind == "detection"
            and not codes
            and libraries.usual_detection(project, sheet.kind, top)
        )
        or _scale(project, kind, top, codes)
        for kind, top, codes in zip(rated(sheet), sheet.scale, sheet.codes, strict=False)
    }
    worksheet = Worksheet(
        project=project,
        name=free_name(Worksheet, project, name),
        kind=sheet.kind,
        matrix=_matrix(project, sheet.scale[1], sheet.scale[0]),
        **scales,
        **_title_block(sheet.title_block, date_order),
        **source,
    )
    worksheet.save()
    return worksheet


def check_scales(worksheet: Worksheet, sheet: parsing.Worksheet, where: str) -> None:
    """Refuse ratings that the stored worksheet has no level for."""
    for n, kind in enumerate(RATINGS):
        given = {
            ratings[n]
            for row in sheet.rows
            for ratings in (row.ratings, *(a.ratings for a in row.actions))
        }
        scale = worksheet.scale(kind)
        if given - {None, *(scale.values() if scale else ())}:
            message = _(
                "the ratings do not fit the scales of the worksheet “%(name)s”; "
                "import the file as a new worksheet (--as-new)"
            )
            raise InputError(message % {"name": worksheet}, where)


def title_differences(
    worksheet: Worksheet, sheet: parsing.Worksheet, date_order: str
) -> Iterator[Message]:
    """The title block of a user's own file is stored once, so later changes are only said."""
    values = _title_block(sheet.title_block, date_order)
    kept = set(map(str, worksheet.extra.values()))
    for key, text in sheet.title_block.items():
        name = _FIELDS.get(key, "")
        if values[name] != getattr(worksheet, name) if name in values else text not in kept:
            yield Message(
                "the title block has “%(text)s” for “%(field)s”, which differs from the site "
                "and is not imported again; make the change on the site",
                text=text[:60],
                field=label_of(key),
            )


def _title_block(facts: dict[str, str], date_order: str) -> dict[str, Any]:
    """What fits no field, or cannot be read as a date, is kept as written."""
    values: dict[str, Any] = {"extra": {}}
    for key, text in facts.items():
        name = _FIELDS.get(key, "")
        value: str | datetime.date | None = text if len(text) <= 200 or key == "team" else None
        if name.endswith("_on"):
            try:
                value = parse_date(text, date_order)
            except BadValue:
                value = None
        if name and value:
            values[name] = value
        else:
            label = translated(label_of(key))
            values["extra"][free_label(label, values["extra"])] = text
    return values


def _scale(project: Project, kind: str, top: int, codes: tuple[str, ...]) -> Scale:
    """The project's usual scale of this size, or else one with no criteria yet."""
    extent = f"{codes[0] if codes else 1}–{codes[-1] if codes else top}"
    names = [f"{word} {extent}" for word in libraries.spellings(kind.capitalize())]
    found = Scale.objects.filter(project=project, kind=kind, name__in=names).first()
    if found and found.values() == list(range(1, top + 1)):
        return found
    levels = [built_in.Level("", "", code) for code in codes or [""] * top]
    name = f"{_(kind.capitalize())} {extent}"
    return libraries.add_scale(project, free_name(Scale, project, name), kind, levels)


def _own_scale(project: Project, criteria: Criteria, file: str) -> Scale:
    """The scale of the file's legend. Sheets and files with the same legend share one."""
    scales = Scale.objects.filter(project=project, kind=criteria.kind).prefetch_related("levels")
    codes = criteria.codes or [""] * len(criteria.levels)
    levels = [
        built_in.Level(*words, code) for words, code in zip(criteria.levels, codes, strict=True)
    ]
    wanted = [(value, *level[:3]) for value, level in enumerate(levels, 1)]
    for scale in scales:
        if [(x.value, x.label, x.criterion, x.code) for x in scale.levels.all()] == wanted:
            return scale
    extent = f"{codes[0] or 1}–{codes[-1] or len(codes)}"
    name = f"{_(ROLES[criteria.kind])} {extent}, {PurePath(file).stem}"[:_LONGEST_NAME]
    source = f"{file}, {criteria.where}"
    return libraries.add_scale(
        project, free_name(Scale, project, name), criteria.kind, levels, source
    )


def _matrix(project: Project, occurrences: int, severities: int) -> RiskMatrix:
    name = f"{occurrences} × {severities}"
    found = RiskMatrix.objects.filter(project=project, name=name).first()
    if found and found.size == (occurrences, severities):
        return found
    cells = built_in.product_grid(occurrences, severities)
    return libraries.add_matrix(
        project, free_name(RiskMatrix, project, name), cells, _(built_in.PRODUCT_RULE)
    )
