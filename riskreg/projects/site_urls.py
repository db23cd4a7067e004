from django.urls import path

from riskreg.projects.views import overview

urlpatterns = [path("", overview.home, name="home")]
