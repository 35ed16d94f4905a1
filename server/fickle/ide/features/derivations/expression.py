"""One expression, typed against a file's classes in an environment that the user gives."""

from __future__ import annotations

import unicodedata

from ....check.model.symbols import Class, Method
from ....check.model.types import BUILT_IN_TYPES, METATYPES, VOID, Type
from ....check.rules.body import prove_expression
from ....check.statej.follow import Run
from ....check.statej.selection import states_of
from ....project.groups import View
from ....source.dialect import Dialect
from ....source.text import Text
from ....source.wording import closest, did_you_mean, quoted
from ....syntax.declarations import MethodDecl
from ....syntax.file import ParsedFile
from ....syntax.nodes import Name
from ...records import LooseExpression, RefusedError
from .bodies import of_statements
from .steps import Definitions, Step

PATH = "<expr>"


def of_expression(view: View, given: LooseExpression, names: Definitions) -> Step:
    """Type the user's code with the given `this` and variables, and give its derivation.

    In StateJ, `this` is in the state that is named, or else in any. Raises `RefusedError` if the code does
    not parse, or if a type or state is unknown.
    """
    program, scope, file = view
    assert file.dialect
    parsed = ParsedFile(PATH, Text.of(given.text), file.dialect)
    main = parsed.main
    if parsed.syntax_errors() or parsed.classes or main is None:
        raise RefusedError("the expression must be one or more statements", parsed.syntax_errors())
    # The checker types bodies, so the statements become the body of a nameless method.
    decl = MethodDecl(
        main.owner, main.offset, main.text, modifiers=[], result=None, name=Name(0, 0, ""),
        parameters=[], parameters_end=0, annotation=None, throws=[], body=main.body,
    )  # fmt: skip
    variables = {unicodedata.normalize("NFC", name): _type_named(view, of) for name, of in given.variables}
    if given.this is None:
        proof = prove_expression(decl, None, variables, scope, program.table, program)
        return of_statements(program, decl, main.body, proof, names)
    name, _, state = given.this.partition(".")
    cls, throws = _class_named(view, name), (program.table.built_ins["Exception"],)
    if state and state not in states_of(cls):
        raise RefusedError(f"`{cls}` has no state `{state}`. It has {quoted(states_of(cls)) or 'none'}.")
    method = Method(cls, PATH, decl, VOID, throws=throws, is_static=file.dialect is Dialect.MCL)
    proof = prove_expression(decl, method, variables, scope, program.table, program)
    runs = [Run(method, cls, one) for one in ([state] if state else states_of(cls))]
    return of_statements(program, decl, main.body, program.proof_with_states(method, proof, runs), names)


def _type_named(view: View, written: str) -> Type:
    """Give the type that the user wrote for a variable. Raises `RefusedError` if it is unknown or `void`."""
    if written.endswith("[]"):
        return _type_named(view, written[:-2].rstrip()).array()
    found = (BUILT_IN_TYPES | (METATYPES if view.scope.is_configuration else {})).get(written)
    if found is VOID:
        raise RefusedError("no variable has the type `void`")
    return found or _class_named(view, written)


def _class_named(view: View, name: str) -> Class:
    """Give the class that a name means in the file, or raise `RefusedError` with a suggestion."""
    table = view.program.table
    found = table.resolve(view.scope, unicodedata.normalize("NFC", name))
    if isinstance(found, Class):
        return found
    meant = closest(name, [cls.name for cls in table.classes_in(view.scope, view.file)])
    raise RefusedError(f"there is no class `{name}`" + (f". {did_you_mean(name, meant)}" if meant else ""))
