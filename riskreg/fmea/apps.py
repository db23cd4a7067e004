from django.apps import AppConfig


class FmeaConfig(AppConfig):
    name = "riskreg.fmea"
    verbose_name = "FMEA"

    def ready(self) -> None:
        from riskreg.fmea.rescoring import rescore_changed
        from riskreg.projects.records.changes import records_changed

        records_changed.connect(rescore_changed)
