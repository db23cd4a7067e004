"""How much memory and time an analysis may take."""

from riskreg import limits
from riskreg.engine.logic.jit import working_time
from riskreg.errors import LimitError

# Node numbers are doubled and kept in 32 bits.
_MOST_NODES = 2**30 - 1


class OverBudget(LimitError):
    """The exact answer needs more nodes or more time than the budget has."""


class Budget:
    """The most nodes held at once, and a deadline. The clock starts when the budget is made."""

    def __init__(self, nodes: int | None = None, seconds: float | None = None) -> None:
        self.nodes = min(limits.NODES.value if nodes is None else nodes, _MOST_NODES)
        self._deadline = working_time() + (limits.SECONDS.value if seconds is None else seconds)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - working_time())

    def share(self, fraction: float) -> "Budget":
        """A budget with the same nodes and a fraction of the time that is left."""
        return Budget(self.nodes, self.seconds_left * fraction)

    def check_time(self) -> None:
        if not self.seconds_left:
            raise OverBudget(limits.SECONDS.error().message)

    def out_of_nodes(self) -> OverBudget:
        return OverBudget(limits.NODES.error().message)
