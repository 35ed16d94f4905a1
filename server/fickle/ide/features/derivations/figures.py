"""Holds each step against the papers' figures, to tell whether a rule as printed allows it.

The checker's rules extend the papers', so one rule can have uses that the figure allows and uses that it does
not. A *departure* is the reason why a use is not allowed, as a clause for the user to read. The functions
here give the first departure that they find, or None.

Fickle is held against Figure 5 of Fickle_MT. That prints only four rules, so the others are those of the
first paper's Figure 3, with Fickle_MT's demand that no operand re-classifies `this`. MCL is held against its
Figures 6 to 9. StateJ's paper has no typing rules.
"""

from __future__ import annotations

from typing import NamedTuple

from ....check.model import proof as p
from ....check.model.effects import NO_EFFECT, root_set, union
from ....check.model.result import Fact
from ....check.model.subtyping import differ
from ....check.model.symbols import Class, Method
from ....check.model.types import BOOL, ERROR, NEVER, NULL, Type
from ....source.dialect import Dialect
from ....syntax import nodes as n
from .protocols import is_test, rests_on_ours
from .steps import SCRIPT

NAMED: dict[Dialect | None, set[str]] = {
    Dialect.FICKLE: {"seq", "cond", "meth", "spawn"},
    Dialect.MCL: {
        "cdec",
        "mdec",
        "var",
        "n",
        "true",
        "false",
        "sum",
        "sum-1",
        "sum-2",
        "if",
        "new",
        "meth",
        "c",
    },
}
"""The rules that have their names from each dialect's paper."""
PROTOCOLS = "the paper has no tests of states, promises or origins"

_AXIOMS = {"true", "false", "null", "var", "this", "new", "recl"}
"""Fickle's rules that have the premise P ⊢ Γ ◇, that the environment is well formed."""
_WITH_OPERANDS = {"cond", "meth", "field", "a-field", "a-var"}
_PRINTED = {
    Dialect.FICKLE: {"cdec", "mdec", "seq", "spawn", *_AXIOMS, *_WITH_OPERANDS},
    Dialect.MCL: NAMED[Dialect.MCL],
}
_NO_RECEIVER = "the paper always writes what stands before the dot"
_ONE_PARAMETER = "the paper's methods have exactly one parameter"
_OTHER_TYPES = "the paper declares only `bool` and classes that are not states"
_PLAIN_MEMBERS = "the paper has no constructors, `static`, `private` or `throws`"


class Judged(NamedTuple):
    """A node, with the inference that typed it and its conclusion."""

    node: n.Node
    inference: p.Inference
    fact: Fact


def of_rule(rule: str, inference: p.Inference, dialect: Dialect | None, loader: str | None) -> str | None:
    """Give a departure that the rule's name and premises show, whatever it is applied to."""
    if dialect not in _PRINTED:
        return "the paper has no typing rules"
    if dialect is Dialect.FICKLE and loader:
        return "Fickle's papers have no class loaders"
    if rule not in _PRINTED[dialect]:
        return "the paper prints no such rule"
    if rests_on_ours(inference):
        return PROTOCOLS
    for premise in inference.premises:
        if isinstance(premise, p.Shared):
            return "the paper does not widen an object that threads share"
        is_widened = isinstance(premise, p.Subtype) and differ(premise.given, premise.wanted)
        if is_widened and dialect is Dialect.MCL:
            return "the paper has no subtyping"
    return None


def of_fickle_class(cls: Class) -> str | None:
    """Give the departure of the step for a Fickle class, which its modifiers or its fields may show."""
    if cls.is_abstract:
        return "the paper's rule has no abstract classes"
    fields = cls.members.fields.values()
    if any(field.is_private for field in fields):
        return _PLAIN_MEMBERS
    return None if all(_is_variable_type(field.type) for field in fields) else _OTHER_TYPES


def of_fickle_method(method: Method) -> str | None:
    """Give the departure of the step for a Fickle method or constructor, which its header may show."""
    if method.is_constructor or _has_modifiers(method):
        return _PLAIN_MEMBERS
    if method.binding_promises() or method.parameter_states or method.result_state:
        return PROTOCOLS
    if len(method.parameters) != 1:
        return _ONE_PARAMETER
    return None if all(map(_is_variable_type, (method.result, *method.parameter_types))) else _OTHER_TYPES


def of_mcl_expression(rule: str, whole: Judged, parts: list[Judged]) -> str | None:
    """Give the departure of a step that types `whole` from `parts`, by a rule that MCL's paper has."""
    node, of = whole.node, whole.fact.type
    if rule == "if":
        return _of_branches(parts)
    if isinstance(node, n.NewObject) and isinstance(of, Class) and of.superclass is None:
        return "the paper has no built-in `Object`"
    if isinstance(node, n.Call):
        if any(one.name == "hasClassDec" and one.decl is None for one in _callees(whole.inference)):
            return "the paper's loaders have no `hasClassDec`"
        if node.receiver is None:
            return _NO_RECEIVER
        if len(parts) > len(node.arguments):
            return "the paper has only static methods"
    return None


def of_fickle_expression(rule: str, whole: Judged, parts: list[Judged]) -> str | None:
    """Give the departure of a step that types `whole` from `parts`, by a rule that Fickle's papers have."""
    this, operands = whole.fact.before, _operands(rule, parts)
    variables = whole.inference.environments[0].variables
    if this and (this.cls.root or this.cls) in _phi(operands):
        return "Fickle_MT lets no test or operand re-classify `this`, though the first paper does"
    if rule == "cond" and is_test(parts[0].inference):
        return PROTOCOLS
    if any(one.fact.type is NEVER for one in (whole, *parts)):
        return "the paper has no type `never`"
    if any(one.variables != variables for part in (whole, *parts) for one in part.inference.environments[:2]):
        return "in the paper only the type of `this` changes, and no variable is declared"
    if this and any(one.fact.after and one.fact.after.cls is not this.cls for one in operands):
        return PROTOCOLS
    if rule in _AXIOMS:
        if len(variables) > 1:
            return "the paper's Γ has one variable"
        if not all(map(_is_variable_type, variables.values())):
            return _OTHER_TYPES
    if rule == "cond":
        return _of_branches(parts)
    if rule == "seq" and len(parts) < 2:
        return "the paper's sequences have at least two expressions"
    return _of_member_use(rule, whole, parts)


def condition_on_operands(rule: str, whole: Judged, parts: list[Judged], gamma: str) -> str | None:
    """Write Fickle_MT's premise R(P, Γ(this)) ∉ φ, or that it fails. The checker does not need it.

    Where it holds, it is written only for the rules that the paper names. Without a `this` it cannot fail.
    """
    this, operands = whole.fact.before, _operands(rule, parts)
    if not (this and operands):
        return None
    root, phi = this.cls.root or this.cls, _phi(operands)
    lookup = f"{SCRIPT}R(P, {gamma}(this)) = {root}"
    if root in phi:
        return f"{lookup} ∈ {root_set(phi)}, so the step is ours"
    return f"{lookup} ∉ {root_set(phi)}" if rule in NAMED[Dialect.FICKLE] else None


def _of_branches(parts: list[Judged]) -> str | None:
    """Give the departure of a conditional, whose parts are its test and its branches."""
    if len(parts) < 3:
        return "the paper's `if` has an `else`"
    one, other = (part.fact.type for part in parts[1:])
    # In the papers `null` has any class.
    is_null_as_class = NULL in (one, other) and (isinstance(one, Class) or isinstance(other, Class))
    return "the figure gives both branches one type" if differ(one, other) and not is_null_as_class else None


def _of_member_use(rule: str, whole: Judged, parts: list[Judged]) -> str | None:
    """Give the departure of a Fickle step that may call, create, assign, or read a field."""
    node, premises = whole.node, whole.inference.premises
    if isinstance(node, n.Update) or (isinstance(node, n.Assign) and node.operator != ":="):
        return "the paper has no `+=`, `-=`, `++` or `--`"
    is_private = any(isinstance(one, p.Accessible) for one in premises)
    if is_private or any(map(_has_modifiers, _callees(whole.inference))):
        return _PLAIN_MEMBERS
    if isinstance(node, n.NewObject) and (parts or whole.fact.effect != NO_EFFECT):
        return _PLAIN_MEMBERS
    if isinstance(node, n.Call):
        if node.receiver is None:
            return _NO_RECEIVER
        return None if len(node.arguments) == 1 else _ONE_PARAMETER
    if rule in ("field", "a-field"):
        if not isinstance(node.target if isinstance(node, n.Assign) else node, n.FieldAccess):
            return _NO_RECEIVER
        if parts and differ(parts[0].fact.type, NULL) and not isinstance(parts[0].fact.type, Class):
            return "in the paper only objects have fields"
        if any(isinstance(one, p.Adds) for one in premises):
            return "in the paper a state's field adds nothing to the effect"
    return None


def _operands(rule: str, parts: list[Judged]) -> list[Judged]:
    """List the parts whose values a rule uses as operands. Of a conditional that is only the test."""
    return parts[:1] if rule == "cond" else parts if rule in _WITH_OPERANDS else []


def _phi(parts: list[Judged]) -> frozenset[Class]:
    """Give the roots under which any of these parts may re-classify objects."""
    return union([part.fact.effect for part in parts]).phi


def _callees(inference: p.Inference) -> list[Method]:
    return [one.method for one in inference.premises if isinstance(one, p.MethodLookup)]


def _has_modifiers(method: Method) -> bool:
    """Whether a method is static or private, or has a `throws` clause."""
    return method.is_static or method.is_private or bool(method.throws)


def _is_variable_type(of: Type) -> bool:
    """Tell whether Fickle_MT lets a variable, field or result have this type."""
    return not of.is_state if isinstance(of, Class) else of in (BOOL, ERROR)
