"""An analysis turns a record into a frozen input, a stored result and blocks to show."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from django.utils import timezone

from riskreg.codec import digest, from_stored, to_stored
from riskreg.documents.blocks import Block, Cell, Notice
from riskreg.documents.numbers import Value
from riskreg.errors import InputError, LimitError
from riskreg.progress import Progress, no_progress
from riskreg.projects import registry
from riskreg.projects.models import Project, Record, StoredResult
from riskreg.projects.records.moment import find_result, store_result
from riskreg.projects.results import staleness
from riskreg.release import RELEASE, has_this_code

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise as Label

R = TypeVar("R", bound=Record)
In = TypeVar("In")
Out = TypeVar("Out")

State = Literal["current", "stale", "missing", "invalid"]


@dataclass(frozen=True)
class Gathered(Generic[In]):
    """All that a result depends on. It holds no database ids, which differ after a restore."""

    value: In
    sources: Iterable[Record] = ()  # the records that it was read from; they explain staleness


@dataclass(frozen=True)
class Outcome(Generic[Out]):
    """`invalid` has an error in place of a result. `stale` has the old result, and its causes."""

    state: State
    result: Out | None = None
    error: str = ""
    causes: Sequence[str] = ()
    digest: str = ""
    computed_at: datetime | None = None
    cut_short: bool = False  # a limit of time or size shaped it, so another run may get further


@dataclass(frozen=True)
class Analysis(Generic[R, In, Out]):
    kind: str  # a slug, used in addresses and stored with results
    model: type[R]
    result_type: type[Out]  # with a `cut_short` attribute, if a limit can shape it
    gather: Callable[[R], Gathered[In]]  # reads the database; may raise InputError
    compute: Callable[[In, Progress], Out]  # reads none; may raise InputError
    present: Callable[[R, Out], Sequence[Block]]
    # Top results, as (`Message(…).keyed(…)`, value); the first stands for the analysis in lists.
    headline: Callable[[Out], Sequence[tuple[str, Value | Cell]]]
    tab: str  # the `url_name` of the menu entry that it sits under
    about: "Label" = ""  # what it is for, in a sentence; shown where there are none yet
    # Slow work runs as a job and waits, stale, for a click. The rest is recomputed when read.
    background: bool = False
    template: str = "projects/analysis.html"  # extend this one to add actions
    on_page: Callable[[R, Out], Sequence[Block]] | None = (
        None  # where a page shows less than a file
    )
    context: Callable[[R], Mapping[str, Any]] | None = None  # more for that template
    only: Mapping[str, Any] | None = None  # a filter, where not every record has this analysis
    in_summary: bool = True  # whether the overview and the report summary list its results

    def records(self, project: Project) -> Any:
        return self.model.objects.filter(project=project, **(self.only or {}))

    def outcome(self, record: R) -> Outcome[Out]:
        """What is known now, without waiting for slow work."""
        return self._outcome(record, None if self.background else no_progress)

    def current(self, record: R, progress: Progress = no_progress) -> Outcome[Out]:
        """A `current` or `invalid` outcome, however long that takes."""
        return self._outcome(record, progress)

    def blocks(self, record: R, outcome: Outcome[Out], page: bool = False) -> Sequence[Block]:
        if outcome.result is not None:
            present = self.on_page if page and self.on_page else self.present
            return present(record, outcome.result)
        return [Notice(outcome.error, "error")] if outcome.error else []

    def _outcome(self, record: R, progress: Progress | None) -> Outcome[Out]:
        try:
            gathered = self.gather(record)
        except InputError as error:
            return Outcome("invalid", error=str(error))
        now = digest(gathered.value)
        key: dict[str, Any] = {
            "project_id": record.project_id,
            "kind": self.kind,
            "subject": record.uid,
        }
        stored = find_result(key)
        if stored and (stored.digest, stored.release) == (now, RELEASE):
            return self._stored(stored, "current")
        sources = staleness.versions([record, *gathered.sources])
        if progress is None:
            if stored is None or stored.error:
                return Outcome("missing")
            return self._stored(stored, "stale", staleness.causes(stored, sources))
        result = failure = ""
        try:
            computed = self.compute(gathered.value, progress)
            result = json.dumps(to_stored(computed))
            cut_short = getattr(computed, "cut_short", False)
        except InputError as error:
            cut_short = isinstance(error, LimitError)
            # Work that ran into a limit was slow, and must not be repeated at each reading.
            if not self.background and not cut_short:
                return Outcome("invalid", error=str(error), digest=now)
            failure = str(error)
        values = {"digest": now, "sources": sources, "result": result, "error": failure}
        stamp = {"release": RELEASE, "computed_at": timezone.now(), "cut_short": cut_short}
        stored = store_result(key, values | stamp)
        return self._stored(stored, "current")

    def _stored(
        self, stored: StoredResult, state: State, causes: Sequence[str] = ()
    ) -> Outcome[Out]:
        if stored.error:
            return Outcome(
                "invalid", error=stored.error, digest=stored.digest, cut_short=stored.cut_short
            )
        # Another release may have stored a result of another shape.
        readable = has_this_code(stored.release)
        result = from_stored(json.loads(stored.result), self.result_type) if readable else None
        return Outcome(
            state, result, "", causes, stored.digest, stored.computed_at, stored.cut_short
        )


def analyses_of(model: type[Record]) -> list[Analysis[Any, Any, Any]]:
    return [analysis for analysis in registry.analyses().values() if analysis.model is model]


def subjects(project: Project) -> list[tuple[Analysis[Any, Any, Any], Any]]:
    """Every analysis in the project, each with the record that it analyses."""
    everything = registry.analyses().values()
    return [(analysis, record) for analysis in everything for record in analysis.records(project)]
