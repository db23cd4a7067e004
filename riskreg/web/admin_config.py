from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "riskreg.web.admin_site.Site"
