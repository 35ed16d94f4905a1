"""The tree-sitter grammar of Fickle, StateJ and MCL: pass `language()` to `tree_sitter.Language`."""

from ._binding import language

__all__ = ["language"]
