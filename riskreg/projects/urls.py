from django.urls import path

from riskreg.projects.views import analyses, components, downloads, imports, jobs, overview

ONE = "results/<slug:kind>/<int:pk>"

urlpatterns = [
    path("", overview.overview, name="project"),
    path("search/", overview.search, name="search"),
    path("components/", components.components, name="components"),
    path("results/", analyses.results, name="results"),
    path("results/recompute/", analyses.compute_all, name="recompute"),
    path(f"{ONE}/", analyses.detail, name="analysis"),
    path(f"{ONE}/compute/", analyses.compute, name="compute"),
    path(f"{ONE}.<slug:extension>", downloads.analysis_file, name="analysis-file"),
    path("import/", imports.upload, name="import"),
    path("import/<uuid:batch>/", imports.preview, name="import-preview"),
    path("import/templates/<slug:kind>.xlsx", imports.template, name="import-template"),
    path("download/", downloads.downloads, name="downloads"),
    path("jobs/<int:pk>/", jobs.detail, name="job"),
    path("jobs/<int:pk>/cancel/", jobs.cancel, name="job-cancel"),
    path("jobs/<int:pk>/file/", jobs.file, name="job-file"),
]
