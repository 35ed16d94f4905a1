"""The invariant of Fickle_MT, after Definition 1 and Theorems 1 and 2 of its paper.

The heap agrees with its classes, γ agrees with the threads, the code in every frame is typable with `this`
at its object's present class, and some thread can move. A running body must also keep to its signature, as
the paper asks of the bodies of a well-formed program.
"""

from __future__ import annotations

from collections.abc import Collection

from ....check.model.effects import NO_EFFECT, Effect, by_name
from ....check.model.symbols import Body, Class, Method
from ....check.model.types import VOID
from ....source.wording import joined
from ....syntax import nodes as n
from ...records import Typing
from ..state import Frame, Thread, World
from ..terms import Expr, running_calls
from .agreement import require_object_agrees, widens
from .expressions import FrameTyping, Judgement
from .findings import Findings, NotCoveredError, PremiseError


class Invariant:
    """Tests the configurations of one run of a program that has the given classes."""

    def __init__(self, world: World, classes: Collection[Class]) -> None:
        self._world = world
        self._protocol_methods = {
            method.name
            for cls in classes
            for method in cls.members.methods.values()
            if method.promises or method.result_state
        }
        """The names of the methods whose calls tell our checker the state of some object."""

    def typing(self, movable: Collection[int], stuck: dict[int, str]) -> Typing:
        """Test the present configuration, in which the threads with the numbers `movable` can take a step.

        `stuck` says, by thread, why no rule applies to its redex.
        """
        world, found = self._world, Findings()
        for address in world.heap:
            with found.about("the heap"):
                require_object_agrees(world, address)
        if found.is_clear:
            found.lines.append("heap: every object agrees with its class")
        with found.about("γ"):
            found.lines += self._agreement_of_gamma()
        for thread in world.threads:
            self._type_thread(thread, found)
        with found.about("progress"):
            for number, why in stuck.items():
                raise PremiseError(f"no rule applies to thread {number}, since {why}")
            if world.threads and not movable:
                raise PremiseError("no thread can move")
            if movable:
                found.lines.append(f"progress: {_threads(movable)} can move")
        return found.typing()

    def _effect_in_use(self, thread: Thread) -> Effect:
        """Give the effect of a thread's outermost call, which covers those of all the calls inside it."""
        calls = running_calls(thread.term)
        return self._world.program.effect_of(calls[0].label.method) if calls else NO_EFFECT

    def _agreement_of_gamma(self) -> list[str]:
        """Require that each counter says which threads use its root, and give a line on each one in use.

        A thread that may re-classify must be alone, or no value of the counter describes the threads. That
        much can be tested even if γ is switched off.
        """
        world, lines = self._world, []
        effects = {thread.number: self._effect_in_use(thread) for thread in world.threads}
        for root in by_name(set(world.gamma).union(*[effect.roots for effect in effects.values()])):
            users = [number for number, effect in effects.items() if root in effect.roots]
            changer = next((number for number in users if root in effects[number].phi), None)
            if changer and len(users) > 1:
                others = _threads([number for number in users if number != changer])
                raise PremiseError(
                    f"thread {changer} may re-classify any `{root}`, which needs γ({root}) = -1 and no other "
                    f"user, but `{root}` is also in the effect of {others}"
                )
            counter = -1 if changer else len(users)
            if world.synchronised and world.gamma[root] != counter:
                raise PremiseError(f"γ({root}) is {world.gamma[root]}, but the threads make it {counter}")
            if users:
                verb = "is" if world.synchronised else "would be"
                use = "re-classify" if changer else "call"
                lines.append(f"γ({root}) {verb} {counter}: {_threads(users)} may {use} its objects")
        return lines or (["γ: no root is in use, so every counter is 0"] if world.gamma else [])

    def _type_thread(self, thread: Thread, found: Findings) -> None:
        """Type a thread's whole term in its first frame, and each running body in the frame of its call."""
        subject = f"thread {thread.number}"
        with found.about(subject):
            found.lines.append(f"{subject}: {self._type_code(thread.term, thread.stack[0], thread.source)}")
        for call, frame in zip(running_calls(thread.term), thread.stack[1:], strict=True):
            method = call.label.method
            with found.about(inside := f"{subject} in {method}"):
                found.lines.append(
                    f"{inside}: {self._type_code(call.parts[0], frame, method, is_whole=True)}"
                )

    def _type_code(self, term: Expr, frame: Frame, source: Body | None, is_whole: bool = False) -> str:
        """Write out the judgement on a term that comes from the body `source`, or raise `PremiseError`.

        If it `is_whole`, it is all that is left of that body, and must keep to the body's signature. A
        failure in a body that relies on our rules for states raises `NotCoveredError` instead.
        """
        world, receiver = self._world, frame["this"]
        this = world.heap[receiver].cls if receiver else world.program.table.built_ins["Object"]
        try:
            judgement = FrameTyping(world, frame).judge(term, this)
            if is_whole and isinstance(source, Method):
                self._require_signature(judgement, source)
        except PremiseError:
            if source and self._follows_variables(source):
                raise NotCoveredError(
                    "the paper's rules cannot type this code, which uses `instanceof`, a promise or a `T⇓C`"
                ) from None
            raise
        return f"{this} this ⊢ e : {judgement}"

    def _require_signature(self, body: Judgement, method: Method) -> None:
        """Raise `PremiseError` unless a body's type and effect lie within those of its method."""
        if not (method.is_constructor or method.result is VOID or widens(body.type, method.result)):
            raise PremiseError(f"{body.type} ≤ {method.result} fails for the method's result")
        declared = self._world.program.effect_of(method)
        if not body.effect.within(declared):
            raise PremiseError(f"{body.effect} ⊆ {declared} fails, so the body exceeds the method's effect")

    def _follows_variables(self, body: Body) -> bool:
        """Whether our rules may know more about a body's objects than the paper's, by what its text uses.

        The term alone cannot tell. Once `tap.open()` has returned, nothing is left of its promise.
        """
        if isinstance(body, Method) and any(body.parameter_states):
            return True
        decl = body.decl if isinstance(body, Method) else body.anchor
        nodes = list(n.walk(decl.body)) if decl and decl.body else []
        called = {node.name.text for node in nodes if isinstance(node, n.Call | n.SuperCall) and node.name}
        return bool(called & self._protocol_methods) or any(isinstance(node, n.InstanceOf) for node in nodes)


def _threads(numbers: Collection[int]) -> str:
    """Name some threads for use in a sentence, as in `threads 1 and 2`."""
    return f"thread{'s' * (len(numbers) > 1)} {joined([str(number) for number in numbers])}"
