"""What an overriding method must keep of the method that it overrides."""

from __future__ import annotations

from ...source.codes import Code
from ...source.diagnostic import Related
from ...source.wording import count, quoted
from ...syntax.declarations import MethodDecl
from ..classes.resolver import Resolver
from ..messages.tags import Twins, report_twins, twins, twins_above
from ..model.effects import by_name, root_set
from ..model.remedies import GrowEffect
from ..model.symbols import Method
from ..model.types import ERROR, Type
from .context import Effects


def check_override(method: Method, decl: MethodDecl, r: Resolver, effects: Effects) -> None:
    r.reads.add((method.owner.superclass, method.name))
    above = method.overridden()
    if above is None or method.is_guessed or above.is_guessed:
        return
    related = (Related(above, f"`{above}` is declared here"),) if above.decl else ()
    problem = signature_problem(method, above, r)
    pair = problem and _only_tags_differ(method, above, r)
    if pair:
        report_twins(r, decl.name, f"`{method.name}` overrides `{above}`, {problem}", pair)
    elif problem:
        r.report(
            Code.OVERRIDE_SIGNATURE, decl.name, f"`{method.name}` overrides `{above}`, {problem}", "", related
        )
    elif above.declared_phi is not None and not above.has_doubtful_effect:
        _check_effect(method, decl, above, r, effects)


def signature_problem(method: Method, above: Method, r: Resolver, may_be_private: bool = False) -> str | None:
    if above.is_private and not (may_be_private and method.is_private):
        return "which is private"
    if method.is_private and not above.is_private:
        return "so it cannot be private"
    if method.is_static != above.is_static:
        return f"so it {'must' if above.is_static else 'cannot'} be static"
    if len(method.parameters) != len(above.parameters):
        return f"so it must take {count(len(above.parameters), 'parameter')}: `{above.header()}`"
    for (name, ours), (_, theirs) in zip(method.parameters, above.parameters, strict=True):
        if _differ(ours, theirs):
            return f"so `{name}` must have the type `{theirs}`, not `{ours}`"
    if _differ(method.result, above.result):
        return f"so its result type must be `{above.result}`, not `{method.result}`"
    extra = _extra_exceptions(method, above, r)
    return f"which does not throw {quoted(extra, 'or')}" if extra else None


def _only_tags_differ(method: Method, above: Method, r: Resolver) -> Twins | None:
    ours, theirs = [[m.result, *[declared for _, declared in m.parameters]] for m in (method, above)]
    if (
        method.is_private
        or above.is_private
        or method.is_static != above.is_static
        or len(ours) != len(theirs)
    ):
        return None
    pairs = [twins(one, other) for one, other in zip(ours, theirs, strict=True) if _differ(one, other)]
    for thrown in _extra_exceptions(method, above, r):
        pairs.append(next((pair for cover in above.throws if (pair := twins_above(thrown, cover))), None))
    return pairs[0] if pairs and all(pairs) else None


def _extra_exceptions(method: Method, above: Method, r: Resolver) -> list[Type]:
    allowed = (r.table.built_ins["RuntimeException"], *above.throws)
    return [thrown for thrown in method.throws if not any(r.fits(thrown, cover) for cover in allowed)]


def _differ(one: Type, other: Type) -> bool:
    return one is not other and one is not ERROR and other is not ERROR


def _check_effect(method: Method, decl: MethodDecl, above: Method, r: Resolver, effects: Effects) -> None:
    assert above.declared_phi is not None
    effect = effects.effect_of(method)
    # If `above` leaves out its own root, that is reported on it alone.
    allowed = effects.effect_of(above).union(above.own_effect)
    if effect.within(allowed):
        return
    excess = effect.beyond(allowed)
    roots = quoted(by_name(excess.phi or excess.roots))
    written = str(above.declared) if above.declared else root_set(above.declared_phi)
    r.report(
        Code.OVERRIDE_EFFECT,
        decl.name,
        f"`{method.name}` may {'re-classify' if excess.phi else 'use'} objects of {roots}, "
        f"but it overrides `{above}`, which may not",
        f"has the effect {effect}",
        (Related(above, f"`{above}` declares the effect {written}"),),
        (f"Callers rely on the effect of `{above}`: add {roots} to its {'φ' if excess.phi else 'ψ'}.",),
        effects.trail(method, excess),
        GrowEffect(above, excess),
    )
