"""The settings and results of a tree analysis. Unknown is None."""

from dataclasses import dataclass

from riskreg.engine.trees.model import HOURS_A_YEAR, EndState

EXACT = "exact"
BOUNDS = "bounds"
INCOMPLETE = "incomplete"
MIN_CUT_BOUND = "min-cut-upper-bound"


@dataclass(frozen=True)
class Forced:
    """What-if: this event or gate is taken to be true or false."""

    name: str
    state: bool


@dataclass(frozen=True)
class Settings:
    mission_time: float = HOURS_A_YEAR
    cut_sets: int | None = None  # how many to list; None does not work them out
    importance: bool = False
    gates: bool = False  # the probability of every gate and branch
    curve: bool = False
    trials: int = 0
    seed: int = 1
    forced: tuple[Forced, ...] = ()


@dataclass(frozen=True)
class Answer:
    """A probability and its method. With `bounds`, it is given only if they nearly meet."""

    probability: float | None = None
    method: str = INCOMPLETE
    bounds: tuple[float, float] | None = None

    def times(self, factor: float | None) -> "Answer":
        if factor is None:
            return Answer()
        value = None if self.probability is None else self.probability * factor
        bounds = self.bounds and (self.bounds[0] * factor, self.bounds[1] * factor)
        return Answer(value, self.method, bounds)


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    probability: float | None


@dataclass(frozen=True)
class CutSets:
    count: int
    by_order: tuple[tuple[int, int], ...]  # (order, count)
    most_probable: tuple[CutSet, ...]
    single_points: tuple[str, ...]
    rare_event: float | None
    upper_bound: float | None


@dataclass(frozen=True)
class Importance:
    event: str
    birnbaum: float | None
    criticality: float | None
    fussell_vesely: float | None
    raw: float | None
    rrw: float | None
    average_criticality: float | None = None  # over whole test cycles, where events are tested


@dataclass(frozen=True)
class Curve:
    times: tuple[float, ...]
    probabilities: tuple[float, ...]
    average: float
    peak: float
    sil: int  # the low-demand band of IEC 61508 that `pfd_avg` lies in; 0 for none
    pfd_avg: float | None = None  # the average, or that over whole test cycles if it is higher


@dataclass(frozen=True)
class Uncertainty:
    mean: float
    deviation: float
    percentiles: tuple[tuple[int, float], ...]
    edges: tuple[float, ...]
    counts: tuple[int, ...]


@dataclass(frozen=True)
class EventValue:
    name: str
    probability: float | None
    label: str = ""
    source: str = ""
    average: float | None = None  # over whole test cycles, if it is tested


@dataclass(frozen=True)
class FaultTreeResult:
    name: str
    top: str
    answer: Answer
    coherent: bool = True  # no negation is written in it
    missing: tuple[str, ...] = ()
    events: tuple[EventValue, ...] = ()
    gates: tuple[EventValue, ...] = ()
    cut_sets: CutSets | None = None
    importance: tuple[Importance, ...] = ()
    curve: Curve | None = None
    uncertainty: Uncertainty | None = None
    warnings: tuple[str, ...] = ()
    fussell_vesely_method: str | None = None  # EXACT or MIN_CUT_BOUND
    partial_cut_sets: tuple[CutSet, ...] = ()  # some of them, where `cut_sets` is past the budget
    average: Answer | None = None  # over whole test cycles; None if nothing is tested
    understated: bool = False  # whether `answer` is lower than that
    average_uncertainty: Uncertainty | None = None
    safety_function: bool = False
    reasons: tuple[tuple[str, str], ...] = ()  # why some of `missing` have no value
    average_cut_sets: tuple[CutSet, ...] = ()  # the most probable over whole test cycles


@dataclass(frozen=True)
class Figures:
    """An outcome on one basis."""

    answer: Answer
    frequency: Answer


@dataclass(frozen=True)
class Outcome:
    """A sequence or an end state. `frequency` is per year. Both figures are on the tree's basis."""

    name: str
    answer: Answer
    frequency: Answer
    label: str = ""
    end_state: str = ""
    cut_sets: CutSets | None = None
    uncertainty: Uncertainty | None = None  # of the frequency if it is known
    instant: Figures | None = None  # at the end of the mission; None if nothing is tested
    average: Figures | None = None  # over whole test cycles; likewise


@dataclass(frozen=True)
class BranchResult:
    """One stretch of the tree with its links and named branches followed. `parent` is an index."""

    parent: int | None
    tree: str
    functional_event: str
    state: str
    formula: str  # the events that it collects
    conditional: float | None  # given the path before it
    probability: float | None  # of the whole path so far
    sequence: str
    frequency: float | None = None  # per year, of a path that ends in a sequence


@dataclass(frozen=True)
class EventTreeResult:
    name: str  # of the initiating event
    event_tree: str
    rate: float | None  # per year, before the initiating gate
    frequency: Answer  # of the initiating event
    sequences: tuple[Outcome, ...]
    end_states: tuple[Outcome, ...]
    gate: str = ""  # the initiating event, if that is a fault tree
    by_intensity: bool = False  # whether the frequencies count each failure of a repaired gate
    branches: tuple[BranchResult, ...] = ()
    missing: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    events: tuple[EventValue, ...] = ()
    averaged: bool = False  # the basis: whole test cycles, or the end of the mission
    tested: bool = False  # whether the two can differ
    understated: tuple[str, ...] = ()  # sequences that the basis puts below their average
    unended: tuple[str, ...] = ()  # sequences that need an end state
    open_ends: tuple[str, ...] = ()  # those of `missing` that leave every total unknown
    reasons: tuple[tuple[str, str], ...] = ()  # why some of `missing` have no value


@dataclass(frozen=True)
class EndStateTotal:
    """Over all initiating events, per year."""

    end_state: EndState
    frequency: Answer  # each tree on its own basis
    instant: Answer | None = None  # all at the end of the mission; None if nothing is tested
    average: Answer | None = None  # all over whole test cycles; likewise


@dataclass(frozen=True)
class Analysis:
    settings: Settings
    fault_trees: tuple[FaultTreeResult, ...] = ()
    event_trees: tuple[EventTreeResult, ...] = ()
    end_states: tuple[EndStateTotal, ...] = ()
    warnings: tuple[str, ...] = ()
    cut_short: bool = False  # whether a time or size budget limited or omitted any part
