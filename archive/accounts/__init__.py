"""Accounts: the first admin, people's rights, reset links and API tokens."""
