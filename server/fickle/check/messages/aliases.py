"""Explains why a variable may be the object that a call or `⇓` re-classifies, and where each came from."""

from __future__ import annotations

from ...source.diagnostic import Related
from ...source.place import Place
from ...syntax import nodes as n
from ...syntax.declarations import Decl
from ..model.origins import ANY_OBJECT, Kind, Origin, Target
from ..model.promises import RECEIVER
from ..model.result import Change, KnownClass
from ..model.symbols import Local
from ..rules.known import is_this
from .constructs import construct_of


def is_written_as(node: n.Node | None, variable: Local | None) -> bool:
    """Tell whether a receiver or argument is the name of `variable` or, if that is None, is `this`."""
    if variable is None or node is None:
        return variable is None and is_this(node)
    node = n.without_parens(node)
    return isinstance(node, n.Name) and node.text == variable.name


def name_of(target: Target) -> str:
    """Name a target for use in a sentence, by its variable or else by its part in the call."""
    through = target.through and n.without_parens(target.through)
    if isinstance(through, n.Name):
        return f"`{through.text}`"
    if target.subject == ANY_OBJECT:
        return "the object that changes"
    if is_this(through):
        return "`this`"
    if isinstance(through, n.FieldAccess):
        return f"the field `{through.name.text}`"
    if isinstance(through, n.Call):
        return f"the result of `{through.name.text}`"
    if isinstance(through, n.Index):
        return "the array's element"
    return "the receiver" if target.subject == RECEIVER else "the argument"


def _loss_to_another(known: KnownClass | None) -> KnownClass | None:
    """Give the change behind a known class in which it lost its state through another reference, if any."""
    pending = [known] if known else []
    seen = set(pending)
    for one in pending:
        if one.alias and not (one.variable and is_written_as(one.alias.target.through, one.variable)):
            return one
        if one.change in (Change.JOIN, Change.LOOP, Change.HANDLER):
            pending += [way for way in dict.fromkeys(one.came_from) if way not in seen]
            seen.update(one.came_from)
    return None


def _who(known: KnownClass) -> str:
    """Name the variable that a known class is about, or else say "this value"."""
    return f"`{known.variable.name}`" if known.variable else "this value"


def why_the_same(known: KnownClass | None) -> tuple[str, ...]:
    """Give a note on why the object may be the one that was re-classified through another reference.

    There is none if it did not lose its state in that way.
    """
    loss = _loss_to_another(known)
    if not (loss and loss.alias):
        return ()
    (ours, target), who = loss.alias, _who(loss)
    theirs, other = target.origin, name_of(target)
    if target.subject == ANY_OBJECT and loss.callee:
        what = "an object that it finds by itself, such as in a field"
        return (f"`{loss.callee}` may re-classify {what}, and that can be any `{loss.cls}`, even {who}.",)
    if ours == theirs or (ours.node and ours.node is theirs.node):
        why = f"both may come from {_source(ours)}"
        if ours.kind is Kind.PLACE and _is_in_loop(ours.node, loss.variable):
            why += (
                ", and the checker does not tell apart the objects that it makes in different turns of a loop"
            )
    elif ours.is_given and theirs.is_given:
        why = "both come from the caller, who may use the same object for both"
    elif _is_used_directly(target) and theirs.callee:
        why = f"`{theirs.callee.name}` need not return a new object, so it may return any `{loss.cls}`"
    elif _is_used_directly(target):
        why = f"{_source(theirs)} may hold any `{loss.cls}`, since the checker does not follow what is stored"
    else:
        name, unknown = (other, theirs) if theirs.kind is Kind.UNKNOWN else (who, ours)
        why = f"{name} may come from {_source(unknown)}, and so may be any `{loss.cls}`"
    return (f"{who[0].upper()}{who[1:]} and {other} may be the same object: {why}.",)


def _is_used_directly(target: Target) -> bool:
    """Tell whether a target is a field, element or call that is written as the receiver or argument."""
    through = target.through and n.without_parens(target.through)
    return target.origin.kind is Kind.UNKNOWN and through is not None and target.origin.node is through


def _is_in_loop(node: n.Node | None, variable: Local | None) -> bool:
    """Tell whether a node is inside a loop of the body that declares `variable`."""
    if not (node and variable):
        return False
    return any(
        isinstance(one, n.Loop) and one.start <= node.start < one.end for one in variable.anchor.nodes()
    )


def _source(origin: Origin) -> str:
    """Say what an origin is, to follow the words "may come from"."""
    node = origin.node
    if origin.kind is Kind.THIS:
        return "`this`"
    if origin.kind is Kind.PARAMETER and isinstance(node, n.Name):
        return f"the parameter `{node.text}`"
    if origin.kind is Kind.PLACE:
        return f"the same call of `{origin.callee.name}`" if origin.callee else "the same `new`"
    if origin.callee:
        return f"`{origin.callee.name}`, which need not return a new object"
    if isinstance(node, n.Catch):
        return "an assignment in the `try` block"
    if isinstance(node, n.Index):
        return "an array"
    if isinstance(node, n.TypeName):
        return "a `catch`"
    return "a field" if isinstance(node, n.Name | n.FieldAccess) else "elsewhere"


def where_they_came_from(known: KnownClass, anchor: Decl) -> tuple[Related, ...]:
    """Point at the origins of the object and of the one that was re-classified, if they may be the same."""
    loss = _loss_to_another(known)
    if not (loss and loss.alias):
        return ()
    ours, target = loss.alias
    labels: dict[n.Node, str] = {}
    if ours.node and ours.node is target.origin.node:
        labels[ours.node] = f"{_who(loss)} and {name_of(target)} may both come from here"
    else:
        for origin, name in ((ours, _who(loss)), (target.origin, name_of(target))):
            if origin.node:
                labels[origin.node] = _origin_label(origin, name)
        if target.origin.node and _is_used_directly(target):
            labels[target.origin.node] = f"{name_of(target)} may be any `{loss.cls}`"
    return tuple(
        Related(Place(anchor, node.start, construct_of(node).marked_end(node)), text)
        for node, text in labels.items()
    )


def _origin_label(origin: Origin, name: str) -> str:
    """Write the label for the place of one origin of the object that is called `name`."""
    if origin.kind is Kind.PARAMETER and isinstance(origin.node, n.Name) and name == f"`{origin.node.text}`":
        return f"{name} comes from the caller"
    return (
        f"{name} may be the object that is made here"
        if origin.kind is Kind.PLACE
        else f"{name} may come from here"
    )
