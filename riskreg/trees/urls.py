from django.urls import path

from riskreg.projects.views.analyses import listing
from riskreg.trees.views import branches, trees

ONE = "trees/<slug:kind>/<int:pk>"

urlpatterns = [
    path("trees/", listing, {"template": "trees/listing.html"}, name="trees"),
    path("trees/end-states/", trees.end_states, name="end-states"),
    path("trees/event-tree/<int:pk>/branches/", branches.editor, name="branches"),
    path("trees/branches/<int:pk>/", branches.edit, name="branch-edit"),
    path(f"{ONE}/what-if/", trees.what_if_page, name="what-if"),
    path(f"{ONE}/model.<slug:extension>", trees.model_file, name="tree-file"),
]
