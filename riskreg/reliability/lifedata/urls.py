from django.urls import path

from riskreg.projects.views.analyses import listing
from riskreg.reliability.lifedata import views

TEMPLATE = {"template": "lifedata/listing.html"}

urlpatterns = [
    path("life-data/", listing, TEMPLATE, name="life-data"),
    path("tests/", listing, TEMPLATE, name="tests"),
    path("inspections/", listing, TEMPLATE, name="inspections"),
    path("results/<slug:kind>/<int:pk>/adopt/", views.adopt, name="adopt"),
    path("adoptions/<int:pk>/", views.change_link, name="adoption"),
    path("detection-evidence/<int:pk>/rate/", views.rate, name="rate-detection"),
]
