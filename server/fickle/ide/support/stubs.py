"""Writing the source text of a method that the editor adds."""

from __future__ import annotations

from ...check.model.symbols import Method
from .notation import type_text


def override_header(method: Method) -> str:
    """Write the header of a method that overrides `method`, with the types spelt as they are there.

    It has no effect annotation, so that its effect is inferred.
    """
    decl = method.decl
    if not (decl and decl.result):
        return method.header()
    parameters = ", ".join(f"{type_text(one.type)} {one.name.text}" for one in decl.parameters)
    throws = " throws " + ", ".join(name.text for name in decl.throws) if decl.throws else ""
    public = "public " * any(word.text == "public" for word in decl.modifiers)
    return f"{public}{type_text(decl.result)} {method.name}({parameters}){_promise_text(method)}{throws}"


def override_body(method: Method) -> str:
    """Write the one statement of a new override: a call through `super`, or a `throw` if it is abstract."""
    if method.is_abstract:
        return not_implemented(method.name)
    return f"super.{method.name}({', '.join(name for name, _ in method.parameters)});"


def abstract_stub(method: Method) -> list[str]:
    """Write the lines of a method that implements an abstract one by throwing. A tab is one indent."""
    return [override_header(method) + " {", "\t" + not_implemented(method.name), "}"]


def not_implemented(name: str) -> str:
    """Write the statement that stands in for the body of the method `name`. It fits any result type."""
    return f'throw new RuntimeException("{name} is not implemented");'


def _promise_text(method: Method) -> str:
    """Write the promise that an override of `method` repeats, with a space before it, or nothing.

    If the method's declared φ lacks its root, writing the promise could add that root to the override's φ, so
    it is left to be inherited.
    """
    decl, phi = method.decl, method.declared_phi
    own = next((one for one in decl.promises if not (one.subject or one.otherwise)), None) if decl else None
    if not (decl and own) or (phi is not None and method.owner.root not in phi):
        return ""
    return f" {'!!' if decl.text.startswith(b'!!', own.start) else '⇓'}{own.target.text}"
