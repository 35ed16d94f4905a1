"""Keeps the diagnostics that the client shows equal to those of a fresh check.

After each change, `sweep` checks the files again, and `items` converts what it finds. The results reach the
client by `pushing`, which sends them unasked, or by `pulling`, which answers the client's requests.
"""
