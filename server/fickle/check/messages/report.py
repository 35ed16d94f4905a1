"""Turns the record of a failed premise into a diagnostic."""

from __future__ import annotations

from ...source.diagnostic import Detail, Diagnostic
from ..classes.built_ins import BUILT_IN_EXCEPTIONS
from ..classes.resolver import Resolver
from ..failures.classes import Foreign, OutsideMcl
from ..failures.expressions import Incomparable, TypeMismatch
from ..failures.members import ArgumentCount, ImpliedSuperNeedsArguments, MemberOfNonClass
from ..failures.signatures import BodyMissing, ValueTypeAsClass
from ..model.record import Failure
from ..model.types import NULL, STRING
from . import classes, expressions, members, protocols, signatures, statej, typestate  # noqa: F401 (handlers)
from .message import explain


def report(failure: Failure, r: Resolver) -> None:
    """Add the failure's diagnostic to `r.diagnostics`, unless a syntax error has made its code a guess."""
    said = explain(failure, r)
    if r.anchor.broken_at is None or failure.at.end <= r.anchor.broken_at:
        fields = said._asdict()
        at, message = r.anchor.place(failure.at), fields.pop("text")
        r.diagnostics.append(Diagnostic(at=at, message=message, detail=_detail(failure), **fields))


def _detail(failure: Failure) -> Detail | None:
    """Give the detail by which `syntax/habits/table.py` knows this failure as a Java habit, if it has one."""
    match failure:
        case TypeMismatch(name="+=") if failure.found is STRING:
            return Detail.STRING_IN_PLUS_ASSIGNMENT
        case TypeMismatch() if failure.found is NULL and failure.wanted is STRING:
            return Detail.NULL_AS_STRING
        case Incomparable() if {failure.left, failure.right} == {NULL, STRING}:
            return Detail.NULL_AS_STRING
        case MemberOfNonClass() if failure.found is STRING:
            return Detail.MEMBER_OF_STRING
        case ArgumentCount(method=called) | ImpliedSuperNeedsArguments(constructor=called):
            if called.is_constructor and called.owner.name in BUILT_IN_EXCEPTIONS:
                return Detail.EXCEPTION_ARGUMENT_COUNT
        case ValueTypeAsClass():
            return Detail.VALUE_TYPE_AS_CLASS
        case BodyMissing():
            return Detail.METHOD_WITHOUT_BODY
        case OutsideMcl(construct=Foreign.OBJECT_CALLS):
            return Detail.OBJECT_CALL_IN_MCL
    return None
