"""The side conditions of a step: those of its recorded premises that are shown, in words."""

from __future__ import annotations

from collections.abc import Iterator

from ....check.model import proof as p
from ....check.model.record import Failure, Premise
from ....check.model.result import Fact
from ....check.model.symbols import Body
from ....check.program import Program
from ....source.dialect import Dialect
from ....syntax import nodes as n
from ...support.describe import method_header

_SHOWN_ROLES = (p.Role.ARGUMENT, p.Role.RESULT, p.Role.INITIAL, p.Role.ASSIGNED, p.Role.INCREMENT)


def conditions(program: Program, body: Body, rule: str, premises: list[Premise | Failure]) -> Iterator[str]:
    has_effects = body.anchor is not None and body.anchor.source.dialect is Dialect.FICKLE
    is_call = rule in ("meth", "super", "new")
    for premise in premises:
        match premise:
            case p.LocalLookup(local=local, type=known):
                yield f"{'Γ' if known is local.type else 'K'}({local.name}) = {known}"
            case p.Assigned(local=local, cls=result) | p.Forgot(local=local, result=result):
                yield f"K({local.name}) becomes {result}"
            case p.Learnt(local=learner, result=result):
                who = f"K({learner.name})" if learner else "this"
                yield f"{'where true, ' * (rule == 'instanceof')}{who} becomes {result}"
            case p.JoinedKnown(local=local, classes=classes, result=result):
                yield f"K({local.name}) = {' ⊔ '.join(dict.fromkeys(map(str, classes)))} = {result}"
            case p.FieldLookup(field=field):
                yield f"F({field.owner}, {field.name}) = {field.type}"
            case p.MethodLookup(method=method) if is_call:
                name = method.owner.name if method.is_constructor else method.name
                header = method_header(program, method) if has_effects else method.header()
                yield f"M({method.owner}, {name}) = {header}"
            case p.StateLookup(state=state):
                yield f"{state.owner} has the state {state.header()}"
            case p.Subtype(given=given, wanted=wanted) if (
                given is not wanted and premise.role in _SHOWN_ROLES
            ):
                yield f"{given} ≤ {wanted}"
            case p.Applied(cls=cls, result=result, whose=p.Whose.THIS) if is_call and result is not cls:
                yield f"φ@{cls} = {result}"
            case p.SameRoot(target=target, current=current, root=root):
                yield f"R({target}) = R({current}) = {root}"
            case p.Within(effect=effect, bound=bound, of=of) if has_effects:
                yield f"{effect} ⊆ {bound}" + ("" if of is body else f", the effect of {of}")


def join_at(node: n.Node, fact: Fact) -> list[str]:
    """From the conclusion, since only that has StateJ's states."""
    after = fact.after
    if after and isinstance(node, n.If | n.Try | n.Loop) and after.node is node and len(after.earlier) > 1:
        return [f"{' ⊔ '.join(dict.fromkeys(map(str, after.earlier)))} = {after}"]
    return []
