"""Signature help: the header of what is being called, while its arguments are typed."""

from __future__ import annotations

from ...check.model.symbols import Method, State, with_state
from ...project.analysis import Analysis
from ...source.limits import deep_recursion
from ...syntax.grammar import KEYWORDS
from ..records import Signature, SignatureHelp
from ..support.cursor import Cursor, cursors, is_on_join
from ..support.describe import JOIN, PRINT, comment_of, method_header
from ..support.surroundings import Region, is_word, surroundings


@deep_recursion()
def signature_help(analysis: Analysis, path: str, offset: int) -> SignatureHelp | None:
    """Give the signature of the innermost call whose brackets hold `offset`, and which argument that is.

    The call is found from the tokens, so it need not be complete. A block between the call and the offset
    hides the call.
    """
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
            elif name.text == "join" and any(map(is_on_join, cursors(analysis, path, name.start))):
                signatures = [JOIN]
            return SignatureHelp(signatures, level.words.count(",")) if signatures else None
    return None


def _signature(cursor: Cursor) -> Signature | None:
    """Give the signature of the method, constructor or StateJ state that is named at the cursor, or None."""
    method = cursor.constructor() or cursor.symbol()
    if isinstance(method, State):
        attributes = tuple(f"{declared} {name}" for name, declared in method.attributes)
        label = f"{method.name}({', '.join(attributes)})"
        return Signature(label, attributes, comment_of(method.decl))
    if not isinstance(method, Method):
        return None
    parameters = tuple(
        f"{with_state(declared, method.state_of(position))} {name}"
        for position, (name, declared) in enumerate(method.parameters)
    )
    label = method_header(cursor.view.program, method, cursor.view.file)
    return Signature(label, parameters, comment_of(method.decl))
