"""The check of one step: what all rules need in order to follow their premises from left to right."""

import re

from .notation import HEADER, JUDGEMENT, NOTHING, condition_of, declared_type, known_type, shown, union
from .origins import covers, may_meet, read_origins
from .papers import check_star


class Step:
    """A subclass has a method a rule. It gives the type and leaves `now` as the environment after."""

    def __init__(self, classes, step, method, origins):
        self.p, self.step, self.method, self.origins = classes, step, method, origins
        self.conditions = [one["text"] for one in step["conditions"]]
        self.needed, self.added = set(), []

    def need(self, condition):
        assert condition in self.conditions, f"lacks `{condition}`"
        self.needed.add(condition)

    def given(self, pattern):
        return next(filter(None, (re.fullmatch(pattern, one) for one in self.conditions)), None)

    def check(self, rule):
        self.derive(rule)
        if named := self.given(r"it has the origin \S+"):
            self.need(named[0])
        check_star(self)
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

    def fit_result(self, given, written):
        self.fit(given, declared_type(written))
        if "⇓" in written and self.p.is_class(given):
            self.fit(given, known_type(written))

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

    def shows_apart(self, what, cls, origins, targets):
        """Whether a condition names all these origins and targets, in two sets that cannot meet."""
        found = {one for root, one in targets if root == self.p.root(cls)}
        valid = set()
        for condition in self.conditions:
            if claim := re.fullmatch(rf"{what} stays {cls}, as \{{(.*)\}} cannot meet \{{(.*)\}}", condition):
                ours, theirs = map(read_origins, claim.groups())
                is_apart = not any(may_meet(one, other) for one in ours for other in theirs)
                if is_apart and covers(ours, origins) and covers(theirs, found):
                    valid.add(condition)
        self.needed |= valid
        return bool(valid)

    def is_spared(self, x, cls):
        """Whether a variable keeps its state through this call, `⇓` or `try` block. `this` never does."""
        if x == "this" or not self.given(rf"{x} stays .*"):
            return False
        held, targets = self.origins.held[id(self.step)], self.origins.applied[id(self.step)]
        return self.shows_apart(x, cls, held.get(x, frozenset()), targets)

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

    def class_at_call(self, part, cls, later, whose):
        """`part` is the receiver or argument, or None for an implied `this`."""
        phi = union(*[one.effect for one in later])[0]
        if part and self.p.root(cls) in phi and self.given(f"{whose} stays .*"):
            callee = condition_of(part.step, r"M\(P, \S+, \S+\) = (.*)")
            is_followed = part.step["rule"] == "var" or (
                callee and "⇓" in (HEADER.fullmatch(callee[1])[2] or "")
            )
            if is_followed and self.shows_apart(
                whose, cls, self.origins.of(part), self.origins.targets_in(later)
            ):
                return cls
        return self.applied(phi, cls, whose)

    def lookup_class(self, cls, later):
        written = self.parts[0] if len(self.parts) > len(later) else None
        cls = self.class_at_call(written, cls, later, "the receiver")
        if self.given("R.*threads share"):
            self.need(f"R(P, {cls}) = {self.p.root(cls)}, for a receiver that threads share")
            return self.p.root(cls)
        return cls

    def concrete(self, cls):
        assert not self.p.defined.get(f"P({cls})", "").startswith("abstract")
        self.need(f"{cls} is not abstract")

    def star(self, loader, of, mark="(★) "):
        name, _, tag = of.partition("@")
        assert not tag or self.p.defined[f"D({loader}, {name})"] == tag
        self.need(f"{mark}D̃({loader}, {name}) = {of}")
