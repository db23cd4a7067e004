"""The facts above a worksheet's header, such as its number, team and date."""

import re

from riskreg.documents.tables import Cell, text_of
from riskreg.documents.tables.labels import fold, without_brackets
from riskreg.fmea.reading.tables import Table
from riskreg.fmea.reading.vocabulary import meaning
from riskreg.i18n import gettext_noop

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
    "revision_date": r"(fmea )?(revision|rev) date|date revised|revised on|data reviziei|"
    r"修订日期|개정일자?",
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
}
_PATTERNS = {key: re.compile(pattern) for key, pattern in FIELDS.items()}
_MOST_ROWS = 30
_PROCESS = re.compile(r"\b(pfmea|proces+(us|o|u|ului)?|prozess\w*|opn|operati\w+)\b|공정|过程|工序")


def read_title_block(table: Table) -> dict[str, str]:
    """Values written as `Label: value`, or to the right of their label. `title` is the banner."""
    facts: dict[str, str] = {}
    for row in table.sheet.rows[: table.header.top][-_MOST_ROWS:]:
        cells = [cell for cell in row if text_of(cell)]
        for cell, following in zip(cells, [*cells[1:], None], strict=False):
            key, value = _split(cell)
            if key and not value and not _is_label(following):
                value = text_of(following)
            if key and fold(value):
                facts.setdefault(key, " ".join(value.split()))
            elif not key and (meaning(text_of(cell)).has("title") or len(cells) == 1):
                facts.setdefault("title", " ".join(text_of(cell).split()))
    return facts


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
