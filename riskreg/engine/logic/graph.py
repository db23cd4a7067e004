"""The formula graph that fault trees, event trees and block diagrams compile to."""

from collections.abc import Hashable, Iterable

# Twice a node's number, plus 1 if it is negated.
Ref = int
FALSE: Ref = 0
TRUE: Ref = 1


class Graph:
    """Boolean formulas that share their parts. Equal formulas get the same `Ref`.

    Every gate is stored as "at least `need` of `arguments`", so AND needs all, and OR is a
    negated AND. A gate's number is higher than those of its arguments, so no walk recurses.
    """

    def __init__(self) -> None:
        self.keys: list[Hashable] = []
        self.arguments: list[tuple[Ref, ...]] = [()]
        self.need: list[int] = [0]
        self.variable_at: dict[int, int] = {}  # node number -> variable index
        self._variables: dict[Hashable, Ref] = {}
        self._gates: dict[tuple[int, ...], Ref] = {}

    def variable(self, key: Hashable) -> Ref:
        """The variable called `key`. Variables are indexed in order of first use."""
        if key not in self._variables:
            self.variable_at[len(self.need)] = len(self.keys)
            self.keys.append(key)
            self._variables[key] = self._add(0, ())
        return self._variables[key]

    def index(self, key: Hashable) -> int:
        """Where the variable `key` stands in `keys`, and in every array of probabilities."""
        return self.variable_at[self._variables[key] >> 1]

    def not_(self, argument: Ref) -> Ref:
        return argument ^ 1

    def and_(self, arguments: Iterable[Ref]) -> Ref:
        distinct = dict.fromkeys(arguments)
        distinct.pop(TRUE, None)
        if FALSE in distinct or len({ref | 1 for ref in distinct}) < len(distinct):
            return FALSE
        if len(distinct) < 2:
            return next(iter(distinct), TRUE)
        return self._gate(len(distinct), tuple(distinct))

    def or_(self, arguments: Iterable[Ref]) -> Ref:
        return self.and_([ref ^ 1 for ref in arguments]) ^ 1

    def xor(self, arguments: Iterable[Ref]) -> Ref:
        """True when an odd number of the arguments are."""
        parity = FALSE
        for ref in arguments:
            parity = self.ite(ref, parity ^ 1, parity)
        return parity

    def ite(self, condition: Ref, then: Ref, otherwise: Ref) -> Ref:
        if then == otherwise:
            return then
        if then == TRUE or otherwise == TRUE:
            return self.or_([condition, otherwise] if then == TRUE else [condition ^ 1, then])
        return self.or_([self.and_([condition, then]), self.and_([condition ^ 1, otherwise])])

    def atleast(self, need: int, arguments: Iterable[Ref]) -> Ref:
        """True when `need` or more arguments are. An argument given twice counts twice."""
        given = tuple(arguments)
        if need == len(given):
            return self.and_(given)
        need -= given.count(TRUE)
        undecided = tuple(ref for ref in given if ref > TRUE)
        if need <= 0 or need > len(undecided):
            return TRUE if need <= 0 else FALSE
        if need == 1:
            return self.or_(undecided)
        if need == len(undecided):
            return self.and_(undecided)
        return self._gate(need, undecided)

    def is_and(self, node: int) -> bool:
        return 0 < self.need[node] == len(self.arguments[node])

    def below(self, roots: Iterable[Ref]) -> list[int]:
        """The gates and variables that `roots` are made of, arguments first."""
        seen = {ref >> 1 for ref in roots}
        waiting = list(seen)
        while waiting:
            for ref in self.arguments[waiting.pop()]:
                if ref >> 1 not in seen:
                    seen.add(ref >> 1)
                    waiting.append(ref >> 1)
        seen.discard(0)
        return sorted(seen)

    def _gate(self, need: int, arguments: tuple[Ref, ...]) -> Ref:
        key = (need, *sorted(arguments))
        if key not in self._gates:
            self._gates[key] = self._add(need, arguments)
        return self._gates[key]

    def _add(self, need: int, arguments: tuple[Ref, ...]) -> Ref:
        self.need.append(need)
        self.arguments.append(arguments)
        return 2 * len(self.need) - 2
