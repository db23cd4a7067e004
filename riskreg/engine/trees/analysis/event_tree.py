"""One initiating event: the probability and frequency of each sequence and end state.

An outcome is Σ (product of the numbers on a path) × P(the path's formulas). Paths that took the
same numbered branches are joined by OR first, so overlapping formulas are not counted twice.
With tested events it is worked out twice: at the end of the mission, and averaged over whole test
cycles. The tree's basis says which of the two counts.
"""

import collections
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from riskreg.engine.logic import TRUE, Budget, Ref
from riskreg.engine.trees.analysis import bases
from riskreg.engine.trees.analysis.analyser import Analyser
from riskreg.engine.trees.analysis.cycles import Cycles
from riskreg.engine.trees.analysis.initiations import Initiations, can_count, repaired_laws
from riskreg.engine.trees.analysis.layers import Term, mean_terms
from riskreg.engine.trees.analysis.paths import Factor, Node, Walk
from riskreg.engine.trees.analysis.problem import Problem, total
from riskreg.engine.trees.analysis.results import (
    EXACT,
    Answer,
    BranchResult,
    CutSet,
    CutSets,
    EventTreeResult,
    Figures,
    Outcome,
    Uncertainty,
)
from riskreg.engine.trees.analysis.solved import Solved
from riskreg.engine.trees.analysis.uncertainty import Trials
from riskreg.engine.trees.model import HOURS_A_YEAR, TIME, Expression, InitiatingEvent, call
from riskreg.engine.trees.model.evaluation import Evaluator
from riskreg.i18n import Message
from riskreg.progress import Progress

SUM_TOLERANCE = 1e-6


@dataclass
class Target:
    """A sequence or an end state. It has no terms if something that it depends on is missing."""

    name: str
    terms: list[Term]
    cut_sets: CutSets | None = None
    uncertainty: Uncertainty | None = None


class EventTreeAnalyser(Analyser):
    def __init__(self, problem: Problem, start: InitiatingEvent) -> None:
        super().__init__(problem)
        self.start = start
        self.rate = start.frequency or (call("div", HOURS_A_YEAR, TIME) if start.gate else None)
        self.walk = Walk(problem, start)
        self.nodes = self.walk.nodes
        self.missing: dict[str, None] = {}
        self._dead_ends: set[str] = set()
        self.known = self._known()
        self.initiations: Initiations | None = None
        self.counts: dict[Ref, Answer] = {}  # initiations in a mission, where they are counted
        ends = collections.defaultdict(list)
        for index, node in enumerate(self.nodes):
            if node.sequence:
                ends[node.sequence].append(index)
        states: dict[str, list[int]] = collections.defaultdict(list)
        for name, indices in ends.items():
            states[self.walk.sequences[name].end_state] += indices
        self.open_ends = [text for text in self.missing if text in self._dead_ends]
        self.unended: list[str] = []
        # A tree with no end state at all has its sequences as its outcomes.
        if (blank := states.pop("", None)) and states:
            self._check_ends(blank, len(states))
        self.sequences = [self._target(*item) for item in ends.items()]
        self.end_states = [
            Target(name, []) if self.open_ends else self._target(name, indices)
            for name, indices in states.items()
        ]
        self.averaged = bool(self.walk.trees[start.event_tree].averaged)
        self.find_tested(self._values())
        self.means: dict[Term, float] = {}
        self.mean_counts: dict[Term, float] = {}
        self.flawless: dict[Term, float] = {}  # if no tested event ever failed

    def _check_ends(self, blank: list[int], states: int) -> None:
        """A path with no end state may belong to any, unless it is the one on which all works.

        That one leaves the totals as they are. A tree that counts one outcome may leave it blank.
        """
        harmless = self._all_works()
        for index in blank:
            name = self.nodes[index].sequence
            text = Message("the end state of %(name)s", name=name)
            if index != harmless and text not in self.open_ends:
                self.open_ends.append(text)
            if (index != harmless or states > 1) and text not in self.missing:
                self.missing[text] = None
                self.unended.append(name)

    def _all_works(self) -> int | None:
        """The end of the topmost path, unless a fault tree or an unlikely number fails on it."""
        for index, node in enumerate(self.nodes):
            own = tuple(factor for factor in node.factors if factor.node == index)
            if index and (any(state for _name, state in node.collected) or self._weight(own) < 0.5):
                return None
            if node.sequence or node.dead_end:
                return index
        return None

    def _values(self) -> Iterator[tuple[str, Expression | None]]:
        yield from ((n, self.problem.expression(n)) for n in self.variables(self._names()))
        for index, node in enumerate(self.nodes):
            own = (f for f in node.factors if f.node == index and self.known[index])
            yield from ((node.title(), factor.expression) for factor in own)

    def _known(self) -> list[bool]:
        """For each node, whether its path has all its data."""
        known: list[bool] = []
        for index, node in enumerate(self.nodes):
            gaps = self.problem.missing(name for name, _state in node.collected)
            if any(f.node == index and f.expression is None for f in node.factors):
                gaps.append(node.title())
            if node.dead_end:
                gaps.append(Message("a sequence after %(branch)s", branch=node.title()))
                self._dead_ends.add(gaps[-1])
            self.missing |= dict.fromkeys(gaps)
            known.append(not gaps and (node.parent is None or known[node.parent]))
        return known

    def _target(self, name: str, indices: list[int]) -> Target:
        if not all(self.known[i] for i in indices) or any(node.dead_end for node in self.nodes):
            return Target(name, [])
        groups = collections.defaultdict(list)
        for index in indices:
            groups[self.nodes[index].factors].append(self.nodes[index].ref)
        return Target(name, [(key, self.problem.graph.or_(refs)) for key, refs in groups.items()])

    def roots(self) -> list[Ref]:
        refs = [ref for t in (*self.sequences, *self.end_states) for _factors, ref in t.terms]
        return [*refs, self._initiator(), self.nodes[0].ref] if self.known[0] else refs

    def _initiator(self) -> Ref:
        return self.problem.ref(self.start.gate) if self.start.gate else TRUE

    def inner_roots(self) -> list[Ref]:
        return [node.ref for node in itertools.compress(self.nodes, self.known)]

    def _weight(self, factors: tuple[Factor, ...]) -> float:
        return math.prod(
            float(self.problem.evaluate(f.expression)) for f in factors if f.expression
        )

    def _names(self) -> list[str]:
        nodes = itertools.compress(self.nodes, self.known)
        return self.problem.below(name for node in nodes for name, _state in node.collected)

    def count_initiations(self, budget: Budget, progress: Progress) -> None:
        """A repaired initiating tree can occur many times, which its probability does not show."""
        problem, gate = self.problem, self.start.gate
        if not gate or self.start.frequency or not self.known[0]:
            return
        if not repaired_laws(problem, gate):
            return
        if can_count(problem, gate):
            with self.optional(Message("failure intensity")):
                ends = [n.ref for n in itertools.compress(self.nodes, self.known) if n.sequence]
                refs = list(dict.fromkeys([*self.roots(), *ends]))
                events = self.variables(self._names())
                found = Initiations(problem, gate, refs, events, budget, progress)
                counts = found.over(problem.evaluate, 1, np.asarray)[:, 0].tolist()
                self.counts = {r: Answer(n, EXACT) for r, n in zip(refs, counts, strict=True)}
                self.initiations = found
                return
        text = Message(
            "The initiating fault tree has repaired or tested events. Its probability leaves "
            "out failures that were repaired, so the frequencies may be too low."
        )
        self.warnings.append(text)

    def average(self, budget: Budget, progress: Progress) -> None:
        if not self.tested or not self.known[0]:
            return
        targets = (*self.sequences, *self.end_states)
        outcomes: list[Term] = [((), self._initiator()), *(x for t in targets for x in t.terms)]
        nodes = list(itertools.compress(self.nodes, self.known))
        shown = nodes if self.settings.gates and self.averaged else nodes[:1]
        terms = list(dict.fromkeys([*outcomes, *((node.factors, node.ref) for node in shown)]))
        refs = list(dict.fromkeys(ref for _factors, ref in terms))
        with self.optional(Message("the average over whole test cycles")):
            problem, events = self.problem, self.variables(self._names())
            cycles = self.lay_out_cycles(budget, instant=not self.averaged)
            over = Solved(problem, refs, events, budget, progress, for_cut_sets=False).over
            means = mean_terms(terms, refs, over, cycles.chunks(budget))
            never = dict.fromkeys(cycles.phases)
            evaluate = Evaluator(problem.model.parameters, problem.evaluate.time, phases=never)
            self.flawless = mean_terms(terms, refs, over, [(evaluate, np.ones(1))])
            if counted := self.initiations:
                counted.budget, terms = budget, [t for t in terms if t[1] in self.counts]
                chunks = cycles.chunks(budget)
                self.mean_counts = mean_terms(terms, counted.refs, counted.over, chunks)
            self.means = means

    def _on_cycles(self) -> Cycles | None:
        """The test cycles that the reported figures are averaged over."""
        return self.cycles if self.averaged and self.means else None

    def work_out_details(self, budget: Budget, progress: Progress) -> None:
        targets = [target for target in (*self.sequences, *self.end_states) if target.terms]
        if not targets or (self.settings.cut_sets is None and not self.settings.trials):
            return
        if self.averaged and self.tested and not self.means:
            return  # no figure for one instant is shown, so skip its details
        refs = dict.fromkeys(ref for target in targets for _factors, ref in target.terms)
        roots = {ref: index for index, ref in enumerate(refs)}
        names = self._names()
        with self.optional(Message("everything but the probability")):
            solved = Solved(self.problem, list(roots), self.variables(names), budget, progress)
            if self.settings.cut_sets is not None and names:
                with self.optional(Message("cut sets")):
                    for target in (target for target in self.sequences if target.terms):
                        target.cut_sets = self._cut_sets(target, solved, roots)
            if self.settings.trials:
                with self.optional(Message("uncertainty")):
                    self._sample(targets, solved, roots)
            self.warnings += solved.warnings

    def _cut_sets(self, target: Target, solved: Solved, roots: dict[Ref, int]) -> CutSets:
        """A branch that is a number joins each cut set of its path, as if it were an event."""
        most, listed = self.settings.cut_sets or 0, []
        orders: collections.Counter[int] = collections.Counter()
        singles: list[str] = []
        cycles = self._on_cycles()
        for factors, ref in target.terms:
            if cycles:
                numbers = [factor.expression for factor in factors]
                found, weight = self.mean_cut_sets(solved, roots[ref], cycles, numbers), 1.0
            else:
                found, weight = solved.cut_sets(roots[ref], most), self._weight(factors)
            steps = tuple(dict.fromkeys(self.nodes[factor.node].title() for factor in factors))
            orders.update({order + len(steps): count for order, count in found.by_order})
            singles += () if steps else found.single_points
            for cut in found.most_probable:
                listed.append(CutSet(steps + cut.events, weight * (cut.probability or 0.0)))
        listed.sort(key=lambda cut: -(cut.probability or 0.0))
        by_order = tuple(sorted(orders.items()))
        return CutSets(orders.total(), by_order, tuple(listed[:most]), tuple(singles), None, None)

    def _sample(self, targets: list[Target], solved: Solved, roots: dict[Ref, int]) -> None:
        factors = dict.fromkeys(f for t in targets for key, _ref in t.terms for f in key)
        numbers = {id(f.expression): f.expression for f in factors if f.expression}
        trials = Trials(solved)
        if not trials.uncertain([*numbers.values(), *([self.rate] if self.rate else [])]):
            return
        if counted := self.initiations:
            roots, counted.budget = {ref: i for i, ref in enumerate(counted.refs)}, solved.budget

        def combine(chances: np.ndarray, evaluate: Evaluator) -> np.ndarray:
            drawn = {
                key: trials.admit(evaluate(e), 1.0 if self.problem.evaluate(e) <= 1 else math.inf)
                for key, e in numbers.items()
            }
            rows = np.zeros((len(targets), evaluate.trials))
            for row, target in zip(rows, targets, strict=True):
                for key, ref in target.terms:
                    row += chances[roots[ref]] * math.prod(drawn[id(f.expression)] for f in key)
            return rows * (trials.admit(evaluate(self.rate), math.inf) if self.rate else 1.0)

        rate = float(self.problem.evaluate(self.rate)) if self.rate else 1.0
        points = [self._figures(t, rate, self.averaged).frequency.probability for t in targets]
        over = counted.over if counted else None
        spreads = trials.run(combine, over, self._on_cycles(), [x or 0.0 for x in points])
        for target, found in zip(targets, spreads, strict=True):
            target.uncertainty = found

    def result(self) -> EventTreeResult:
        problem = self.problem
        rate = float(problem.evaluate(self.rate)) if self.rate else None
        if rate == math.inf:  # a fault tree's probability over no time at all
            rate = None
        labels = {state.name: state.label for state in problem.model.end_states}
        sequences = []
        for target in self.sequences:
            defined = self.walk.sequences[target.name]
            sequences.append(self._outcome(target, rate, defined.label, defined.end_state))
        initiator = (
            self._count(((), self._initiator()), self.averaged) if self.known[0] else Answer()
        )
        if self.known[0]:
            self._check_sum(total(outcome.answer for outcome in sequences))
        understated = self._check_basis(sequences)
        collected = (name for node in self.nodes for name, _state in node.collected)
        shown = self.variables(problem.below(collected)) if self.settings.gates else []
        return EventTreeResult(
            name=self.start.name,
            event_tree=self.start.event_tree,
            rate=rate,
            gate=self.start.gate,
            by_intensity=bool(self.counts),
            frequency=initiator.times(rate),
            sequences=tuple(sequences),
            end_states=tuple(self._outcome(t, rate, labels[t.name]) for t in self.end_states),
            branches=tuple(self._branch(index, rate) for index in range(len(self.nodes)))
            if self.settings.gates
            else (),
            missing=tuple(self.missing),
            warnings=tuple(self.warnings),
            events=self.event_values(shown),
            averaged=self.averaged,
            tested=bool(self.tested),
            understated=understated,
            unended=tuple(self.unended),
            open_ends=tuple(self.open_ends),
            reasons=self.reasons(self.missing),
        )

    def _probability(self, term: Term, averaged: bool) -> Answer:
        if averaged and self.tested:
            return Answer(self.means[term], EXACT) if self.means else Answer()
        return self.problem.answer(term[1]).times(self._weight(term[0]))

    def _count(self, term: Term, averaged: bool) -> Answer:
        """What the rate multiplies: initiations in a mission, or else the probability."""
        if not self.counts:
            return self._probability(term, averaged)
        if averaged and self.tested:
            return Answer(self.mean_counts[term], EXACT) if self.means else Answer()
        return self.counts[term[1]].times(self._weight(term[0]))

    def _figures(self, target: Target, rate: float | None, averaged: bool) -> Figures:
        if not target.terms:
            return Figures(Answer(), Answer())
        answer = total(self._probability(term, averaged) for term in target.terms)
        count = total(self._count(term, averaged) for term in target.terms)
        return Figures(answer, count.times(rate))

    def _outcome(self, target: Target, rate: float | None, label: str, end: str = "") -> Outcome:
        own = self._figures(target, rate, self.averaged)
        both = [self._figures(target, rate, basis) for basis in (False, True) if self.tested]
        details = target.cut_sets, target.uncertainty
        return Outcome(target.name, own.answer, own.frequency, label, end, *details, *both)

    def _check_basis(self, sequences: list[Outcome]) -> tuple[str, ...]:
        """Warns of, and returns, sequences whose end-of-mission value is below their average.

        A sequence that tested failures make rarer, such as a success, is not among them.
        """
        met = (self.walk.trees[name] for name in dict.fromkeys(node.tree for node in self.nodes))
        others = [tree.name for tree in met if tree.averaged not in (None, self.averaged)]
        if self.tested and others:
            text = Message(
                "These linked trees have another basis on their own pages, and are solved here "
                "on this tree's: %(names)s.",
                names=bases.some(others),
            )
            self.warnings.append(text)
        found = []
        for target, outcome in zip(self.sequences, sequences, strict=True):
            if self.averaged or not self.means or not (mean := outcome.average):
                continue
            pair = outcome.answer, mean.answer
            if outcome.frequency.probability is not None:
                pair = outcome.frequency, mean.frequency
            rise = sum(self.means[term] - self.flawless[term] for term in target.terms)
            if rise > 0 and bases.is_lower(*pair):
                found.append((target.name, *pair))
        if found:
            self.warnings.insert(0, bases.lower_sequences(found, self.settings.mission_time))
        return tuple(name for name, *_pair in found)

    def _check_sum(self, covered: Answer) -> None:
        """Compares the sum with the value at the first fork, which may be a frequency."""
        if covered.probability is None or not (start := self._chance(self.nodes[0])):
            return
        share = covered.probability / start
        if abs(share - 1) > SUM_TOLERANCE and not covered.bounds:
            text = Message(
                "The sequences add up to %(share)s of the initiating event, not 1: "
                "some paths are left out, or overlap.",
                share=f"{share:.7g}",
            )
            self.warnings += [text, *itertools.islice(self._overfull_forks(), bases.MOST_NAMED)]

    def _overfull_forks(self) -> Iterator[str]:
        """Forks of plain numbers that add up to more than 1."""
        forks = collections.defaultdict(list)
        for node in self.nodes[1:]:
            forks[node.parent or 0].append(node)
        for index, paths in forks.items():
            parent = self.nodes[index]
            own = [node.factors[len(parent.factors) :] for node in paths]
            if all(own) and not any(node.collected for node in paths):
                share = sum(map(self._weight, own))
                if share > 1 + SUM_TOLERANCE:
                    yield Message(
                        "The branches of “%(name)s” after %(path)s add up to %(total)s.",
                        name=paths[0].functional_event,
                        path=parent.title(),
                        total=f"{share:.7g}",
                    )

    def _chance(self, node: Node) -> float | None:
        return self._probability((node.factors, node.ref), self.averaged).probability

    def _branch(self, index: int, rate: float | None) -> BranchResult:
        node = self.nodes[index]
        chance = self._chance(node) if self.known[index] else None
        conditional = None
        if chance is not None and node.parent is not None:
            parent = self.nodes[node.parent]
            moves = self._on_cycles() and node.title() in self.tested
            if node.ref == parent.ref and not node.collected and not moves:
                conditional = self._weight(node.factors[len(parent.factors) :])
            elif before := self._chance(parent):
                conditional = chance / before
        formula = " · ".join(name if state else f"¬{name}" for name, state in node.collected)
        place = node.parent, node.tree, node.functional_event, node.state
        frequency = None
        if node.sequence and self.known[index]:
            frequency = self._count((node.factors, node.ref), self.averaged).times(rate).probability
        return BranchResult(*place, formula, conditional, chance, node.sequence, frequency)
