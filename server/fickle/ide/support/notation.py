"""Source text for types and effects, spelt the way that a file spells them."""

from __future__ import annotations

from collections.abc import Iterable

from ...check.model.effects import Effect, by_name
from ...check.model.symbols import Class
from ...source.text import decode
from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ...syntax.file import ParsedFile
from ...syntax.tokens import ARROWS

_ASCII, _UNICODE = "<>", "⟨⟩"


def type_text(written: n.TypeName) -> str:
    return written.name.text + "[]" * written.dimensions


def pair_text(effect: Effect, angles: str) -> str:
    return f"{angles[0]}{set_text(effect.phi)}, {set_text(effect.psi)}{angles[1]}"


def set_text(roots: Iterable[Class]) -> str:
    """Without loader tags, which source text does not have."""
    return "{" + ", ".join(dict.fromkeys(root.name for root in by_name(roots))) + "}"


def brackets(file: ParsedFile) -> str:
    """`<>` or `⟨⟩`: as the file's first pair has them, or else to match its first re-classification."""
    methods = [decl for decl in file.declarations() if isinstance(decl, MethodDecl)]
    for method in methods:
        if method.annotation and method.annotation.receives:
            return _ASCII if method.text.startswith(b"<", method.annotation.start) else _UNICODE
    for method in methods:
        if method.body and any(arrow.encode() in method.text for arrow in ARROWS):
            for node in n.walk(method.body):
                if isinstance(node, n.Reclassify):
                    return _ASCII if "!!" in decode(method.text[node.this.end : node.end]) else _UNICODE
    return _UNICODE
