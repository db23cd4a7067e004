from django.urls import path

from riskreg.audit.views import baselines, drafts, history, links, project, review

urlpatterns = [
    path("review/", review.findings, name="review"),
    path("review/waive/", review.waive_chosen, name="waive"),
    path("review/reopen/", review.reopen_chosen, name="reopen"),
    path("review/panel/", review.panel, name="review-panel"),
    path("review/matrix/", links.matrix, name="risk-matrix"),
    path("review/rankings/", links.rankings, name="rankings"),
    path("review/draft-tree/", drafts.draft_tree, name="draft-tree"),
    path("review/draft-rows/", drafts.draft_rows, name="draft-rows"),
    path("records/<str:label>/<uuid:uid>/", links.open_record, name="record"),
    path("records/<str:label>/<uuid:uid>/uses/", links.uses, name="uses"),
    path("baselines/", baselines.listing, name="baselines"),
    path("baselines/<int:number>/", baselines.detail, name="baseline"),
    path("baselines/<int:number>.json", baselines.content_file, name="baseline-content"),
    path("baselines/<int:number>/report/", baselines.report, name="baseline-report"),
    path("baselines/<int:number>.pdf", baselines.signed_file, name="baseline-signed"),
    path("baselines/<int:number>/reprint/", baselines.reprint, name="baseline-reprint"),
    path("baselines/compare/", baselines.compare, name="compare"),
    path("baselines/verify/", baselines.start_verifying, name="verify"),
    path("baselines/verify/<int:pk>/", baselines.verification, name="verification"),
    path("baselines/settings/", project.settings, name="report-settings"),
    path("logo.png", project.logo, name="logo"),
    path("history/", history.changes, name="history"),
    path("copy/", project.copy, name="copy-project"),
]
