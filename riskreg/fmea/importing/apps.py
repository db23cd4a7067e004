from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ImportingConfig(AppConfig):
    name = "riskreg.fmea.importing"
    label = "fmea_importing"
    verbose_name = _("FMEA import")
