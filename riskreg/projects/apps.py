import gc
from importlib import import_module
from typing import Any

from django.apps import AppConfig
from django.utils.translation import gettext, gettext_lazy

from riskreg import i18n


class ProjectsConfig(AppConfig):
    name = "riskreg.projects"
    verbose_name = gettext_lazy("Projects")

    def ready(self) -> None:
        from riskreg.projects.models.project import needs_libraries
        from riskreg.projects.records.related import guard_related_managers
        from riskreg.projects.registry import record_models

        guard_related_managers(record_models())
        import_module("riskreg.projects.records.approvers")  # it connects its receivers
        needs_libraries.connect(_seed)
        i18n.use_translator(gettext)
        # Imports and reports make millions of small objects, which the default rescans too often.
        gc.set_threshold(50_000, 20, 20)


def _seed(project: Any, **kwargs: Any) -> None:
    from riskreg.projects.registry import modules

    for module in modules():
        if module.seed:
            module.seed(project)
