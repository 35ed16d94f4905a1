"""The rules for classes and methods."""

import re

from .notation import HEADER, assigns, effect, known_type, parameter_names, parameters, promises, shown, union
from .origins import Place
from .step import Step


class Declarations(Step):
    def derive(self, rule):
        """A declaration has no type and no environment."""
        getattr(self, rule)()

    def cdec_(self):
        assert all(one["rule"] == "mdec" for one in self.step["premises"])
        loader = re.fullmatch(r"Γ ⊢ class (\w+)", self.step["conclusion"]["text"])
        if loader and "cdec getClassDec(cname)" in self.p.defined[f"Γ({loader[1]})"]:
            self.need(f"it declares {self.p.method(loader[1], 'loadClass')}")
            assert self.p.method(loader[1], "loadClass") == "class loadClass(cname)"

    def mdec_(self):
        owner, state, header = re.fullmatch(
            r"(?:P, (\S+)(?: in (\w+))?|Γ.*?) ⊢\S* (.*?)(?: ◇)?", self.step["conclusion"]["text"]
        ).groups()
        _, result, name, _, bound, _, _ = HEADER.fullmatch(header).groups()
        body = self.p.judgement(self.step["premises"][0])
        assert [of for x, of in body.before.items() if x not in ("this", "Σ")] == [
            *map(known_type, parameters(header))
        ]
        assert not result or body.before.get("this", owner) == owner
        assert not state or body.before.get("Σ", {state}) == {state}
        if result not in (None, "void"):
            self.fit_result(body.type, result)
        if loader := re.search(r"⊢\[(\w+)\]", self.step["conclusion"]["text"]):
            for of in parameters(header):
                self.star(loader[1], of, mark="")
            if body.type == result:
                self.star(loader[1], result)
        ends = [one.after for one in self.inner(body.step, "return")] + [body.after] * (body.type != "never")
        if bound:
            assert union(body.effect, effect(bound)) == effect(bound)
            # A promise of an unrelated class adds to the effect, beside the body.
            promised = [effect(one) for one in self.conditions if result and one.startswith("adds ")]
            (phi, psi), whose = union(body.effect, *promised), f"{owner}.{name}" if result else f"new {owner}"
            self.need(f"⟨{shown(phi)}, {shown(psi)}⟩ ⊆ {bound}, the effect of {whose}")
        for promise in promises(header):
            self.keeps(promise, body, ends)
        if self.origins:
            self.within_summary(owner, name, header, body)
        if "Σ" in body.before:
            self.need(f"it ends in {shown(frozenset().union(*[end['Σ'] for end in ends]))}")
        if kept := self.given(rf"{name} keeps its signature in (\S+)"):
            self.overrides(header, self.p.method(kept[1], name))
            if self.origins:
                self.within_summary(kept[1], name, header, body)
            self.need(kept[0])
        # Those of an implied `super()` and of a promise.
        for added in filter(None, [re.fullmatch("adds (⟨[^⟩]*⟩)", one) for one in self.conditions]):
            assert union(effect(added[1]), effect(bound)) == effect(bound)
            self.need(added[0])

    def tails(self, part):
        rule, parts = part.step["rule"], [self.p.judgement(one) for one in part.step["premises"]]
        if part.type == "never":
            return []
        branches = {"seq": parts[-1:], "cond": parts[1:], "try": parts}.get(rule)
        return [part] if branches is None else [tail for one in branches for tail in self.tails(one)]

    def keeps(self, promise, body, ends):
        assert not assigns(body.term, promise.subject)
        wanted = [(end, promise.if_true) for end in ends]
        if promise.decides:
            returned = [self.p.judgement(one.step["premises"][0]) for one in self.inner(body.step, "return")]
            wanted = [
                (way, cls)
                for value in (*returned, body)
                for tail in self.tails(value)
                for way, cls, ruled_out_by in zip(
                    self.outcomes(tail), (promise.if_true, promise.if_false), ("false", "true"), strict=True
                )
                if tail.step["rule"] != ruled_out_by
            ]
        for way, cls in wanted:
            self.need(f"P ⊢ {way[promise.subject]} ⊑ {cls}")
            assert self.p.fits(way[promise.subject], cls)

    def overrides(self, header, above):
        assert parameters(above) == parameters(header)
        assert HEADER.fullmatch(above)[2] == HEADER.fullmatch(header)[2]
        renamed = dict(zip(parameter_names(above), parameter_names(header), strict=True))
        own = {promise.subject: promise for promise in promises(header)}
        for theirs in promises(above):
            ours = own[renamed.get(theirs.subject, "this")]
            assert self.p.fits(ours.if_true, theirs.if_true) and self.p.fits(ours.if_false, theirs.if_false)

    def within_summary(self, cls, name, header, body):
        """The targets of the method of `cls`, and its being creating, hold of this body."""
        targets, is_creating = self.origins.summary(cls, name)
        positions = {x: at for at, x in enumerate(parameter_names(header))}
        for root, origin in self.origins.targets_in([body]):
            assert isinstance(origin, Place) or targets & {(root, positions.get(origin, origin)), (root, "?")}
        assert not is_creating or all(isinstance(origin, Place) for origin in self.origins.returned)
