"""The rules for classes and methods."""

import re

from .notation import HEADER, effect, parameters, shown, union
from .step import Step


class Declarations(Step):
    def derive(self, rule):
        """A declaration has no type and no environment."""
        getattr(self, rule)()

    def cdec_(self):
        assert all(one["rule"] == "mdec" for one in self.step["premises"])

    def mdec_(self):
        owner, state, header = re.fullmatch(
            r"(?:P, (\S+)(?: in (\w+))?|Γ.*?) ⊢\S* (.*?)(?: ◇)?", self.step["conclusion"]["text"]
        ).groups()
        _, result, name, _, bound, promise, _ = HEADER.fullmatch(header).groups()
        body = self.p.judgement(self.step["premises"][0])
        assert [of for x, of in body.before.items() if x not in ("this", "Σ")] == parameters(header)
        assert not result or body.before.get("this", owner) == owner
        assert not state or body.before.get("Σ", {state}) == {state}
        if result not in (None, "void"):
            self.fit(body.type, result)
        if star := self.given(r"\(★\) D̃\((\S+), (\S+)\) = .*"):
            self.star(star[1], result)
        ends = [one.after for one in self.inner(body.step, "return")] + [body.after] * (body.type != "never")
        if bound:
            assert union(body.effect, effect(bound)) == effect(bound)
            (phi, psi), whose = body.effect, f"{owner}.{name}" if result else f"new {owner}"
            self.need(f"⟨{shown(phi)}, {shown(psi)}⟩ ⊆ {bound}, the effect of {whose}")
        for end in ends if promise else ():
            self.need(f"P ⊢ {end['this']} ⊑ {promise}")
            assert self.p.fits(end["this"], promise)
        if "Σ" in body.before:
            self.need(f"it ends in {shown(frozenset().union(*[end['Σ'] for end in ends]))}")
        if kept := self.given(rf"{name} keeps its signature in (\S+)"):
            assert parameters(self.p.method(kept[1], name)) == parameters(header)
            self.need(kept[0])
        # Those of an implied `super()` and of a promise.
        for added in filter(None, [re.fullmatch("adds (⟨[^⟩]*⟩)", one) for one in self.conditions]):
            assert union(effect(added[1]), effect(bound)) == effect(bound)
            self.need(added[0])
