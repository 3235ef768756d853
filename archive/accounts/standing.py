"""Who is an admin, and who may sign in."""

from __future__ import annotations

from django.contrib.auth.models import User

from processing.messages import Refusal, gettext_noop

CHANGES = {
    "promote": {"is_superuser": True, "is_staff": True},
    "demote": {"is_superuser": False, "is_staff": False},
    "block": {"is_active": False},
    "unblock": {"is_active": True},
}


def change_standing(user: User, change: str, by: User) -> None:
    """Nobody changes their own, so the archive always keeps an admin."""
    if user == by:
        raise Refusal(gettext_noop("Only another admin can change your rights."))
    User.objects.filter(pk=user.pk).update(**CHANGES[change])
