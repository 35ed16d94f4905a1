"""What the definitions under a derivation say: its classes, environments and long terms."""

import re
from functools import reduce

from .notation import JUDGEMENT, Judgement, effect, names, parameters, union


class Classes:
    def __init__(self, definitions, conclusion):
        """`conclusion` is that of a root step."""
        self.defined = {one["name"]["text"]: one["value"]["text"] for one in definitions}
        self.is_mcl = conclusion.startswith("Γ")
        self.is_fickle = any("⟨" in text for text in (conclusion, *self.defined.values()))

    def chain(self, cls):
        above = re.search(r"extends (\S+)", self.defined.get(f"P({cls})", ""))
        return [cls, *(self.chain(above[1]) if above else [])]

    def is_class(self, of):
        return of == "Object" or f"P({of})" in self.defined

    def root(self, cls):
        return next(
            (one for one in self.chain(cls) if "root class" in self.defined.get(f"P({one})", "")), None
        )

    def members(self, cls):
        if self.is_mcl:
            return [(cls, one) for one in self.defined[f"Γ({cls})"].split("; ")]
        bodies = [(one, self.defined[f"P({one})"].partition("{ ")[2][:-2]) for one in self.chain(cls)[:-1]]
        return [(owner, one) for owner, body in bodies for one in body.split("; ")]

    def method(self, cls, name):
        if cls == name == "Object":
            return "Object() ⟨{}, {}⟩"
        found = [one for _, one in self.members(cls) if re.match(rf"(?!state )(\S+ )*?{name}\(", one)]
        return re.sub(r" in \w+$", "", found[0])

    def owner(self, cls, name):
        header = self.method(cls, name)
        return next((owner for owner, one in self.members(cls) if one == header), cls)

    def field(self, cls, name):
        """Its owner and type. It may be an attribute of a state."""
        for owner, one in self.members(cls):
            pattern = (
                rf"state .*[( ](\S+) {name}[,)].*"
                if one.startswith("state ")
                else rf"(?:private )?(\S+) {name}"
            )
            if found := re.fullmatch(pattern, one):
                return owner, found[1]
        return None, "Udf"

    def attributes(self, cls, state):
        found = [re.fullmatch(rf"state {state}(?:\((.*)\))?", one) for _, one in self.members(cls)]
        return next(filter(None, found))[1] or ""

    def fits(self, given, wanted):
        is_reference = self.is_class(wanted) or wanted.endswith("[]")
        return given == "never" or wanted in self.chain(given) or (given == "null" and is_reference)

    def join(self, one, other):
        if isinstance(one, frozenset):
            return one | other
        return next(
            (of for of in [*self.chain(one), other] if self.fits(one, of) and self.fits(other, of)), "void"
        )

    def meet(self, ways, scope):
        return {x: reduce(self.join, [way[x] for way in ways]) for x in scope}

    def apply(self, phi, cls):
        return self.root(cls) if isinstance(cls, str) and self.root(cls) in phi else cls

    def environment(self, name):
        known, declared = {}, {}
        pattern = r"(var )?(\w+): ([^\s,]+)(?: as ([^\s,]+))?(?: in (\{.*?\}))?"
        for is_var, x, of, now, states in re.findall(pattern, self.defined[name]):
            known[x], declared[x] = now or of, (of, bool(is_var))
            known |= {"Σ": names(states)} if states else {}
        return known, declared

    def spelled_out(self, term):
        return re.sub(r"\be[₀-₉]+", lambda name: self.spelled_out(self.defined[name[0]]), term)

    def judgement(self, step):
        gamma, _, term, of, this, states, theta, leaves = JUDGEMENT.fullmatch(
            step["conclusion"]["text"]
        ).groups()
        after, declared = self.environment(leaves or gamma)
        after |= ({"this": this} if this not in (None, "–") else {}) | (
            {"Σ": names(states)} if states else {}
        )
        return Judgement(
            self.environment(gamma)[0], self.spelled_out(term), of, after, effect(theta), declared, step
        )

    def is_true(self, condition):
        """Of a side condition that means the same in any step."""
        facts = {
            r"(?:P ⊢ )?(\S+) [≤⊑] (\S+)": self.fits,
            r"(\S+) is handled as (\S+)": self.fits,
            r"(\S+(?: ⊔ \S+)+) = ([^\s,]+)(?:, for \w+)?": lambda ways, to: (
                reduce(self.join, ways.split(" ⊔ ")) == to
            ),
            r"(\{.*\})@(\S+) = (\S+), for .*": lambda phi, cls, to: self.apply(names(phi), cls) == to,
            r"(⟨.*⟩) ⊆ (⟨.*⟩), .*": lambda one, other: union(effect(one), effect(other)) == effect(other),
            r"M\(P, (\S+), (\S+)\) = (.*)": lambda cls, name, header: (
                self.method(cls, name).endswith(header) or self.method(cls, name).startswith(header)
            ),
            r"F\(P, (\S+), (\S+)\) = (\S+)": lambda cls, name, of: self.field(cls, name)[1] == of,
            r"(\S+) is a constructor, of arity (\d+)": lambda cls, count: (
                len(parameters(self.method(cls, cls))) == int(count)
            ),
            r"(\S+) may extend (\S+)": lambda cls, above: self.chain(cls)[1] == above,
            r"(\w+) is private to (\S+)": lambda x, cls: any(
                re.match(rf"private .*\b{x}\b", one) for _, one in self.members(cls)
            ),
        }
        return any(
            holds(*found.groups())
            for form, holds in facts.items()
            if (found := re.fullmatch(form, condition))
        )
