"""The universe 𝒰: the class declarations that each loader's `getClassDec` can find."""

from __future__ import annotations

from typing import NamedTuple


class Declaration(NamedTuple):
    """A value of the type `cdec`. It holds no syntax, so that editing the class does not change it."""

    path: str
    name: str


Universe = dict[str, dict[str, Declaration]]
"""The declarations that can be found, by the loader's name and then by the class's name."""


def why_not_found(loader: str, name: str) -> str:
    """Word the reason for which a loader's `getClassDec` fails."""
    return f"no folder of `{loader}` declares `{name}`"
