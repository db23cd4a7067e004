"""A record's actions: their text, owner, dates, status, and the ratings afterwards."""

import dataclasses
import datetime
import re

from riskreg.documents.tables import Cell, Note, text_of
from riskreg.documents.tables.dates import date_order, parse_date, split_date
from riskreg.documents.tables.labels import fold
from riskreg.documents.tables.numbers import BadValue
from riskreg.fmea.parsing.layout import Table
from riskreg.fmea.parsing.results import ACTION_ROLES, Action
from riskreg.fmea.parsing.statuses import status_of
from riskreg.fmea.parsing.vocabulary import meaning
from riskreg.fmea.scoring import UNRATED, Ratings
from riskreg.i18n import Message

_NOTHING = re.compile(
    r"|none|n a|na|nan|null|nil|no|no action( required| needed)?|keine|aucune?|无|없음"
)
_LONGEST_NOTHING = 20  # characters; a longer text is not tested, which saves time
_AROUND_DATE = re.compile(r"\(\s*\)|^[\s,;/&:–-]+|([\s,;/&:–-]|\b(by|due|until|bis)\b)+$")


def _says_something(text: str) -> bool:
    return len(text) > _LONGEST_NOTHING or not _NOTHING.fullmatch(fold(text))


class ActionReader:
    def __init__(self, table: Table, order: str, notes: list[Note]) -> None:
        self.table, self.notes = table, notes
        self.columns = table.columns(*ACTION_ROLES)
        labels = {n: meaning(table.labels[n]) for n in table.columns("action")}
        self.detecting = {
            n
            for n, label in labels.items()
            if label.has("detection") and not label.has("prevention")
        }
        dated = table.columns("owner", "due", "completed")
        cells = {n: [table.sheet.rows[row][n] for row in table.rows] for n in dated}
        shared = date_order(cell for column in cells.values() for cell in column)
        self.orders = {n: order or date_order(cells[n]) or shared for n in dated}

    def read(
        self, row: int, cells: list[Cell], after: Ratings, extra: dict[str, str]
    ) -> list[Action]:
        """One action for each action column. What cannot be understood goes into `extra`."""
        if after == UNRATED and all(cells[n] is None for n in self.columns):
            return []
        texts, taken = self._texts(cells, "action"), "\n".join(self._texts(cells, "action_taken"))
        owner, due = self._owner(row, cells)
        due = self._date(row, cells, "due", extra) or due
        completed = self._date(row, cells, "completed", extra)
        if not (texts or taken or owner or due or completed) and after == UNRATED:
            self._keep(cells, "status", extra)
            return []
        status = self._status(row, cells, extra) or ("done" if taken or completed else "open")
        if completed and status in ("open", "in_progress"):
            message = Message("the action is not done, so its completion date was kept as text")
            self.notes.append(
                Note(self.table.sheet.address(row, self.table.column("completed")), message)
            )
            self._keep(cells, "completed", extra)
            completed = None
        actions = [Action(text, owner, due, status, "", completed) for text in texts or [""]]
        actions[-1] = dataclasses.replace(actions[-1], taken=taken)
        filled = [n for n in self.table.columns("action") if _says_something(text_of(cells[n]))]
        for kind, rating in after._asdict().items():
            if rating is not None:
                # D is the detection action's; S and O are the prevention action's.
                wanted = kind == "detection"
                own = [i for i, n in enumerate(filled) if (n in self.detecting) == wanted]
                index = own[-1] if own else -1
                ratings = actions[index].ratings._replace(**{kind: rating})
                actions[index] = dataclasses.replace(actions[index], ratings=ratings)
        return actions

    def _texts(self, cells: list[Cell], role: str) -> list[str]:
        texts = (text_of(cells[n]) for n in self.table.by_role.get(role, ()))
        return [text for text in texts if _says_something(text)]

    def _owner(self, row: int, cells: list[Cell]) -> tuple[str, datetime.date | None]:
        column = self.table.column("owner")
        if column is None or (cell := cells[column]) is None:
            return "", None
        if isinstance(cell, datetime.date):
            return "", parse_date(cell)
        try:
            due, owner = split_date(text_of(cell), self.orders[column])
        except BadValue as bad:
            self.notes.append(Note(self.table.sheet.address(row, column), bad.cause))
            return text_of(cell), None
        owner = _AROUND_DATE.sub("", " ".join(owner.split())).strip() if due else owner
        return owner if _says_something(owner) else "", due

    def _date(
        self, row: int, cells: list[Cell], role: str, extra: dict[str, str]
    ) -> datetime.date | None:
        column = self.table.column(role)
        if column is None or cells[column] is None:
            return None
        try:
            return parse_date(cells[column], self.orders[column])
        except BadValue as bad:
            if _says_something(text_of(cells[column]) or "error"):
                self.notes.append(Note(self.table.sheet.address(row, column), bad.cause))
                self._keep(cells, role, extra)
            return None

    def _status(self, row: int, cells: list[Cell], extra: dict[str, str]) -> str | None:
        column = self.table.column("status")
        if column is None or not _says_something(text := text_of(cells[column])):
            return None
        if status := status_of(text):
            return status
        message = Message("the status “%(text)s” is not known; taken as open", text=text[:60])
        self.notes.append(Note(self.table.sheet.address(row, column), message))
        self._keep(cells, "status", extra)
        return "open"

    def _keep(self, cells: list[Cell], role: str, extra: dict[str, str]) -> None:
        for column in self.table.columns(role):
            if text := text_of(cells[column]):
                extra[self.table.labels[column]] = text


def join_actions(actions: list[Action], more: list[Action]) -> None:
    """Add a further row's actions. One with no text of its own finishes the action above."""
    for action in more:
        if action.text or not actions:
            actions.append(action)
            continue
        last = actions[-1]
        actions[-1] = dataclasses.replace(
            last,
            owner=", ".join(filter(None, (last.owner, action.owner))),
            due=last.due or action.due,
            taken="\n".join(filter(None, (last.taken, action.taken))),
            completed=last.completed or action.completed,
            ratings=last.ratings if action.ratings == UNRATED else action.ratings,
        )
