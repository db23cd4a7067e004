from riskreg.projects.admin import components, projects

__all__ = ["components", "projects"]
