"""End states summed over initiating events, and over the event trees of a project."""

from collections.abc import Iterable, Sequence

from riskreg.engine.trees.analysis.problem import total
from riskreg.engine.trees.analysis.results import (
    Analysis,
    Answer,
    EndStateTotal,
    EventTreeResult,
    Outcome,
)
from riskreg.engine.trees.model import EndState


def end_state_totals(
    states: Iterable[EndState], results: Sequence[EventTreeResult]
) -> tuple[EndStateTotal, ...]:
    """A path that ends nowhere may belong to any end state, so then no total is known."""
    reached = [outcome for result in results for outcome in result.end_states]
    is_open = any(result.open_ends for result in results)
    return tuple(
        EndStateTotal(state, Answer()) if is_open else _summed(state, parts)
        for state in states
        if (parts := [outcome for outcome in reached if outcome.name == state.name])
    )


def _summed(state: EndState, parts: list[Outcome]) -> EndStateTotal:
    frequency = total(part.frequency for part in parts)
    if not any(part.average for part in parts):
        return EndStateTotal(state, frequency)
    instant = total((part.instant or part).frequency for part in parts)
    average = total((part.average or part).frequency for part in parts)
    return EndStateTotal(state, frequency, instant, average)


def totals_of(analyses: Sequence[Analysis]) -> tuple[EndStateTotal, ...]:
    """Over several analyses, each tree on its own basis."""
    states = dict.fromkeys(item.end_state for found in analyses for item in found.end_states)
    return end_state_totals(states, [tree for found in analyses for tree in found.event_trees])
