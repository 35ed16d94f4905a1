"""Source text for a method that overrides another."""

from __future__ import annotations

from ...check.model.symbols import Method
from .notation import type_text


def override_header(method: Method) -> str:
    """With types as the overridden method spells them, and no annotation: the effect is inferred."""
    decl = method.decl
    if not (decl and decl.result):
        return method.header()
    parameters = ", ".join(f"{type_text(one.type)} {one.name.text}" for one in decl.parameters)
    throws = " throws " + ", ".join(name.text for name in decl.throws) if decl.throws else ""
    public = "public " * any(word.text == "public" for word in decl.modifiers)
    return f"{public}{type_text(decl.result)} {method.name}({parameters}){_promise(method)}{throws}"


def override_body(method: Method) -> str:
    """One statement, which fits any result type."""
    if method.is_abstract:
        return f'throw new RuntimeException("{method.name} is not implemented");'
    return f"super.{method.name}({', '.join(name for name, _ in method.parameters)});"


def _promise(method: Method) -> str:
    """Left to be inherited where writing it could add to φ more than the overridden method allows."""
    decl, phi = method.decl, method.declared_phi
    if not (decl and decl.promise) or (phi is not None and method.owner.root not in phi):
        return ""
    return f" {'!!' if decl.text.startswith(b'!!', decl.promise.start) else '⇓'}{decl.promise.target.text}"
