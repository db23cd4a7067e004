from django.contrib.auth import views as auth
from django.contrib.auth.decorators import login_not_required
from django.urls import path
from django.views.i18n import set_language

from riskreg.web import account, manual, views

urlpatterns = [
    path("login/", auth.LoginView.as_view(template_name="web/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
    path("language/", login_not_required(set_language), name="set_language"),
    path("account/", account.account, name="account"),
    path("account/tokens/<int:pk>/revoke/", account.revoke, name="revoke-token"),
    path("help/", manual.contents_page, name="help"),
    path("help/<slug:name>/", manual.page, name="help"),
    path("help/pictures/<slug:name>.png", manual.picture, name="help-picture"),
    path("fonts/<slug:weight>.ttf", views.font, name="font"),
]
