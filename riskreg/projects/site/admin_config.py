from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "riskreg.projects.site.admin_site.Site"
