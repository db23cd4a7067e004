"""The facts above a worksheet's header, such as its number, team and date."""

import itertools
import re
from collections.abc import Container, Iterator

from riskreg.documents.tables import Cell, Note, text_of
from riskreg.documents.tables.labels import fold, without_brackets
from riskreg.fmea.parsing.exported import find_stamp, is_key_row
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.vocabulary import meaning
from riskreg.i18n import Message, gettext_noop

# Each is matched against a whole folded label.
FIELDS = {
    "number": r"([dp]?fmea|amdec|amef|document|doc) ?(no|nr|number|id|id number|n|#|编号|번호)"
    r"|(no|nr|n|numero) (de )?(fmea|amdec|amef)|numar(ul)? (fmea|amdec|document(ului)?)",
    "subject": r"item|subject|(part|product|process|project|system|item)( name)?|produs|proces|"
    r"obiect|produkt|gegenstand|produit|systeme|producto|produto|wyrob|项目|产品名称|품명|부품명",
    "part_number": r"(part|drawing) (no|number)|teilenummer|sachnummer|cod produs|零件号|품번",
    "model": r"model( years?)?( program| programs| vehicle| platform)?|modell|modelo|车型|차종",
    "customer": r"customer( name)?|client|cliente|kunde|klient|顾客|客户|고객",
    "responsibility": r"((design|process) )?responsibility|responsible|owner|responsabil|"
    r"verantwortlich|responsable|responsavel|odpowiedzialny|(设计|过程)责任|(공정|설계) ?책임",
    "team": r"((core|cross functional|fmea) )?team( members)?|echipa|equipe|equipo|zespol|"
    r"participants|核心小组|핵심 ?팀",
    "prepared_by": r"(prepared|compiled) by|author|intocmit( de)?|erstellt( von)?|ersteller|"
    r"redige par|(elaborado|preparado) por|opracowal|编制人?|작성자?",
    "approved_by": r"approved by|aprobat( de)?|freigegeben( von)?|approuve par|"
    r"apro[bv]ado por|zatwierdzil|批准人?|승인자?",
    "revision": r"rev|revision( no| level)?|rev no|version|revizi[ae]|revisao|wersja|版本|개정",
    "key_date": r"key date|关键日期",
    "revision_date": r"([dp]?fmea )?(revision|rev) date|date revised|revised on|data reviziei|"
    r"修订日期|개정일자?",
    "company": r"(company|organi[sz]ation)( name)?|compani[ae]|firma|societe|empresa|"
    r"公司(名称)?|회사명?",
    "location": r"((engineering|plant|manufacturing) )?location|locatie|standort|工程地点|工厂地点",
    "confidentiality": r"confidentiality( level)?|(nivel de )?confidentialitate|"
    r"vertraulichkeit\w*|保密级别",
    "date": r"([dp]?fmea )?((start|original) )?date( orig\w*)?|started on|"
    r"data( inceperii)?|datum|fecha|日期|작성일자?",
}
LABELS = {
    "title": gettext_noop("Title"),
    "number": gettext_noop("Document number"),
    "subject": gettext_noop("Subject"),
    "part_number": gettext_noop("Part number"),
    "model": gettext_noop("Model"),
    "customer": gettext_noop("Customer"),
    "responsibility": gettext_noop("Responsible"),
    "team": gettext_noop("Team"),
    "prepared_by": gettext_noop("Prepared by"),
    "approved_by": gettext_noop("Approved by, in the file"),
    "revision": gettext_noop("Revision"),
    "key_date": gettext_noop("Key date"),
    "revision_date": gettext_noop("Revised on"),
    "date": gettext_noop("Started on"),
    "company": gettext_noop("Company"),
    "location": gettext_noop("Location"),
    "confidentiality": gettext_noop("Confidentiality"),
    "other": gettext_noop("Other text in the title block"),
}
_PATTERNS = {key: re.compile(pattern) for key, pattern in FIELDS.items()}
_OWN_LABEL = "extra."  # begins the key of a field that has only the file's own label
_MOST_ROWS = 30  # above the header, searched for fields; text higher up is kept as `other`
_LONGEST_OTHER = 2000  # characters; more is an instruction page, not a title block
_LABELLED = re.compile(r"([^:：\n]{0,60}[^\W\d][^:：\n]{0,20}?)\s*[:：](?!//)\s*(.*)", re.DOTALL)
_BANNER = re.compile(r"(\w+ )?([dp]?fmec?a|amdec|amef)")
_UNFILLED = re.compile(r"[\s_.…/:–—-]*")
_PROCESS = re.compile(r"\b(pfmea|proces+(us|o|u|ului)?|prozess\w*|opn|operati\w+)\b|공정|过程|工序")


def label_of(key: str) -> str:
    return Message(LABELS[key]) if key in LABELS else key.removeprefix(_OWN_LABEL)


def free_label(label: str, taken: Container[str]) -> str:
    labels = itertools.chain([label], (f"{label} ({n})" for n in itertools.count(2)))
    return next(found for found in labels if found not in taken)


def read_title_block(table: Table, notes: list[Note] | None = None) -> dict[str, str]:
    """Values written as `Label: value`, or beside or under their label. `title` is the banner.

    A field that is not known keeps its own label, and text with no label is kept as `other`.
    """
    sheet, facts, other = table.sheet, dict[str, str](), list[str]()
    rows = {
        number: {n: cell for n, cell in enumerate(row) if text_of(cell)}
        for number, row in enumerate(sheet.rows[: table.header.top])
        if not is_key_row(row)
    }
    ours = find_stamp(sheet) is not None
    for number, cells in rows.items():
        if number < table.header.top - _MOST_ROWS:
            other += map(text_of, cells.values())
            continue
        found = _own_fields(number, cells) if ours else _fields(cells, rows.get(number + 1, {}))
        for key, label, value in found:
            value = " ".join(value.split())
            if _UNFILLED.fullmatch(value) or (key and facts.get(key) == value):
                continue
            if not label and (meaning(value).has("title") or len(cells) == 1):
                key = "title"
            if key and key not in facts:
                facts[key] = value
            elif label:
                facts[free_label(_OWN_LABEL + label, facts)] = value
            elif value != facts.get("title"):
                other.append(value)
    if text := "; ".join(dict.fromkeys(other)):
        facts["other"] = text[:_LONGEST_OTHER]
    if len(text) > _LONGEST_OTHER and notes is not None:
        message = Message(
            "of the text above the header that has no label, only %(count)s characters were kept",
            count=_LONGEST_OTHER,
        )
        notes.append(Note(sheet.address(0), message))
    return facts


def _own_fields(number: int, cells: dict[int, Cell]) -> Iterator[tuple[str, str, str]]:
    """The fields of riskreg's own export: its name in the first row, then labels and values."""
    texts = list(map(text_of, cells.values()))
    if number == 0:
        yield from (("", "", text) for text in texts)
    for label, value in zip(texts[::2], texts[1::2], strict=False):
        if label not in ("Type of analysis", "Tipul analizei"):
            yield _split(label)[0], label, value


def _fields(cells: dict[int, Cell], below: dict[int, Cell]) -> Iterator[tuple[str, str, str]]:
    """Each key, label and value of a row. A value under its label is taken out of `below`."""
    waiting = list(cells.items())
    stacked = len(cells) > 1 and all(_is_label(cell) for cell in cells.values())
    stacked = stacked and below.keys() <= cells.keys() and not any(map(_is_label, below.values()))
    while waiting:
        column, cell = waiting.pop(0)
        text, (key, value) = text_of(cell), _split(cell)
        own = _LABELLED.fullmatch(cell) if isinstance(cell, str) else None
        if own and own[2] and len(cells) == 1 and _BANNER.fullmatch(fold(own[1])):
            own = None  # “Design FMEA: pump” is the title, and no field
        if not (key or own):
            yield "", "", text
            continue
        value = value if key else own[2] if own else ""
        label = " ".join(text.removesuffix(value).split()).rstrip(" :：")
        if not value and stacked and below:
            value = text_of(below.get(column))
        elif not value and waiting and _is_value(text, [cell for _column, cell in waiting[:2]]):
            value = text_of(waiting.pop(0)[1])
        yield key, label, value
    if stacked:
        below.clear()


def _is_value(label: str, following: list[Cell]) -> bool:
    """A value may read like a label, as “System” does; then the colons tell the two apart."""
    if not _is_label(following[0]):
        return True
    has_colon = [bool(re.search("[:：]", text_of(cell))) for cell in (label, *following)]
    return has_colon[:2] == [True, False] and not _split(following[0])[1] and all(has_colon[2:])


def _split(cell: Cell) -> tuple[str, str]:
    """The field that a cell names, and the value that it holds itself."""
    text = text_of(cell)
    for separator in (r"\s*[:：]\s*", r"(?<=\.)\s+"):
        label, *rest = re.split(separator, text, maxsplit=1)
        for candidate, value in ((text, ""), (label, "".join(rest))):
            folded = fold(without_brackets(candidate))
            for key, pattern in _PATTERNS.items():
                if pattern.fullmatch(folded):
                    return key, value
    return "", ""


def _is_label(cell: Cell) -> bool:
    return bool(_split(cell)[0]) or text_of(cell).endswith((":", "："))


def kind_of(table: Table, title: str) -> str:
    if table.columns("failure_rate", "mode_ratio"):
        return "fmeca"
    labels = [title, *(text for path in table.header.labels.values() for text in path)]
    return "process" if any(_PROCESS.search(fold(label)) for label in labels) else "design"
