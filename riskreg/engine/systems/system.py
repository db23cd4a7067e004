"""A block's life distribution, from its solved logic and the distribution of each variable."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from riskreg.engine.life.distributions import Array, Law
from riskreg.engine.life.indicators import Life, hazard_from
from riskreg.engine.logic import Budget
from riskreg.engine.systems.convolution import Succession
from riskreg.engine.systems.formula import Formula, Unit
from riskreg.engine.systems.markov import MAX_STATES, Chain, Member, TooManyStates
from riskreg.engine.systems.structure import Block, Diagram, places
from riskreg.errors import InputError, LimitError
from riskreg.i18n import _
from riskreg.progress import Progress, no_progress


@dataclass(frozen=True)
class InSeries:
    law: Law
    count: int

    def cumulative_hazard(self, time: ArrayLike) -> Array:
        return self.count * self.law.cumulative_hazard(time)

    def hazard(self, time: ArrayLike) -> Array:
        return self.count * self.law.hazard(time)


class System:
    """The block `top` of a valid diagram in which no part lacks data. Times are 1-D arrays."""

    def __init__(
        self,
        diagram: Diagram,
        top: str,
        budget: Budget | None = None,
        progress: Progress = no_progress,
    ) -> None:
        self.diagram, self.budget = diagram, budget or Budget()
        self.formula = Formula(diagram, top)
        self.solution = self.formula.solve([top], self.budget, progress)
        self.members: dict[str, list[Life]] = {}  # of each standby group, in turn
        self.lives = [self._life(unit) for unit in self.formula.units]

    def chances(self, time: ArrayLike) -> tuple[Array, Array]:
        """F and R of each variable, a column for each time."""
        self.budget.check_time()
        totals = -self._each("cumulative_hazard", time)
        return -np.expm1(totals), np.exp(totals)

    def reliability(self, time: ArrayLike) -> Array:
        return np.asarray(self.solution.probability(*self.chances(time))[1][0])

    def cumulative_hazard(self, time: ArrayLike) -> Array:
        failed, working = self.solution.probability(*self.chances(time))
        return hazard_from(failed[0], working[0])

    @np.errstate(all="ignore")
    def hazard(self, time: ArrayLike) -> Array:
        """z = f/R, where f = Σ Birnbaum(i)·f(i)."""
        p, q = self.chances(time)
        densities = np.where(q > 0, self._each("hazard", time) * q, 0.0)
        density = self.solution.slope(p, q, densities)[0]
        return np.asarray(np.maximum(density, 0) / self.solution.probability(p, q)[1][0])

    @np.errstate(over="ignore")  # a hazard may overflow to infinity, which is the answer
    def _each(self, function: str, time: ArrayLike) -> Array:
        times = np.atleast_1d(np.asarray(time, dtype=float))
        rows = [getattr(life, function)(times) for life in self.lives]
        return np.array(rows).reshape(len(rows), len(times))

    def _life(self, unit: Unit) -> Life:
        if unit.standby:
            return self._standby(self.diagram.block[unit.standby])
        law = law_of(self.diagram, unit.part)
        return law if unit.count == 1 else InSeries(law, unit.count)

    def _standby(self, group: Block) -> Life:
        lives = self.members[group.key] = [self._member(m) for m in self.diagram.spares(group)]
        rates = [life.rate for life in lives if isinstance(life, Law) and life.rate is not None]
        if len(rates) == len(lives):
            try:
                return Chain.of(group, [Member(((rate, 0.0),)) for rate in rates], repaired=False)
            except TooManyStates:
                if (group.needed or 1) > 1:
                    message = _("over the limit of %(most)s states in a standby group")
                    raise LimitError(message % {"most": MAX_STATES}, group.name) from None
        if (group.needed or 1) > 1:
            message = _("standby with several running units needs constant failure rates")
            raise InputError(message, group.name)
        return Succession(group, lives)

    def _member(self, member: Block) -> Life:
        if member.kind == "part" and member.units == places(member):
            return law_of(self.diagram, member.part)
        if (parts := series_parts(self.diagram, member)) is not None:
            laws = [(law_of(self.diagram, part), count) for part, count in parts.items()]
            if all(law.rate is not None for law, _count in laws):
                return replace(laws[0][0], rate=sum(law["rate"] * count for law, count in laws))
        return System(self.diagram, member.key, self.budget)


def law_of(diagram: Diagram, part: str) -> Law:
    law = diagram.part[part].law
    if law is None:
        raise InputError(_("has no failure data"), diagram.part[part].name)
    return law


def series_parts(diagram: Diagram, block: Block) -> dict[str, int] | None:
    """The units of each part in a block that has no redundancy, or else None."""
    counts: dict[str, int] = {}
    for inner in diagram.under(block.key):
        if inner.kind == "part" and inner.needed in (None, inner.units):
            counts[inner.part] = max(inner.units, counts.get(inner.part, 0))
        elif inner.kind not in ("series", "diagram"):
            return None
    return counts
