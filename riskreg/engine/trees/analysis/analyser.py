"""What the analyses of a fault tree and of an event tree have in common."""

import collections
import contextlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from riskreg.engine.logic import Budget, OverBudget
from riskreg.engine.trees.analysis import bases
from riskreg.engine.trees.analysis.cycles import Cycles, schedules, whole_cycles
from riskreg.engine.trees.analysis.problem import Problem
from riskreg.engine.trees.analysis.results import CutSet, CutSets, EventValue
from riskreg.engine.trees.analysis.solved import Solved
from riskreg.engine.trees.model import TIME, Expression, call
from riskreg.errors import InputError, LimitError
from riskreg.i18n import Message

SPARE_CUT_SETS = 3


class Analyser:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.settings = problem.settings
        self.warnings: list[str] = []
        self.tested: dict[str, Expression] = {}  # the values that periodic tests move, by owner
        self.held: list[str] = []  # the owners of periodic tests whose time is a fixed number
        self.cycles: Cycles | None = None
        self._averages: dict[str, float] = {}

    def find_tested(self, values: Iterable[tuple[str, Expression | None]]) -> None:
        uses = self.problem.evaluate.uses
        for name, value in values if self.problem.has_tests else ():
            laws = (part for part in uses([value] if value else []) if part.op == "periodic-test")
            moving = [TIME in uses(law.args[-1:]) for law in laws]
            if not all(moving) and name not in self.held:
                self.held.append(name)
            if value and any(moving):
                # Branches of one name may hold different formulas.
                old = self.tested.get(name, value)
                self.tested[name] = value if old == value else call("add", old, value)
        if self.held:
            self.warnings.append(bases.held_tests(self.held))

    def lay_out_cycles(self, budget: Budget, instant: bool) -> Cycles:
        """`instant` says whether figures for the end of the mission are the ones that count."""
        problem = self.problem
        own = {name: schedules(problem, [value]) for name, value in self.tested.items()}
        self.cycles = whole_cycles(problem, {law: s for f in own.values() for law, s in f.items()})
        tests = {name: list(found.values()) for name, found in own.items()}
        self.warnings += bases.short_mission(tests, self.settings.mission_time) if instant else ()
        self.warnings += bases.about_average(tests, self.cycles.exact)
        alike = collections.defaultdict(list)  # one event needs only its own few points
        for name, found in own.items():
            alike[frozenset(found.values())].append(name)
        for names in alike.values():
            alone = whole_cycles(problem, {law: s for n in names for law, s in own[n].items()})
            means = alone.means([[self.tested[name]] for name in names], budget)
            self._averages |= zip(names, means, strict=True)
        return self.cycles

    def mean_cut_sets(
        self, solved: Solved, root: int, cycles: Cycles, numbers: Sequence[Expression | None] = ()
    ) -> CutSets:
        """Found by their events' averages, with some to spare, then each averaged as a whole."""
        p = solved.p.copy()
        for name in solved.variables.keys() & self._averages.keys():
            p[solved.variables[name]] = min(self._averages[name], 1.0)
        found = solved.cut_sets(root, SPARE_CUT_SETS * (self.settings.cut_sets or 0), p)
        products = [
            [*map(self.problem.expression, cut.events), *numbers] for cut in found.most_probable
        ]
        means = cycles.means([list(filter(None, row)) for row in products], solved.budget)
        cuts = (
            CutSet(cut.events, mean if row else 1.0)  # the weights add up to 1 only within rounding
            for cut, row, mean in zip(found.most_probable, products, means, strict=True)
        )
        return replace(found, most_probable=tuple(cuts))

    def reasons(self, missing: Iterable[str]) -> tuple[tuple[str, str], ...]:
        events = (self.problem.events.get(name) for name in missing)
        return tuple((event.name, event.reason) for event in events if event and event.reason)

    @contextlib.contextmanager
    def optional(self, part: str) -> Iterator[None]:
        """Skips, with a warning, a part of the analysis that cannot be computed."""
        try:
            yield
        except OverBudget:
            self.problem.cut_short = True
            text = Message("Left out, being past the node or time budget: %(part)s.", part=part)
            self.warnings.append(text)
        except InputError as error:
            self.problem.cut_short |= isinstance(error, LimitError)
            text = Message("Left out: %(part)s, since %(cause)s.", part=part, cause=error.message)
            self.warnings.append(text)

    def variables(self, names: list[str]) -> list[str]:
        """Those of `names` that are random events."""
        problem = self.problem
        return [
            name
            for name in names
            if name in problem.unknown or (name in problem.events and name not in problem.forced)
        ]

    def event_values(self, variables: list[str]) -> tuple[EventValue, ...]:
        """The probability at the mission time of each basic event among `variables`."""
        problem = self.problem
        events = [problem.events[name] for name in variables if name in problem.events]
        return tuple(
            EventValue(
                e.name,
                float(problem.evaluate(e.expression)) if e.expression else None,
                e.label,
                e.source,
                self._averages.get(e.name),
            )
            for e in events
        )
