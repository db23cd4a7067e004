from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_delete, pre_migrate
from django.utils.translation import gettext_lazy as _


class AuditConfig(AppConfig):
    name = "riskreg.audit"
    verbose_name = _("Review and audit")

    def ready(self) -> None:
        from riskreg.audit import triggers
        from riskreg.audit.links import uses
        from riskreg.audit.report import AuditPrinter
        from riskreg.projects.exporting import use_printer

        pre_migrate.connect(triggers.remove, sender=self)
        post_migrate.connect(triggers.install, sender=self)
        for model in uses.USED_INDIRECTLY:
            pre_delete.connect(uses.refuse_if_analysed, sender=model)
        use_printer(AuditPrinter())
