"""Keeping what the client shows equal to a fresh check, whether it pulls diagnostics or is pushed to."""
