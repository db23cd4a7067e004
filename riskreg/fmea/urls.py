from django.urls import path

from riskreg.fmea.views import actions, grid, libraries, overview, register

ONE = "fmea/<int:pk>"

urlpatterns = [
    path("fmea/", overview.worksheets, name="fmea"),
    path("fmea/actions/", actions.actions, name="fmea-actions"),
    path("fmea/scales/", libraries.scales, name="fmea-scales"),
    path("fmea/scales/built-in/", libraries.add_missing, name="fmea-built-in"),
    path("fmea/wear/", libraries.wear, name="fmea-wear"),
    path(f"{ONE}/", register.register, name="worksheet"),
    path(f"{ONE}/rows.<slug:extension>", register.export, name="worksheet-export"),
    path(f"{ONE}/copy/", overview.copy, name="worksheet-copy"),
    path(f"{ONE}/grid/", grid.grid, name="worksheet-grid"),
    path(f"{ONE}/grid/keys/", grid.keys),
    path(f"{ONE}/grid/rows/", grid.rows),
    path(f"{ONE}/grid/edit/", grid.edit),
    path(f"{ONE}/grid/suggest/", grid.suggest),
    path(f"{ONE}/grid/details/", grid.details),
    path("fmea/<slug:kind>/<int:pk>/copy/", libraries.copy, name="fmea-copy"),
]
