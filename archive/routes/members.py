from django.urls import path

from archive.api import members as api
from archive.views import members as views
from archive.views.joining import join

_PAGE, _API = "collections/<str:slug>", "api/collections/<str:slug>"

urlpatterns = [
    path(f"{_PAGE}/members/", views.members, name="members"),
    path(f"{_PAGE}/members/<int:user>/", views.change_member, name="change-member"),
    path(f"{_PAGE}/invitations/", views.invite, name="invite"),
    path(f"{_PAGE}/invitations/<int:pk>/revoke/", views.revoke, name="revoke-invitation"),
    path("join/<str:token>/", join, name="join"),
    path(f"{_API}/members/", api.MemberList.as_view(), name="api-members"),
    path(f"{_API}/members/<int:user>/", api.MemberDetail.as_view(), name="api-member"),
    path(f"{_API}/invitations/", api.InvitationList.as_view(), name="api-invitations"),
    path(f"{_API}/invitations/<int:pk>/", api.InvitationDetail.as_view(), name="api-invitation"),
]
