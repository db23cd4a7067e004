import gc

from django.apps import AppConfig
from django.utils.translation import gettext, gettext_lazy

from riskreg import i18n


class ProjectsConfig(AppConfig):
    name = "riskreg.projects"
    verbose_name = gettext_lazy("Projects")

    def ready(self) -> None:
        i18n.use_translator(gettext)
        # Imports and reports make millions of small objects, which the default rescans too often.
        gc.set_threshold(50_000, 20, 20)
