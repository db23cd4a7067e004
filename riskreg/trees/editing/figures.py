"""An event tree's result, matched to its branches as they are stored."""

from collections.abc import Iterable

from riskreg.engine.trees.analysis.results import BranchResult, EventTreeResult, Outcome
from riskreg.trees.models import Branch


class Figures:
    """`rows` begin with the start, and list parents first. Whatever is not known is None."""

    def __init__(self, result: EventTreeResult | None, rows: Iterable[Branch]) -> None:
        self.result = result
        self.per_year = result is not None and result.rate is not None
        solved = result.branches if result else ()
        places = {(b.parent, b.functional_event, b.state): at for at, b in enumerate(solved)}
        found: dict[int | None, int | None] = {None: None}
        self._branches: dict[int, BranchResult] = {}
        for row in (row for row in rows if not row.name and row.parent_id in found):
            step = found[row.parent_id], str(row.functional_event or ""), row.state
            if step in places:
                found[row.pk] = places[step]
                self._branches[row.pk] = solved[places[step]]
        self._sequences = {end.name: end for end in result.sequences} if result else {}

    def conditional(self, row: Branch) -> float | None:
        return self._branches[row.pk].conditional if row.pk in self._branches else None

    def _size(self, outcome: Outcome) -> float | None:
        return (outcome.frequency if self.per_year else outcome.answer).probability

    def of_path(self, row: Branch) -> float | None:
        """How often a year, or else how probably, the end of this branch is reached."""
        result, branch = self.result, self._branches.get(row.pk)
        if result is None or branch is None or branch.probability is None:
            return None
        if not result.by_intensity:
            return branch.probability * (1 if result.rate is None else result.rate)
        # Failures are counted only for the initiator and for the ends of paths.
        return result.frequency.probability if branch.parent is None else branch.frequency

    def of_sequence(self, rows: list[Branch]) -> float | None:
        """The same for the sequence that these branches end in, over all the paths to it."""
        branch = self._branches.get(rows[0].pk)
        if branch and rows[0].sequence and branch.sequence and not rows[0].sequence.linked_tree_id:
            return self._size(self._sequences[branch.sequence])
        return self.of_path(rows[0]) if len(rows) == 1 else None
