from django.urls import path

from riskreg.fmea.views import register

urlpatterns = [path("fmea/<int:pk>/", register.register, name="worksheet")]
