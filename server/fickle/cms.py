"""The module calculus CMS, for working reductions by program. See docs/loaders.md."""

from .calculus.cms.rules import Needs, reduce, step
from .calculus.cms.terms import Basic, Const, Link, Module, Operator, Sum, Var
from .machine.runtime.outcomes import Halt

__all__ = ["Basic", "Const", "Halt", "Link", "Module", "Needs", "Operator", "Sum", "Var", "reduce", "step"]
