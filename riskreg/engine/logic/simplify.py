"""Rewrites formulas into equivalent ones whose diagrams are cheaper to build.

Every rule is a Boolean identity, so each root keeps its value in every state. The rules are
written for AND; since OR is a negated AND, each covers its dual too.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Mapping, Sequence
from itertools import chain

from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.graph import FALSE, TRUE, Graph, Ref
from riskreg.engine.logic.modules import independent_gates

_MOST_ROUNDS = 6
_WORTH_ANOTHER_ROUND = 0.9  # of the arguments, at most, were left by the last one
_MOST_FACTS = 2048  # shared nodes followed at once; each takes two bits in every gate's context


def restrict(
    graph: Graph, roots: Sequence[Ref], fixed: Mapping[int, bool]
) -> tuple[Graph, list[Ref]]:
    """A copy with constants for the `fixed` variables. Its keys are `graph`'s variable indices."""
    copy = Graph()
    new = {0: FALSE}
    for node in graph.below(roots):
        if graph.arguments[node]:
            arguments = [new[ref >> 1] ^ (ref & 1) for ref in graph.arguments[node]]
            new[node] = copy.atleast(graph.need[node], arguments)
        elif (index := graph.variable_at[node]) in fixed:
            new[node] = TRUE if fixed[index] else FALSE
        else:
            new[node] = copy.variable(index)
    return copy, [new[ref >> 1] ^ (ref & 1) for ref in roots]


def simplify(
    graph: Graph, roots: Sequence[Ref], budget: Budget, report: Callable[[], None]
) -> list[Ref]:
    """Equivalent roots, which are added to `graph`. Out of time, it returns what it has."""
    formulas = _merge(_Formulas(graph, roots))
    for _round in range(_MOST_ROUNDS):
        size = formulas.size
        for rule in (_propagate, _merge, _factor, _merge):
            report()
            if not budget.seconds_left:
                return formulas.roots
            formulas = rule(formulas)
        grouped = _group(formulas)
        if grouped.size >= size * _WORTH_ANOTHER_ROUND:
            break
        formulas = _merge(grouped)
    return grouped.roots


class _Formulas:
    """Some roots in a graph, with the nodes under them and how often each is used."""

    def __init__(self, graph: Graph, roots: Sequence[Ref]) -> None:
        self.graph, self.roots = graph, list(roots)
        self.nodes = graph.below(roots)
        self.gates = {node: graph.arguments[node] for node in self.nodes if graph.arguments[node]}
        self.ands = {
            gate: refs for gate, refs in self.gates.items() if graph.need[gate] == len(refs)
        }
        self.uses = Counter([ref >> 1 for ref in chain.from_iterable(self.gates.values())])
        self.size = self.uses.total()
        self.uses.update([ref >> 1 for ref in roots] * 2)  # A root must outlive its parents.

    def rebuilt(
        self, gates: Container[int], make: Callable[[int, Callable[[Ref], Ref]], Ref]
    ) -> "_Formulas":
        """Each of `gates` replaced by `make(gate, what each ref below it has become)`."""
        changed: dict[Ref, Ref] = {}

        def new(ref: Ref) -> Ref:
            return changed.get(ref, ref)

        for gate, refs in self.gates.items():
            if gate in gates:
                result = make(gate, new)
            elif changed.keys().isdisjoint(refs):
                continue
            else:
                result = self.graph.atleast(self.graph.need[gate], map(new, refs))
            if result != 2 * gate:
                changed[2 * gate], changed[2 * gate + 1] = result, result ^ 1
        return _Formulas(self.graph, list(map(new, self.roots))) if changed else self


def _merge(formulas: _Formulas) -> _Formulas:
    """a·(b·c) = a·b·c, where nothing else uses b·c."""
    ands, uses = formulas.ands, formulas.uses
    private = {2 * gate for gate in ands if uses[gate] == 1}
    parents = [gate for gate, refs in ands.items() if not private.isdisjoint(refs)]
    inner = private.intersection(chain.from_iterable(ands[gate] for gate in parents))

    def make(gate: int, new: Callable[[Ref], Ref]) -> Ref:
        arguments, waiting = [], [*reversed(ands[gate])]
        while waiting:
            if (ref := waiting.pop()) in inner:
                waiting.extend(reversed(ands[ref >> 1]))
            else:
                arguments.append(new(ref))
        return formulas.graph.and_(arguments)

    return formulas.rebuilt({gate for gate in parents if 2 * gate not in inner}, make)


def _propagate(formulas: _Formulas) -> _Formulas:
    """a·f(a) = a·f(true): a gate may assume what is ANDed with it on every path to a root."""
    graph = formulas.graph
    shared = [node for node in formulas.nodes if formulas.uses[node] > 1][:_MOST_FACTS]
    bit = {2 * node + sign: 1 << 2 * i + sign for i, node in enumerate(shared) for sign in (0, 1)}
    known = {ref >> 1: 0 for ref in formulas.roots}
    decided: dict[int, dict[Ref, Ref]] = defaultdict(dict)
    for gate, refs in reversed(formulas.gates.items()):
        facts = assumed = known.pop(gate)
        for ref in bit.keys() & refs:
            if assumed & (bit[ref] | bit[ref ^ 1]):
                decided[gate][ref] = TRUE if assumed & bit[ref] else FALSE
            if gate in formulas.ands:
                facts |= bit[ref]
        for ref in refs:
            if ref >> 1 in formulas.gates:
                known[ref >> 1] = known.get(ref >> 1, facts) & facts

    def make(gate: int, new: Callable[[Ref], Ref]) -> Ref:
        arguments = [decided[gate].get(ref, new(ref)) for ref in graph.arguments[gate]]
        return graph.atleast(graph.need[gate], arguments)

    return formulas.rebuilt(decided, make)


def _factor(formulas: _Formulas) -> _Formulas:
    """(a + b)·(a + c) = a + b·c, starting with the argument that the most terms have."""
    graph = formulas.graph
    sums = {2 * gate + 1 for gate in formulas.ands if formulas.uses[gate] == 1}

    def make(gate: int, new: Callable[[Ref], Ref]) -> Ref:
        arguments = list(map(new, graph.arguments[gate]))
        holders = defaultdict(list)
        for place, (old, ref) in enumerate(zip(graph.arguments[gate], arguments, strict=True)):
            if old in sums and ref & 1 and graph.is_and(ref >> 1):
                for part in graph.arguments[ref >> 1]:
                    holders[part].append(place)
        taken: set[int] = set()
        for places in sorted(holders.values(), key=len, reverse=True):
            if len(places := [place for place in places if place not in taken]) > 1:
                taken.update(places)
                joined = _take_out_common(graph, [arguments[place] >> 1 for place in places])
                for place in places:
                    arguments[place] = joined ^ 1
        return graph.and_(arguments)

    ands = formulas.ands.items()
    return formulas.rebuilt({gate for gate, refs in ands if len(sums.intersection(refs)) > 1}, make)


def _take_out_common(graph: Graph, ands: list[int]) -> Ref:
    """The OR of `ands`, as what they all have AND the OR of the rest."""
    terms = [graph.arguments[gate] for gate in ands]
    common = set(terms[0]).intersection(*terms[1:])
    rest = graph.or_([graph.and_([ref for ref in term if ref not in common]) for term in terms])
    return graph.and_([*(ref for ref in terms[0] if ref in common), rest])


def _group(formulas: _Formulas) -> _Formulas:
    """Arguments that only ever appear together get a gate of their own, often a module."""
    graph = formulas.graph
    tops = independent_gates(graph, formulas.nodes)
    parents = defaultdict(list)
    for gate, refs in formulas.ands.items():
        for ref in refs:
            parents[ref].append(gate)
    companies = defaultdict(list)
    for ref, gates in parents.items():
        stands_alone = ref >> 1 in tops or ref >> 1 not in formulas.gates
        if len(gates) == formulas.uses[ref >> 1] and (len(gates) > 1 or stands_alone):
            companies[tuple(gates)].append(ref)
    leader = {ref: refs[0] for refs in companies.values() for ref in refs}

    def make(gate: int, new: Callable[[Ref], Ref]) -> Ref:
        groups = defaultdict(list)
        for ref in graph.arguments[gate]:
            groups[leader.get(ref, ref)].append(new(ref))
        return graph.and_(
            [graph.and_(refs) if len(refs) > 1 else refs[0] for refs in groups.values()]
        )

    met = {gate for gates, refs in companies.items() if len(refs) > 1 for gate in gates}
    return formulas.rebuilt(met, make)
