"""The three cores, and the word that each has for each construct."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple


class Words(NamedTuple):
    """The keywords of one core, by the construct that each stands for."""

    entity: str
    link: str
    """The word before an entity's parent, such as `extends`."""
    shared: str
    """The marker of a shared field. Delegation has none, since a field's place in the chain decides."""
    create: str
    receiver: str
    overridden: str
    """The word that calls an overridden method, such as `super`."""


class Core(Enum):
    """A way of sharing.

    The order is that of the paper's translations, each of which leads to the next core.
    """

    INHERITANCE = Words(
        entity="class", link="extends", shared="static", create="new", receiver="this", overridden="super"
    )
    DELEGATION = Words(
        entity="object", link="delegates", shared="", create="clone", receiver="self", overridden="delegated"
    )
    CONCATENATION = DELEGATION._replace(link="embeds", shared="shared", overridden="embedded")

    def __str__(self) -> str:
        return self.name.lower()

    @property
    def words(self) -> Words:
        return self.value

    def word_for(self, keyword: str) -> str:
        """Give the word that this core writes where another core writes `keyword`."""
        return self.words[cores_with(keyword)[0].words.index(keyword)]


def cores_with(keyword: str) -> list[Core]:
    """List the cores that have a keyword."""
    return [core for core in Core if keyword in core.words]


def decide_core(first_head: str, keywords: Sequence[str]) -> tuple[Core, int | None]:
    """Decide a file's core from the keyword that begins its first entity, and all its keywords in order.

    The second result is the index of the keyword that settles it, or None if no keyword after the first head
    does.
    """
    if first_head == "class":
        return Core.INHERITANCE, None
    for index, keyword in enumerate(keywords):
        cores = cores_with(keyword)
        if cores in ([Core.DELEGATION], [Core.CONCATENATION]):
            return cores[0], index
    return Core.DELEGATION, None
