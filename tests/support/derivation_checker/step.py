"""The check of one step: what all rules need in order to follow their premises from left to right."""

import re

from .notation import JUDGEMENT, NOTHING, shown, union


class Step:
    """A subclass has a method a rule. It gives the type and leaves `now` as the environment after."""

    def __init__(self, classes, step, method):
        self.p, self.step, self.method = classes, step, method
        self.conditions = [one["text"] for one in step["conditions"]]
        self.needed, self.added = set(), []

    def need(self, condition):
        assert condition in self.conditions, f"lacks `{condition}`"
        self.needed.add(condition)

    def given(self, pattern):
        return next(filter(None, (re.fullmatch(pattern, one) for one in self.conditions)), None)

    def check(self, rule):
        self.derive(rule)
        for condition in set(self.conditions) - self.needed:
            assert self.p.is_true(condition), f"`{condition}` is false"

    def derive(self, rule):
        self.own = own = self.p.judgement(self.step)
        self.gamma, self.loader = JUDGEMENT.fullmatch(self.step["conclusion"]["text"]).groups()[:2]
        self.parts = [self.p.judgement(one) for one in self.step["premises"]]
        self.left, self.now = list(self.parts), dict(own.before)
        found = getattr(self, rule)()
        effects = [] if rule == "spawn_" else [part.effect for part in self.parts]
        assert not self.left and all(part.term in own.term for part in self.parts)
        assert (found, self.now, union(*effects, *self.added)) == (own.type, own.after, own.effect)

    @property
    def has_effects(self):
        return "⟨" in self.step["conclusion"]["text"]

    def next(self, wanted=None):
        part = self.left.pop(0)
        assert part.before == self.now, f"`{part.term}` starts from another environment"
        self.now = dict(part.after)
        return self.fit(part.type, wanted) if wanted else part.type

    def fit(self, given, wanted):
        if given != wanted:
            self.need(f"P ⊢ {given} ≤ {wanted}")
            assert self.p.fits(given, wanted)
        return given

    def add(self, *effects):
        effects = ([one for one in effects[:-1] if effects[-1] != NOTHING] and effects) or [union(*effects)]
        self.added += effects
        self.need("adds " + " ∪ ".join(f"⟨{shown(phi)}, {shown(psi)}⟩" for phi, psi in effects))

    def receive(self, cls):
        return frozenset(), frozenset(filter(None, [self.p.root(cls)]))

    def applied(self, phi, cls, whose):
        if self.has_effects and (phi or self.step["rule"] != "field"):
            self.need(f"{shown(phi)}@{cls} = {self.p.apply(phi, cls)}, for {whose}")
        return self.p.apply(phi, cls)

    def is_spared(self, x, cls):
        """Derivations do not show origins, so a step's word is taken for it, though never about `this`."""
        claim = f"{x} is no target, and stays {cls}"
        if x == "this" or not self.given(re.escape(claim)):
            return False
        self.need(claim)
        return True

    def forget(self, phi):
        for x, was in self.now.items():
            self.now[x] = was if self.is_spared(x, was) else self.p.apply(phi, was)
            if self.now[x] != was and x != "this":
                self.need(f"{x} becomes {self.now[x]}")

    def learn(self, x, cls):
        was = self.now[x]
        self.now[x] = was if self.p.fits(was, cls) else cls
        self.need(f"learning {cls} takes {x} from {was} to {self.now[x]}")

    def leave(self):
        self.now = {x: self.now[x] for x in self.own.before}

    def outcomes(self, part):
        found = dict(
            one["text"].split(": ") for one in part.step["conditions"] if one["text"].startswith("where ")
        )
        return [
            self.p.environment(found[f"where {x}"])[0] if found else part.after for x in ("true", "false")
        ]

    def conclude_outcomes(self, *ways):
        if self.given("where .*") or (
            any(way != self.now for way in ways) and self.step["rule"] == "instanceof"
        ):
            assert self.outcomes(self.own) == list(ways)
            self.needed |= {one for one in self.conditions if one.startswith("where ")}

    def inner(self, step, rule, closed_by=()):
        """The steps of one rule below a step."""
        if step["rule"] == rule:
            yield self.p.judgement(step)
        for one in () if step["rule"] in closed_by else step["premises"]:
            yield from self.inner(one, rule, closed_by)

    def receiver(self):
        if self.given(rf"{self.gamma}\(this\) = .*"):
            self.need(f"{self.gamma}(this) = {self.now['this']}")
            return self.now["this"]
        return self.next()

    def lookup_class(self, cls, later):
        if not self.is_spared("the receiver", cls):
            cls = self.applied(union(*[part.effect for part in later])[0], cls, "the receiver")
        if self.given("R.*threads share"):
            self.need(f"R(P, {cls}) = {self.p.root(cls)}, for a receiver that threads share")
            return self.p.root(cls)
        return cls

    def concrete(self, cls):
        assert not self.p.defined.get(f"P({cls})", "").startswith("abstract")
        self.need(f"{cls} is not abstract")

    def star(self, loader, of):
        name, _, tag = of.partition("@")
        assert not tag or self.p.defined[f"D({loader}, {name})"] == tag
        self.need(f"(★) D̃({loader}, {name}) = {of}")
