from riskreg.projects.demo import create_demo, demo_folder
from riskreg.projects.records.changes import change
from riskreg.projects.registry import app_modules


def every_example():
    """The plant with the textbook exercises added, so that one project has every kind of record."""
    project = create_demo()
    with change():
        for found in app_modules("demo"):
            if hasattr(found, "add_exercises"):
                found.add_exercises(project, demo_folder())
    return project
