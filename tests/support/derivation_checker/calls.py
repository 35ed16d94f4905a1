"""The rules for calls, `new` and `spawn`."""

import re

from .notation import (
    HEADER,
    NOTHING,
    assigns,
    declared_type,
    effect,
    known_type,
    parameter_names,
    parameters,
    promises,
    shown,
)
from .step import Step


class Calls(Step):
    def named(self, name):
        if not self.loader:
            return name
        found = self.given(rf"D\({self.loader}, {name}\) = (\S+)")
        self.need(found[0])
        return f"{name}@{found[1]}"

    def invoke(self, cls, name, direct=NOTHING, receiver=None):
        """The arguments are the premises that are left. `receiver` is the receiver's term, if it has one."""
        arguments = list(self.left)
        header = self.p.method(cls, name)
        header = header if self.has_effects else re.sub(r" ⟨.*⟩|abstract ", "", header)
        modifiers, result, _, _, theta, _, _ = HEADER.fullmatch(header).groups()
        if self.p.is_mcl:
            self.need(f"mtype(Γ({cls}), {name}) = {header}")
        else:
            kind = "a constructor" if not result else "static" if "static" in modifiers else "not static"
            self.need(f"M(P, {cls}, {name}) = {header}")
            self.need(f"{name} is {kind}, of arity {len(self.left)}")
        for wanted in parameters(header):
            self.next(declared_type(wanted))
            if self.loader:
                self.star(cls.partition("@")[2], wanted)
        for at, (part, wanted) in enumerate(zip(arguments, parameters(header), strict=True), 1):
            if "⇓" in wanted and self.p.is_class(part.type):
                self.fit(
                    self.class_at_call(part, part.type, arguments[at:], "the argument"), known_type(wanted)
                )
        if self.has_effects:
            self.add(effect(theta), direct)
            if "this" in self.now:
                self.applied(effect(theta)[0], self.now["this"], "this")
            self.forget(effect(theta)[0])
        if "Σ" in self.now:
            self.need(f"the call takes {shown(self.now['Σ'])} to {shown(self.own.after['Σ'])}")
            self.now["Σ"] = self.own.after["Σ"]
        self.learn_promises(name, header, [receiver, *[one.term for one in arguments]])
        return result and known_type(result), effect(theta)[0]

    def learn_promises(self, name, header, terms):
        """`terms` are those of the receiver and the arguments."""
        learnt = []
        for promise in promises(header):
            at = ["this", *parameter_names(header)].index(promise.subject)
            if terms[at] in self.now and not any(assigns(later, terms[at]) for later in terms[at + 1 :]):
                self.need(f"{name} promises {promise.text.removeprefix('⇓')}")
                learnt.append((terms[at], promise))
        before, ways = self.now, []
        for result in (True, False):
            self.now = dict(before)
            for x, promise in learnt:
                self.learn(x, promise.if_true if result else promise.if_false)
            ways.append(self.now)
        self.now = self.p.meet(ways, before)
        self.conclude_outcomes(*ways)

    def meth_(self):
        if self.p.is_mcl:
            name, kind = self.given(r"mtype\(\S+, (\w+)\) = .*")[1], "static"
        else:
            name, kind = self.given(r"(\w+) is (static|not static), .*").groups()
        assert f"{name}(" in self.own.term
        if kind == "static":
            written = re.match(r"(\w+)\.", self.own.term)
            cls = self.named(written[1]) if written else self.given(r"(?:M\(P, |mtype\(Γ\()([^,)]+).*")[1]
            return self.invoke(cls, name)[0]
        cls = self.receiver()
        x, arguments = self.parts[0].term if self.left != self.parts else "this", list(self.left)
        cls = self.lookup_class(cls, arguments)
        if self.has_effects:
            self.need(f"E(P, {cls}) = {shown(self.receive(cls)[1])}")
        return self.invoke(cls, name, self.receive(cls), x)[0]

    def super_(self):
        cls, name = self.given(r"M\(P, (\S+), (\w+)\).*").groups()
        assert self.p.chain(self.method[0])[1] == cls
        this = (self.parts[-1].after if self.parts else self.now)["this"]
        assert self.given(rf"P ⊢ {this} ⊑ \S+")
        return self.invoke(cls, name, NOTHING if name == cls else self.receive(this), "this")[0] or "void"

    def new_(self):
        cls = self.named(re.match(r"new (\w+)", self.own.term)[1])
        if self.p.is_mcl:
            return cls
        self.concrete(cls)
        return self.applied(self.invoke(cls, cls)[1], cls, "the new object")

    def spawn_(self):
        if not self.has_effects:
            assert self.given(rf"M\(P, {self.parts[0].type}, run\) = .*run\(\).*")
            return self.next()
        self.need("this does not occur in the thread")
        assert not any(self.inner(self.step, "this"))
        self.now.pop("this", None)
        self.next()
        self.now = self.own.before
        return "bool"
