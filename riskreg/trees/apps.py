from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class TreesConfig(AppConfig):
    name = "riskreg.trees"
    verbose_name = _("Fault trees and event trees")
