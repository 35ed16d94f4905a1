"""The public interface to the module calculus CMS: build a configuration, then `step` or `reduce` it.

See docs/loaders.md.
"""

from .calculus.cms.rules import Needs, reduce, step
from .calculus.cms.terms import Basic, Const, Link, Module, Operator, Sum, Var
from .machine.runtime.outcomes import Halt

__all__ = ["Basic", "Const", "Halt", "Link", "Module", "Needs", "Operator", "Sum", "Var", "reduce", "step"]
