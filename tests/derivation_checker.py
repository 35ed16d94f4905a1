"""Verifies a derivation from its printed text alone. It shares no code with the product.

For each step it works out, from the premises' conclusions and the definitions, which side conditions the rule
needs and what it concludes. Of StateJ it takes on trust which states a call or an exception leads to.
"""

import re
from functools import reduce
from typing import NamedTuple

JUDGEMENT = re.compile(
    r"(?:P,|Γ;(?: D;)?) (\S+) ⊢(?:\[(\w+)\])? (.*) : (\S+)"
    r"(?: ‖ (\S+)(?: in (\{.*?\}))?)?(?: ‖ (⟨.*⟩))?(?: ⊣ (\S+))?"
)
HEADER = re.compile(
    r"((?:\w+ )*?)(?:(\S+) )?(\S+)\((.*?)\)(?: (⟨.*⟩))?(?: ⇓(\S+))?(?: throws (.*?))?(?: in \w+)?"
)
NOTHING = frozenset(), frozenset()
AXIOMS = {"int": "int", "n": "int", "true": "bool", "false": "bool", "null": "null", "string": "String"}


def names(text):
    return frozenset(re.findall(r"[^\s{},]+", text))


def shown(classes):
    return "{" + ", ".join(sorted(classes)) + "}"


def effect(text):
    return tuple(map(names, re.findall(r"\{.*?\}", text))) if text else NOTHING


def union(*effects):
    phi, psi = (frozenset().union(*[one[side] for one in effects]) for side in (0, 1))
    return phi, psi - phi


class Judgement(NamedTuple):
    """An environment maps `this` and each variable to its known type, and Σ to StateJ's states."""

    before: dict
    term: str
    type: str
    after: dict
    effect: tuple
    declared: dict
    step: dict


class Classes:
    def __init__(self, definitions):
        self.defined = {one["name"]["text"]: one["value"]["text"] for one in definitions}
        self.is_mcl = any(name.startswith("Π") for name in self.defined)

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


def parameters(header):
    return [one.split()[0] for one in HEADER.fullmatch(header)[4].split(", ") if one]


class Rule:
    """The check of one step. A rule's method gives the type, and leaves `now` as the environment after it."""

    def __init__(self, classes, step, method):
        self.p, self.step, self.method = classes, step, method
        self.conditions = [one["text"] for one in step["conditions"]]
        self.needed, self.added = set(), []

    def need(self, condition):
        assert condition in self.conditions, f"lacks `{condition}`"
        self.needed.add(condition)

    def given(self, pattern):
        return next(filter(None, (re.fullmatch(pattern, one) for one in self.conditions)), None)

    def check(self):
        rule = self.step["rule"].replace("-", "_")
        if rule in ("cdec", "mdec"):
            getattr(self, rule)()
        else:
            self.own = own = self.p.judgement(self.step)
            self.gamma, self.loader = JUDGEMENT.fullmatch(self.step["conclusion"]["text"]).groups()[:2]
            self.parts = [self.p.judgement(one) for one in self.step["premises"]]
            self.left, self.now = list(self.parts), dict(own.before)
            found = AXIOMS.get(rule) or getattr(self, f"{rule}_")()
            effects = [] if rule == "spawn" else [part.effect for part in self.parts]
            assert not self.left and all(part.term in own.term for part in self.parts)
            assert (found, self.now, union(*effects, *self.added)) == (own.type, own.after, own.effect)
        for condition in set(self.conditions) - self.needed:
            assert self.p.is_true(condition), f"`{condition}` is false"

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

    def forget(self, phi):
        for x, was in self.now.items():
            self.now[x] = self.p.apply(phi, was)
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

    # Declarations

    def cdec(self):
        assert all(one["rule"] == "mdec" for one in self.step["premises"])

    def mdec(self):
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

    # Expressions

    def var_(self):
        self.need(f"{self.gamma}({self.own.term}) = {self.now[self.own.term]}")
        return self.now[self.own.term]

    this_ = var_

    def seq_(self):
        types = [self.next() for _ in self.parts]
        self.leave()
        return "never" if "never" in types else ["void", *types][-1]

    def decl_(self):
        declared = self.own.term.split()[0].replace("boolean", "bool")
        for x in [x for x in self.own.after if x not in self.own.before]:
            if re.search(rf"\b{x} :?=", self.own.term):
                self.next(declared)
            self.now[x] = declared
        return "void"

    def var_decl_(self):
        x, found = self.own.term.split()[1], self.next()
        self.now[x] = found
        assert self.own.declared[x] == (self.p.root(found) or found, True)
        if self.p.is_class(found):
            self.need(f"{x} becomes {found}")
        return "void"

    def store(self, wanted, given):
        if (
            re.search(r"(\+\+|--)$", self.own.term)
            or self.own.term.replace(self.parts[-1].term, "").rstrip("() ").endswith(("+=", "-="))
            or re.match(r"[\w.]+ [+-]=", self.own.term)
        ):
            assert wanted == "int" and self.p.fits(given, "int")
            return "int"
        return self.fit(given, wanted)

    def a_var_(self):
        x = self.parts[0].term
        self.next()
        (declared, is_var), given = self.own.declared[x], self.next() if self.left else "int"
        self.now[x] = given if is_var and self.p.is_class(given) else declared
        self.needed.add(f"{x} becomes {self.now[x]}")
        return self.store(declared, given)

    def a_element_(self):
        return self.store(self.next(), self.next() if self.left else "int")

    def receiver(self):
        if self.given(rf"{self.gamma}\(this\) = .*"):
            self.need(f"{self.gamma}(this) = {self.now['this']}")
            return self.now["this"]
        return self.next()

    def lookup_class(self, cls, later):
        cls = self.applied(union(*[part.effect for part in later])[0], cls, "the receiver")
        if self.given("R.*threads share"):
            self.need(f"R(P, {cls}) = {self.p.root(cls)}, for a receiver that threads share")
            return self.p.root(cls)
        return cls

    def field_(self):
        cls, later = self.receiver(), list(self.left)
        if cls.endswith("[]"):
            return "int"
        self.value = self.next() if later else "int"
        cls, name = self.lookup_class(cls, later), self.given(r"F\(P, \S+, (\w+)\).*")[1]
        owner, found = self.p.field(cls, name)
        assert name in self.own.term
        self.need(f"F(P, {cls}, {name}) = {found}")
        if self.p.root(owner) not in (None, owner):
            self.add(self.receive(owner))
        if not any(re.fullmatch(rf"(private )?\S+ {name}", one) for _, one in self.p.members(cls)):
            self.need(f"{name} is an attribute of each of {shown(self.now['Σ'])}")
            assert all(f" {name}," in self.p.attributes(cls, state) + "," for state in self.now["Σ"])
        return found

    def a_field_(self):
        return self.store(self.field_(), self.value)

    def element_(self):
        array, _ = self.next(), self.next("int")
        assert array.endswith("[]")
        return array[:-2]

    def new_array_(self):
        self.next("int")
        return re.match(r"new (\w+)", self.own.term)[1] + "[]"

    def print_(self):
        assert self.next() != "void"
        return "void"

    def op_(self):
        if len(self.parts) == 1:
            found = self.next("bool" if self.own.term[0] == "!" else "int")
            self.conclude_outcomes(*self.outcomes(self.parts[0])[::-1])
            return found
        operator = re.match(r"[) ]*([=!<>]=|&&|\|\||.)", self.own.term.partition(self.parts[0].term)[2])[1]
        if operator in ("&&", "||"):
            order, _ = 1 if operator == "&&" else -1, self.next("bool")
            self.now, decided = self.outcomes(self.parts[0])[::order]
            through, stopped = (
                self.outcomes(self.parts[1])[::order] if self.next("bool") != "never" else [decided] * 2
            )
            decided = self.p.meet([decided, stopped], decided)
            self.now = self.p.meet([decided, through], decided)
            self.conclude_outcomes(*(through, decided)[::order])
            return "bool"
        types = self.next(), self.next()
        if operator in ("==", "!=") or (operator == "+" and "String" in types):
            assert "void" not in types
            return "String" if operator == "+" else "bool"
        assert all(self.fit(one, "int") for one in types)
        return "bool" if operator[0] in "<>" else "int"

    sum_ = op_

    def instanceof_(self):
        found, cls, x = self.next(), self.own.term.split()[-1], self.parts[0].term
        root, false = self.p.root(found) or found, dict(self.now)
        assert self.p.fits(cls, root) or self.p.fits(root, cls)
        self.need(f"{cls} is related to {root}")
        if self.p.root(cls) not in (None, cls):
            self.add(self.receive(cls))
        if x in self.now:
            self.learn(x, cls)
        true, self.now = self.now, false
        self.conclude_outcomes(true, false)
        return "bool"

    def recl_(self):
        current, target = self.next(), re.search(r"\w+$", self.own.term)[0]
        root = self.p.root(target)
        assert root and root == self.p.root(current)
        self.need(f"P ⊢ {target} ◇rs")
        self.need(f"R(P, {target}) = R(P, {current}) = {root}")
        self.concrete(target)
        self.add((frozenset([root]), frozenset()))
        self.forget({root})
        self.now["this"] = target
        return target

    def trans_(self):
        cls, state = self.next(), re.match(r"this *!! *(\w+)", self.own.term)[1]
        attributes = self.p.attributes(cls, state)
        self.need(f"attributes({cls}, {state}) = ({attributes})")
        for wanted in parameters(f"S({attributes})"):
            self.next(wanted)
        self.now["Σ"] = frozenset([state])
        return cls

    # Calls

    def concrete(self, cls):
        assert not self.p.defined.get(f"P({cls})", "").startswith("abstract")
        self.need(f"{cls} is not abstract")

    def named(self, name):
        if not self.loader:
            return name
        found = self.given(rf"D\({self.loader}, {name}\) = (\S+)")
        self.need(found[0])
        return f"{name}@{found[1]}"

    def star(self, loader, of):
        name, _, tag = of.partition("@")
        assert not tag or self.p.defined[f"D({loader}, {name})"] == tag
        self.need(f"(★) D̃({loader}, {name}) = {of}")

    def invoke(self, cls, name, direct=NOTHING):
        """The arguments are the premises that are left."""
        header = self.p.method(cls, name)
        header = header if self.has_effects else re.sub(r" ⟨.*⟩|abstract ", "", header)
        modifiers, result, _, _, theta, promise, _ = HEADER.fullmatch(header).groups()
        self.need(
            f"mtype(Γ({cls}), {name}) = {header}" if self.p.is_mcl else f"M(P, {cls}, {name}) = {header}"
        )
        kind = "a constructor" if not result else "static" if "static" in modifiers else "not static"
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

    # Control

    def branches(self, ways):
        ending = [way for of, way in ways if of != "never"]
        self.now = self.p.meet(ending or [way for _, way in ways], self.own.before)
        self.now |= {"Σ": frozenset()} if "Σ" in self.now and not ending else {}
        return reduce(self.p.join, [of for of, _ in ways])

    def cond_(self):
        self.next("bool")
        self.now, false = self.outcomes(self.parts[0])
        ways, self.now = [(self.next(), self.now)], false
        found = self.branches([*ways, (self.next() if self.left else "void", self.now)])
        return found if len(self.parts) == 3 else "void"

    if_ = cond_

    def try_(self):
        block, ways = self.parts[0], [(self.next(), self.now)]
        for handler in list(self.left):
            self.now = {x: self.p.apply(block.effect[0], was) for x, was in self.own.before.items()}
            for x in self.now:
                if re.search(rf"(?<![.\w]){x} :?= ", block.term):
                    self.now[x] = self.own.declared[x][0]
                self.needed.add(f"{x} becomes {self.now[x]}")
            assert handler.before.get("Σ", set()) >= self.now.get("Σ", set())
            *_, (x, caught) = handler.before.items()
            assert f"({caught} {x})" in self.own.term
            self.now |= {x: caught} | {x: handler.before[x] for x in ["Σ"] if x in self.now}
            ways.append((self.next(), self.now))
        return self.branches(ways)

    def loop_(self):
        """The head is an invariant: the entry and each way back fit it."""
        header = re.match(r"for *\((.*?);(.*?);", self.own.term)
        if header and header[1].strip():
            self.next()
        back, head, exits = [self.now], self.left[0].before, []
        self.now = head
        if not header or header[2].strip():
            test, _ = self.left[0], self.next("bool")
            self.now, false = self.outcomes(test)
            exits += [false] * (test.term != "true")
        body = self.left[0].step
        ends = [self.now] * (self.next() != "never") and [self.now]
        ends += [one.before for one in self.inner(body, "continue", ["loop"])]
        exits += [one.before for one in self.inner(body, "break", ["loop"])]
        if self.left:
            self.now = self.p.meet(ends, head) if ends else self.left[0].before
            self.next()
            ends = ends and [self.now]
        assert self.p.meet([head, *back, *ends], head) == head
        self.branches([("void", way) for way in exits] or [("never", head)])
        return "void" if exits else "never"

    def break_(self):
        return "never"

    continue_ = break_

    def return_(self):
        result = HEADER.fullmatch(self.method[1])[2] or "void"
        assert self.next(result) if self.left else result == "void"
        return "never"

    def throw_(self):
        self.next("Exception")
        return "never"

    def assert_(self):
        self.next("bool")
        self.now = self.outcomes(self.parts[0])[0]
        return "void"


def _sharing(defined, step):
    def members(entity):
        return dict(one.split(" : ") for one in defined[f"Γ({entity})"][1:-1].split("; ") if one)

    def within(one, other, assumed=()):
        """Fields have equal types, which is coinductive."""
        ours = members(one)
        pairs = [(ours.get(x), of) for x, of in members(other).items() if ours.get(x) != of]
        if any(f"Γ({of})" not in defined for pair in pairs for of in pair):
            return False
        return all(
            within(a, b, (*assumed, *pairs)) and within(b, a, (*assumed, *pairs))
            for a, b in pairs
            if (a, b) not in assumed
        )

    def type_of(one):
        return one["conclusion"]["text"].partition(" : ")[2]

    rule, conditions = step["rule"], [one["text"] for one in step["conditions"]]
    gamma, claim = step["conclusion"]["text"].split(" ⊢ ")
    found = re.match(r"Γ \+ \w+ : (\w+)", defined.get(gamma, "Γ + none : none"))[1]
    for one in conditions:
        if member := re.fullmatch(r"(\w+) : (.*) ∈ Γ\((\w+)\)", one):
            assert members(member[3])[member[1]] == member[2]
    assert rule == "entity" or all(
        one["conclusion"]["text"].startswith(f"{gamma} ") for one in step["premises"]
    )
    if rule == "path":
        for name in claim.partition(" : ")[0].split("."):
            if name not in members(found):
                assert (type_of(step), conditions) == ("?", [f"{name} ∈ expthis"])
                return
            assert f"{name} : {members(found)[name]} ∈ Γ({found})" in conditions
            found = members(found)[name]
    if rule in ("path", "this", "self"):
        assert type_of(step) == found
    elif rule in ("new", "clone"):
        assert claim == f"{rule} {type_of(step)} : {type_of(step)}" and conditions == [
            f"concrete {type_of(step)}"
        ]
    elif rule == "assign" and conditions != ["it is judged for each entity that is created"]:
        wanted, given = map(type_of, step["premises"])
        assert conditions == [f"{given} <: {wanted}"] and within(given, wanted)
    elif rule == "call":
        assert all(type_of(one) in ("void → void", "?") for one in step["premises"])


def steps_of(step):
    yield step
    for premise in step["premises"]:
        yield from steps_of(premise)


def verify(derivation, is_sharing=False):
    """Raises `AssertionError` at the first step that does not follow."""
    classes = Classes(derivation["definitions"])

    def visit(step, method):
        text = step["conclusion"]["text"]
        if step["rule"] == "mdec" and not classes.is_mcl:
            method = re.fullmatch(r"P, (\S+).*? ⊢\S* (.*) ◇", text).groups()
        try:
            _sharing(classes.defined, step) if is_sharing else Rule(classes, step, method).check()
        except (AssertionError, LookupError, TypeError, AttributeError, ValueError, StopIteration) as error:
            raise AssertionError(f"({step['rule']}) {text} does not follow: {error!r}") from error
        for premise in step["premises"]:
            visit(premise, method)

    for root in derivation["roots"]:
        visit(root, None)
