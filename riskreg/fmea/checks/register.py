"""A project's FMEA in the few plain lists that the checks need, read in a few queries."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

from riskreg.fmea.models import Cause, Effect, FailureMode, Worksheet
from riskreg.fmea.scoring import Score
from riskreg.projects.models import Project
from riskreg.projects.models.components import namesakes
from riskreg.projects.records.naming import path
from riskreg.projects.records.uids import as_text, dashed
from riskreg.projects.results.checks import Evidence, Subject

SEVERE_SHARE = 0.2  # of a scale's levels: 9 and 10 of ten, 5 of five, IV of four


class Sheet:
    """A worksheet, and what its ratings mean."""

    def __init__(self, worksheet: Worksheet) -> None:
        self.worksheet = worksheet
        self.marks: dict[str, dict[int, str]] = {
            kind: {lv.value: str(lv) if lv.code else lv.mark for lv in scale.levels.all()}
            for kind in ("severity", "occurrence", "detection")
            if (scale := worksheet.scale(kind))
        }
        self.levels = {level.rank: level.name for level in worksheet.matrix.levels.all()}
        severities = list(self.marks["severity"]) or [1]
        top = severities[-max(1, round(SEVERE_SHARE * len(severities)))]
        self.severe = worksheet.severity_threshold or top

    def mark(self, kind: str, value: int | None) -> str:
        return "—" if value is None else self.marks.get(kind, {}).get(value, str(value))

    def lower_half(self, kind: str) -> list[int]:
        values = list(self.marks.get(kind, ()))
        return values[: len(values) // 2]


class Mode(NamedTuple):
    sheet: Sheet
    pk: int
    uid: Any
    name: str
    component_id: int | None
    item: str | None
    ratio: float | None

    @property
    def subject(self) -> Subject:
        name = path(self.sheet.worksheet.name, self.item, self.name)
        return Subject("fmea.failuremode", str(self.uid), name, self.pk)


class CheckedRow(NamedTuple):
    mode: Mode
    score: Score
    pk: int
    uid: Any
    cause: str
    detection_control: str
    needs_action: bool
    has_action: bool

    @property
    def subject(self) -> Subject:
        mode = self.mode
        name = path(mode.sheet.worksheet.name, mode.item, mode.name, self.cause)
        return Subject("fmea.cause", dashed(self.uid), name, self.pk)

    @property
    def ratings(self) -> str:
        sheet = self.mode.sheet
        return ", ".join(
            f"{kind[0].upper()} = {sheet.mark(kind, getattr(self.score, kind))}"
            for kind in sheet.marks
        )


class Consequence(NamedTuple):
    mode: Mode
    pk: int
    uid: Any
    text: str
    severity: int


@dataclass(frozen=True)
class Register:
    sheets: dict[int, Sheet]
    modes: dict[int, Mode]
    rows: dict[int, CheckedRow]
    rows_of_mode: dict[int, list[CheckedRow]]
    effects: list[Consequence]  # those that are rated
    worst: dict[int, Consequence]  # by mode


def read_register(evidence: Evidence) -> Register:
    project = evidence.project
    sheets = {sheet.pk: Sheet(sheet) for sheet in Worksheet.objects.filter(project=project)}
    names = "pk", "uid", "name", "function__component_id", "function__component__name", "ratio"
    found = FailureMode.objects.filter(project=project).values_list("function__worksheet", *names)
    apart = namesakes(project.pk)
    modes = {
        pk: Mode(sheets[sheet], pk, uid, name, part, apart.get(part, item), ratio)
        for sheet, pk, uid, name, part, item, ratio in found
    }
    rows = _rows(project, modes)
    rows_of_mode = defaultdict(list)
    for row in rows.values():
        rows_of_mode[row.mode.pk].append(row)
    rated = Effect.objects.filter(project=project, severity__isnull=False)
    effects = [
        Consequence(modes[mode], pk, uid, end or next_level or local, severity)
        for mode, pk, uid, end, next_level, local, severity in rated.values_list(
            "mode_id", "pk", as_text("uid"), "end", "next_level", "local", "severity"
        )
    ]
    worst = {e.mode.pk: e for e in sorted(effects, key=lambda e: (e.severity, -e.pk))}
    return Register(sheets, modes, rows, dict(rows_of_mode), effects, worst)


def _rows(project: Project, modes: dict[int, Mode]) -> dict[int, CheckedRow]:
    scores = [f"score__{name}" for name in Score._fields]
    own = "pk", as_text("uid"), "description", "detection_control"
    causes = Cause.objects.filter(project=project)
    causes = causes.order_by("mode__function__worksheet_id", "position", "pk")
    split = 1 + len(scores)
    return {
        values[split]: CheckedRow(modes[values[0]], Score._make(values[1:split]), *values[split:])
        for values in causes.values_list(
            "mode_id", *scores, *own, "score__needs_action", "score__has_action"
        )
    }


Row = CheckedRow  # its name in 0.1.0
