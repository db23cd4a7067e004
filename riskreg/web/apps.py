from importlib import import_module

from django.apps import AppConfig


class WebConfig(AppConfig):
    name = "riskreg.web"

    def ready(self) -> None:
        import_module("riskreg.web.api_schema")  # its classes register themselves
