"""Rewrites formulas into equivalent ones whose diagrams are cheaper to build.

Every rule is a Boolean identity, so each root keeps its value in every state. The rules are
written for AND; since OR is a negated AND, each covers its dual too.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence

from riskreg.engine.logic.budget import Budget
from riskreg.engine.logic.graph import FALSE, TRUE, Graph, Ref
from riskreg.engine.logic.modules import independent_gates

_MOST_ROUNDS = 6
_MOST_FACTS = 4096  # shared nodes followed at once; each takes two bits in every gate's context


class Formulas:
    """Some roots in a graph, with the nodes under them and how often each is used."""

    def __init__(self, graph: Graph, roots: Sequence[Ref]) -> None:
        self.graph, self.roots = graph, list(roots)
        self.nodes = graph.below(roots)
        self.gates = [node for node in self.nodes if graph.arguments[node]]
        self.uses = Counter([ref >> 1 for gate in self.gates for ref in graph.arguments[gate]])
        self.size = self.uses.total()
        self.uses.update([ref >> 1 for ref in roots] * 2)  # A root must outlive its parents.

    def rebuilt(self, make: Callable[[int, list[Ref]], Ref]) -> "Formulas":
        """The formulas with each gate replaced by `make(gate, its new arguments)`."""
        new = {node: 2 * node for node in (0, *self.nodes)}
        for gate in self.gates:
            new[gate] = make(gate, [new[r >> 1] ^ (r & 1) for r in self.graph.arguments[gate]])
        return Formulas(self.graph, [new[ref >> 1] ^ (ref & 1) for ref in self.roots])

    def same_kind(self, gate: int, arguments: list[Ref]) -> Ref:
        graph = self.graph
        if tuple(arguments) == graph.arguments[gate]:
            return 2 * gate
        if graph.is_and(gate):
            return graph.and_(arguments)
        return graph.atleast(graph.need[gate], arguments)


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
    """Equivalent roots, which are added to `graph`."""
    formulas = Formulas(graph, roots)
    for _round in range(_MOST_ROUNDS):
        size = formulas.size
        for rule in (_merge, _propagate, _merge, _factor, _merge, _group):
            report()
            if budget.seconds_left:
                formulas = rule(formulas)
        if formulas.size >= size * 0.99:
            break
    return formulas.roots


def _merge(formulas: Formulas) -> Formulas:
    """a·(b·c) = a·b·c, where nothing else uses b·c."""
    graph = formulas.graph
    inner = {
        ref
        for gate in formulas.gates
        if graph.is_and(gate)
        for ref in graph.arguments[gate]
        if not ref & 1 and graph.is_and(ref >> 1) and formulas.uses[ref >> 1] == 1
    }
    new = {node: 2 * node for node in (0, *formulas.nodes)}
    for gate in formulas.gates:
        if 2 * gate in inner:
            continue
        arguments, waiting = [], list(reversed(graph.arguments[gate]))
        while waiting:
            if (ref := waiting.pop()) in inner and graph.is_and(gate):
                waiting.extend(reversed(graph.arguments[ref >> 1]))
            else:
                arguments.append(new[ref >> 1] ^ (ref & 1))
        new[gate] = formulas.same_kind(gate, arguments)
    return Formulas(graph, [new[ref >> 1] ^ (ref & 1) for ref in formulas.roots])


def _propagate(formulas: Formulas) -> Formulas:
    """a·f(a) = a·f(true): a gate may assume whatever stands beside it on all its ways up."""
    graph = formulas.graph
    shared = [node for node in formulas.nodes if formulas.uses[node] > 1][:_MOST_FACTS]
    bit = {2 * node + sign: 1 << 2 * i + sign for i, node in enumerate(shared) for sign in (0, 1)}
    # What each ref implies.
    implied = dict(bit)
    for gate in formulas.gates:
        if graph.is_and(gate):
            facts = bit.get(2 * gate, 0)
            for ref in graph.arguments[gate]:
                facts |= implied.get(ref, 0)
            implied[2 * gate] = facts
    known = {ref >> 1: 0 for ref in formulas.roots}
    for gate in reversed(formulas.gates):
        facts = known[gate]
        if graph.is_and(gate):
            for ref in graph.arguments[gate]:
                facts |= bit.get(ref, 0)
        for ref in graph.arguments[gate]:
            known[ref >> 1] = known.get(ref >> 1, facts) & facts

    def make(gate: int, arguments: list[Ref]) -> Ref:
        if facts := known[gate]:
            for place, ref in enumerate(graph.arguments[gate]):
                if ref in bit and facts & (bit[ref] | bit[ref ^ 1]):
                    arguments[place] = TRUE if facts & bit[ref] else FALSE
        return formulas.same_kind(gate, arguments)

    return formulas.rebuilt(make)


def _factor(formulas: Formulas) -> Formulas:
    """(a + b)·(a + c) = a + b·c, starting with the argument that the most terms have."""
    graph = formulas.graph

    def make(gate: int, arguments: list[Ref]) -> Ref:
        if not graph.is_and(gate):
            return formulas.same_kind(gate, arguments)
        holders = defaultdict(list)
        for place, (old, ref) in enumerate(zip(graph.arguments[gate], arguments, strict=True)):
            if ref & 1 and graph.is_and(ref >> 1) and formulas.uses[old >> 1] == 1:
                for part in graph.arguments[ref >> 1]:
                    holders[part].append(place)
        taken: set[int] = set()
        for places in sorted(holders.values(), key=len, reverse=True):
            places = [place for place in places if place not in taken]
            if len(places) > 1:
                taken.update(places)
                terms = [graph.arguments[arguments[place] >> 1] for place in places]
                common = set(terms[0]).intersection(*terms[1:])
                rest = graph.or_(
                    [graph.and_([r for r in term if r not in common]) for term in terms]
                )
                for place in places:
                    arguments[place] = TRUE
                arguments[places[0]] = graph.and_([*(r for r in terms[0] if r in common), rest]) ^ 1
        return formulas.same_kind(gate, arguments)

    return formulas.rebuilt(make)


def _group(formulas: Formulas) -> Formulas:
    """Arguments that only ever appear together get a gate of their own, often a module."""
    graph = formulas.graph
    parents = defaultdict(list)
    for gate in formulas.gates:
        for ref in graph.arguments[gate]:
            parents[ref].append(gate if graph.is_and(gate) else 0)
    tops = independent_gates(graph, formulas.nodes)
    company = {
        ref: (tuple(gates) if len(gates) == formulas.uses[ref >> 1] else None)
        for ref, gates in parents.items()
        if all(gates) and (len(gates) > 1 or ref >> 1 in tops or not graph.arguments[ref >> 1])
    }

    def make(gate: int, arguments: list[Ref]) -> Ref:
        if not graph.is_and(gate):
            return formulas.same_kind(gate, arguments)
        groups = defaultdict(list)
        for old, ref in zip(graph.arguments[gate], arguments, strict=True):
            groups[company.get(old) or old].append(ref)
        return formulas.same_kind(
            gate, [graph.and_(g) if len(g) > 1 else g[0] for g in groups.values()]
        )

    return formulas.rebuilt(make)
