"""What the analyses of a fault tree and of an event tree have in common."""

import contextlib
from collections.abc import Iterator

from riskreg.engine.logic import OverBudget
from riskreg.errors import InputError, LimitError
from riskreg.i18n import Message
from riskreg.trees.analysis.problem import Problem
from riskreg.trees.analysis.results import EventValue


class Analyser:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.settings = problem.settings
        self.warnings: list[str] = []

    @contextlib.contextmanager
    def optional(self, part: str) -> Iterator[None]:
        """A part that cannot be worked out is left out with a warning; the rest stands."""
        try:
            yield
        except OverBudget:
            self.problem.cut_short = True
            text = Message("Left out, being past the node or time budget: %(part)s.", part=part)
            self.warnings.append(text)
        except InputError as error:
            self.problem.cut_short |= isinstance(error, LimitError)
            text = Message("Left out: %(part)s, since %(cause)s.", part=part, cause=error.message)
            self.warnings.append(text)

    def variables(self, names: list[str]) -> list[str]:
        """Those of `names` that are random events."""
        problem = self.problem
        return [
            name
            for name in names
            if name in problem.unknown or (name in problem.events and name not in problem.forced)
        ]

    def event_values(self, variables: list[str]) -> tuple[EventValue, ...]:
        """The probability at the mission time of each basic event among `variables`."""
        problem = self.problem
        events = [problem.events[name] for name in variables if name in problem.events]
        return tuple(
            EventValue(
                e.name,
                float(problem.evaluate(e.expression)) if e.expression else None,
                e.label,
                e.source,
            )
            for e in events
        )
