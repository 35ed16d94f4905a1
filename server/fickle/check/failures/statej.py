"""The failures of StateJ's own rules, and of the analysis of the states of `this`."""

from __future__ import annotations

from ...syntax import nodes as n
from ..model.record import Failure
from ..model.result import KnownClass
from ..model.symbols import Class, Field, Method, State
from ..model.types import Type
from .classes import Difference


class ReclassificationInStateJ(Failure):
    at: n.Reclassify


class UnknownState(Failure):
    at: n.Name
    cls: Class


class AttributeCount(Failure):
    state: State
    given: int


class SpawnOfSequence(Failure):
    pass


class NoRunMethod(Failure):
    found: Type


class AnnotationInStateJ(Failure):
    pass


class RootInStateJ(Failure):
    pass


class NotAStateClass(Failure):
    cls: Class


class NoStates(Failure):
    cls: Class


class FirstStateUnfilled(Failure):
    cls: Class
    first: State


class DuplicateState(Failure):
    first: State


class StaticInState(Failure):
    state: State


class AttributesDiffer(Failure):
    above: State


class AttributeTypeDiffers(Failure):
    first: Field


class SignaturesDiffer(Failure):
    method: Method
    first: Method
    difference: Difference


class AttributeNotInState(Failure):
    """`cls` is the class of the object that runs `body`."""

    at: n.Name
    body: Method
    cls: Class
    this: KnownClass


class AbstractInState(Failure):
    body: Method
    cls: Class
    this: KnownClass
    state: str
    method: Method


class NoStateSet(Failure):
    cls: Class
    early_use: n.Node | None


class UnreachableState(Failure):
    at: n.Name


class DeadEndState(Failure):
    at: n.Name
    waiting: list[str]
