from django.contrib.auth import views as auth
from django.urls import path

from archive.views import accounts, passwords, people, signing_in

urlpatterns = [
    path("setup/<str:token>/", signing_in.setup, name="setup"),
    path("sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", auth.LogoutView.as_view(), name="sign-out"),
    path("account/", accounts.account, name="account"),
    path("account/tokens/", accounts.new_token, name="new-token"),
    path("account/tokens/<int:pk>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("account/password/", passwords.Change.as_view(), name="change-password"),
    path("people/", people.people, name="people"),
    path("people/<int:pk>/", people.change_person, name="change-person"),
    path("forgotten-password/", passwords.Forgotten.as_view(), name="forgotten-password"),
    path("new-password/<uidb64>/<token>/", passwords.Reset.as_view(), name="reset-password"),
]
