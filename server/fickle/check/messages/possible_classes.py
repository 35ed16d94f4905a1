"""Finds the classes that an object can have where a member is missing, so that no test is advised in vain.

The typing rules know only a common superclass. After `if (c) this⇓B; else this⇓C;` that is the root, although
`this instanceof A` can never hold. So this module follows one object, the *subject*, through the body and the
methods that it calls, with the set of its possible classes. `None` in the set stands for `null`, and the set
is empty where no run gets to.

The result only chooses advice, and never decides whether a program is right. Called bodies may not have been
typed yet, so their calls are matched by name with the methods under the subject's root. A way into a state
that leads only through other classes' code may be missed, and then a test is not advised.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import assert_never

from ...syntax import nodes as n
from ...syntax.declarations import MainDecl, MethodDecl
from ..model.dependencies import TEXT
from ..model.symbols import Class, Method
from ..rules.context import Context
from ..rules.known import assignments_in, is_this, variable_in

_Classes = frozenset[Class | None]
_NO_RUN: _Classes = frozenset()
_NULL: _Classes = frozenset([None])
_THIS = "this"
_MOST_ERRORS = 50
"""After this many errors in one body no test is advised, since each search walks the whole body."""


def states_worth_testing(
    c: Context, use: n.Node, receiver: n.Node | None, known: Class, owners: list[Class]
) -> list[Class]:
    """Give those of `owners` that the receiver of the member `use` can be an instance of.

    For a variable or `this` that is passed or returned, `use` and `receiver` are both that value. `known` is
    the class that the rules found for the receiver. A receiver of None is an implied `this`.

    None are given in a body that has many errors already, or if `known` has no root.
    """
    below = [owner for owner in owners if owner.is_subclass_of(known)]
    body = c.anchor.body if isinstance(c.anchor, MainDecl | MethodDecl) else None
    if not (below and body and known.root) or len(c.diagnostics) > _MOST_ERRORS:
        return []
    search, local = _Search(c, known.root, use), variable_in(c, receiver)
    if local or is_this(receiver):
        found = search.at_use_in(body, local.name if local else _THIS)
    else:
        found = search.classes_of(receiver)
    return [owner for owner in below if any(cls and cls.is_subclass_of(owner) for cls in found)]


def _name_of(node: n.Node | None) -> str:
    """Give the bare name that an expression is, "this" for `this` or None, or else the empty string."""
    inner = node and n.without_parens(node)
    return _THIS if is_this(inner) else inner.text if isinstance(inner, n.Name) else ""


@dataclass(slots=True)
class _Frame:
    """What is known of the names in one body, and the classes with which its jumps are taken."""

    owner: Class | None
    same: frozenset[str]
    """The names that surely hold the subject. "this" counts as a name."""
    different: frozenset[str]
    """The names that surely hold another object."""
    assigned: frozenset[str]
    """The names that the body assigns, so that their declarations do not tell what they hold."""
    variable: str = ""
    """The variable whose assignments choose a new subject, if there is one."""
    returns: _Classes = _NO_RUN
    breaks: _Classes = _NO_RUN
    continues: _Classes = _NO_RUN
    loop_heads: dict[n.Loop, _Classes] = field(default_factory=dict)

    def declare(self, declarator: n.Declarator) -> None:
        """Note whether a new local surely holds the subject, or surely another object."""
        name, value = declarator.name.text, declarator.value
        is_new = value is not None and isinstance(n.without_parens(value), n.NewObject)
        if name == self.variable:
            # Unless it is new, the subject may be an object that was created before.
            self.different = self.different if is_new else frozenset()
        elif value and self.assigned.isdisjoint((name, self.variable)):
            if _name_of(value) in self.same:
                self.same |= {name}
            elif is_new or _name_of(value) in self.different:
                self.different |= {name}


class _Search:
    """Follows an object under one root to one use of a member."""

    def __init__(self, c: Context, root: Class, use: n.Node) -> None:
        self._c, self._use = c, use
        self._family = c.root_and_states(root)
        c.reads.update((cls, TEXT) for cls in self._family)
        self._concrete: _Classes = frozenset(cls for cls in self._family if not cls.is_abstract)
        self._at_use = _NO_RUN
        self._thrown = _NO_RUN
        """The classes with which the innermost `try` block or call can throw an exception."""
        self._calls: dict[object, tuple[_Classes, _Classes]] = {}
        """For each way of calling a method, the classes with which it returns and throws."""

    def at_use_in(self, body: n.Block, subject: str) -> _Classes:
        """Give the classes that `this` or the variable called `subject` can have at the use."""
        c = self._c
        assigned = frozenset(assignments_in(body))
        in_scope = {local.node.start for local in c.locals.values()}
        values = {
            one.name.text: one.value
            for one in n.walk(body)
            if isinstance(one, n.Declarator) and one.name.start in in_scope and one.name.text not in assigned
        }
        parameters = {name for name, _ in c.method.parameters} if c.method else set()
        given = (parameters | {_THIS}) - assigned
        fixed = given | {name for name, value in values.items() if value}
        while (value := values.get(subject)) and _name_of(value) in fixed:
            fixed.discard(subject)
            subject = _name_of(value)
        different = frozenset(given if isinstance(values.get(subject), n.NewObject) else ())
        at_entry = c.owner if subject == _THIS else None
        for position, (name, _) in enumerate(c.method.parameters if c.method else ()):
            if c.method and name == subject:
                at_entry = c.method.state_of(position)
        start = self._concrete
        if at_entry:
            start = frozenset(cls for cls in start if cls and cls.is_subclass_of(at_entry))
        self._after(body, start, _Frame(c.owner, frozenset([subject]), different, assigned, subject))
        return self._at_use

    def classes_of(self, value: n.Node | None) -> _Classes:
        """Give the classes that a value can have, where None stands for a missing initialiser.

        Only literals, `new` and an `if` of those are read. Any other value can have each concrete class.
        """
        value = value and n.without_parens(value)
        if value is None or isinstance(value, n.Literal):
            return _NULL
        if isinstance(value, n.If) and value.otherwise:
            return self.classes_of(value.then) | self.classes_of(value.otherwise)
        cls = self._class_called(value.name) if isinstance(value, n.NewObject) else None
        if cls is None:
            return self._concrete
        now: _Classes = frozenset([cls])
        for above in reversed([*cls.ancestors()]):
            now = self._run(above.members.constructor, now, frozenset([_THIS]), frozenset())
        return now

    def _class_called(self, name: n.Name) -> Class | None:
        return next((cls for cls in self._family if cls.name == name.text), None)

    def _after(self, node: n.Expression | None, now: _Classes, frame: _Frame) -> _Classes:
        """Give the subject's classes after `node`, given those before it."""
        if node is None or not now:
            return now
        return self._step(node, now, frame)

    def _after_all(self, nodes: Iterable[n.Expression | None], now: _Classes, frame: _Frame) -> _Classes:
        for node in nodes:
            now = self._after(node, now, frame)
        return now

    def _may_throw(self, now: _Classes) -> _Classes:
        """Note that an exception can be thrown with the classes `now`, and give them back."""
        self._thrown |= now
        return now

    def _through(self, receiver: n.Node | None, now: _Classes, frame: _Frame) -> _Classes:
        """Note that using a receiver can throw, unless it is `this` or the subject. Give `now` back."""
        return now if is_this(receiver) or _name_of(receiver) in frame.same else self._may_throw(now)

    def _step(self, node: n.Expression, now: _Classes, frame: _Frame) -> _Classes:
        """Apply what one kind of node does to the subject's classes."""
        match node:
            case n.Name() | n.This():
                if node is self._use:
                    self._at_use |= now
                return now
            case n.Literal():
                return now
            case n.Unary() | n.Binary() | n.InstanceOf():
                where_true, where_false = self._outcomes(node, now, frame)
                return where_true | where_false
            case n.FieldAccess():
                return self._through(
                    node.receiver, self._after_all([node.receiver, node.name], now, frame), frame
                )
            case n.Index():
                return self._may_throw(self._after_all([node.array, node.index], now, frame))
            case n.Update():
                return self._after(node.target, now, frame)
            case n.NewArray():
                return self._may_throw(self._after(node.size, now, frame))
            case n.Block() | n.Parens():
                names = frame.same, frame.different
                now = self._after_all(node.statements, now, frame)
                frame.same, frame.different = names
                return now
            case n.Assign():
                now = self._after_all([node.value, node.target], now, frame)
                is_subject = isinstance(node.target, n.Name) and node.target.text == frame.variable
                return self.classes_of(node.value) if now and is_subject else now
            case n.Declaration():
                for one in node.declarators:
                    now = self._after(one.value, now, frame)
                    now = self.classes_of(one.value) if now and one.name.text == frame.variable else now
                    frame.declare(one)
                return now
            case n.Reclassify():
                target = self._class_called(node.target)
                if target is None or _THIS in frame.different:
                    return now
                return (_NO_RUN if _THIS in frame.same else now) | {target}
            case n.Call():
                now = self._after_all([node.receiver, *node.arguments, node.name], now, frame)
                return now and self._call(node, self._through(node.receiver, now, frame), frame)
            case n.SuperCall():
                now = self._after_all(node.arguments, now, frame)
                above = frame.owner and frame.owner.superclass
                method = self._c.find_method(above, node.name.text) if above and node.name else None
                return self._enter(method, _THIS, node.arguments, now, frame) if method else now
            case n.NewObject():
                return self._may_throw(self._after_all(node.arguments, now, frame))
            case n.Spawn():
                return now
            case n.If():
                where_true, where_false = self._outcomes(node.condition, now, frame)
                return self._after(node.then, where_true, frame) | self._after(
                    node.otherwise, where_false, frame
                )
            case n.Assert():
                return self._outcomes(node.condition, now, frame)[0]
            case n.Loop():
                return self._loop(node, now, frame)
            case n.Try():
                outer, self._thrown = self._thrown, _NO_RUN
                now = self._after(node.body, now, frame)
                thrown, self._thrown = self._thrown, self._thrown | outer
                return now.union(*[self._after(handler.body, thrown, frame) for handler in node.handlers])
            case n.Break():
                frame.breaks |= now
            case n.Continue():
                frame.continues |= now
            case n.Return():
                now = self._after(node.value, now, frame)
                frame.returns |= now
            case n.Throw():
                self._may_throw(self._after(node.value, now, frame))
            case _:
                assert_never(node)
        return _NO_RUN

    def _outcomes(self, test: n.Expression, now: _Classes, frame: _Frame) -> tuple[_Classes, _Classes]:
        """Give the subject's classes where `test` is true, and where it is false."""
        if isinstance(test, n.Parens) and len(test.statements) == 1:
            return self._outcomes(test.statements[0], now, frame)
        if isinstance(test, n.Literal):
            return (_NO_RUN if test.value is False else now), (_NO_RUN if test.value is True else now)
        if isinstance(test, n.Unary):
            where_true, where_false = self._outcomes(test.operand, now, frame)
            return where_false, where_true
        if isinstance(test, n.Binary) and test.operator in ("&&", "||"):
            left_true, left_false = self._outcomes(test.left, now, frame)
            is_and = test.operator == "&&"
            where_true, where_false = self._outcomes(test.right, left_true if is_and else left_false, frame)
            return (where_true, where_false | left_false) if is_and else (where_true | left_true, where_false)
        if isinstance(test, n.InstanceOf):
            now, tested = self._after(test.operand, now, frame), self._class_called(test.name)
            if tested and _name_of(test.operand) in frame.same:
                where_true = frozenset(cls for cls in now if cls and cls.is_subclass_of(tested))
                return where_true, now - where_true
        else:
            now = self._after_all(
                [test.left, test.right] if isinstance(test, n.Binary) else [test], now, frame
            )
        if isinstance(test, n.Binary) and test.operator in ("/", "%"):
            self._may_throw(now)
        return now, now

    def _loop(self, loop: n.Loop, now: _Classes, frame: _Frame) -> _Classes:
        """Give the subject's classes after a loop, by following its body until no new class comes back."""
        outer = frame.breaks, frame.continues, frame.same, frame.different
        # Going on from where an earlier turn of an outer loop got to keeps nesting cheap.
        head = self._after(loop.initializer, now, frame) | frame.loop_heads.get(loop, _NO_RUN)
        while True:
            frame.breaks = frame.continues = _NO_RUN
            inside, ended = self._outcomes(loop.condition, head, frame) if loop.condition else (head, _NO_RUN)
            back = self._after(loop.update, self._after(loop.body, inside, frame) | frame.continues, frame)
            if back <= head:
                break
            head = frame.loop_heads[loop] = head | back
        ended |= frame.breaks
        frame.breaks, frame.continues, frame.same, frame.different = outer
        return ended

    def _call(self, call: n.Call, now: _Classes, frame: _Frame) -> _Classes:
        """Give the subject's classes after a call whose receiver and arguments have been evaluated."""
        receiver, name, resolved = _name_of(call.receiver), call.name.text, self._c.targets.get(call.name)
        is_outside = isinstance(resolved, Method) and resolved.owner not in self._family
        if isinstance(resolved, Method) and (
            resolved.is_static or (is_outside and receiver not in frame.same)
        ):
            return self._enter(resolved, receiver, call.arguments, now, frame)
        after = _NO_RUN
        if receiver not in frame.different:
            for cls in [one for one in self._family if one in now]:
                method, one_class = self._c.find_method(cls, name), frozenset([cls])
                after |= self._enter(method, None, call.arguments, one_class, frame) if method else one_class
        if receiver not in frame.same:
            methods = [cls.members.methods[name] for cls in self._family if name in cls.members.methods]
            ends = [self._enter(method, "", call.arguments, now, frame) for method in methods]
            after = after.union(*ends) if ends else now
        return after

    def _enter(
        self,
        method: Method,
        receiver: str | None,
        arguments: list[n.Expression],
        now: _Classes,
        frame: _Frame,
    ) -> _Classes:
        """Follow a call into `method`, whose parameters hold what the `arguments` hold.

        Its `this` is the subject if `receiver` is None or one of its names, and otherwise another object.
        """
        passed = {name: _name_of(one) for (name, _), one in zip(method.parameters, arguments, strict=False)}
        same = {name for name, given in passed.items() if given in frame.same}
        different = {name for name, given in passed.items() if given in frame.different}
        (same if receiver is None or receiver in frame.same else different).add(_THIS)
        return self._run(method, now, frozenset(same), frozenset(different))

    def _run(
        self, method: Method, now: _Classes, same: frozenset[str], different: frozenset[str]
    ) -> _Classes:
        """Give the subject's classes when `method` returns. A recursive call is taken to change nothing."""
        if method.owner.decl:
            self._c.reads.update((method.owner, (method.owner, TEXT)))
        body, key = method.decl.body if method.decl else None, (method, now, same, different)
        if body is None:
            return now
        if key not in self._calls:
            self._calls[key] = now, _NO_RUN
            assigned = frozenset(assignments_in(body))
            frame = _Frame(method.owner, same - assigned, different - assigned, assigned)
            # The use may be in this very method, but then it is about another call's variables.
            outer, at_use, self._thrown = self._thrown, self._at_use, _NO_RUN
            self._calls[key] = self._after(body, now, frame) | frame.returns, self._thrown
            self._thrown, self._at_use = outer, at_use
        ends, thrown = self._calls[key]
        self._thrown |= thrown
        return ends
