"""Writing types and effects as source text, in the ASCII or Unicode notation that a file uses."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ...check.model.effects import Effect, by_name
from ...check.model.promises import RECEIVER, Promise
from ...check.model.symbols import Class, Method
from ...source.place import Source
from ...syntax import nodes as n
from ...syntax.declarations import MethodDecl
from ...syntax.file import ParsedFile
from ...syntax.tokens import ARROWS

_ASCII, _UNICODE = "<>", "⟨⟩"


def type_text(written: n.TypeName) -> str:
    """Write a type as it stands in the source, such as `int[]`."""
    return written.name.text + "[]" * written.dimensions + (f"⇓{written.state.text}" if written.state else "")


def promise_text(method: Method, promise: Promise, arrow: str = "⇓") -> str:
    """Write a promise for the header of `method`. Loader tags are left out, as source has none."""
    subject = "" if promise.subject == RECEIVER else method.parameters[promise.subject][0]
    return f"{subject}{arrow}{promise.if_true.name}" + f" else {promise.if_false.name}" * promise.decides


def preferred_arrow(source: Source) -> str:
    """Give `!!` if a file's text has `this!!` and no `⇓`, and otherwise give `⇓`."""
    data = source.text.data
    return "!!" if re.search(rb"this\s*!!", data) and "⇓".encode() not in data else "⇓"


def effect_text(effect: Effect, angles: str) -> str:
    """Write both sets of an effect between the two brackets in `angles`, as in `⟨{A}, {B}⟩`."""
    return f"{angles[0]}{set_text(effect.phi)}, {set_text(effect.psi)}{angles[1]}"


def set_text(roots: Iterable[Class]) -> str:
    """Write a set of roots in order of name, as in `{A, B}`. Loader tags are left out, as source has none."""
    return "{" + ", ".join(dict.fromkeys(root.name for root in by_name(roots))) + "}"


def angles_of(method: MethodDecl, annotation: n.Annotation) -> str:
    """Give the brackets of a method's annotation with two sets: `<>` or `⟨⟩`."""
    return _ASCII if method.text.startswith(b"<", annotation.start) else _UNICODE


def preferred_angles(file: ParsedFile) -> str:
    """Give the brackets, `<>` or `⟨⟩`, in which to write a new effect in a file.

    They are those of its first annotation with two sets. Without one, they are ASCII only if its first
    re-classification is written `!!`.
    """
    methods = [decl for decl in file.declarations() if isinstance(decl, MethodDecl)]
    for method in methods:
        if method.annotation and method.annotation.receives:
            return angles_of(method, method.annotation)
    for method in methods:
        if method.body and any(arrow.encode() in method.text for arrow in ARROWS):
            for node in n.walk(method.body):
                if isinstance(node, n.Reclassify):
                    return _ASCII if b"!!" in method.text[node.this.end : node.end] else _UNICODE
    return _UNICODE
