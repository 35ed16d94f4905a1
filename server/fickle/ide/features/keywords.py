"""Hover on a keyword or a mark: a short lesson, below whatever else is known there."""

from __future__ import annotations

from itertools import islice

from ...project.analysis import Analysis
from ...source.dialect import Dialect
from ...source.limits import deep_recursion
from ...source.place import Span
from ...syntax import nodes as n
from ...syntax.declarations import StateDecl
from ...syntax.tokens import ARROWS, Token, scan_code
from ..records import Hover
from ..support.cursor import Cursor, cursors
from ..support.lessons import LESSONS


@deep_recursion()
def with_lesson(analysis: Analysis, path: str, offset: int, known: Hover | None) -> Hover | None:
    source = analysis.source(path)
    if source is None or source.dialect is None:
        return known
    cursor = None if source.dialect is Dialect.SHARING else next(iter(cursors(analysis, path, offset)), None)
    previous = ""
    tokens = scan_code(source.text.data, cursor.decl.base if cursor else 0)
    for token in tokens:
        if offset < token.end:
            break
        previous = token.text
    else:
        return known
    if offset < token.start:
        return known
    following = [one.text for one in islice(tokens, 2)]
    topic = _topic(cursor, previous, token, following) if cursor else token.text
    lesson = LESSONS[source.dialect].get(topic)
    if lesson is None:
        return known
    if known is None:
        return Hover(lesson, Span(source, token.start, token.end))
    return Hover(f"{known.markdown}\n\n---\n\n{lesson}", known.span)


def _topic(cursor: Cursor, previous: str, token: Token, following: list[str]) -> str:
    """The key of its lesson. Some words are keywords only in their place, and `!!` may be two negations."""
    word, node = token.text, cursor.node
    if word in ARROWS:
        return "this ⇓" if previous == "this" else "promise ⇓" if isinstance(node, n.Promise) else ""
    if isinstance(node, n.Annotation):
        return "effect ⟨⟩"
    if isinstance(node, n.RootSet) and isinstance(cursor.parent, n.Annotation):
        return "first set" if node is cursor.parent.reclassifies else "second set"
    if word == "class" and any(isinstance(around, n.TypeName) for around in cursor.path):
        return "type class"
    if word == "state" and isinstance(cursor.decl, StateDecl) and not previous:
        return "state block"
    if word in ("root", "state"):
        return word if following[:1] == ["class"] else ""
    if word == "instanceof":
        return "" if isinstance(node, n.Name) else word
    if word == "var":
        return word if following[1:] in ([":"], ["="]) and cursor.symbol() is None else ""
    if ":=" in (previous + word, word + "".join(following[:1])):
        return "assignment :="
    if word in ("cname", "cdec", "String"):
        return word if any(isinstance(around, n.TypeName) for around in cursor.path) else ""
    return word
