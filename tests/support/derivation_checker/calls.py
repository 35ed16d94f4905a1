"""The rules for calls, `new` and `spawn`."""

import re

from .notation import HEADER, NOTHING, effect, parameters, shown
from .step import Step


class Calls(Step):
    def named(self, name):
        if not self.loader:
            return name
        found = self.given(rf"D\({self.loader}, {name}\) = (\S+)")
        self.need(found[0])
        return f"{name}@{found[1]}"

    def invoke(self, cls, name, direct=NOTHING):
        """The arguments are the premises that are left."""
        header = self.p.method(cls, name)
        header = header if self.has_effects else re.sub(r" ⟨.*⟩|abstract ", "", header)
        modifiers, result, _, _, theta, promise, _ = HEADER.fullmatch(header).groups()
        if self.p.is_mcl:
            self.need(f"mtype(Γ({cls}), {name}) = {header}")
        else:
            kind = "a constructor" if not result else "static" if "static" in modifiers else "not static"
            self.need(f"M(P, {cls}, {name}) = {header}")
            self.need(f"{name} is {kind}, of arity {len(self.left)}")
        for wanted in parameters(header):
            self.next(wanted)
            if self.loader:
                self.star(cls.partition("@")[2], wanted)
        if self.has_effects:
            self.add(effect(theta), direct)
            if "this" in self.now:
                self.applied(effect(theta)[0], self.now["this"], "this")
            self.forget(effect(theta)[0])
        if "Σ" in self.now:
            self.need(f"the call takes {shown(self.now['Σ'])} to {shown(self.own.after['Σ'])}")
            self.now["Σ"] = self.own.after["Σ"]
        return result, effect(theta)[0], promise

    def promised(self, name, promise, x, arguments):
        if promise and x in self.now and not any(re.search(rf"\b{x} :?= ", one.term) for one in arguments):
            self.need(f"{name} promises {promise}")
            self.learn(x, promise)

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
        result, _, promise = self.invoke(cls, name, self.receive(cls))
        self.promised(name, promise, x, arguments)
        return result

    def super_(self):
        cls, name = self.given(r"M\(P, (\S+), (\w+)\).*").groups()
        assert self.p.chain(self.method[0])[1] == cls
        this = (self.parts[-1].after if self.parts else self.now)["this"]
        assert self.given(rf"P ⊢ {this} ⊑ \S+")
        result, _, promise = self.invoke(cls, name, NOTHING if name == cls else self.receive(this))
        self.promised(name, promise, "this", [])
        return result or "void"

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
        self.now.pop("this", None)
        self.next()
        self.now = self.own.before
        return "bool"
