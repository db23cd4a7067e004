"""How one worksheet's ratings and scores are written in a document."""

from functools import cached_property

from riskreg.documents.blocks import Cell, Column
from riskreg.documents.numbers import Value
from riskreg.fmea.built_in import RISK_LEVELS
from riskreg.fmea.columns import COLUMNS
from riskreg.fmea.models import Scale, Worksheet
from riskreg.fmea.rescoring import rules_of
from riskreg.fmea.rows import Row
from riskreg.fmea.scoring import Ratings, Score
from riskreg.projects.models.components import namesakes

_COLOURS = {letter: level[1] for letter, level in zip("LMSH", RISK_LEVELS, strict=True)}
PRIORITIES = {letter: Cell(letter, colour=_COLOURS[letter], bold=True) for letter in "HML"}


def marks(scale: Scale) -> dict[int, str | int]:
    """A code comes with its word, since standards number the same classes both ways round."""
    return {level.value: str(level) if level.code else level.value for level in scale.levels.all()}


def full_title(name: str) -> str:
    """A field of `Score`, in words."""
    return COLUMNS[name].title()


class Legend:
    def __init__(self, worksheet: Worksheet) -> None:
        self.worksheet = worksheet
        self.rules = rules_of(worksheet)
        self.scales = {kind: scale for kind in Ratings._fields if (scale := worksheet.scale(kind))}
        self.marks = {kind: marks(scale) for kind, scale in self.scales.items()}
        self.levels = {
            level.rank: Cell(level.name, colour=level.colour)
            for level in worksheet.matrix.levels.all()
        }
        self.has_detection = "detection" in self.scales
        self.has_priority = self.rules.action_priority_applies
        self.score_names = [
            *self.scales,
            *["rpn"] * self.has_detection,
            *["action_priority"] * self.has_priority,
            "level",
        ]

    @property
    def has_codes(self) -> bool:
        return any(lv.code for scale in self.scales.values() for lv in scale.levels.all())

    @cached_property
    def _namesakes(self) -> dict[int, str]:
        return namesakes(self.worksheet.project_id)

    def item(self, row: Row) -> str:
        """The row's item, with its parent or reference where another component has its name."""
        return self._namesakes.get(row.component_id or 0) or row.item or ""

    def shown(self, name: str) -> dict:
        """What stands for each value of a field of `Score`; a value not here stands for itself."""
        looks: dict[str, dict] = {"action_priority": PRIORITIES, "level": self.levels, **self.marks}
        return looks.get(name, {})

    def cells(self, score: Score) -> list[Value | Cell]:
        """A cell for each of `score_names`."""
        values = ((name, getattr(score, name)) for name in self.score_names)
        return [self.shown(name).get(value, value) for name, value in values]

    def column(self, name: str, group: str = "") -> Column:
        """The narrow column for a field of `Score`."""
        return Column(COLUMNS[name].title(short=True), group=group, centred=True)
