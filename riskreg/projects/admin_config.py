from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "riskreg.projects.admin_site.Site"
