"""A worksheet in numbers, counted by the database so that its size hardly matters."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Count, F, Q, Sum

from riskreg.fmea.models import Cause
from riskreg.fmea.models.score import RERATED
from riskreg.fmea.present.legend import Legend
from riskreg.fmea.rows import scores_of
from riskreg.fmea.scoring import RATINGS_AFTER, Ratings
from riskreg.projects.models.components import namesakes

PARETO_ROWS = 15


@dataclass(frozen=True)
class MatrixCell:
    severity: int
    occurrence: int
    rows: int


@dataclass(frozen=True)
class LevelCount:
    rank: int
    name: str
    rows: int


@dataclass(frozen=True)
class Spread:
    """How the rows lie on the matrix. Rows of unknown risk are counted apart, never as low."""

    cells: tuple[MatrixCell, ...]
    off_matrix: int  # rows without a severity or an occurrence
    unrated: int  # rows without some rating that the worksheet asks for
    levels: tuple[LevelCount, ...]  # the highest first
    action_priorities: dict[str, int]  # empty where Action Priority does not apply
    needing_action: int
    highest_rpn: int | None


@dataclass(frozen=True)
class Tally:
    rows: int
    rerated: int
    unplanned: int  # rows that need action and have none
    before: Spread
    after: Spread  # a row that no action re-rates counts with its present ratings


@dataclass(frozen=True)
class ParetoRow:
    cause_id: int
    label: str
    value: int
    level: int | None


@dataclass(frozen=True)
class Pareto:
    """The rows with the largest RPN; or the largest S·O, where detection is not rated."""

    measure: str
    rows: tuple[ParetoRow, ...]
    total: int  # over every row that has the measure


def tally(legend: Legend) -> Tally:
    scores = scores_of(legend.worksheet).order_by()
    before: Counter[Ratings] = Counter()
    after: Counter[Ratings] = Counter()
    rerated = unplanned = 0
    groups = scores.values_list(*Ratings._fields).annotate(
        rows=Count("*"),
        rerated=Count("worksheet", filter=RERATED),
        unplanned=Count("worksheet", filter=Q(needs_action=True, has_action=False)),
    )
    for severity, occurrence, detection, rows, changed, unmet in groups:
        ratings = Ratings(severity, occurrence, detection)
        before[ratings] = rows
        after[ratings] = rows - changed
        rerated += changed
        unplanned += unmet
    later = scores.filter(RERATED).values_list(*RATINGS_AFTER)
    for severity, occurrence, detection, rows in later.annotate(rows=Count("*")):
        after[Ratings(severity, occurrence, detection)] += rows
    spreads = (_spread(legend, (+counts).items()) for counts in (before, after))
    return Tally(before.total(), rerated, unplanned, *spreads)


def _spread(legend: Legend, counts: Iterable[tuple[Ratings, int]]) -> Spread:
    cells: Counter[tuple[int, int]] = Counter()
    levels: Counter[int | None] = Counter()
    priorities: Counter[str | None] = Counter()
    off_matrix = unrated = needing = highest = 0
    for ratings, rows in counts:
        score = legend.rules.score(ratings)
        if score.severity is None or score.occurrence is None:
            off_matrix += rows
        else:
            cells[score.severity, score.occurrence] += rows
        levels[score.level] += rows
        priorities[score.action_priority] += rows
        unrated += rows * (None in ratings[: len(legend.scales)])
        needing += rows * legend.rules.needs_action(score)
        highest = max(highest, score.rpn or 0)
    named = sorted(legend.levels.items(), reverse=True)
    return Spread(
        tuple(MatrixCell(*pair, rows) for pair, rows in sorted(cells.items())),
        off_matrix,
        unrated,
        tuple(LevelCount(rank, str(cell.value), levels[rank]) for rank, cell in named),
        {letter: priorities[letter] for letter in "HML" if legend.has_priority},
        needing,
        highest or None,
    )


def pareto(legend: Legend, most: int = PARETO_ROWS) -> Pareto:
    measure = F("severity") * F("occurrence")
    if legend.has_detection:
        measure *= F("detection")
    scores = scores_of(legend.worksheet).annotate(value=measure).filter(value__isnull=False)
    total = scores.aggregate(total=Sum("value"))["total"] or 0
    largest = list(scores.order_by("-value", "position", "pk").values_list("pk", "value")[:most])
    item = "mode__function__component"
    found = Cause.objects.filter(pk__in=[pk for pk, _value in largest]).values_list(
        "pk", "score__level", item, f"{item}__name", "mode__name", "description"
    )
    apart = namesakes(legend.worksheet.project_id)
    about = {
        pk: (" · ".join(filter(None, (apart.get(part, name), *texts))), level)
        for pk, level, part, name, *texts in found
    }
    rows = tuple(ParetoRow(pk, about[pk][0], n, about[pk][1]) for pk, n in largest if pk in about)
    return Pareto("RPN" if legend.has_detection else "S·O", rows, total)
