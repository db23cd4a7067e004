from django.urls import path

from riskreg.projects.editor import editor_view
from riskreg.projects.views.analyses import listing
from riskreg.reliability.systems import views
from riskreg.reliability.systems.editing import DiagramEditor

urlpatterns = [
    path("systems/", listing, {"template": "systems/systems.html"}, name="systems"),
    path("systems/rate-library/", views.library, name="rate-library"),
    path("systems/<int:pk>/editor/", editor_view(DiagramEditor), name="block-diagram-editor"),
    path("systems/<int:pk>/fault-tree/", views.fault_tree, name="diagram-fault-tree"),
    path("maintenance/", listing, {"template": "systems/maintenance.html"}, name="maintenance"),
    path("maintenance/wear/", views.wear, name="wear-and-contact"),
    path("compare/<slug:kind>/", views.compare, name="compare-studies"),
]
