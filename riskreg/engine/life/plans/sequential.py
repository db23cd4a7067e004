"""Wald's sequential test of an MTBF: accept, continue or reject."""

import math
from dataclasses import dataclass

from riskreg.engine.life.plans.evaluation import check_positive
from riskreg.errors import InputError
from riskreg.i18n import Message, _


@dataclass(frozen=True)
class SequentialTest:
    """Times are running time summed over all units."""

    good_mtbf: float  # θ₀, rejected with the producer's risk α
    poor_mtbf: float  # θ₁, accepted with the consumer's risk β
    producer_risk: float = 0.1
    consumer_risk: float = 0.1
    failure_times: tuple[float, ...] = ()
    elapsed: float | None = None


@dataclass(frozen=True)
class Verdict:
    """Accept once failures ≤ accept + slope·T; reject once failures ≥ reject + slope·T."""

    test: SequentialTest
    slope: float
    accept: float
    reject: float
    decision: str  # "accept", "reject" or "continue"
    time: float  # of the decision; while continuing, of acceptance if nothing more fails
    failures: int  # by then
    warnings: tuple[str, ...] = ()

    def accept_time(self, failures: int) -> float:
        return (failures - self.accept) / self.slope

    def reject_time(self, failures: int) -> float | None:
        """That many failures reject if they come by this time; None if they are too few."""
        return (failures - self.reject) / self.slope if failures > self.reject else None


def decide(test: SequentialTest) -> Verdict:
    """The verdict at the first decision line that the test crossed."""
    alpha, beta, times = test.producer_risk, test.consumer_risk, sorted(test.failure_times)
    check_positive(test.good_mtbf, test.poor_mtbf, test.elapsed or None, *times)
    if test.good_mtbf <= test.poor_mtbf:
        raise InputError(_("The MTBF to accept must be above the MTBF to reject."))
    if not (0 < alpha < 0.5 and 0 < beta < 0.5):
        raise InputError(_("Each risk must lie between 0 and 0.5."))
    now = max(times, default=0.0) if test.elapsed is None else test.elapsed
    if times and times[-1] > now:
        raise InputError(_("A failure comes after the running time so far."))
    step = math.log(test.good_mtbf / test.poor_mtbf)
    slope = (1 / test.poor_mtbf - 1 / test.good_mtbf) / step
    accept, reject = math.log(beta / (1 - alpha)) / step, math.log((1 - beta) / alpha) / step

    def verdict(decision: str, time: float, failures: int) -> Verdict:
        late = Message("Failures after the decision do not count towards it.")
        warnings = (late,) if failures < len(times) else ()
        return Verdict(test, slope, accept, reject, decision, time, failures, warnings)

    for before, time in enumerate(times):
        if (accepted := (before - accept) / slope) < time:
            return verdict("accept", accepted, before)
        if before + 1 >= reject + slope * time:
            return verdict("reject", time, before + 1)
    accepted = (len(times) - accept) / slope
    return verdict("accept" if accepted <= now else "continue", accepted, len(times))
