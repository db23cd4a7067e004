from django.urls import path

from riskreg.projects.editor import editor_view
from riskreg.projects.views.analyses import listing
from riskreg.trees import switching, views
from riskreg.trees.editing import EventTreeEditor, FaultTreeEditor

ONE = "trees/<slug:kind>/<int:pk>"

urlpatterns = [
    path("trees/", listing, {"template": "trees/listing.html"}, name="trees"),
    path("trees/end-states/", views.end_states, name="end-states"),
    path(
        "trees/fault-tree/<int:pk>/editor/", editor_view(FaultTreeEditor), name="fault-tree-editor"
    ),
    path(
        "trees/event-tree/<int:pk>/editor/", editor_view(EventTreeEditor), name="event-tree-editor"
    ),
    path(f"{ONE}/switch/", switching.switch, name="tree-switch"),
    path(f"{ONE}/what-if/", views.what_if_page, name="what-if"),
    path(f"{ONE}/model.<slug:extension>", views.model_file, name="tree-file"),
]
