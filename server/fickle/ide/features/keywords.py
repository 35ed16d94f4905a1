"""Hover on a keyword or a mark: a short lesson about it, below whatever else the hover says."""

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
from ..support.cursor import Cursor, cursors, is_on_join
from ..support.lessons import LESSONS


@deep_recursion()
def with_lesson(analysis: Analysis, path: str, offset: int, hover: Hover | None) -> Hover | None:
    """Add the lesson about the token at `offset` to a hover, or make a hover of it if there is none.

    If the token has no lesson, `hover` is given back as it is.
    """
    source = analysis.source(path)
    if source is None or source.dialect is None:
        return hover
    cursor = None if source.dialect is Dialect.SHARING else next(iter(cursors(analysis, path, offset)), None)
    previous = ""
    tokens = scan_code(source.text.data, cursor.decl.base if cursor else 0)
    for token in tokens:
        if offset < token.end:
            break
        previous = token.text
    else:
        return hover
    if offset < token.start:
        return hover
    following = [one.text for one in islice(tokens, 2)]
    key = _lesson_key(cursor, previous, token, following) if cursor else token.text
    lesson = LESSONS[source.dialect].get(key)
    if lesson is None:
        return hover
    # The name that ends where an arrow starts has a hover there too, but the arrow is what is pointed at.
    if hover is None or (token.text in ARROWS and hover.span.end == token.start):
        return Hover(lesson, Span(source, token.start, token.end))
    return Hover(f"{hover.markdown}\n\n---\n\n{lesson}", hover.span)


def _lesson_key(cursor: Cursor, previous: str, token: Token, following: list[str]) -> str:
    """Give the key in `LESSONS` for a token, from the token before it and the two that follow.

    Some words are keywords only in their place, and `!!` may be two negations. Where the token is not used as
    a keyword, the key is empty.
    """
    word, node = token.text, cursor.node
    if word in ARROWS and previous == "this":
        return "this ⇓"
    if promise := next((around for around in cursor.path if isinstance(around, n.Promise)), None):
        if word in ARROWS:
            return "parameter ⇓" if promise.subject else "promise ⇓"
        if word == "else":
            return "promise else"
    if word in ARROWS:
        return "type ⇓" if any(isinstance(one, n.TypeName) and one.state for one in cursor.path) else ""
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
    if word == "join":
        return word if is_on_join(cursor) else ""
    if word == "var":
        return word if following[1:] in ([":"], ["="]) and cursor.symbol() is None else ""
    # The scanner gives `:` and `=` as two tokens, and the cursor may be on either.
    if ":=" in (previous + word, word + "".join(following[:1])):
        return "assignment :="
    if word in ("cname", "cdec", "String"):
        return word if any(isinstance(around, n.TypeName) for around in cursor.path) else ""
    return word
