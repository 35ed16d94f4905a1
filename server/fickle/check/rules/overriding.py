"""What an overriding method must keep of the method that it overrides."""

from __future__ import annotations

from ...syntax.declarations import MethodDecl
from ..classes.resolver import Resolver
from ..failures import classes as failed
from ..failures.classes import Difference
from ..model import proof as p
from ..model.subtyping import differ
from ..model.symbols import Method
from ..model.types import Type
from .context import Effects
from .promises import weakened_promise
from .state_types import position_of_other_state


def overriding(method: Method, decl: MethodDecl, r: Resolver, effects: Effects) -> None:
    """Check a method against the one that it overrides, if any.

    It must have the same signature, and its effect must be within the overridden method's.
    """
    r.reads.add((method.owner.superclass, method.name))
    above = method.overridden()
    if above is None or method.is_guessed or above.is_guessed or above.is_overloaded or method.is_overloaded:
        return
    if difference := first_difference(method, above, r):
        r.fail(failed.OverrideSignature(decl.name, method, above, difference))
        return
    if r.proof:
        r.proof.note(p.SameSignature(method, above))
        effect, bound = effects.effect_of(method), effects.effect_of(above)
        if effect.within(bound):
            r.proof.note(p.Within(effect, bound, above))
    # An inferred effect covers those of the overriders.
    if above.declared_phi is not None and not above.has_doubtful_effect:
        _check_sub_effect(method, decl, above, r, effects)


def _check_sub_effect(method: Method, decl: MethodDecl, above: Method, r: Resolver, effects: Effects) -> None:
    """Report a method whose effect exceeds that of the method `above`, which it overrides."""
    effect = effects.effect_of(method)
    # If `above` leaves out its own root, that is reported on it alone.
    allowed = effects.effect_of(above).union(above.own_effect)
    if not effect.within(allowed):
        excess = effect.beyond(allowed)
        at, trail = decl.name, effects.trail(method, excess)
        r.fail(failed.OverrideEffect(at, method, above=above, effect=effect, excess=excess, trail=trail))


def first_difference(
    method: Method, above: Method, r: Resolver, may_be_private: bool = False
) -> Difference | None:
    """Give the first way in which a method's signature fails to keep that of `above`, if any.

    A private method cannot be overridden, but `may_be_private` allows both to be private.
    """
    if above.is_private and not (may_be_private and method.is_private):
        return Difference.ABOVE_IS_PRIVATE
    if method.is_private and not above.is_private:
        return Difference.PRIVATE
    if method.is_static != above.is_static:
        return Difference.STATIC
    if len(method.parameters) != len(above.parameters):
        return Difference.ARITY
    if any(map(differ, method.parameter_types, above.parameter_types)):
        return Difference.PARAMETER
    if differ(method.result, above.result):
        return Difference.RESULT
    if (method.parameter_states or above.parameter_states) and position_of_other_state(
        method, above
    ) is not None:
        return Difference.PARAMETER_STATE
    if method.result_state is not above.result_state and method.result is above.result:
        return Difference.RESULT_STATE
    if method.promises and weakened_promise(method, above, r):
        return Difference.PROMISE
    return Difference.THROWS_MORE if extra_exceptions(method, above, r) else None


def extra_exceptions(method: Method, above: Method, r: Resolver) -> list[Type]:
    """Give the checked exceptions that a method declares and the overridden method `above` does not allow."""
    allowed = (r.table.built_ins["RuntimeException"], *above.throws)
    return [thrown for thrown in method.throws if not any(r.fits(thrown, cover) for cover in allowed)]
