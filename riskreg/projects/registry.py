"""How an app plugs in: its `module.py` defines `module = Module(...)`."""

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from django.apps import apps
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from riskreg.documents.blocks import Section
from riskreg.progress import Progress
from riskreg.projects.models import Project, Record

if TYPE_CHECKING:
    from django.utils.functional import _StrOrPromise as Label

    from riskreg.projects.importing import Importer
    from riskreg.projects.results.analysis import Analysis
    from riskreg.projects.results.checks import Check


@dataclass(frozen=True)
class Entry:
    """An entry in the first row of a project's menu."""

    key: str
    title: "Label"


MENU = (
    Entry("overview", _("Overview")),
    Entry("structure", _("Structure")),
    Entry("worksheets", _("Worksheets")),
    Entry("trees", _("Trees")),
    Entry("reliability", _("Reliability")),
    Entry("actions", _("Actions")),
    Entry("audit", _("Audit")),
)
BUTTON = "button"


@dataclass(frozen=True)
class Tab:
    """A page in the second row of a project's menu. `url_name` takes the project's key alone."""

    title: "Label"
    url_name: str
    order: int
    for_editors: bool = False
    entry: str = "overview"  # a key of `MENU`, or `BUTTON` to stand beside the entries
    # The apps ("fmea") and models ("fmea.scale") whose admin pages belong to this tab.
    holds: tuple[str, ...] = ()
    # The models whose admin lists follow this tab in the row.
    lists: tuple[str, ...] = ()


@dataclass(frozen=True)
class Start:
    """A way to begin that an empty project offers."""

    title: "Label"
    text: "Label"
    adds: str  # the model whose form it opens, such as "fmea.worksheet"


@dataclass(frozen=True)
class Chapter:
    """A part of the printed report and of the workbook, which a user can choose or leave out.

    It depends on the project's records alone, never on the clock or on database ids, so that a
    baseline prints the same each time. It yields nothing when the project has nothing for it.
    """

    key: str
    title: "Label"
    report: Callable[[Project, Progress], Iterable[Section]]
    workbook: Callable[[Project, Progress], Iterable[Section]]
    order: int


@dataclass(frozen=True)
class Module:
    tabs: Sequence[Tab] = ()
    analyses: Sequence["Analysis[Any, Any, Any]"] = ()
    importers: Sequence["Importer[Any]"] = ()
    chapters: Sequence[Chapter] = ()
    # Whole-project files other than the workbook and the report, by extension.
    exporters: Mapping[str, Callable[[Project, Progress], bytes]] = field(default_factory=dict)
    # HTML for the project's overview page, or "" when there is nothing to show.
    overview: Callable[[HttpRequest, Project], str] | None = None
    # The same for the home page, across the projects that the user may see.
    home: Callable[[HttpRequest], str] | None = None
    # The same for the foot of a record's admin form and of its analysis page.
    about_record: Callable[[HttpRequest, Record], str] | None = None
    # Gives a new project its built-in libraries.
    seed: Callable[[Project], None] | None = None
    # Rebuilds derived tables after an upgrade, or a restore that sent no `records_changed`.
    rebuild: Callable[[Project], None] | None = None
    # Adds the app's part of the example project from the given folder.
    demo: Callable[[Project, Path], None] | None = None
    # Run once when a worker starts.
    warm_up: Callable[[], None] | None = None
    # By model: given a record's id, the history rows of other models that its history includes.
    history_parts: Mapping[type, Callable[[int], dict[Any, Q]]] = field(default_factory=dict)
    # Given a record, a field's name and a value: the value as the app prints it, or None.
    history_value: Callable[[Any, str, Any], str | None] | None = None
    starts: Sequence[Start] = ()
    # The manual's page that Help opens, by the name of a route or of a tab's route.
    manual: Mapping[str, str] = field(default_factory=dict)
    checks: Sequence["Check"] = ()


def app_modules(name: str) -> list[ModuleType]:
    """The Python module of this name in each of our apps that has one, lowest layer first."""
    ours = [config.name for config in apps.get_app_configs() if config.name.startswith("riskreg.")]
    return [import_module(f"{app}.{name}") for app in ours if find_spec(f"{app}.{name}")]


@functools.cache
def modules() -> tuple[Module, ...]:
    return tuple(found.module for found in app_modules("module"))


def tabs() -> list[Tab]:
    return sorted((tab for module in modules() for tab in module.tabs), key=lambda tab: tab.order)


def menu() -> list[tuple[Entry, list[Tab]]]:
    return [(entry, [tab for tab in tabs() if tab.entry == entry.key]) for entry in MENU]


def tab_of(model: Any) -> Tab | None:
    """The tab that names the model, else the one that shows its analysis, else its app's."""
    label, app = model._meta.label_lower, model._meta.app_label
    analysed = {analysis.tab for analysis in analyses().values() if analysis.model is model}
    found = [tab for tab in tabs() if label in (*tab.holds, *tab.lists)]
    found += [tab for tab in tabs() if tab.url_name in analysed]
    found += [tab for tab in tabs() if app in tab.holds]
    return found[0] if found else None


def entry_of(model: Any) -> Entry | None:
    tab = tab_of(model)
    return next((entry for entry in MENU if tab and entry.key == tab.entry), None)


def chapters() -> list[Chapter]:
    return sorted((c for module in modules() for c in module.chapters), key=lambda c: c.order)


def analyses() -> dict[str, "Analysis[Any, Any, Any]"]:
    return {analysis.kind: analysis for module in modules() for analysis in module.analyses}


@functools.cache
def checks() -> dict[str, "Check"]:
    """The cross-checks by key, the gravest first."""
    found = sorted((c for module in modules() for c in module.checks), key=lambda c: c.order)
    return {check.key: check for check in found}


def importers() -> dict[str, "Importer[Any]"]:
    return {importer.key: importer for module in modules() for importer in module.importers}


def rebuild(project: Project) -> None:
    for module in modules():
        if module.rebuild:
            module.rebuild(project)


def record_models() -> list[type[Record]]:
    return [model for model in apps.get_models() if issubclass(model, Record)]
