"""Two tree-sitter grammars, for `tree_sitter.Language`.

`language()` is that of Fickle, StateJ and MCL, and `language_sharing()` that of `.sharing` files.
"""

from ._binding import language, language_sharing

__all__ = ["language", "language_sharing"]
