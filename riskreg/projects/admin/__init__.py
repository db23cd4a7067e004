from riskreg.projects.admin import components, projects, users

__all__ = ["components", "projects", "users"]
