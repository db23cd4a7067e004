"""The routes. Each app's `urls` sits under its project, and its `api.routes` under /api/v1/."""

from django.contrib import admin
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import DefaultRouter

from riskreg.projects.registry import app_modules

router = DefaultRouter()
router.include_format_suffixes = False
for api in app_modules("api"):
    for prefix, viewset in api.routes.items():
        router.register(prefix, viewset, basename=f"api-{prefix}")
swagger = SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="web/api.html")
swagger.login_required = True  # type: ignore[attr-defined]

urlpatterns = [
    path("", include("riskreg.web.site_urls")),
    path("", include("riskreg.projects.site_urls")),
    *(path("p/<slug:key>/", include(urls)) for urls in app_modules("urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include(router.urls)),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("api/docs/", swagger, name="api-docs"),
]

handler400 = "riskreg.web.errors.bad_request"
handler404 = "riskreg.web.errors.not_found"
handler500 = "riskreg.web.errors.server_error"
