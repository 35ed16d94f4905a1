"""The three cores, and the word that each has for each construct."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple


class Words(NamedTuple):
    entity: str
    link: str
    shared: str
    """Empty in delegation, where a field's place in the chain decides."""
    create: str
    receiver: str
    overridden: str


class Core(Enum):
    """In the order of the paper's translations, each of which leads to the next."""

    INHERITANCE = Words("class", "extends", "static", "new", "this", "super")
    DELEGATION = Words("object", "delegates", "", "clone", "self", "delegated")
    CONCATENATION = Words("object", "embeds", "shared", "clone", "self", "embedded")

    def __str__(self) -> str:
        return self.name.lower()

    @property
    def words(self) -> Words:
        return self.value

    def word_for(self, keyword: str) -> str:
        """What this core writes where another writes `keyword`."""
        return self.words[cores_with(keyword)[0].words.index(keyword)]


def cores_with(keyword: str) -> list[Core]:
    return [core for core in Core if keyword in core.words]


def decide(first_head: str, keywords: Sequence[str]) -> tuple[Core, int | None]:
    """A file's core, and the index of the keyword that settles it if the first entity's head does not."""
    if first_head == "class":
        return Core.INHERITANCE, None
    for index, keyword in enumerate(keywords):
        cores = cores_with(keyword)
        if cores in ([Core.DELEGATION], [Core.CONCATENATION]):
            return cores[0], index
    return Core.DELEGATION, None
