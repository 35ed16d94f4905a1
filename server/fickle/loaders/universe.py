"""The universe 𝒰: the class declarations that each loader's `getClassDec` can find."""

from __future__ import annotations

from typing import NamedTuple


class Declaration(NamedTuple):
    """A value of the type `cdec`. It holds no syntax, so that editing the class does not change it."""

    path: str
    name: str


Universe = dict[str, dict[str, Declaration]]
"""By loader, then by class name."""
