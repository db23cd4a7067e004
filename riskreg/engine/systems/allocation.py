"""Redundancy allocation: how many units each stage should have."""

import math

import numpy as np

from riskreg.engine.life.distributions import Array
from riskreg.engine.logic import Budget
from riskreg.engine.systems import knapsack
from riskreg.engine.systems.expansion import expand
from riskreg.engine.systems.stages import (
    MAX_UNITS,
    RESOURCES,
    Allocation,
    AllocationResult,
    Level,
    Plan,
    Point,
    Stage,
)
from riskreg.errors import InputError, LimitError
from riskreg.i18n import Message, _

LOSS, COST, WEIGHT, VOLUME, COUNT = range(5)
CURVE_POINTS = 16
_NEGLIGIBLE = 1e-18  # a stage this unlikely to fail gets no further unit


class _Search:
    def __init__(self, allocation: Allocation) -> None:
        self.allocation, self.budget = allocation, Budget()
        given = [*map(allocation.limit, RESOURCES), allocation.max_units]
        self.limits = {column: limit for column, limit in enumerate(given, COST) if limit}
        self.tables = [_options(stage) for stage in allocation.stages]
        self.least = knapsack.totals(self.tables, [0] * len(self.tables))

    def plan(self, choice: list[int]) -> Plan:
        rows = [table[row] for table, row in zip(self.tables, choice, strict=True)]
        units, losses = [int(row[COUNT]) for row in rows], [float(row[LOSS]) for row in rows]
        return Plan.of(self.allocation.stages, units, losses)

    def minimise(self, goal: int, limits: dict[int, float]) -> list[int]:
        """For limits that some choice is known to meet."""
        tables = [table[self._affordable(table, limits)] for table in self.tables]
        choice = knapsack.minimise(tables, goal, limits, self.budget)
        if choice is None:
            raise InputError(_("no allocation meets all the limits"))
        return choice

    def best(self) -> list[int]:
        aim, allowed = self.allocation.aim, self.allocation.allowed_loss
        self._check_room()
        strongest = self.minimise(LOSS, self.limits)
        if aim.startswith("reliability"):
            return strongest
        if knapsack.totals(self.tables, strongest)[LOSS] > allowed:
            message = _(
                "the target of %(target)s cannot be reached: the best within the limits is %(best)s"
            )
            best = f"{self.plan(strongest).reliability:.9g}"
            raise InputError(message % {"target": self.allocation.target, "best": best})
        if aim == "cost_for_target":
            return self.minimise(COST, self.limits | {LOSS: allowed})
        # Of the many plans with the fewest units, the most reliable is wanted.
        count = knapsack.totals(self.tables, self.minimise(COUNT, {LOSS: allowed}))[COUNT]
        while True:
            choice = self.minimise(LOSS, self.limits | {COUNT: count})
            if knapsack.totals(self.tables, choice)[LOSS] <= allowed * (1 + knapsack.ROUNDING):
                return choice
            count += 1

    def curve(self, best: list[int], column: int) -> tuple[list[Plan], bool]:
        """The plans, and whether every budget was solved."""
        start, spent = self.least[column], knapsack.totals(self.tables, best)[column]
        end = max(spent + (spent - start) / 2, 2 * start)
        budgets = np.linspace(start, end, CURVE_POINTS)
        choices, whole = {tuple(best)}, True
        self.budget = Budget(seconds=min(10, self.budget.seconds_left))
        for amount in np.unique(budgets.round() if column == COUNT else budgets).tolist():
            try:
                choices.add(tuple(self.minimise(LOSS, self.limits | {column: amount})))
            except LimitError:
                whole = False
        plans = [self.plan(list(choice)) for choice in [*sorted(choices), tuple(best)]]
        distinct = {plan.unreliability: plan for plan in plans}
        return [distinct[key] for key in sorted(distinct, reverse=True)], whole

    def _affordable(self, table: Array, limits: dict[int, float]) -> slice:
        """The options that fit while every other stage has its fewest units."""
        fits = np.ones(len(table), dtype=bool)
        for column in limits.keys() - {LOSS}:
            others = self.least[column] - table[0, column]
            fits &= table[:, column] + others <= limits[column] * (1 + 2 * knapsack.ROUNDING)
        return slice(max(1, int(fits.sum())))

    def _check_room(self) -> None:
        names = {COST: _("cost"), WEIGHT: _("weight"), VOLUME: _("volume"), COUNT: _("units")}
        for column, limit in self.limits.items():
            if self.least[column] > limit * (1 + knapsack.ROUNDING):
                message = _(
                    "the limit on %(what)s is %(limit)g, but the least possible is %(least)g"
                )
                facts = {"what": names[column], "limit": limit, "least": self.least[column]}
                raise InputError(message % facts)


def allocate(allocation: Allocation) -> AllocationResult:
    if missing := allocation.missing():
        return AllocationResult(allocation, missing)
    if allocation.aim == "expansion":
        return expand(allocation)
    search, stages = _Search(allocation), allocation.stages
    choice = search.best()
    best, by_cost = search.plan(choice), "cost" in allocation.aim
    curve, whole = search.curve(choice, COST if by_cost else COUNT)
    warnings: list[str] = [
        Message("“%(name)s” is at the most units that a stage may have.", name=stage.name)
        for stage, units in zip(stages, best.units, strict=True)
        if units == MAX_UNITS and not stage.max_units
    ]
    if (
        allocation.target
        and -math.log(best.reliability or 1e-300) > allocation.allowed_loss + 1e-12
    ):
        warnings.append(Message("The best that the limits allow falls short of the target."))
    if not whole:
        warnings.append(Message("Some budgets took too long, and are left out of the curve."))
    points = tuple(
        Point((plan.cost or 0.0) if by_cost else float(sum(plan.units)), plan) for plan in curve
    )
    return AllocationResult(
        allocation, (), best, points, levels(stages), warnings=tuple(warnings), cut_short=not whole
    )


def _options(stage: Stage) -> Array:
    units = np.arange(stage.fewest, (stage.max_units or MAX_UNITS) + 1, dtype=float)
    loss = np.minimum(stage.loss(units), 1e3)
    used = [(getattr(stage, resource) or 0.0) * units for resource in RESOURCES]
    return np.column_stack([loss, *used, units])[: int((loss > _NEGLIGIBLE).sum()) + 1]


def levels(stages: tuple[Stage, ...]) -> tuple[Level, ...]:
    """Compares unit-level with system-level redundancy. Cold standby assumes constant rates."""
    from scipy.special import pdtr

    q = np.repeat([stage.unreliability or 0.0 for stage in stages], [s.needed for s in stages])
    hazards = -np.log1p(-q)
    whole = float(hazards.sum())
    return tuple(
        Level(
            copies,
            float(np.prod(1 - q**copies)),
            1 - (-math.expm1(-whole)) ** copies,
            float(np.prod(pdtr(copies - 1, hazards))),
            float(pdtr(copies - 1, whole)),
        )
        for copies in range(1, 5)
    )
