"""Signature help: the method whose argument list the cursor is in, and which argument it is at."""

from __future__ import annotations

from ...check.model.symbols import Method, State
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...syntax.grammar import KEYWORDS
from ..records import Signature, SignatureHelp
from ..support.cursor import Cursor, cursors
from ..support.describe import PRINT, method_header
from ..support.doc_comments import doc_comment
from ..support.markdown import prose
from ..support.surroundings import Region, is_word, surroundings


@deep_recursion()
def signature_help(analysis: Analysis, path: str, offset: int) -> SignatureHelp | None:
    views = analysis.views(path)
    for level in reversed(surroundings(views[0].file, offset).levels if views else []):
        if level.region not in (Region.PARENS, Region.INDEX):
            return None
        name = level.lead[-1] if level.lead and level.region is Region.PARENS else None
        if name and is_word(name.text) and (name.text == "super" or name.text not in KEYWORDS):
            found = [_signature(cursor) for cursor in cursors(analysis, path, name.start)]
            signatures = list(dict.fromkeys(one for one in found if one))
            has_receiver = len(level.lead) > 1 and level.lead[-2].text == "."
            if not signatures and name.text == "print" and not has_receiver:
                signatures = [PRINT]
            return SignatureHelp(signatures, level.words.count(",")) if signatures else None
    return None


def _signature(cursor: Cursor) -> Signature | None:
    method = cursor.constructor() or cursor.symbol()
    if isinstance(method, State):
        attributes = tuple(f"{declared} {name}" for name, declared in method.attributes)
        label = f"{method.name}({', '.join(attributes)})"
        return Signature(label, attributes, prose(doc_comment(method.decl)))
    if not isinstance(method, Method):
        return None
    return Signature(
        method_header(cursor.view.program, method, cursor.view.file),
        tuple(f"{declared} {name}" for name, declared in method.parameters),
        prose(doc_comment(method.decl)) if method.decl else "",
    )
