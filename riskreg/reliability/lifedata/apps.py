from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class LifeDataConfig(AppConfig):
    name = "riskreg.reliability.lifedata"
    label = "lifedata"
    verbose_name = _("Life data, tests and inspections")

    def ready(self) -> None:
        from riskreg.projects.records.changes import records_changed
        from riskreg.reliability.lifedata.adoption import follow_changes

        records_changed.connect(follow_changes)
