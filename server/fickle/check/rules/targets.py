"""Which objects an expression or a method may re-classify. This is ours.

The papers' φ says only under which roots objects may change. The *targets* say which objects, by their
origins (see `origins.py`). A method's targets are `this`, some of its parameters, or unknown. A call has the
callee's, with the origins of its receiver and arguments put in. A method is *creating* if all that it returns
was made during the call. Both are inferred with the effects, as the method's `Summary`.

    Gate⇓Up build() { new Up }                  is creating
    void shut(Gate a, Gate b) { b.lower() }     has the target b
    void practise() { build().lower() }         has no target, since no caller has that object yet

    var x := build(); var y := build();
    practise();                                 both are still `Up`
    shut(x, y)                                  its target is the second `build()`, so x is still `Up`

`this` gains nothing from any of this: as in the papers, every φ that holds its root takes it back there.
"""

from __future__ import annotations

from typing import NamedTuple

from ...syntax import nodes as n
from ..model.origins import ANY_OBJECT, NO_ORIGINS, OF_ANYTHING, OF_THIS, Alias, Origins, Target
from ..model.promises import RECEIVER
from ..model.proof import Spared, Whose
from ..model.result import Change, Contribution, KnownClass
from ..model.symbols import Class, Local, Method
from .context import Context
from .origins import meeting, origins_of, settled


class Loss(NamedTuple):
    """The call or `⇓` that may re-classify some object, and why it may be that object."""

    part: Contribution
    alias: Alias

    def as_known(self, variable: Local | None, root: Class) -> KnownClass:
        """Give what is known of the object just afterwards, with this loss as the cause."""
        node, callee = self.part.node, self.part.callee
        change = Change.CALL if callee else Change.RECLASSIFICATION
        return KnownClass(
            root, root, variable=variable, change=change, changed_at=node, callee=callee, alias=self.alias
        )


def targets_of_reclassification(node: n.Reclassify, root: Class) -> tuple[Target, ...]:
    """Give the one target of `this⇓C`, which is `this`."""
    (this,) = OF_THIS
    return (Target(root, this, RECEIVER, node.this),)


def targets_of_call(c: Context, node: n.Node, callee: Method, phi: frozenset[Class]) -> tuple[Target, ...]:
    """Give the targets of a call, `new` or `super(…)`, whose receiver and arguments have been typed.

    A root outside the callee's `phi` is left out, since that is an error in the callee.
    """
    found = []
    for root, subject in sorted(c.summary_of(callee).targets, key=lambda target: (target[1], target[0].name)):
        if root in phi:
            through, origins = _passed(c, node, subject)
            found += [Target(root, origin, subject, through) for origin in settled(c, origins)]
    return tuple(found)


def _passed(c: Context, call: n.Node, subject: int) -> tuple[n.Node | None, Origins]:
    """Give the expression, if one is written, and the origins that a call puts for a target of its callee."""
    if subject == ANY_OBJECT:
        return None, OF_ANYTHING
    if subject != RECEIVER:
        arguments = call.arguments if isinstance(call, n.Call | n.SuperCall | n.NewObject) else []
        if subject >= len(arguments):
            return None, NO_ORIGINS
        return arguments[subject], origins_of(c, arguments[subject])
    if isinstance(call, n.Call) and call.receiver:
        return call.receiver, origins_of(c, call.receiver)
    # No older value can be the object that a `new` is still constructing.
    return None, NO_ORIGINS if isinstance(call, n.NewObject) else OF_THIS


def targets_since(c: Context, mark: int) -> tuple[Target, ...]:
    """Give the targets of all the code that was typed since `mark`, outside any `spawn`."""
    return tuple(target for part in c.contributions[mark:] for target in part.targets)


def first_loss(c: Context, origins: Origins, root: Class, mark: int) -> Loss | None:
    """Give the first expression since `mark` that may re-classify an object with these origins, if any."""
    for part in c.contributions[mark:]:
        if part.targets and (alias := meeting(c, origins, root, part.targets)):
            return Loss(part, alias)
    return None


def followed_origins(c: Context, node: n.Node | None) -> Origins | None:
    """Give the origins of a receiver or argument that keeps its state unless it is a target, or else None.

    That is a variable, or a call with a result `T⇓C`. Any other expression loses its state whenever an object
    under its root may be re-classified, as in the papers.
    """
    node = node and n.without_parens(node)
    if isinstance(node, n.Name) and isinstance(c.targets.get(node), Local):
        return origins_of(c, node)
    if isinstance(node, n.Call | n.SuperCall) and node.name:
        callee = c.targets.get(node.name)
        return origins_of(c, node) if isinstance(callee, Method) and callee.result_state else None
    return None


def is_spared(c: Context, node: n.Node | None, cls: Class, mark: int, whose: Whose) -> bool:
    """Tell whether a receiver or argument in the state `cls` is no target of the code typed since `mark`.

    One without `followed_origins` never is spared. A proof that is being recorded gets the premise.
    """
    c.reads.add(cls)
    origins = followed_origins(c, node)
    if origins is None or not (cls.root and cls.is_state) or first_loss(c, origins, cls.root, mark):
        return False
    if c.proof:
        c.proof.note(spared(c, None, whose, cls, origins, targets_since(c, mark)))
    return True


def spared(
    c: Context,
    local: Local | None,
    whose: Whose | None,
    cls: Class,
    origins: Origins,
    targets: tuple[Target, ...],
) -> Spared:
    """Make the premise that an object with these origins is none of the targets under the root of `cls`."""
    under_root = tuple(target for target in targets if target.root is cls.root)
    return Spared(local, whose, cls, frozenset(settled(c, origins)), under_root)


def returned_origins(c: Context, method: Method) -> Origins:
    """Give the origins of all the values that a method's body, which has just been typed, returns."""
    values = [method.decl and method.decl.body, *[one.value for one in c.at_returns]]
    return frozenset(settled(c, NO_ORIGINS.union(*[origins_of(c, value) for value in values if value])))
