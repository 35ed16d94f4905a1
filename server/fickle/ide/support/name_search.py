"""Finding the declarations whose text may hold a name, without parsing or checking the others."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ...project.groups import View
from ...source.text import decode, encode
from ...syntax.declarations import Decl, MethodDecl


class NameSearch:
    """A quick search of raw text for one name. It misses no use, but also matches comments and strings."""

    def __init__(self, name: str) -> None:
        self._name = name
        word = re.escape(encode(name))
        # The word comes first so that the engine can skip ahead to it.
        self._word = re.compile(word + rb"(?<![A-Za-z_]" + word + rb")(?!\w)")
        # Names are compared in NFC, which turns the Kelvin sign into a plain K.
        self._has_other_spellings = not name.isascii() or "K" in name

    def may_be_in(self, text: bytes) -> bool:
        """Whether the name may stand in `text` as a word, in any Unicode spelling of it."""
        if self._word.search(text):
            return True
        if not self._has_other_spellings or text.isascii():
            return False
        written = decode(text)
        normal = unicodedata.normalize("NFC", written)
        return normal != written and self._name in normal

    def may_be_in_body(self, decl: Decl) -> bool:
        """Whether the name may stand after a method's parameter list. Any other declaration gives True."""
        return not isinstance(decl, MethodDecl) or self.may_be_in(decl.text[decl.parameters_end :])

    def declarations(self, views: Iterable[View]) -> Iterator[tuple[View, Decl]]:
        """Give each class, member and main program in `views` whose text may hold the name, with its view."""
        for view in views:
            file = view.file
            if not self.may_be_in(file.text.data):
                continue
            for cls in file.classes:
                if self.may_be_in(cls.text):
                    yield view, cls
                    yield from [(view, decl) for decl in cls.declarations() if self.may_be_in(decl.text)]
            if file.main and self.may_be_in(file.main.text):
                yield view, file.main
