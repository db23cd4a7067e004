"""The REST API: what every app builds on, and the routes of this one."""

from riskreg.projects.api.records import routes

__all__ = ["routes"]
