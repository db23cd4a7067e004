"""One FMEA table on a sheet: its header, its rows, and the role of each column."""

import itertools
from dataclasses import dataclass
from functools import cached_property

from riskreg.documents.tables import Sheet, text_of
from riskreg.fmea.parsing.headers import Header
from riskreg.fmea.parsing.results import Column, Layout
from riskreg.fmea.parsing.roles import EFFECTS, RATINGS

# The preview shows a few short values of each column, taken from its first rows.
_SAMPLES, _SAMPLE_LENGTH, _SAMPLE_ROWS = 3, 80, 200


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    header: Header
    rows: list[int]  # the rows under the header, without any repeats of it
    roles: dict[int, str]
    labels: dict[int, str]
    repeats: tuple[int, ...] = ()  # the first row of each repeated header

    @cached_property
    def by_role(self) -> dict[str, list[int]]:
        columns: dict[str, list[int]] = {}
        for column, role in self.roles.items():
            columns.setdefault(role, []).append(column)
        return columns

    @cached_property
    def used(self) -> list[int]:
        return [column for column, role in self.roles.items() if role != "ignore"]

    @cached_property
    def ratings(self) -> list[int]:
        return self.columns(*RATINGS)

    @cached_property
    def chain(self) -> list[int]:
        """The columns of the failure chain: mode, causes and effects."""
        return self.columns("failure_mode", "cause", *EFFECTS)

    def columns(self, *roles: str) -> list[int]:
        return [column for role in roles for column in self.by_role.get(role, ())]

    def column(self, role: str) -> int | None:
        return self.by_role.get(role, (None,))[0]

    def layout(self) -> Layout:
        columns = tuple(
            Column(n, self.labels[n], role, self.samples(n), n in self.sheet.hidden_columns)
            for n, role in self.roles.items()
        )
        return Layout((self.header.top + 1, self.header.bottom + 1), columns)

    def samples(self, column: int) -> tuple[str, ...]:
        cells = (self.sheet.rows[row][column] for row in self.rows[:_SAMPLE_ROWS])
        texts = (text_of(cell)[:_SAMPLE_LENGTH] for cell in cells)
        return tuple(itertools.islice(dict.fromkeys(filter(None, texts)), _SAMPLES))
