"""One fault tree: its top probability and whatever else the settings ask for."""

from dataclasses import replace
from typing import Any

import numpy as np

from riskreg.engine.logic import Budget, Ref, partial_cut_sets
from riskreg.engine.trees.analysis import bases
from riskreg.engine.trees.analysis.analyser import Analyser
from riskreg.engine.trees.analysis.curve import curve
from riskreg.engine.trees.analysis.cycles import Cycles
from riskreg.engine.trees.analysis.layers import Term, mean_terms, probabilities_only
from riskreg.engine.trees.analysis.problem import NEGATING, Problem
from riskreg.engine.trees.analysis.results import EXACT, Answer, EventValue, FaultTreeResult
from riskreg.engine.trees.analysis.solved import Solved
from riskreg.engine.trees.analysis.uncertainty import Trials
from riskreg.engine.trees.model import FaultTree
from riskreg.i18n import Message
from riskreg.progress import Progress

MOST_IMPORTANCE_POINTS = 4000


class FaultTreeAnalyser(Analyser):
    def __init__(self, problem: Problem, tree: FaultTree) -> None:
        super().__init__(problem)
        self.tree = tree
        self.top = problem.ref(tree.top)
        self.below = problem.below([tree.top])
        self.events = self.variables(self.below)
        self.missing = [name for name in self.events if name in problem.unknown]
        self.details: dict[str, Any] = {}
        self.find_tested((name, problem.expression(name)) for name in self.events)
        self.average = Answer() if self.tested else None

    def roots(self) -> list[Ref]:
        return [] if self.missing else [self.top]

    def inner(self) -> dict[str, Ref]:
        """The gates that depend on no missing value."""
        problem, tainted = self.problem, set(self.missing)
        for name in self.below if tainted else ():
            if not tainted.isdisjoint(problem.inputs.get(name, ())):
                tainted.add(name)
        return {n: problem.ref(n) for n in self.below if n in problem.gates and n not in tainted}

    def inner_roots(self) -> list[Ref]:
        return list(self.inner().values())

    def work_out_details(self, budget: Budget, progress: Progress) -> None:
        if any(name in self.problem.gates for name in self.missing):
            return  # the logic itself is unfinished
        with self.optional(Message("everything but the probability")):
            solved = Solved(self.problem, [self.top], self.events, budget, progress)
            if self.tested and not self.missing:
                with self.optional(Message("the average over whole test cycles")):
                    self._average(solved)
            if self.settings.cut_sets is not None:
                with self.optional(Message("cut sets")):
                    self.details["cut_sets"] = solved.cut_sets(0, self.settings.cut_sets)
            if not self.missing:
                self._measures(solved)
            self.warnings += solved.warnings

    def lacks_cut_sets(self) -> bool:
        return bool(self.settings.cut_sets) and not self.missing and "cut_sets" not in self.details

    def list_some_cut_sets(self, budget: Budget, progress: Progress) -> None:
        problem, count = self.problem, self.settings.cut_sets or 0
        p = problem.probabilities()
        if found := partial_cut_sets(
            problem.graph, self.top, p, count, budget=budget, progress=progress
        ):
            self.details["partial_cut_sets"] = problem.listed(found)
            text = Message(
                "The list of cut sets is partial. Each is a true minimal cut set, but more "
                "probable ones may be missing, single points of failure too."
            )
            self.warnings.append(text)

    def _average(self, solved: Solved) -> None:
        chunks = self.lay_out_cycles(solved.budget, instant=True).chunks(solved.budget)
        term: Term = ((), self.top)
        self.average = Answer(mean_terms([term], [self.top], solved.over, chunks)[term], EXACT)

    def _understated(self) -> bool:
        return bool(self.average and bases.is_lower(self.problem.answer(self.top), self.average))

    def _measures(self, solved: Solved) -> None:
        mean = self.average and self.average.probability
        cycles = None if mean is None else self.cycles
        if cycles and (count := self.settings.cut_sets) and "cut_sets" in self.details:
            with self.optional(Message("cut sets over whole test cycles")):
                cuts = self.mean_cut_sets(solved, 0, cycles).most_probable
                ranked = sorted(cuts, key=lambda cut: -(cut.probability or 0.0))
                self.details["average_cut_sets"] = tuple(ranked[:count])
        if self.settings.importance:
            self.details["importance"], self.details["fussell_vesely_method"] = solved.importance(0)
            if cycles:
                with self.optional(Message("criticality over whole test cycles")):
                    self._average_criticality(solved, cycles)
        averaged = (cycles or not self.tested) and not self.held  # or else there is no PFDavg
        if self.settings.curve and (averaged or not self.tree.safety_function):
            with self.optional(Message("probability over time")):
                self.details["curve"] = curve(solved, cycles, mean or 0.0)
        trials = Trials(solved)
        if self.settings.trials and trials.uncertain():
            with self.optional(Message("uncertainty")):
                self.details["uncertainty"] = trials.run(lambda tops, evaluate: tops)[0]
                if cycles and (self.tree.safety_function or self._understated()):
                    found = Trials(solved).run(lambda tops, _e: tops, None, cycles, [mean or 0.0])
                    self.details["average_uncertainty"] = found[0]

    def _average_criticality(self, solved: Solved, cycles: Cycles) -> None:
        """The fraction by which the average falls if the event cannot occur."""
        shares, whole = np.zeros(len(solved.p)), 0.0
        points = cycles if len(cycles.weights) <= MOST_IMPORTANCE_POINTS else cycles.thinned()
        for evaluate, weights in points.chunks(solved.budget):
            p = solved.columns(evaluate, len(weights), probabilities_only)
            tops = weights * solved.solution.probability(p)[0][0]
            for column, top in zip(p.T, tops, strict=True):
                solved.budget.check_time()
                shares += top * np.nan_to_num(solved.solution.importance(0, column).criticality)
            whole += tops.sum()
        if points is not cycles:
            text = Message(
                "Criticality over whole test cycles is approximate, from %(count)s instants.",
                count=len(points.weights),
            )
            self.warnings.append(text)
        self.details["importance"] = tuple(
            replace(row, average_criticality=float(shares[solved.variables[row.event]] / whole))
            if whole
            else row
            for row in self.details["importance"]
        )

    def result(self) -> FaultTreeResult:
        problem = self.problem
        gates = [problem.gates[name] for name in self.below if name in problem.inputs]
        answer = Answer() if self.missing else problem.answer(self.top)
        if self.average and self._understated():
            self.warnings.append(bases.lower_top(answer, self.average, problem.evaluate.time))
        return FaultTreeResult(
            name=self.tree.name,
            top=self.tree.top,
            answer=answer,
            coherent=not any(gate.kind in NEGATING for gate in gates),
            missing=tuple(self.missing),
            events=self.event_values(self.events),
            gates=self._gate_values() if self.settings.gates else (),
            warnings=tuple(dict.fromkeys(self.warnings)),
            average=self.average,
            understated=self._understated(),
            safety_function=bool(self.tree.safety_function),
            reasons=self.reasons(self.missing),
            **self.details,
        )

    def _gate_values(self) -> tuple[EventValue, ...]:
        problem = self.problem
        refs, top_down, seen = self.inner(), [self.tree.top], {self.tree.top}
        for gate in top_down:
            new = [name for name in dict.fromkeys(problem.inputs.get(gate, ())) if name not in seen]
            top_down += new
            seen.update(new)
        values = tuple(
            EventValue(name, problem.answer(refs[name]).probability, problem.gates[name].label)
            for name in top_down
            if name in refs
        )
        if unsolved := sum(value.probability is None for value in values):
            text = Message("%(count)s gates have no value within the budget.", count=unsolved)
            self.warnings.append(text)
        return values
