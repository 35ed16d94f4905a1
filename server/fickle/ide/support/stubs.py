"""Writing the source text of a method that the editor adds."""

from __future__ import annotations

from ...check.model.symbols import Method
from ...syntax.declarations import MethodDecl
from .notation import promise_text, type_text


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
    header = (
        f"{public}{type_text(decl.result)} {method.name}({parameters}){_promises_text(method, decl)}{throws}"
    )
    is_ascii = b"!!" in decl.text[: decl.body.start if decl.body else None]
    return header.replace("⇓", "!!") if is_ascii else header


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


def _promises_text(method: Method, decl: MethodDecl) -> str:
    """Write the promises that an override of `method` repeats, with commas, and a space before each.

    If the method's declared φ lacks a promise's root, writing it could add that root to the override's φ, so
    it is left to be inherited.
    """
    phi = method.declared_phi
    repeated = [one for one in method.promises if phi is None or one.if_true.root in phi]
    return ",".join(f" {promise_text(method, one)}" for one in repeated)
