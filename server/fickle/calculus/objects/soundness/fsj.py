"""The invariant of FSJ. Its paper has no typing rules, so this is about the shape of terms, and locks.

Property 1 says that a thread's `ret` terms nest in one chain around its redex, like a stack of calls. From
that chain follow the locks that the thread holds, and the rules let no two threads hold the same one. The
paper also promises that no missing attribute is ever read.
"""

from __future__ import annotations

from itertools import groupby

from ...records import Typing
from ..fsj import locked_by
from ..state import Object, Thread, World
from ..terms import Address, Expr, Form, decompose, running_calls
from .findings import CONSTRUCTS_OF_OURS, Findings, PremiseError, no_rule_for


def typing(world: World, stuck: dict[int, str]) -> Typing:
    """Test the present configuration. `stuck` says, by thread, why no rule applies to its redex."""
    found = Findings()
    with found.about("the heap"):
        for address, target in world.heap.items():
            if isinstance(target, Object) and target.state:
                _require_attributes(address, target)
        found.lines.append("heap: every object has the attributes of its state")
    for thread in world.threads:
        if thread.term.form is not Form.VALUE:
            with found.about(f"thread {thread.number}"):
                found.lines.append(f"thread {thread.number}: {_decomposition(thread.term)}")
                if thread.number in stuck:
                    raise PremiseError(f"no rule applies, since {stuck[thread.number]}")
                _require_context_of_fsj(thread.term)
    with found.about("the locks"):
        _require_exclusive_locks(world.threads)
        found.lines.append("locks: no object is locked by two threads")
    return found.typing()


def _require_attributes(address: Address, target: Object) -> None:
    """Require that an object has just the attributes(C, S) of its class and state."""
    states = [above.members.states for above in target.cls.ancestors()]
    declared = next(own[target.state] for own in states if target.state in own)
    if set(target.attributes) != {name for name, _ in declared.attributes}:
        raise PremiseError(f"{address} does not have attributes({target.cls}, {target.state})")


def _decomposition(term: Expr) -> str:
    """Write out the one chain of `ret` terms that Property 1 promises, and require that there is no other."""
    chain, (_, redex) = running_calls(term), decompose(term)
    terms = [term]
    for inner in terms:
        terms += inner.parts
    if sum(inner.form is Form.RET for inner in terms) != len(chain):
        raise PremiseError("Property 1 fails, since a `ret` stands outside the chain around the redex")
    if any(inner.form is Form.UNLOCK and inner is not redex for inner in terms):
        raise PremiseError("an `unlock` is not the redex")
    calls = [call.label for call in chain if call.label.holds_lock]
    if redex.form is Form.UNLOCK and redex.parts[0].values[0] not in [call.receiver for call in calls]:
        raise PremiseError("an `unlock` stands in no `ret` for its object")
    groups = [
        f"{receiver} ({', '.join(call.method.name.strip('<>') for call in group)})"
        for receiver, group in groupby(calls, lambda call: call.receiver)
    ]
    locks = ", ".join(map(str, sorted(locked_by(term), key=lambda address: address.number)))
    stack = f"its calls nest as {' · '.join(groups)}" if groups else "it is in no `ret`"
    return f"{stack}, and lockedBy = {{{locks}}}"


def _require_context_of_fsj(term: Expr) -> None:
    """Raise `NotCoveredError` if a term's evaluation context is none of those that Property 1 is about."""
    context, _ = decompose(term)
    for outer, _ in context:
        if outer.form in CONSTRUCTS_OF_OURS:
            raise no_rule_for(CONSTRUCTS_OF_OURS[outer.form], outer)
        if outer.form is Form.RET and outer.label.method.is_constructor:
            raise no_rule_for("constructors that do more than set a state", outer)
        if outer.form is Form.RET and not outer.label.holds_lock:
            raise no_rule_for("calls that take no lock", outer)


def _require_exclusive_locks(threads: list[Thread]) -> None:
    holders: dict[Address, int] = {}
    for thread in threads:
        for address in locked_by(thread.term):
            if (holder := holders.setdefault(address, thread.number)) != thread.number:
                raise PremiseError(f"threads {holder} and {thread.number} both hold the lock of {address}")
