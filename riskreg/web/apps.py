from importlib import import_module

from django.apps import AppConfig


class WebConfig(AppConfig):
    name = "riskreg.web"

    def ready(self) -> None:
        from riskreg.web import search

        search.register()
        import_module("riskreg.web.api_schema")  # its classes register themselves
        import_module("riskreg.web.security")  # it connects a receiver
