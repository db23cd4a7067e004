"""How many units can be added in series while the system still meets its target."""

import math

import numpy as np

from riskreg.engine.systems.stages import RESOURCES, Allocation, AllocationResult, Plan, Point
from riskreg.errors import InputError
from riskreg.i18n import _

_MOST = 10**12


def expand(allocation: Allocation) -> AllocationResult:
    """R(n) = R(fixed stages)·R(growing stages)ⁿ; the answer is the largest n that fits."""
    if not any(stage.grows for stage in allocation.stages):
        raise InputError(_("tick the stages that come with each added unit"))
    room = _room(allocation)
    limited_by = min(room, key=room.__getitem__)
    if room[limited_by] > _MOST:
        raise InputError(_("the added units never fail and no limit stops them"))
    if room["target"] < 1:
        message = _("the target of %(target)s cannot be reached: one unit already gives %(best)s")
        best = f"{_plan(allocation, 1).reliability:.6g}"
        raise InputError(message % {"target": allocation.target, "best": best})
    if room[limited_by] < 1:
        raise InputError(_("not even one unit fits within the limits"))
    count = math.floor(room[limited_by])
    sizes = {count, count + 1, *np.linspace(1, 1.5 * count + 2, 20).astype(int).tolist()}
    curve = tuple(Point(float(size), _plan(allocation, size)) for size in sorted(sizes))
    return AllocationResult(allocation, (), _plan(allocation, count), curve, (), count, limited_by)


def _losses(allocation: Allocation) -> list[float]:
    return [float(stage.loss(np.array([stage.fewest]))[0]) for stage in allocation.stages]


def _room(allocation: Allocation) -> dict[str, float]:
    """How many additions each limit leaves room for."""
    stages = allocation.stages
    uses = {"target": _losses(allocation), "units": [float(stage.fewest) for stage in stages]}
    uses |= {name: [(getattr(s, name) or 0.0) * s.fewest for s in stages] for name in RESOURCES}
    grows, room = np.array([stage.grows for stage in stages]), {}
    for name, use in uses.items():
        if limit := allocation.allowed_loss if name == "target" else allocation.limit(name):
            left, each = limit * (1 + 1e-12) - np.dot(use, ~grows), np.dot(use, grows)
            room[name] = float(left / each) if each else math.copysign(math.inf, left)
    return room


def _plan(allocation: Allocation, count: int) -> Plan:
    times = [count if stage.grows else 1 for stage in allocation.stages]
    units = [n * stage.fewest for n, stage in zip(times, allocation.stages, strict=True)]
    losses = [n * loss for n, loss in zip(times, _losses(allocation), strict=True)]
    return Plan.of(allocation.stages, units, losses)
