"""The machine of a search, which records the statements that its threads reach."""

from __future__ import annotations

from collections.abc import Callable

from ...syntax.declarations import Decl
from ...syntax.nodes import Block, Node, Sequence
from .image import Image
from .state import Machine


class ReachRecorder(Machine):
    """A machine on which generated code notes each statement that it comes to."""

    def __init__(self, image: Image, write: Callable[[str], None], synchronised: bool) -> None:
        super().__init__(image, write, synchronised)
        self.reached: dict[Node, Decl] = {}
        """Each statement that a thread has come to, with the declaration that it is in."""


def holds_statements(node: Sequence) -> bool:
    """Tell whether brackets hold statements, and are not just parentheses around one expression."""
    return isinstance(node, Block) or len(node.statements) != 1
