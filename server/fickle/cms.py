"""The module calculus CMS, for working reductions by program. See docs/loaders.md."""

from .machine.runtime.outcomes import Halt
from .translate.cms.calculus import Needs, reduce, step
from .translate.cms.terms import Basic, Const, Link, Module, Operator, Sum, Var

__all__ = ["Basic", "Const", "Halt", "Link", "Module", "Needs", "Operator", "Sum", "Var", "reduce", "step"]
