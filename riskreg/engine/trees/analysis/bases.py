"""Warnings about the basis of a figure: one instant, or the average over whole test cycles."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from riskreg.engine.trees.analysis.cycles import Schedule, drifting
from riskreg.engine.trees.analysis.results import Answer
from riskreg.i18n import Message

NOTICEABLE = 1e-3  # relative: less does not show in four digits
MOST_NAMED = 5


def figure(value: float) -> str:
    text = f"{value:.4g}"
    return f"{value:.12g}" if text == "1" else text.replace("e-0", "e-")


def hours(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def some(names: Sequence[str]) -> str:
    return ", ".join([*names[:MOST_NAMED], *["…"] * (len(names) > MOST_NAMED)])


def is_lower(instant: Answer, average: Answer) -> bool:
    if instant.probability is None or average.probability is None:
        return False
    return average.probability > instant.probability * (1 + NOTICEABLE)


def lower_top(instant: Answer, average: Answer, end: float) -> Message:
    return Message(
        "The probability at %(time)s h, %(instant)s, is lower than its average over whole test "
        "cycles, %(average)s. For a function that waits for a demand, use the average.",
        time=hours(end),
        instant=figure(instant.probability or 0),
        average=figure(average.probability or 0),
    )


def lower_sequences(found: Iterable[tuple[str, Answer, Answer]], end: float) -> Message:
    pairs = [
        f"{name} ({figure(instant.probability or 0)} < {figure(average.probability or 0)})"
        for name, instant, average in found
    ]
    return Message(
        "Tested events are taken at %(time)s h, where these sequences are lower than their "
        "average over whole test cycles: %(names)s. A demand can come at any time between two "
        "tests, so use the average.",
        time=hours(end),
        names=some(pairs),
    )


def held_tests(names: Sequence[str]) -> Message:
    return Message(
        "The periodic test of %(names)s is held at one instant, which may be just after a test. "
        "It has no average and gives no PFDavg. Make the mission time its last argument.",
        names=some(names),
    )


def short_mission(tests: Mapping[str, Sequence[Schedule]], end: float) -> Iterator[Message]:
    gaps = {name: max(s.interval for s in own) for name, own in tests.items()}
    if names := [name for name, gap in gaps.items() if gap > end * (1 + 1e-9)]:
        yield Message(
            "The mission time, %(time)s h, is shorter than the test interval of %(names)s (up to "
            "%(interval)s h). Figures for the mission miss the worst part of the cycle; the "
            "average over whole test cycles does not.",
            time=hours(end),
            names=some(names),
            interval=hours(max(gaps.values())),
        )


def about_average(tests: Mapping[str, Sequence[Schedule]], exact: bool) -> Iterator[Message]:
    if names := [name for name, own in tests.items() if any(s.late for s in own)]:
        yield Message(
            "The first test of %(names)s comes after two intervals or more. To be safe, the "
            "average takes that wait as the test interval.",
            names=some(names),
        )
    if pair := drifting(s for own in tests.values() for s in own):
        yield Message(
            "Test intervals of %(one)s h and %(other)s h drift apart, and the average counts on "
            "that. If these tests are done together, give them one interval: the average may "
            "then be higher.",
            one=hours(pair[0]),
            other=hours(pair[1]),
        )
    if not exact:
        yield Message(
            "The test intervals have no short common period. The average over whole test cycles "
            "is approximate, from evenly spread instants."
        )
