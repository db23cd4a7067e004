"""A project's menu as one page shows it: the links, which of them are current, and Help's page."""

from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.urls import reverse
from django.utils.text import capfirst

from riskreg.projects import registry
from riskreg.projects.models import Project


@dataclass(frozen=True)
class Place:
    """Where the user is."""

    route: str
    tab: str = ""  # the tab that the view names
    model: Any = None  # on the admin's pages

    def current_tab(self) -> str:
        if any(tab.url_name == self.route for tab in registry.tabs()):
            return self.route
        held = self.model and registry.tab_of(self.model)
        return held.url_name if held else self.tab


@dataclass(frozen=True)
class Link:
    title: Any
    url: str
    current: bool


@dataclass(frozen=True)
class Menu:
    entries: list[Link]
    row: list[Link]  # of the current entry
    buttons: list[Link]
    help_url: str


def build(project: Project, place: Place, can_edit: bool) -> Menu:
    current = place.current_tab()
    label = place.model._meta.label_lower if place.model else ""

    def links(entry: str) -> list[Link]:
        found = []
        for tab in registry.tabs():
            if tab.entry == entry and (can_edit or not tab.for_editors):
                here = tab.url_name == current and label not in tab.lists
                found.append(Link(tab.title, reverse(tab.url_name, args=[project.key]), here))
                for listed in tab.lists:
                    title = capfirst(apps.get_model(listed)._meta.verbose_name_plural)
                    found.append(Link(title, list_url(project, listed), listed == label))
        return found

    entries, second_row = [], []
    for entry in registry.MENU:
        row = links(entry.key)
        is_open = any(link.current for link in row)
        entries.append(Link(entry.title, row[0].url, is_open))
        if is_open:
            second_row = row
    return Menu(entries, second_row, links(registry.BUTTON), help_url(place.route, current))


def help_url(*routes: str) -> str:
    """The manual's page for the first route that has one, or else its contents."""
    pages = {route: page for module in registry.modules() for route, page in module.manual.items()}
    return reverse("help", args=[pages[route] for route in routes if route in pages][:1])


def list_url(project: Project, label: str) -> str:
    """The admin's list of the project's records of the model `app.model`."""
    return f"{reverse('admin:' + label.replace('.', '_') + '_changelist')}?project={project.pk}"
